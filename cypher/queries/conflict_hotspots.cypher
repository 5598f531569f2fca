// The species and the elements that lie in the most prime modules. An element is known by its name across datasets.
//
// Parameters:
//   dataset (dataset = null): only this dataset
//   collection (collection = null): only the datasets of this collection
//   top (integer = 20): how many species, and how many elements, to return
//   conflicts (boolean = null): true to count only the primes that are conflicts, false for only the others
//   datasets (list = null): only the datasets with these names
// Columns:
//   kind: species or element
//   name: its name
//   species: the species of an element, if known
//   primes: the number of primes that hold the element, or an element of the species
//   datasets: the number of datasets that those primes are in
//   elements: the number of the species' elements in those primes; 1 for an element
//   widest: the greatest width among those primes
// Example:
//   pvr query conflict_hotspots collection=atlas
CALL () {
  MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
  WITH d WHERE $collection IS NULL OR d.collection = $collection
  RETURN d
  UNION ALL
  WITH $collection AS collection WHERE $dataset IS NULL
  MATCH (d:PvrDataset {collection: collection}) USING INDEX SEEK d:PvrDataset(collection)
  RETURN d
  UNION ALL
  WITH $collection AS collection WHERE $dataset IS NULL AND collection IS NULL
  MATCH (d:PvrDataset)
  RETURN d
}
WITH d.id AS id WHERE $datasets IS NULL OR d.name IN $datasets
MATCH (p:Prime {dataset_id: id}) USING INDEX SEEK p:Prime(dataset_id) WHERE $conflicts IS NULL OR p.is_conflict = $conflicts
CALL (p) { MATCH (p)-[:CHILD*]->(e) RETURN DISTINCT e }
WITH id, p, e WHERE e:Element
UNWIND [['species', e.species], ['element', e.name]] AS key
WITH key[0] AS kind, key[1] AS name, min(e.species) AS species, count(DISTINCT p) AS primes,
     count(DISTINCT id) AS datasets, count(DISTINCT e.name) AS elements, max(p.width) AS widest
WHERE name IS NOT NULL
WITH kind, name, species, primes, datasets, elements, widest ORDER BY primes DESC, widest DESC, name
WITH kind, collect({name: name, species: species, primes: primes, datasets: datasets, elements: elements,
                    widest: widest}) AS ranked
ORDER BY kind DESC
UNWIND ranked[..coalesce($top, 20)] AS row
RETURN kind, row.name AS name, row.species AS species, row.primes AS primes, row.datasets AS datasets,
       row.elements AS elements, row.widest AS widest

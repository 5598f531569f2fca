// The stored datasets, each with its summary.
//
// Parameters:
//   collection (collection = null): only the datasets of this collection
//   dataset (dataset = null): only this dataset
//   in_collection (boolean = null): true for only the datasets that are in a collection, false for only the others
//   text (string = null): only datasets whose name holds this piece of text, in any letter case
//   conflicts (boolean = null): true for only the datasets with a conflict, false for only the others
//   min_size (integer = null): only datasets with at least so many elements
//   max_size (integer = null): only datasets with at most so many elements
//   species (string = null): only datasets that have this species
//   sort (name|elements|species|families|conflicts|labels|prime_modules|widest_prime|pvr_vertices = "name"): the
//     column to sort by
//   descending (boolean = false): whether to start with the highest
//   skip (integer = 0): how many rows to leave out at the start
//   limit (integer = null): the most rows to return
// Columns:
//   name: the dataset
//   collection: its collection, if it has one
//   elements: the number of elements
//   labels: the number of labels
//   complete_modules: the number of complete modules
//   prime_modules: the number of prime modules
//   widest_prime: the most children that a prime has, or 0
//   tree_like: whether the map is a symbolic ultrametric, that is, has no prime
//   pvr_vertices: the vertices of the pvr graph, leaves included
//   families: the number of families
//   conflicts: how many of them are conflicts
//   species: the number of species
//   uncompared_pairs (detail): the number of pairs of species that the run never compared
//   source (detail): the file that it was read from, if any
//   repair_of (detail): the dataset of which it is a repair, if it is one
// Example:
//   pvr query datasets collection=atlas
CALL () {
  WITH $dataset AS name WHERE name IS NOT NULL
  MATCH (d:PvrDataset {name: name}) USING INDEX SEEK d:PvrDataset(name)
  WITH d WHERE $collection IS NULL OR d.collection = $collection
  RETURN d
  UNION ALL
  WITH $collection AS collection WHERE $dataset IS NULL AND collection IS NOT NULL
  MATCH (d:PvrDataset {collection: collection}) USING INDEX SEEK d:PvrDataset(collection)
  RETURN d
  UNION ALL
  WITH $collection AS collection WHERE $dataset IS NULL AND collection IS NULL
  MATCH (d:PvrDataset)
  RETURN d
}
WITH d, d.name AS name
WHERE ($text IS NULL OR toLower(name) CONTAINS toLower($text)) AND ($conflicts IS NULL OR (d.conflicts > 0) = $conflicts)
  AND ($in_collection IS NULL OR (d.collection IS NOT NULL) = $in_collection)
  AND ($min_size IS NULL OR d.elements >= $min_size) AND ($max_size IS NULL OR d.elements <= $max_size)
  AND CASE WHEN $species IS NULL THEN true ELSE EXISTS {
    WITH d.id AS id
    MATCH (s:PvrSpecies {dataset_id: id, name: $species}) USING INDEX SEEK s:PvrSpecies(dataset_id, name)
  } END
// Within a collection shorter names come first, so that atlas/9 is before atlas/10.
WITH d, [coalesce(d.collection, name), size(name), name] AS place
WITH d, place, CASE coalesce($sort, 'name') WHEN 'name' THEN place WHEN 'species' THEN d.species_count ELSE d[$sort] END
                 AS key
ORDER BY CASE WHEN $descending THEN key END DESC, key, place
SKIP coalesce($skip, 0) LIMIT coalesce($limit, 1000000000)
RETURN d.name AS name, d.collection AS collection, d.elements AS elements, d.labels AS labels,
       d.complete_modules AS complete_modules, d.prime_modules AS prime_modules, d.widest_prime AS widest_prime,
       d.tree_like AS tree_like, d.pvr_vertices AS pvr_vertices, d.families AS families, d.conflicts AS conflicts,
       d.species_count AS species, d.uncompared_pairs AS uncompared_pairs, d.source AS source, d.repair_of AS repair_of

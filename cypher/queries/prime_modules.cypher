// The prime modules, widest first: the places where a map is not tree-like.
//
// Parameters:
//   dataset (dataset = null): only this dataset
//   collection (collection = null): only the datasets of this collection
//   min_width (integer = 3): only primes with at least so many children
//   conflicts (boolean = null): true for only the primes that are conflicts, false for only the others
// Columns:
//   dataset: the dataset
//   width: the number of children
//   size: the number of elements
//   depth: the distance from the root in the MDT
//   first (detail): the position of its leftmost element
//   last (detail): the position of its rightmost element
//   witness: three elements with three labels, or four on which one label forms a path, in that order
//   family: the id of its family
//   is_conflict: false if it is a prime only because some species were never compared
// Example:
//   pvr query prime_modules dataset=les-miserables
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
WITH d, d.id AS id
MATCH (p:Prime {dataset_id: id}) USING INDEX SEEK p:Prime(dataset_id)
WHERE p.width >= coalesce($min_width, 3) AND ($conflicts IS NULL OR p.is_conflict = $conflicts)
RETURN d.name AS dataset, p.width AS width, p.size AS size, p.depth AS depth, p.first AS first, p.last AS last,
       p.witness AS witness, p.family AS family, p.is_conflict AS is_conflict
ORDER BY width DESC, coalesce(d.collection, dataset), size(dataset), dataset, first, depth

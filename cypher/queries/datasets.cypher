// The stored datasets, each with its summary.
//
// Parameters:
//   collection (collection = null): only the datasets of this collection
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
// Example:
//   pvr query datasets collection=atlas
CALL () {
  WITH $collection AS collection WHERE collection IS NOT NULL
  MATCH (d:PvrDataset {collection: collection}) USING INDEX SEEK d:PvrDataset(collection)
  RETURN d
  UNION ALL
  WITH $collection AS collection WHERE collection IS NULL
  MATCH (d:PvrDataset)
  RETURN d
}
RETURN d.name AS name, d.collection AS collection, d.elements AS elements, d.labels AS labels,
       d.complete_modules AS complete_modules, d.prime_modules AS prime_modules, d.widest_prime AS widest_prime,
       d.tree_like AS tree_like, d.pvr_vertices AS pvr_vertices
// Within a collection shorter names come first, so that atlas/9 is before atlas/10.
ORDER BY coalesce(collection, name), size(name), name

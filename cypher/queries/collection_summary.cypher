// One row for each collection, and a last one for the datasets that are in none.
//
// Parameters:
//   collection (collection = null): only this collection
// Columns:
//   collection: the collection
//   datasets: the number of its datasets
//   tree_like: how many of them have no prime
//   tree_like_share: that number over all its datasets
//   elements: the elements of all its datasets, added up
//   complete_modules: their complete modules
//   prime_modules: their prime modules
//   widest_prime: the most children that a prime has, or 0
//   families: the families of all its datasets, added up
//   conflicts: how many of those are conflicts
// Example:
//   pvr query collection_summary
CALL () {
  MATCH (d:PvrDataset {collection: $collection}) USING INDEX SEEK d:PvrDataset(collection)
  RETURN d
  UNION ALL
  WITH $collection AS collection WHERE collection IS NULL
  MATCH (d:PvrDataset)
  RETURN d
}
WITH d.collection AS collection, count(*) AS datasets, count(CASE WHEN d.tree_like THEN 1 END) AS tree_like,
     sum(d.elements) AS elements, sum(d.complete_modules) AS complete_modules, sum(d.prime_modules) AS prime_modules,
     max(d.widest_prime) AS widest_prime, sum(d.families) AS families, sum(d.conflicts) AS conflicts
RETURN collection, datasets, tree_like, toFloat(tree_like) / datasets AS tree_like_share, elements, complete_modules,
       prime_modules, widest_prime, families, conflicts
ORDER BY collection

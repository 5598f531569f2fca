// The prime quotients that recur, commonest first. Two primes share a shape exactly when their quotients are
// isomorphic with labels kept. A prime wider than 64 has no shape and is left out.
//
// Parameters:
//   dataset (dataset = null): only this dataset
//   collection (collection = null): only the datasets of this collection
// Columns:
//   shape: the name of the shape, the same in every store
//   width: the number of children
//   count: the number of primes with this shape
//   datasets: the number of datasets that they are in
//   example: the dataset that has the smallest of them
//   witness: that prime's witness
// Example:
//   pvr query prime_shapes collection=atlas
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
WITH d.id AS id, d.name AS dataset
MATCH (p:Prime {dataset_id: id}) USING INDEX SEEK p:Prime(dataset_id) WHERE p.shape IS NOT NULL
WITH p.shape AS shape, p.width AS width, count(*) AS count, count(DISTINCT id) AS datasets,
     min([p.size, size(dataset), dataset, p.first, p.witness]) AS smallest
RETURN shape, width, count, datasets, smallest[2] AS example, smallest[4] AS witness
ORDER BY count DESC, width, shape

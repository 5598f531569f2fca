// The sets of elements that are a strong module in several datasets, those in the most datasets first.
//
// Parameters:
//   dataset (dataset = null): only modules that this dataset has
//   collection (collection = null): only count the datasets of this collection, and the dataset above
//   min_size (integer = 2): only modules with at least so many elements
//   min_datasets (integer = 2): only modules that at least so many datasets have
//   limit (integer = 10000): the most rows to return
// Columns:
//   size: the number of elements
//   count: the number of datasets that have the module
//   labels: the labels that it has in them, each once, with "prime" for a prime
//   members: the elements
//   datasets: the datasets
// Example:
//   pvr query shared_modules collection=atlas min_size=3 limit=10
// A fingerprint stands for a module's set of element names.
CALL () {
  MATCH (d:PvrDataset {name: $dataset})-[:ROOT]->(root) USING INDEX SEEK d:PvrDataset(name)
  CALL (root) { MATCH (root)-[:CHILD*0..]->(own) RETURN DISTINCT own }
  WITH own.fingerprint AS fingerprint WHERE own.size >= coalesce($min_size, 2)
  MATCH (m:Module {fingerprint: fingerprint}) USING INDEX SEEK m:Module(fingerprint)
  WITH m, m.dataset_id AS id
  MATCH (d:PvrDataset {id: id}) USING INDEX SEEK d:PvrDataset(id)
  WHERE $collection IS NULL OR d.collection = $collection OR d.name = $dataset
  RETURN d, m
  UNION ALL
  CALL () {
    WITH $collection AS collection WHERE $dataset IS NULL
    MATCH (d:PvrDataset {collection: collection}) USING INDEX SEEK d:PvrDataset(collection)
    RETURN d
    UNION ALL
    WITH $collection AS collection WHERE $dataset IS NULL AND collection IS NULL
    MATCH (d:PvrDataset)
    RETURN d
  }
  MATCH (d)-[:ROOT]->(root)
  CALL (root) { MATCH (root)-[:CHILD*0..]->(m) RETURN DISTINCT m }
  WITH d, m WHERE m:Module AND m.size >= coalesce($min_size, 2)
  RETURN d, m
}
WITH d, m ORDER BY coalesce(d.collection, d.name), size(d.name), d.name
WITH m.fingerprint AS fingerprint, collect(d.name) AS datasets, collect(m)[0] AS one,
     collect(DISTINCT CASE WHEN m:Prime THEN 'prime' ELSE m.label END) AS labels
WHERE size(datasets) >= coalesce($min_datasets, 2)
WITH datasets, one, labels ORDER BY size(datasets) DESC, one.size DESC, datasets[0], one.first
LIMIT coalesce($limit, 10000)
CALL (one) {
  MATCH (one)-[:CHILD*]->(v)
  WITH DISTINCT v
  WITH v.name AS name ORDER BY name
  RETURN collect(name) AS members
}
RETURN one.size AS size, size(datasets) AS count, labels, members, datasets

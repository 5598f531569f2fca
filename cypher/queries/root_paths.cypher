// The path from the root of the MDT to one element, in every dataset that has it.
//
// Parameters:
//   x (element): the element
//   collection (collection = null): only the datasets of this collection
// Columns:
//   dataset: the dataset
//   depth: the number of modules above the element
//   labels: their labels from the root down, with "prime" for a prime
//   sizes: their numbers of elements
// Example:
//   pvr query root_paths x=c
MATCH (x:Element {folded: toLower($x)}) USING INDEX SEEK x:Element(folded) WHERE x.name = $x
WITH x, x.dataset_id AS id
MATCH (d:PvrDataset {id: id}) USING INDEX SEEK d:PvrDataset(id)
WITH x, d WHERE $collection IS NULL OR d.collection = $collection
CALL (x) {
  MATCH (x)<-[:CHILD*]-(m)
  WITH DISTINCT m
  WITH m ORDER BY m.depth
  RETURN collect(CASE WHEN m:Prime THEN 'prime' ELSE m.label END) AS labels, collect(m.size) AS sizes
}
RETURN d.name AS dataset, x.depth AS depth, labels, sizes
ORDER BY coalesce(d.collection, dataset), size(dataset), dataset

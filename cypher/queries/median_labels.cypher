// The label of one pair in every dataset that has both elements.
//
// Parameters:
//   x (element): one element
//   y (element): another element
//   collection (collection = null): only the datasets of this collection
// Columns:
//   dataset: the dataset
//   label: the label of the pair there
// Example:
//   pvr query median_labels x=a y=d
MATCH (x:Element {folded: toLower($x)}) USING INDEX SEEK x:Element(folded) WHERE x.name = $x
WITH x, x.dataset_id AS id WHERE $x <> $y
MATCH (d:PvrDataset {id: id}) USING INDEX SEEK d:PvrDataset(id)
WITH x, id, d WHERE $collection IS NULL OR d.collection = $collection
MATCH (y:Element {dataset_id: id, name: $y}) USING INDEX SEEK y:Element(dataset_id, name)
CALL (x, y) {
  MATCH (x)<-[:CHILD*0..]-(a)
  WITH DISTINCT a
  MATCH (a)<-[:CHILD]-(m) WHERE m.first <= y.first <= m.last AND NOT a.first <= y.first <= a.last
  RETURN a, m LIMIT 1
}
CALL (y, m) {
  MATCH (y)<-[:CHILD*0..]-(b)
  WITH DISTINCT b
  MATCH (b)<-[:CHILD]-(parent) WHERE parent = m
  RETURN b LIMIT 1
}
RETURN d.name AS dataset,
       CASE WHEN m:Complete THEN m.label ELSE coalesce(head([(a)-[q:QUOTIENT]-(b) | q.label]), m.default_label) END
         AS label
ORDER BY coalesce(d.collection, dataset), size(dataset), dataset

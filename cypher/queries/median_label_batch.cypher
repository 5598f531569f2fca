// The labels of many pairs of one dataset, in the order given.
// A pair that names an unknown element, or one element twice, has no row.
//
// Parameters:
//   dataset (dataset): the dataset
//   pairs (list): the pairs, each a list of two names
// Columns:
//   x: one element
//   y: the other
//   label: the label of their median
// Example:
//   pvr query median_label_batch dataset=paper-5 'pairs=[["a","b"],["c","e"]]'
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id
UNWIND range(0, size($pairs) - 1) AS place
WITH id, place, $pairs[place][0] AS name_x, $pairs[place][1] AS name_y WHERE name_x <> name_y
MATCH (x:Element {dataset_id: id, name: name_x}) USING INDEX SEEK x:Element(dataset_id, name)
MATCH (y:Element {dataset_id: id, name: name_y}) USING INDEX SEEK y:Element(dataset_id, name)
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
RETURN name_x AS x, name_y AS y,
       CASE WHEN m:Complete THEN m.label ELSE coalesce(head([(a)-[q:QUOTIENT]-(b) | q.label]), m.default_label) END
         AS label
ORDER BY place

// The smallest strong module that holds two elements.
//
// Parameters:
//   dataset (dataset): the dataset
//   x (element): one element
//   y (element): another element
// Columns:
//   kind: complete or prime
//   label: the label of a complete module
//   size: the number of elements
//   depth: the distance from the root in the MDT
//   members: the elements from left to right
// Example:
//   pvr query smallest_module dataset=paper-5 x=c y=d
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name) WHERE $x <> $y
WITH d.id AS id
MATCH (x:Element {dataset_id: id, name: $x}) USING INDEX SEEK x:Element(dataset_id, name)
MATCH (y:Element {dataset_id: id, name: $y}) USING INDEX SEEK y:Element(dataset_id, name)
CALL (x, y) {
  MATCH (x)<-[:CHILD*]-(m)
  WITH DISTINCT m
  WITH m WHERE m.first <= y.first <= m.last
  RETURN m ORDER BY m.depth DESC LIMIT 1
}
CALL (m) {
  MATCH (m)-[:CHILD*]->(v)
  WITH DISTINCT v
  WITH v WHERE v:Element
  WITH v ORDER BY v.first
  RETURN collect(v.name) AS members
}
RETURN CASE WHEN m:Prime THEN 'prime' ELSE 'complete' END AS kind, CASE WHEN m:Complete THEN m.label END AS label,
       m.size AS size, m.depth AS depth, members

// The quotient of one strong module: the label between each two of its children.
// A child goes by the name of its leftmost element. The template module_graph draws the same.
//
// Parameters:
//   dataset (dataset): the dataset
//   x (element): an element of the module; alone, it picks the smallest module around it
//   y (element = null): another element that the module must hold
//   depth (integer = null): the greatest depth that the module may have; 0 picks the root
//   limit (integer = 100000): the most rows to return
// Columns:
//   x: one child
//   y: a child to the right of it
//   label: the label of all pairs between the two
//   x_size: the number of elements in x
//   y_size: the number of elements in y
// Example:
//   pvr query quotient dataset=paper-5 x=a
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id
MATCH (x:Element {dataset_id: id, name: $x}) USING INDEX SEEK x:Element(dataset_id, name)
MATCH (y:Element {dataset_id: id, name: coalesce($y, $x)}) USING INDEX SEEK y:Element(dataset_id, name)
CALL (x) { MATCH (x)<-[:CHILD*]-(m) RETURN DISTINCT m }
WITH m WHERE m.first <= y.first <= m.last AND m.depth <= coalesce($depth, m.depth)
WITH m ORDER BY m.depth DESC LIMIT 1
MATCH (m)-[:CHILD]->(c)
CALL (c) {
  MATCH (c)-[:CHILD*0..]->(e)
  WITH DISTINCT e
  WITH e WHERE e:Element AND e.first = c.first
  RETURN e.name AS name LIMIT 1
}
WITH m, c, name ORDER BY c.first
WITH CASE WHEN m:Prime THEN m.default_label ELSE m.label END AS usual, collect(c) AS children, collect(name) AS names
UNWIND range(0, size(children) - 2) AS i
UNWIND range(i + 1, size(children) - 1) AS j
WITH usual, children[i] AS a, children[j] AS b, names[i] AS x, names[j] AS y
LIMIT coalesce($limit, 100000)
RETURN x, y, coalesce(head([(a)-[q:QUOTIENT]-(b) | q.label]), usual) AS label,
       a.last - a.first + 1 AS x_size, b.last - b.first + 1 AS y_size

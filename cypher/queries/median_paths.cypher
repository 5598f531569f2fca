// The three shortest paths that meet in the median of the root, x and y, as paths that Neo4j Browser draws.
// A prime with no stored half-grid is crossed in one step over CHILD, and stands in for the medians inside it.
//
// Parameters:
//   dataset (dataset): the dataset
//   x (element): one element
//   y (element): another element
// Columns:
//   part: root for the path from the root down to the median; x and y for those from the median down to each
//   label: the label of the pair
//   length: the number of steps
//   path: the path
// Example:
//   pvr query median_paths dataset=paper-5 x=b y=e
MATCH (d:PvrDataset {name: $dataset})-[:ROOT]->(root) USING INDEX SEEK d:PvrDataset(name) WHERE $x <> $y
WITH root, d.id AS id
MATCH (x:Element {dataset_id: id, name: $x}) USING INDEX SEEK x:Element(dataset_id, name)
MATCH (y:Element {dataset_id: id, name: $y}) USING INDEX SEEK y:Element(dataset_id, name)
// m is the smallest module that holds both, and `children` are the two that hold one each.
CALL (x, y) {
  UNWIND [x, y] AS leaf
  CALL (leaf) { MATCH (leaf)<-[:CHILD*0..]-(child) RETURN DISTINCT child }
  MATCH (child)<-[:CHILD]-(m)
  WITH m, collect(DISTINCT child) AS children WHERE size(children) = 2
  RETURN m, children[0] AS a, children[1] AS b
}
CALL (m, a, b) {
  WITH m WHERE m:Complete OR NOT m.grid_stored
  RETURN m AS median,
         CASE WHEN m:Complete THEN m.label ELSE coalesce(head([(a)-[q:QUOTIENT]-(b) | q.label]), m.default_label) END
           AS label
  UNION ALL
  // The median is the common ancestor that lies above no other. DISTINCT visits vertices, not paths.
  WITH m WHERE m.grid_stored
  UNWIND [a, b] AS child
  CALL (child) { MATCH (child)<-[:ARC*]-(v) RETURN DISTINCT v }
  WITH v, count(*) AS reached WHERE reached = 2
  UNWIND [[v, 0]] + [(v)<-[:ARC]-(parent) | [parent, 1]] AS mark
  WITH mark[0] AS median, max(mark[1]) AS above WHERE above = 0
  RETURN median, median.label AS label
}
UNWIND [['root', root, median], ['x', median, x], ['y', median, y]] AS leg
WITH label, leg[0] AS part, leg[1] AS top, leg[2] AS bottom
// All directed paths between two vertices are equally long, so the first that a breadth-first search finds will do.
MATCH path = shortestPath((top)-[steps:ARC|CHILD*0..]->(bottom))
WHERE all(step IN steps WHERE type(step) = 'ARC' OR startNode(step).grid_stored = false)
RETURN part, label, length(path) AS length, path
ORDER BY part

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
// All directed paths between two vertices are equally long. Climb each time to the parent with the highest number,
// which a backup keeps. A climb cannot miss a module, but to meet a median inside a prime it must stay `below` it.
CALL (top, bottom) {
  WITH top, bottom WHERE top:Grid
  MATCH (top)-[steps:ARC|CHILD*0..]->(v)
  WHERE all(step IN steps WHERE endNode(step).first <= bottom.first <= endNode(step).last)
  WITH DISTINCT v
  RETURN collect(v) AS below
}
MATCH path = (start) ((parent)-[step:ARC|CHILD]->(v)
  WHERE v <> top AND (step:ARC OR parent.grid_stored = false) AND (below = [] OR parent IN below)
    AND NOT EXISTS { (other)-[:ARC]->(v) WHERE other.number > parent.number AND (below = [] OR other IN below) }
)* (bottom)
WHERE start = top
RETURN part, label, length(path) AS length, path
ORDER BY part

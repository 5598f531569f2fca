// The largest module around an element that is small enough to look at, as edges that Neo4j Browser draws.
// A prime with no stored half-grid keeps its CHILD edges in the pvr graph. Only stored pairs are drawn.
//
// Parameters:
//   dataset (dataset): the dataset
//   x (element = null): the element; without it, the root is drawn
//   edges (tree|quotients|pvr|pairs = "tree"): the MDT, that with QUOTIENT, the pvr graph, or PAIR
//   max_size (integer = 30): the most elements that the module may have, unless it is the smallest around x
//   limit (integer = 500): the most edges to return, from the top down
// Columns:
//   path: one edge with its two ends
// Example:
//   pvr query module_graph dataset=paper-5 x=c edges=pvr
MATCH (d:PvrDataset {name: $dataset})-[:ROOT]->(root) USING INDEX SEEK d:PvrDataset(name)
WITH root, d.id AS id, coalesce($edges, 'tree') AS edges
CALL (root, id) {
  WITH root WHERE $x IS NULL
  RETURN root AS m
  UNION ALL
  MATCH (x:Element {dataset_id: id, name: $x}) USING INDEX SEEK x:Element(dataset_id, name)
  CALL (x) { MATCH (x)<-[:CHILD*]-(m) RETURN DISTINCT m }
  WITH m WHERE m.size <= coalesce($max_size, 30) OR m.depth = x.depth - 1
  RETURN m ORDER BY m.depth LIMIT 1
}
CALL (m, edges) {
  WITH m WHERE edges <> 'pvr'
  MATCH (m)-[:CHILD*0..]->(v)
  RETURN DISTINCT v
  UNION ALL
  WITH m WHERE edges = 'pvr'
  MATCH (m)-[steps:ARC|CHILD*0..]->(v)
  WHERE all(step IN steps WHERE type(step) = 'ARC' OR startNode(step).grid_stored = false)
  RETURN DISTINCT v
}
WITH m, v,
  CASE edges
    WHEN 'tree' THEN ['CHILD']
    WHEN 'quotients' THEN ['CHILD', 'QUOTIENT']
    WHEN 'pvr' THEN CASE v.grid_stored WHEN false THEN ['CHILD'] ELSE ['ARC'] END
    WHEN 'pairs' THEN ['PAIR']
  END AS types
MATCH path = (v)-[edge:CHILD|QUOTIENT|ARC|PAIR]->(w)
WHERE type(edge) IN types AND m.first <= w.first AND w.last <= m.last
RETURN path
LIMIT coalesce($limit, 500)

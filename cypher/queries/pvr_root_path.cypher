// The vertices of one shortest path in the pvr graph from the root down to an element.
// The way through a half-grid is worked out from the quotient, so the half-grid need not be stored.
//
// Parameters:
//   dataset (dataset): the dataset
//   x (element): the element
// Columns:
//   step: 0 for the root, and so on down
//   kind: complete, prime, grid or element
//   label: the label, if the vertex is a median
//   first (detail): the position of the leftmost element below the vertex
//   last (detail): the position of the rightmost element below the vertex
// Example:
//   pvr query pvr_root_path dataset=paper-5 x=b
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id
MATCH (x:Element {dataset_id: id, name: $x}) USING INDEX SEEK x:Element(dataset_id, name)
CALL (x) { MATCH (x)<-[:CHILD*0..]-(v) RETURN DISTINCT v }
CALL (v, x) {
  WITH v WHERE NOT v:Prime
  RETURN 0 AS place, v.label AS label, v.first AS first, v.last AS last
  UNION ALL
  // A half-grid vertex is an interval of children. Drop those left of the one that holds x, then those right of it.
  WITH v WHERE v.replacement = 'half-grid'
  MATCH (v)-[:CHILD]->(child)
  WITH v, child ORDER BY child.first
  WITH v, collect(child) AS children, count(CASE WHEN child.last < x.first THEN 1 END) AS goal, count(*) - 1 AS k
  UNWIND range(0, CASE WHEN goal IN [0, k] THEN k - 1 ELSE k END) AS place
  WITH v, place,
       children[CASE WHEN place < goal THEN place ELSE goal END] AS a,
       children[CASE WHEN place < goal THEN k ELSE k + goal - place END] AS b
  RETURN place, CASE WHEN a <> b THEN coalesce(head([(a)-[q:QUOTIENT]-(b) | q.label]), v.default_label) END AS label,
         a.first AS first, b.last AS last
  UNION ALL
  // In a compact graph, step each time to the vertex with the lowest number that is still above x.
  WITH v WHERE v.replacement <> 'half-grid'
  MATCH (v)-[:CHILD]->(child) WHERE child.first <= x.first <= child.last
  CALL (child) {
    MATCH (child)<-[:ARC*0..]-(w)
    WITH DISTINCT w
    RETURN collect(w) AS above
  }
  MATCH way = (v) ((a)-[:ARC]->(b) WHERE b IN above
    AND NOT EXISTS { (a)-[:ARC]->(other) WHERE other.number < b.number AND other IN above })+ (child)
  UNWIND range(0, length(way) - 1) AS place
  WITH place, nodes(way)[place] AS w
  RETURN place, w.label AS label, w.first AS first, w.last AS last
}
WITH CASE WHEN place > 0 THEN 'grid' WHEN v:Prime THEN 'prime' WHEN v:Complete THEN 'complete' ELSE 'element' END
       AS kind, label, first, last
ORDER BY v.depth, place
WITH collect({kind: kind, label: label, first: first, last: last}) AS path
UNWIND range(0, size(path) - 1) AS step
RETURN step, path[step].kind AS kind, path[step].label AS label, path[step].first AS first, path[step].last AS last

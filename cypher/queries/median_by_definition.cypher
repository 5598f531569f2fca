// The same answer as median_label, found as the deepest common ancestor of x and y over ARC.
// It visits each ancestor once, so it is slower: use it to check the stored pvr graph.
// Only a dataset with a prime that has no stored half-grid is climbed over CHILD as well.
//
// Parameters:
//   dataset (dataset): the dataset
//   x (element): one element
//   y (element): another element
// Columns:
//   label: the label of the median, and so of the pair
//   first (detail): the position of the leftmost element below the median
//   last (detail): the position of the rightmost element below the median
// Example:
//   pvr query median_by_definition dataset=paper-5 x=b y=e
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name) WHERE $x <> $y
WITH d.id AS id, d.widest_prime <= d.max_width AS whole
UNWIND [$x, $y] AS name
MATCH (leaf:Element {dataset_id: id, name: name}) USING INDEX SEEK leaf:Element(dataset_id, name)
// DISTINCT makes the planner visit vertices, not paths, of which there are exponentially many.
CALL (leaf, whole) {
  WITH leaf WHERE whole
  MATCH (leaf)<-[:ARC*]-(v)
  RETURN DISTINCT v
  UNION ALL
  WITH leaf WHERE NOT whole
  MATCH (leaf)<-[:ARC|CHILD*]-(v)
  RETURN DISTINCT v
}
WITH v, count(*) AS reached, min(leaf.first) AS low, max(leaf.first) AS high WHERE reached = 2
// The deepest common ancestor is the one that lies above no other.
CALL (v) {
  RETURN v AS median, 0 AS above
  UNION ALL
  MATCH (v)<-[step:ARC|CHILD]-(median) WHERE step:ARC OR NOT median.grid_stored
  RETURN median, 1 AS above
}
WITH median, low, high, max(above) AS above WHERE above = 0
CALL (median, low, high) {
  WITH median WHERE coalesce(median.grid_stored, true)
  RETURN median.label AS label, median.first AS first, median.last AS last
  UNION ALL
  WITH median WHERE NOT median.grid_stored
  MATCH (median)-[:CHILD]->(a) WHERE a.first <= low <= a.last
  WITH median, a LIMIT 1
  MATCH (median)-[:CHILD]->(b) WHERE b.first <= high <= b.last
  RETURN coalesce(head([(a)-[q:QUOTIENT]-(b) | q.label]), median.default_label) AS label,
         a.first AS first, b.last AS last
}
RETURN label, first, last

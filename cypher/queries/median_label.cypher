// The label of a pair: that of the median of the root, x and y in the pvr graph.
// It costs a climb in the MDT and one look-up, and needs no stored half-grid.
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
//   pvr query median_label dataset=paper-5 x=b y=e
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id
MATCH (x:Element {dataset_id: id, name: $x}) USING INDEX SEEK x:Element(dataset_id, name)
MATCH (y:Element {dataset_id: id, name: $y}) USING INDEX SEEK y:Element(dataset_id, name)
WITH x, y, x.first AS at_x, y.first AS at_y WHERE at_x <> at_y
// m is the smallest module that holds both, and a and b are its children that hold x and y.
CALL (x, at_y) {
  MATCH (x)<-[:CHILD*0..]-(a)
  WITH DISTINCT a
  MATCH (a)<-[:CHILD]-(m) WHERE m.first <= at_y <= m.last AND NOT a.first <= at_y <= a.last
  RETURN a, m LIMIT 1
}
CALL (y, m) {
  MATCH (y)<-[:CHILD*0..]-(b)
  WITH DISTINCT b
  MATCH (b)<-[:CHILD]-(parent) WHERE parent = m
  RETURN b LIMIT 1
}
// A compact graph has no coordinates, but the median's run lies within that of every common ancestor.
CALL (a, b, m) {
  UNWIND CASE WHEN m.replacement <> 'half-grid' THEN [a, b] ELSE [] END AS child
  CALL (child) { MATCH (child)<-[:ARC*]-(v) RETURN DISTINCT v }
  WITH v, count(*) AS reached WHERE reached = 2
  RETURN max(v.first) AS compact_first, min(v.last) AS compact_last
}
RETURN CASE WHEN m:Complete THEN m.label ELSE coalesce(head([(a)-[q:QUOTIENT]-(b) | q.label]), m.default_label) END
         AS label,
       coalesce(compact_first, CASE WHEN m:Complete THEN m.first WHEN at_x < at_y THEN a.first ELSE b.first END)
         AS first,
       coalesce(compact_last, CASE WHEN m:Complete THEN m.last WHEN at_x < at_y THEN b.last ELSE a.last END) AS last

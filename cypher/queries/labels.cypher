// The labels of one dataset, each with its number of pairs, counted in the MDT.
//
// Parameters:
//   dataset (dataset): the dataset
// Columns:
//   label: the label
//   pairs: the number of pairs that have it
//   is_default: whether it is the label of the pairs that are not stored one by one
// Example:
//   pvr query labels dataset=paper-5
MATCH (d:PvrDataset {name: $dataset})-[:ROOT]->(root) USING INDEX SEEK d:PvrDataset(name)
CALL (root) { MATCH (root)-[:CHILD*0..]->(m) RETURN DISTINCT m }
MATCH (m)-[:CHILD]->(a)
WITH d, a, a.last - a.first + 1 AS size, m.last - a.last AS further_right,
     CASE WHEN m:Prime THEN m.default_label ELSE m.label END AS usual
// Give the usual label to all pairs between a child and those to its right, then move the listed ones to their own.
CALL (a, size, further_right, usual) {
  RETURN usual AS label, size * further_right AS pairs
  UNION ALL
  MATCH (a)-[q:QUOTIENT]->(b)
  UNWIND [[q.label, 1], [usual, -1]] AS move
  RETURN move[0] AS label, move[1] * size * (b.last - b.first + 1) AS pairs
}
WITH d, label, sum(pairs) AS pairs
RETURN label, pairs, label = d.default_label AS is_default
ORDER BY pairs DESC, label

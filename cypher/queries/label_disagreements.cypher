// The pairs of shared elements that two datasets label differently.
// It costs the pairs that have no default label, and the answer. Where the defaults differ (paralog here and
// non-ortholog there), nearly all pairs disagree: give a label to compare that one alone.
//
// Parameters:
//   a (dataset): one dataset
//   b (dataset): the other
//   label (string = null): only pairs that have this label in exactly one of the two
//   limit (integer = 100000): the most rows to return
// Columns:
//   x: one element
//   y: another, later in the order of text
//   label_a: the pair's label in a
//   label_b: its label in b
// Example:
//   pvr query label_disagreements a=paper-4 b=paper-5
MATCH (a:PvrDataset {name: $a}) USING INDEX SEEK a:PvrDataset(name)
MATCH (b:PvrDataset {name: $b}) USING INDEX SEEK b:PvrDataset(name)
WITH a.id AS id_a, b.id AS id_b, [a.default_label, b.default_label] AS defaults
MATCH (in_a:Element {dataset_id: id_a}) USING INDEX SEEK in_a:Element(dataset_id, name) WHERE in_a.name IS NOT NULL
WITH id_a, id_b, defaults, in_a, in_a.name AS name
MATCH (in_b:Element {dataset_id: id_b, name: name}) USING INDEX SEEK in_b:Element(dataset_id, name)
WITH id_a, id_b, defaults, name, [in_a, in_b] AS twins ORDER BY name
WITH id_a, id_b, defaults, collect(name) AS shared, collect(twins) AS leaves
UNWIND range(0, size(shared) - 1) AS place
// One element at a time: its pairs that lack the default label in either dataset, read off the two trees.
CALL (id_a, id_b, defaults, shared, leaves, place) {
  CALL (defaults, shared, leaves, place) {
    UNWIND [0, 1] AS side
    WITH side, leaves[place][side] AS leaf
    CALL (leaf) { MATCH (leaf)<-[:CHILD*0..]-(own) RETURN DISTINCT own }
    MATCH (own)<-[:CHILD]-(m)
    WITH side, own, m, CASE WHEN m:Prime THEN m.default_label ELSE m.label END AS usual
    CALL (defaults, side, own, m, usual) {
      MATCH (own)-[q:QUOTIENT]-(sibling)
      RETURN sibling, q.label AS listed
      UNION ALL
      WITH m WHERE usual <> defaults[side]
      MATCH (m)-[:CHILD]->(sibling) WHERE sibling <> own
      RETURN sibling, null AS listed
    }
    WITH side, sibling, usual, max(listed) AS listed
    WITH side, sibling, coalesce(listed, usual) AS label WHERE label <> defaults[side]
    CALL (sibling) { MATCH (sibling)-[:CHILD*0..]->(v) RETURN DISTINCT v }
    WITH side, label, v.name AS y WHERE y > shared[place]
    RETURN y, side, label
    UNION ALL
    // The other pairs have both defaults, and need a visit only if those disagree.
    WITH place WHERE defaults[0] <> defaults[1] AND ($label IS NULL OR $label IN defaults)
    UNWIND shared[place + 1..] AS y
    RETURN y, null AS side, null AS label
  }
  WITH y, max(CASE side WHEN 0 THEN label END) AS found_a, max(CASE side WHEN 1 THEN label END) AS found_b
  WITH y, coalesce(found_a, defaults[0]) AS label_a, coalesce(found_b, defaults[1]) AS label_b,
       CASE WHEN found_a IS NULL THEN id_a ELSE id_b END AS other_id
  WHERE label_a <> label_b AND ($label IS NULL OR $label IN [label_a, label_b])
  MATCH (twin:Element {dataset_id: other_id, name: y}) USING INDEX SEEK twin:Element(dataset_id, name)
  RETURN y, label_a, label_b ORDER BY y
}
RETURN shared[place] AS x, y, label_a, label_b
LIMIT coalesce($limit, 100000)

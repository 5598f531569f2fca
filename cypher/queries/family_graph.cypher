// The calls of one family, as a graph. Where no label means ortholog, they are its pairs without the default label.
// Neo4j Browser draws the calls if they are stored as PAIR, and else lists them.
//
// Parameters:
//   dataset (dataset): the dataset
//   family (family = null): the id of the family
//   x (element = null): a gene of the family, in place of its id
//   limit (integer = 1000): the most calls to return, starting with those of the witness
// Needs:
//   family or x
// Columns:
//   x: one gene
//   y: another, to the right of it in the MDT
//   label: the label of the pair
//   ends (detail): the two genes, each with its name, species, position (first) and whether it is in_witness
//   path (detail): the PAIR between them, if there is one
// Example:
//   pvr query family_graph dataset=paper-5 family=1
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id, d.ortholog_label AS ortholog, d.default_label AS default
OPTIONAL MATCH (gene:Element {dataset_id: id, name: $x}) USING INDEX SEEK gene:Element(dataset_id, name)
WITH id, ortholog, default, coalesce($family, gene.family) AS family WHERE $x IS NULL OR gene.family = family
MATCH (f:PvrFamily {dataset_id: id, id: family})-[:MODULE]->(top) USING INDEX SEEK f:PvrFamily(dataset_id, id)
WITH top, ortholog, default, coalesce(f.witness, []) AS witness
CALL (top) { MATCH (top)-[:CHILD*0..]->(x) RETURN DISTINCT x }
WITH top, ortholog, default, witness, x, x.name IN witness AS is_shown WHERE x:Element
ORDER BY is_shown DESC, x.first
CALL (top, ortholog, default, witness, x, is_shown) {
  CALL (x) { MATCH (x)<-[:CHILD*0..]-(own) RETURN DISTINCT own }
  MATCH (own)<-[:CHILD]-(m) WHERE m.depth >= top.depth
  CALL (ortholog, default, own, m) {
    MATCH (own)-[q:QUOTIENT]-(sibling)
    RETURN sibling, q.label AS label
    UNION ALL
    WITH CASE WHEN m:Prime THEN m.default_label ELSE m.label END AS label WHERE coalesce(label = ortholog, label <> default)
    MATCH (m)-[:CHILD]->(sibling) WHERE sibling <> own AND (m:Complete OR NOT EXISTS { (own)-[:QUOTIENT]-(sibling) })
    RETURN sibling, label
  }
  WITH sibling, label WHERE coalesce(label = ortholog, label <> default)
  MATCH (sibling)-[:CHILD*0..]->(y:Element)
  WITH y, label, y.name IN witness AS is_shown_too
  WHERE CASE WHEN is_shown = is_shown_too THEN x.first < y.first ELSE is_shown END
  RETURN CASE WHEN x.first < y.first THEN [x, y] ELSE [y, x] END AS ends, label ORDER BY is_shown_too DESC, y.first
}
WITH witness, ends, ends[0] AS x, ends[1] AS y, label LIMIT coalesce($limit, 1000)
RETURN x.name AS x, y.name AS y, label, [e IN ends | e {.name, .species, .first, in_witness: e.name IN witness}] AS ends,
       head([path = (x)-[:PAIR]->(y) | path]) AS path

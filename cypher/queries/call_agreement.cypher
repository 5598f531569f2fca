// How many elements and calls two datasets have in common. It costs the calls of the families that differ.
// A call is a pair of orthologs. Where no label means ortholog, it is a pair without the default label, and counts as
// shared only with the same label.
//
// Parameters:
//   a (dataset): one dataset
//   b (dataset): the other
// Columns:
//   elements_both: the elements that both have
//   elements_only_a: those that only a has
//   elements_only_b: those that only b has
//   calls_both: the calls that both make
//   calls_only_a: those that only a makes
//   calls_only_b: those that only b makes
// Example:
//   pvr query call_agreement a=paper-4 b=paper-5
MATCH (a:PvrDataset {name: $a}) USING INDEX SEEK a:PvrDataset(name)
MATCH (b:PvrDataset {name: $b}) USING INDEX SEEK b:PvrDataset(name)
WITH a.id AS id_a, b.id AS id_b, [a.elements, b.elements] AS elements, [a.calls, b.calls] AS calls,
     [a.ortholog_label, b.ortholog_label] AS orthologs, [a.default_label, b.default_label] AS defaults
// An identical family has just its own calls in both, unless the two mean different things by a call.
WITH *, coalesce(orthologs[0] = orthologs[1],
                 coalesce(orthologs[0], orthologs[1]) IS NULL AND defaults[0] = defaults[1]) AS is_alike
CALL (id_a, id_b, orthologs, defaults, is_alike) {
  MATCH (f:PvrFamily {dataset_id: id_a})-[:MODULE]->(top) USING INDEX SEEK f:PvrFamily(dataset_id, id)
  WHERE f.id IS NOT NULL
  CALL (top) { MATCH (top)-[:CHILD*0..]->(e:Element) RETURN e.name AS name LIMIT 1 }
  OPTIONAL MATCH (twin:Element {dataset_id: id_b, name: name}) USING INDEX SEEK twin:Element(dataset_id, name)
  WITH f, top, twin.family AS family
  OPTIONAL MATCH (g:PvrFamily {dataset_id: id_b, id: family}) USING INDEX SEEK g:PvrFamily(dataset_id, id)
  WITH f, top, is_alike AND coalesce(f.digest = g.digest, false) AS is_identical
  CALL (id_b, orthologs, defaults, f, top, is_identical) {
    WITH f WHERE is_identical
    RETURN f.size AS genes, f.calls AS agreed
    UNION ALL
    WITH top WHERE NOT is_identical
    CALL (top) { MATCH (top)-[:CHILD*0..]->(x) RETURN DISTINCT x }
    WITH x, x.name AS name WHERE x:Element
    MATCH (twin:Element {dataset_id: id_b, name: name}) USING INDEX SEEK twin:Element(dataset_id, name)
    CALL (orthologs, defaults, x, twin, name) {
      UNWIND [0, 1] AS side
      WITH [x, twin][side] AS leaf, orthologs[side] AS ortholog, defaults[side] AS default
      CALL (leaf) { MATCH (leaf)<-[:CHILD*0..]-(own) RETURN DISTINCT own }
      MATCH (own)<-[:CHILD]-(m)
      CALL (ortholog, default, own, m) {
        MATCH (own)-[q:QUOTIENT]-(sibling)
        RETURN sibling, q.label AS label
        UNION ALL
        WITH CASE WHEN m:Prime THEN m.default_label ELSE m.label END AS label
        WHERE coalesce(label = ortholog, label <> default)
        MATCH (m)-[:CHILD]->(sibling)
        WHERE sibling <> own AND (m:Complete OR NOT EXISTS { (own)-[:QUOTIENT]-(sibling) })
        RETURN sibling, label
      }
      WITH sibling, label, ortholog WHERE coalesce(label = ortholog, label <> default)
      MATCH (sibling)-[:CHILD*0..]->(y:Element) WHERE y.name > name
      WITH y.name AS y, CASE WHEN ortholog IS NULL THEN label END AS kind, count(*) AS sides WHERE sides = 2
      RETURN count(*) AS agreed
    }
    RETURN 1 AS genes, agreed
  }
  RETURN sum(genes) AS elements_both, sum(agreed) AS calls_both
}
RETURN elements_both, elements[0] - elements_both AS elements_only_a, elements[1] - elements_both AS elements_only_b,
       calls_both, calls[0] - calls_both AS calls_only_a, calls[1] - calls_both AS calls_only_b

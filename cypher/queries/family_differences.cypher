// The families of one dataset that another does not have just so, each beside the family there that is most like it.
// Those in which the most genes differ come first, and then those whose numbers of calls are furthest apart.
//
// Parameters:
//   a (dataset): one dataset
//   b (dataset): the other
//   skip (integer = 0): how many rows to leave out at the start
//   limit (integer = 1000): the most rows to return
// Columns:
//   family_a: the id of the family in a
//   family_b: the family in b that has the most of its genes; empty if b has none of them
//   genes_a: the number of genes in family_a
//   genes_b: the number in family_b
//   shared: the number in both
//   parts: the number of families in b that have genes of family_a
//   calls_a: the number of calls in family_a
//   calls_b: the number in family_b
//   conflict_a: whether family_a is a conflict
//   conflict_b: whether family_b is
// Example:
//   pvr query family_differences a=paper-4 b=paper-5
MATCH (a:PvrDataset {name: $a}) USING INDEX SEEK a:PvrDataset(name)
MATCH (b:PvrDataset {name: $b}) USING INDEX SEEK b:PvrDataset(name)
WITH a.id AS id_a, b.id AS id_b
MATCH (f:PvrFamily {dataset_id: id_a})-[:MODULE]->(top) USING INDEX SEEK f:PvrFamily(dataset_id, id)
WHERE f.id IS NOT NULL
// Any one gene finds the family's twin, if it has one. Equal digests mean equal genes and labels.
CALL (top) { MATCH (top)-[:CHILD*0..]->(e:Element) RETURN e.name AS name LIMIT 1 }
OPTIONAL MATCH (twin:Element {dataset_id: id_b, name: name}) USING INDEX SEEK twin:Element(dataset_id, name)
WITH id_b, f, top, twin.family AS family
OPTIONAL MATCH (g:PvrFamily {dataset_id: id_b, id: family}) USING INDEX SEEK g:PvrFamily(dataset_id, id)
WITH id_b, f, top WHERE g IS NULL OR g.digest <> f.digest
CALL (id_b, top) {
  CALL (top) { MATCH (top)-[:CHILD*0..]->(e) RETURN DISTINCT e }
  WITH e.name AS name WHERE e:Element
  MATCH (twin:Element {dataset_id: id_b, name: name}) USING INDEX SEEK twin:Element(dataset_id, name)
  WITH twin.family AS family, count(*) AS genes
  RETURN count(*) AS parts, min([-genes, family]) AS best
}
WITH id_b, f, parts, coalesce(-best[0], 0) AS shared, best[1] AS family
OPTIONAL MATCH (g:PvrFamily {dataset_id: id_b, id: family}) USING INDEX SEEK g:PvrFamily(dataset_id, id)
RETURN f.id AS family_a, g.id AS family_b, f.size AS genes_a, coalesce(g.size, 0) AS genes_b, shared, parts,
       f.calls AS calls_a, coalesce(g.calls, 0) AS calls_b, f.is_conflict AS conflict_a, g.is_conflict AS conflict_b
ORDER BY genes_a + genes_b - 2 * shared DESC, abs(calls_a - calls_b) DESC, family_a
SKIP coalesce($skip, 0) LIMIT coalesce($limit, 1000)

// How good a repair is, for each family that it searched.
//
// Parameters:
//   dataset (dataset): the dataset that holds the repair
//   family (integer = null): only the family that has this id in the source
//   proved (boolean = null): true for only the families whose repair is proved cheapest, false for only the others
//   skip (integer = 0): how many rows to leave out at the start
//   limit (integer = null): the most rows to return
// Needs:
//   a repair
// Columns:
//   family: the id of the family in the source
//   genes: the number of its elements
//   was_conflict: whether it was a conflict
//   edits: the number of its pairs that were changed
//   cost: the cost of its repair
//   lower_bound: a cost that no repair of it can beat
//   status: proved if the two are equal, rough if it was too large to search, and else gap
// Example:
//   pvr query repair_proofs dataset=my-run-repaired proved=false
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id
CALL (id) {
  MATCH (p:PvrProof {dataset_id: id}) USING INDEX SEEK p:PvrProof(dataset_id, family)
  WHERE coalesce($family, 1) <= p.family <= coalesce($family, 1000000000)
  RETURN p ORDER BY p.dataset_id, p.family
}
WITH p WHERE $proved IS NULL OR p.proved = $proved
RETURN p.family AS family, p.size AS genes, p.was_conflict AS was_conflict, p.edits AS edits, p.cost AS cost,
       p.lower_bound AS lower_bound, CASE WHEN p.proved THEN 'proved' WHEN p.rough THEN 'rough' ELSE 'gap' END AS status
SKIP coalesce($skip, 0) LIMIT coalesce($limit, 1000000000)

// The HOGs of one ancestor: for each gene that it had, the genes that descend from it.
// A family that arose after the ancestor has no HOG there. The HOGs of a species are its single genes.
//
// Parameters:
//   dataset (dataset): the dataset
//   ancestor (clade = null): a branch as the template events names it; by default the root
//   family (family = null): only the HOGs of this family
//   x (element = null): only the HOG that holds this gene
//   skip (integer = 0): how many rows to leave out at the start
//   limit (integer = null): the most rows to return
// Needs:
//   gene trees
// Columns:
//   hog: the id of the HOG; in a species, the name of the gene
//   ancestor: the ancestor
//   family: the id of its family
//   genes: the number of its genes
//   species: the number of their species
//   members: the genes, by name
// Example:
//   pvr query hogs dataset=my-run-repaired ancestor=N1
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id, d.reconciliation_id AS trees
MATCH (c:PvrClade {reconciliation_id: trees}) USING INDEX SEEK c:PvrClade(reconciliation_id, name)
WHERE c.name IS NOT NULL AND coalesce(c.name = $ancestor, c.number = 0)
OPTIONAL MATCH (gene:Element {dataset_id: id, name: $x}) USING INDEX SEEK gene:Element(dataset_id, name)
WITH trees, c, coalesce($family, gene.family) AS family WHERE $x IS NULL OR gene.family = family
CALL (trees, family) {
  MATCH (t:PvrGeneTree {reconciliation_id: trees}) USING INDEX SEEK t:PvrGeneTree(reconciliation_id, family)
  WHERE coalesce(family, 1) <= t.family <= coalesce(family, 1000000000)
  RETURN t ORDER BY t.reconciliation_id, t.family
}
CALL (c, t) {
  WITH t WHERE t.clade <= c.number
  MATCH (t)-[:LEADS_TO*]->(top)
  WITH top WHERE CASE WHEN c.is_species THEN top.species = c.name ELSE top.clade = c.number AND top.hog IS NOT NULL END
  RETURN top, coalesce(top.hog, top.name) AS hog ORDER BY hog
}
WITH c, t, top, hog WHERE $x IS NULL OR EXISTS { (top)-[:LEADS_TO*0..]->(e) WHERE e.name = $x }
WITH c, t, top, hog SKIP coalesce($skip, 0) LIMIT coalesce($limit, 1000000000)
CALL (top) {
  MATCH (top)-[:LEADS_TO*0..]->(e)
  WITH e WHERE e:Element
  WITH e ORDER BY e.name
  RETURN collect(e.name) AS members, count(DISTINCT e.species) AS species
}
RETURN hog, c.name AS ancestor, t.family AS family, size(members) AS genes, species, members

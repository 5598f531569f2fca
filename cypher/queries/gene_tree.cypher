// The gene tree of one family, with its losses: a row for each event and each gene, parents before children.
// Every speciation is there, also where one side was lost. A conflict has no gene tree.
//
// Parameters:
//   dataset (dataset): the dataset
//   family (family = null): the id of the family
//   x (element = null): a gene of the family, in place of its id
// Needs:
//   family or x
//   gene trees
// Columns:
//   vertex: the number of an event, from 0; empty for a gene
//   parent: the number of the event above; empty for the root
//   event: speciation, duplication, dubious (a duplication between genes that were called orthologs), loss or gene
//   ancestor: the ancestor that split, or the one on whose branch it happened; for a gene, its species
//   gene: the name of a gene
//   genes: the number of genes below
//   hog: the id of the HOG that the genes below a speciation make
//   path (detail): the edge from the parent, which Neo4j Browser draws
// Example:
//   pvr query gene_tree dataset=my-run-repaired family=1
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id, d.reconciliation_id AS trees
OPTIONAL MATCH (x:Element {dataset_id: id, name: $x}) USING INDEX SEEK x:Element(dataset_id, name)
WITH trees, coalesce($family, x.family) AS family WHERE $x IS NULL OR x.family = family
MATCH (t:PvrGeneTree {reconciliation_id: trees, family: family})-[:LEADS_TO]->(root)
USING INDEX SEEK t:PvrGeneTree(reconciliation_id, family)
CALL (trees) {
  MATCH (c:PvrClade {reconciliation_id: trees}) USING INDEX SEEK c:PvrClade(reconciliation_id, name)
  WHERE c.name IS NOT NULL
  WITH c ORDER BY c.number
  RETURN collect(c.name) AS clades
}
CALL (root) {
  RETURN root AS v, null AS above, null AS path
  UNION ALL
  MATCH (root)-[:LEADS_TO*0..]->(above)
  WITH DISTINCT above
  MATCH path = (above)-[:LEADS_TO]->(v)
  RETURN v, above, path
}
WITH CASE WHEN v:PvrEvent THEN v.number - root.number END AS vertex, above.number - root.number AS parent, v, path,
     coalesce(clades[v.clade], v.species) AS ancestor
RETURN vertex, parent, CASE WHEN v.dubious THEN 'dubious' ELSE coalesce(v.event, 'gene') END AS event, ancestor,
       v.name AS gene, coalesce(v.size, 1) AS genes, v.hog AS hog, path
ORDER BY coalesce(vertex, parent), coalesce(gene, '')

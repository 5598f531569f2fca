// The duplications, losses and new families on each branch of the species tree, parents before children.
//
// Parameters:
//   dataset (dataset): the dataset
// Needs:
//   gene trees
// Columns:
//   branch: the ancestor or species at the lower end of the branch
//   parent: the ancestor at its upper end; empty for the root
//   genes: the number of genes at its lower end; for an ancestor, these are its HOGs
//   new_families: the families that start on it
//   duplications: the duplications on it
//   dubious: how many of those are between genes that were called orthologs
//   losses: the losses on it
// Example:
//   pvr query events dataset=my-run-repaired
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.reconciliation_id AS trees
MATCH (c:PvrClade {reconciliation_id: trees}) USING INDEX SEEK c:PvrClade(reconciliation_id, name)
WHERE c.name IS NOT NULL
RETURN c.name AS branch, head([(c)<-[:SUBCLADE]-(above) | above.name]) AS parent, c.genes AS genes,
       c.new_families AS new_families, c.duplications AS duplications, c.dubious AS dubious, c.losses AS losses
ORDER BY c.number

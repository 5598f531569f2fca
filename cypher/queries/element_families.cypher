// The family of one gene, in every dataset that has it.
//
// Parameters:
//   x (element): the gene
//   collection (collection = null): only the datasets of this collection
//   skip (integer = 0): how many rows to leave out at the start
//   limit (integer = null): the most rows to return
// Columns:
//   dataset: the dataset
//   species: the species of the gene there, if known
//   family: the id of its family
//   genes: the number of the family's elements
//   is_conflict: whether the family is a conflict
//   in_witness: whether the gene is part of its witness
// Example:
//   pvr query element_families x=Valjean
MATCH (x:Element {folded: toLower($x)}) USING INDEX SEEK x:Element(folded) WHERE x.name = $x
WITH x, x.dataset_id AS id, x.family AS family
MATCH (d:PvrDataset {id: id}) USING INDEX SEEK d:PvrDataset(id)
WITH x, id, family, d WHERE $collection IS NULL OR d.collection = $collection
WITH x, id, family, d ORDER BY coalesce(d.collection, d.name), size(d.name), d.name
SKIP coalesce($skip, 0) LIMIT coalesce($limit, 1000000000)
MATCH (f:PvrFamily {dataset_id: id, id: family}) USING INDEX SEEK f:PvrFamily(dataset_id, id)
RETURN d.name AS dataset, x.species AS species, family, f.size AS genes, f.is_conflict AS is_conflict,
       x.name IN coalesce(f.witness, []) AS in_witness

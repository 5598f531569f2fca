// The table of copy numbers: how many genes each family has in each species. A species with none has no row.
//
// Parameters:
//   dataset (dataset): the dataset
//   family (family = null): only the family with this id
//   species (species = null): only this species
//   limit (integer = null): the most rows to return
// Columns:
//   family: the id of the family
//   species: the species
//   copies: the number of its genes in the family
// Example:
//   pvr query copy_numbers dataset=my-run family=1
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id
CALL (id) {
  MATCH (f:PvrFamily {dataset_id: id}) USING INDEX SEEK f:PvrFamily(dataset_id, id)
  WHERE coalesce($family, 1) <= f.id <= coalesce($family, 1000000000)
  RETURN f ORDER BY f.dataset_id, f.id
}
WITH f.id AS family, f.species AS names, f.copies AS counts
UNWIND range(0, size(names) - 1) AS i
WITH family, names[i] AS species, counts[i] AS copies WHERE $species IS NULL OR species = $species
RETURN family, species, copies
LIMIT coalesce($limit, 1000000000)

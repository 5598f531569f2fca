// The families of one dataset, largest first, each with its witness if it is a conflict.
// A family is a connected component of the pairs that do not have the default label.
//
// Parameters:
//   dataset (dataset): the dataset
//   family (family = null): only the family with this id
//   conflicts (boolean = null): true for only the conflicts, false for only the others
//   min_size (integer = null): only families with at least so many genes
//   max_size (integer = null): only families with at most so many genes
//   species (species = null): only families with a gene of this species
//   min_species (integer = null): only families with genes of at least so many species
//   single_copy (boolean = false): only families with one gene in each species of the dataset; with min_species, with
//     one gene in each species that they have
//   sort (id|genes|species|calls|is_conflict = "id"): the column to sort by
//   descending (boolean = false): whether to start with the highest
//   skip (integer = 0): how many rows to leave out at the start
//   limit (integer = null): the most rows to return
// Columns:
//   id: the number of the family, from 1
//   genes: the number of its elements
//   species: the number of its species
//   calls: the number of its pairs of orthologs; if no label means ortholog, of its pairs without the default label
//   is_conflict: whether no labelling of its uncompared pairs makes it tree-like
//   witness: in a conflict, a minimal set of genes that shows it
//   copies (detail): its species, each with its number of genes
//   first (detail): the position of its leftmost element
//   last (detail): the position of its rightmost element
// Example:
//   pvr query families dataset=les-miserables conflicts=true
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id, coalesce($sort, 'id') AS sort, coalesce($descending, false) AS descending,
     coalesce($min_species, CASE WHEN $single_copy THEN d.species_count END, 0) AS min_species
CALL (id, sort, descending) {
  // Two indexes have the usual order, so such a page is read no further than its end.
  WITH id WHERE sort = 'id' AND NOT descending AND $conflicts IS NOT NULL
  MATCH (f:PvrFamily {dataset_id: id, is_conflict: $conflicts}) USING INDEX SEEK f:PvrFamily(dataset_id, is_conflict, id)
  WHERE coalesce($family, 1) <= f.id <= coalesce($family, 1000000000)
  RETURN f ORDER BY f.dataset_id, f.is_conflict, f.id
  UNION ALL
  WITH id WHERE sort = 'id' AND NOT descending AND $conflicts IS NULL
  MATCH (f:PvrFamily {dataset_id: id}) USING INDEX SEEK f:PvrFamily(dataset_id, id)
  WHERE coalesce($family, 1) <= f.id <= coalesce($family, 1000000000)
  RETURN f ORDER BY f.dataset_id, f.id
  UNION ALL
  WITH id WHERE sort <> 'id' OR descending
  MATCH (f:PvrFamily {dataset_id: id}) USING INDEX SEEK f:PvrFamily(dataset_id, id)
  WHERE coalesce($family, 1) <= f.id <= coalesce($family, 1000000000)
  WITH f, CASE sort WHEN 'id' THEN f.id WHEN 'genes' THEN f.size WHEN 'species' THEN size(f.species)
                    WHEN 'calls' THEN f.calls ELSE toInteger(f.is_conflict) END AS key
  RETURN f ORDER BY CASE WHEN descending THEN -key ELSE key END, f.id
}
WITH f
WHERE ($conflicts IS NULL OR f.is_conflict = $conflicts)
  AND ($min_size IS NULL OR f.size >= $min_size) AND ($max_size IS NULL OR f.size <= $max_size)
  AND ($species IS NULL OR $species IN f.species) AND (min_species = 0 OR size(f.species) >= min_species)
  AND (NOT coalesce($single_copy, false) OR f.size = size(f.species))
WITH f SKIP coalesce($skip, 0) LIMIT coalesce($limit, 1000000000)
WITH f, f.species AS names, f.copies AS copies
RETURN f.id AS id, f.size AS genes, size(names) AS species, f.calls AS calls, f.is_conflict AS is_conflict,
       f.witness AS witness, [i IN range(0, size(names) - 1) | [names[i], copies[i]]] AS copies,
       f.first AS first, f.last AS last

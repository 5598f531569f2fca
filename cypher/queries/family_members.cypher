// The genes of one family, by species and name.
//
// Parameters:
//   dataset (dataset): the dataset
//   family (family = null): the id of the family
//   x (element = null): a gene of the family, in place of its id
// Needs:
//   family or x
// Columns:
//   family: the id of the family
//   element: the gene
//   species: its species, if known
//   in_witness: whether it is part of the witness of a conflict
//   first (detail): its position from the left in the MDT
// Example:
//   pvr query family_members dataset=les-miserables family=1
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id
OPTIONAL MATCH (x:Element {dataset_id: id, name: $x}) USING INDEX SEEK x:Element(dataset_id, name)
WITH id, coalesce($family, x.family) AS family WHERE $x IS NULL OR x.family = family
MATCH (f:PvrFamily {dataset_id: id, id: family})-[:MODULE]->(top) USING INDEX SEEK f:PvrFamily(dataset_id, id)
CALL (top) { MATCH (top)-[:CHILD*0..]->(e) RETURN DISTINCT e }
WITH f, e WHERE e:Element
RETURN f.id AS family, e.name AS element, e.species AS species, e.name IN coalesce(f.witness, []) AS in_witness,
       e.first AS first
ORDER BY species, element

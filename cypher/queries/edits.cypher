// The pairs that a repair changed, family by family.
//
// Parameters:
//   dataset (dataset): the dataset that holds the repair
//   family (integer = null): only the edits of the family that has this id in the source
//   repaired_family (family = null): only the edits of the family of which this family of the repair was a part
//   certain (boolean = false): only the edits that every cheapest repair makes
//   skip (integer = 0): how many rows to leave out at the start
//   limit (integer = null): the most rows to return
// Needs:
//   a repair
// Columns:
//   family: the id of the family in the source, which the repair may have split
//   x: one gene
//   x_species: its species, if known
//   y: another
//   y_species: the species of that
//   old: the label that the pair had
//   new: the label that it has now
//   certain: whether every cheapest repair makes this edit; empty if that is not known
//   score: the score that the pair had, if any
//   x_family (detail): the id of the family of x in the repair
//   y_family (detail): that of y
// Example:
//   pvr query edits dataset=my-run-repaired
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id, d.repair_of AS source_name, d.repair_of_checksum AS checksum
CALL (id, source_name, checksum) {
  MATCH (f:PvrFamily {dataset_id: id, id: $repaired_family})-[:MODULE]->()-[:CHILD*0..]->(gene:Element)
  USING INDEX SEEK f:PvrFamily(dataset_id, id)
  WITH collect(gene.name) AS genes WHERE genes <> []
  // The source has the family's former id. If it is gone, look for an edit of one of its genes.
  OPTIONAL MATCH (source:PvrDataset {name: source_name, checksum: checksum}) USING INDEX SEEK source:PvrDataset(name)
  WITH genes, genes[0] AS name, source.id AS source_id
  CALL (id, genes, name, source_id) {
    MATCH (gene:Element {dataset_id: source_id, name: name}) USING INDEX SEEK gene:Element(dataset_id, name)
    RETURN gene.family AS former
    UNION ALL
    WITH id WHERE source_id IS NULL
    MATCH (e:PvrEdit {dataset_id: id}) USING INDEX SEEK e:PvrEdit(dataset_id, family)
    WHERE e.family IS NOT NULL AND (e.x IN genes OR e.y IN genes)
    RETURN e.family AS former LIMIT 1
  }
  RETURN min(former) AS former
}
WITH id, coalesce($family, former) AS family WHERE $repaired_family IS NULL OR former = family
CALL (id, family) {
  MATCH (e:PvrEdit {dataset_id: id}) USING INDEX SEEK e:PvrEdit(dataset_id, family)
  WHERE coalesce(family, 1) <= e.family <= coalesce(family, 1000000000)
  RETURN e ORDER BY e.dataset_id, e.family, e.number
}
WITH id, e WHERE e.certain OR NOT coalesce($certain, false)
WITH id, e, e.x AS name_x, e.y AS name_y SKIP coalesce($skip, 0) LIMIT coalesce($limit, 1000000000)
MATCH (x:Element {dataset_id: id, name: name_x}) USING INDEX SEEK x:Element(dataset_id, name)
MATCH (y:Element {dataset_id: id, name: name_y}) USING INDEX SEEK y:Element(dataset_id, name)
RETURN e.family AS family, name_x AS x, x.species AS x_species, name_y AS y, y.species AS y_species, e.old AS old,
       e.new AS new, e.certain AS certain, e.score AS score, x.family AS x_family, y.family AS y_family
ORDER BY family, e.number

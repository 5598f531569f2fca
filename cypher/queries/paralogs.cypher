// The pairs of paralogs of one gene, or of a range of families: genes of one family that are not orthologs.
// Pairs of uncompared species are left out, as are those with a label of another meaning, such as xenolog. If the
// default label is itself a word for paralog, genes of different families count too.
//
// Parameters:
//   dataset (dataset): the dataset
//   x (element = null): only the paralogs of this gene
//   family (family = null): only the pairs of this family
//   last_family (integer = null): with family, also those of the later families up to this id
//   species (species = null): only pairs with a gene of this species; with x, only its paralogs in that species
//   ancestor (clade = null): in a reconciled dataset, the ancestor that tells in-paralogs from out-paralogs
//   skip (integer = 0): how many rows to leave out at the start
//   limit (integer = 100000): the most rows to return
// Columns:
//   family: the id of the family of x
//   x: one gene
//   x_species: its species, if known
//   y: its paralog
//   y_species: the species of that
//   duplicated_in: in a reconciled family, the clade on whose branch the two parted
//   type: in-paralog if that was after the ancestor split, out-paralog if before; else empty
//   in_conflict: whether the pair is between the children of a prime that is a conflict
// Example:
//   pvr query paralogs dataset=my-run family=1
MATCH (d:PvrDataset {name: $dataset})-[:ROOT]->(root) USING INDEX SEEK d:PvrDataset(name)
WITH root, d.id AS id, d.reconciliation_id AS trees, d.ortholog_label AS ortholog, d.default_label AS default,
     d.labels <= 2 AS is_binary, d.uncompared_pairs > 0 AS is_partial, '(?is).*(paralog|duplicat).*' AS word
OPTIONAL MATCH (gene:Element {dataset_id: id, name: $x}) USING INDEX SEEK gene:Element(dataset_id, name)
OPTIONAL MATCH (ancestor:PvrClade {reconciliation_id: trees, name: $ancestor})
USING INDEX SEEK ancestor:PvrClade(reconciliation_id, name)
WITH *, coalesce(gene.family, $family, 1) AS low, coalesce(gene.family, $last_family, $family, 1000000000) AS high
WHERE ($ancestor IS NULL OR ancestor IS NOT NULL)
  AND ($x IS NULL OR $family IS NULL AND gene IS NOT NULL OR $family <= gene.family <= coalesce($last_family, $family))
CALL (trees) {
  MATCH (c:PvrClade {reconciliation_id: trees}) USING INDEX SEEK c:PvrClade(reconciliation_id, name)
  WHERE c.name IS NOT NULL
  WITH c ORDER BY c.number
  RETURN collect(c) AS clades
}
CALL (id, low, high) {
  MATCH (f:PvrFamily {dataset_id: id}) USING INDEX SEEK f:PvrFamily(dataset_id, id) WHERE low <= f.id <= high
  RETURN f ORDER BY f.dataset_id, f.id
}
CALL (id, f, gene, trees, ortholog, default, is_binary, is_partial, word) {
  CALL (f, gene) {
    WITH gene WHERE gene IS NOT NULL
    RETURN gene AS x
    UNION ALL
    WITH f WHERE gene IS NULL
    MATCH (f)-[:MODULE]->()-[:CHILD*0..]->(x)
    RETURN DISTINCT x
  }
  WITH x WHERE x:Element
  CALL (x) { MATCH (x)<-[:CHILD*0..]-(own) RETURN DISTINCT own }
  MATCH (own)<-[:CHILD]-(m) WHERE m.size <= f.size OR default =~ word
  CALL (own, m, ortholog) {
    MATCH (own)-[q:QUOTIENT]-(sibling)
    RETURN sibling, q.label AS label
    UNION ALL
    WITH CASE WHEN m:Prime THEN m.default_label ELSE m.label END AS label WHERE label <> coalesce(ortholog, '')
    MATCH (m)-[:CHILD]->(sibling) WHERE sibling <> own AND (m:Complete OR NOT EXISTS { (own)-[:QUOTIENT]-(sibling) })
    RETURN sibling, label
  }
  WITH x, sibling, coalesce(m.is_conflict, false) AS in_conflict
  WHERE label <> ortholog AND (label = default OR is_binary) OR label =~ word
  MATCH (sibling)-[:CHILD*0..]->(y:Element)
  WITH x, y, in_conflict, x.species AS x_species, y.species AS y_species
  WHERE (gene IS NOT NULL OR [x_species, x.name] < [y_species, y.name] OR x_species IS NOT NULL AND y_species IS NULL
         OR coalesce(x_species, y_species) IS NULL AND x.name < y.name)
    AND ($species IS NULL OR y_species = $species OR gene IS NULL AND x_species = $species)
    AND CASE WHEN is_partial AND x_species <> y_species THEN NOT EXISTS {
      MATCH (a:PvrSpecies {dataset_id: id, name: x_species}) USING INDEX SEEK a:PvrSpecies(dataset_id, name)
      MATCH (b:PvrSpecies {dataset_id: id, name: y_species}) USING INDEX SEEK b:PvrSpecies(dataset_id, name)
      WHERE coalesce(b.number IN a.uncompared, NOT b.number IN a.compared)
    } ELSE true END
  // The two parted at the last event that leads to both.
  CALL (trees, x, y) {
    UNWIND CASE WHEN trees IS NULL THEN [] ELSE [x, y] END AS leaf
    MATCH (leaf)<-[:LEADS_TO*]-(event:PvrEvent) WHERE event.reconciliation_id = trees
    WITH event, count(*) AS reached WHERE reached = 2
    RETURN max([event.number, event.clade])[1] AS parted
  }
  RETURN x.name AS x, x_species, y.name AS y, y_species, in_conflict, parted ORDER BY x_species, x, y_species, y
}
WITH *, clades[parted] AS clade
RETURN f.id AS family, x, x_species, y, y_species, clade.name AS duplicated_in,
       CASE WHEN ancestor.number < parted <= ancestor.last OR ancestor.is_species AND ancestor = clade THEN 'in-paralog'
            WHEN parted <= ancestor.number <= clade.last THEN 'out-paralog' END AS type, in_conflict
SKIP coalesce($skip, 0) LIMIT coalesce($limit, 100000)

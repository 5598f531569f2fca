// The elements that form a pair of one label with x, by species: a gene's orthologs, or its paralogs.
// They are read off the MDT, so the cost is a climb and the answer itself.
//
// Parameters:
//   dataset (dataset): the dataset
//   x (element): the element
//   label (string = "ortholog"): the label
//   species (species = null): only partners of this species
// Columns:
//   species: the partner's species, if known
//   partner: the other element
//   via: complete if the smallest module that holds the pair has the label, prime if that module is a prime
// Example:
//   pvr query partners dataset=paper-5 x=b label=red
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id, coalesce($label, 'ortholog') AS wanted
MATCH (x:Element {dataset_id: id, name: $x}) USING INDEX SEEK x:Element(dataset_id, name)
CALL (x) { MATCH (x)<-[:CHILD*0..]-(own) RETURN DISTINCT own }
MATCH (own)<-[:CHILD]-(m)
// Two children with no QUOTIENT between them have the module's usual label.
WITH wanted, own, m, CASE WHEN m:Prime THEN m.default_label ELSE m.label END AS usual
CALL (wanted, own, m, usual) {
  MATCH (own)-[:QUOTIENT {label: wanted}]-(sibling)
  RETURN sibling
  UNION ALL
  WITH m WHERE usual = wanted
  MATCH (m)-[:CHILD]->(sibling) WHERE sibling <> own AND NOT EXISTS { (own)-[:QUOTIENT]-(sibling) }
  RETURN sibling
}
CALL (sibling) { MATCH (sibling)-[:CHILD*0..]->(y) RETURN DISTINCT y }
WITH m, y WHERE y:Element AND ($species IS NULL OR y.species = $species)
RETURN y.species AS species, y.name AS partner, CASE WHEN m:Prime THEN 'prime' ELSE 'complete' END AS via
ORDER BY species, partner

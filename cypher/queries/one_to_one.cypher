// The one-to-one orthologs of two species: pairs in which each gene is the other's only partner in its species.
//
// Parameters:
//   dataset (dataset): the dataset
//   species_a (species): one species, as the template species lists it
//   species_b (species): the other
//   label (string = "ortholog"): the label that makes two elements partners
// Columns:
//   x: the element of species_a
//   y: the element of species_b
// Example:
//   pvr query one_to_one dataset=my-run species_a=human species_b=mouse
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id, coalesce($label, 'ortholog') AS wanted
MATCH (e:Element {dataset_id: id}) USING INDEX SEEK e:Element(dataset_id, name)
WHERE e.name IS NOT NULL AND e.species IN [$species_a, $species_b]
WITH wanted, e, CASE e.species WHEN $species_a THEN $species_b ELSE $species_a END AS other_species
// As in the template partners, but two partners are enough to know that there is more than one.
CALL (wanted, e, other_species) {
  CALL (e) { MATCH (e)<-[:CHILD*0..]-(own) RETURN DISTINCT own }
  MATCH (own)<-[:CHILD]-(m)
  CALL (wanted, own, m) {
    MATCH (own)-[:QUOTIENT {label: wanted}]-(sibling)
    RETURN sibling
    UNION ALL
    WITH m WHERE wanted = CASE WHEN m:Prime THEN m.default_label ELSE m.label END
    MATCH (m)-[:CHILD]->(sibling) WHERE sibling <> own AND NOT EXISTS { (own)-[:QUOTIENT]-(sibling) }
    RETURN sibling
  }
  CALL (sibling) { MATCH (sibling)-[:CHILD*0..]->(v) RETURN DISTINCT v }
  WITH v WHERE v.species = other_species
  WITH v LIMIT 2
  RETURN collect(v.name) AS partners
}
WITH e, partners[0] AS partner WHERE size(partners) = 1
WITH CASE WHEN e.species = $species_a AND ($species_a <> $species_b OR e.name < partner)
          THEN [e.name, partner] ELSE [partner, e.name] END AS pair, count(*) AS sides
WHERE sides = 2
RETURN pair[0] AS x, pair[1] AS y
ORDER BY x

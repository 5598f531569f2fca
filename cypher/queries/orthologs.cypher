// The pairs of orthologs of one gene, or of a range of families, each with its score and its type.
// They are read off the MDT, so they need no stored pairs. Without x, each pair comes once, in the order of species.
// Where no label means ortholog, every pair without the default label counts.
//
// Parameters:
//   dataset (dataset): the dataset
//   x (element = null): only the orthologs of this gene
//   family (family = null): only the pairs of this family
//   last_family (integer = null): with family, also those of the later families up to this id
//   species (species = null): only pairs with a gene of this species; with x, only its orthologs in that species
//   label (string = null): the label of a call, if it is not the dataset's own word for ortholog
//   skip (integer = 0): how many rows to leave out at the start
//   limit (integer = 100000): the most rows to return
// Columns:
//   family: the id of the family of x
//   x: one gene
//   x_species: its species, if known
//   y: its ortholog
//   y_species: the species of that
//   score: the score of the call, if the run gave one
//   type: 1:1, 1:many or many:many, by the two counts below; empty without species
//   in_conflict: whether the pair is between the children of a prime that is a conflict
//   label: the label of the pair
//   x_copies (detail): how many orthologs y has in the species of x
//   y_copies (detail): how many orthologs x has in the species of y
// Example:
//   pvr query orthologs dataset=les-miserables x=Cosette
MATCH (d:PvrDataset {name: $dataset})-[:ROOT]->(root) USING INDEX SEEK d:PvrDataset(name)
WITH root, d.id AS id, coalesce($label, d.ortholog_label) AS wanted, d.default_label AS default
OPTIONAL MATCH (gene:Element {dataset_id: id, name: $x}) USING INDEX SEEK gene:Element(dataset_id, name)
WITH root, id, wanted, default, gene, coalesce(gene.family, $family, 1) AS low,
     coalesce(gene.family, $last_family, $family, 1000000000) AS high
WHERE $x IS NULL OR $family IS NULL AND gene IS NOT NULL OR $family <= gene.family <= coalesce($last_family, $family)
CALL (id, low, high) {
  MATCH (f:PvrFamily {dataset_id: id}) USING INDEX SEEK f:PvrFamily(dataset_id, id) WHERE low <= f.id <= high
  RETURN f ORDER BY f.dataset_id, f.id
}
MATCH (f)-[:MODULE]->(module)
// Orthologs are in one family, unless that is the default label.
WITH wanted, default, gene, f.id AS family, CASE WHEN wanted = default THEN root ELSE module END AS top
CALL (wanted, default, gene, family, top) {
  // The type of a gene's calls depends on those of the other genes of its species.
  CALL (top) { MATCH (top)-[:CHILD*0..]->(x) RETURN DISTINCT x }
  WITH x, x.species AS x_species WHERE x:Element AND (gene IS NULL OR x = gene OR x_species = gene.species)
  CALL (x) { MATCH (x)<-[:CHILD*0..]-(own) RETURN DISTINCT own }
  MATCH (own)<-[:CHILD]-(m)
  CALL (wanted, default, own, m) {
    MATCH (own)-[q:QUOTIENT]-(sibling)
    RETURN sibling, q.label AS label
    UNION ALL
    WITH CASE WHEN m:Prime THEN m.default_label ELSE m.label END AS label WHERE coalesce(label = wanted, label <> default)
    MATCH (m)-[:CHILD]->(sibling) WHERE sibling <> own AND (m:Complete OR NOT EXISTS { (own)-[:QUOTIENT]-(sibling) })
    RETURN sibling, label
  }
  WITH x, x_species, sibling, [label, coalesce(m.is_conflict, false)] AS facts
  WHERE coalesce(label = wanted, label <> default)
  MATCH (sibling)-[:CHILD*0..]->(y:Element)
  WITH x, x_species, y, y.species AS y_species, facts
  WHERE (gene IS NOT NULL OR y_species IS NULL OR x_species <= y_species)
    AND ($species IS NULL OR y_species = $species OR gene IS NULL AND x_species = $species)
  // Count the calls between two species at each of their ends.
  WITH x, x_species, y_species, collect(y) AS ys, collect(facts) AS all_facts
  UNWIND range(0, size(ys) - 1) AS i
  WITH ys[i] AS y, x_species, y_species, collect([x, size(ys), all_facts[i]]) AS calls
  UNWIND calls AS call
  WITH call[0] AS x, x_species, y, y_species, call[2] AS facts,
       CASE WHEN x_species + y_species IS NOT NULL THEN [size(calls), call[1]] END AS copies
  WHERE x = gene OR gene IS NULL AND x.family = family AND (x_species < y_species OR x.name < y.name
                                                            OR x_species IS NOT NULL AND y_species IS NULL)
  WITH x, x_species, y, y_species, facts, copies, CASE WHEN x.first < y.first THEN x ELSE y END AS left,
       abs(y.first - x.first) AS offset
  WITH x.name AS x, x_species, y.name AS y, y_species, facts, copies, offset, left, left.score_offsets AS offsets
  // The offsets are sorted: find the place of the score by halving.
  WITH *, reduce(i = 0, n IN range(toInteger(log(coalesce(size(offsets), 1)) / log(2)), 0, -1) |
                 CASE WHEN offsets[i + toInteger(2 ^ n)] <= offset THEN i + toInteger(2 ^ n) ELSE i END) AS place
  RETURN x, x_species, y, y_species, facts, copies, CASE WHEN offsets[place] = offset THEN left.scores[place] END AS score
  ORDER BY x_species, x, y_species, y
}
RETURN family, x, x_species, y, y_species, score,
       CASE size([n IN copies WHERE n > 1]) WHEN 0 THEN '1:1' WHEN 1 THEN '1:many' WHEN 2 THEN 'many:many' END AS type,
       facts[1] AS in_conflict, facts[0] AS label, copies[0] AS x_copies, copies[1] AS y_copies
SKIP coalesce($skip, 0) LIMIT coalesce($limit, 100000)

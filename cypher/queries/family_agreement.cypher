// How many families two datasets have in common. The template family_differences lists the others.
//
// Parameters:
//   a (dataset): one dataset
//   b (dataset): the other
// Columns:
//   families_a: the number of families in a
//   families_b: the number in b
//   same_genes: the families that have the same genes in both
//   identical: how many of those also have the same label on every pair
// Example:
//   pvr query family_agreement a=paper-4 b=paper-5
MATCH (a:PvrDataset {name: $a}) USING INDEX SEEK a:PvrDataset(name)
MATCH (b:PvrDataset {name: $b}) USING INDEX SEEK b:PvrDataset(name)
WITH a.id AS id_a, b.id AS id_b, a.families AS families_a, b.families AS families_b
CALL (id_a, id_b) {
  MATCH (f:PvrFamily {dataset_id: id_a})-[:MODULE]->(top) USING INDEX SEEK f:PvrFamily(dataset_id, id)
  WHERE f.id IS NOT NULL
  CALL (top) { MATCH (top)-[:CHILD*0..]->(e:Element) RETURN e.name AS name LIMIT 1 }
  MATCH (twin:Element {dataset_id: id_b, name: name}) USING INDEX SEEK twin:Element(dataset_id, name)
  WITH f, top, twin.family AS family
  MATCH (g:PvrFamily {dataset_id: id_b, id: family})-[:MODULE]->(other) USING INDEX SEEK g:PvrFamily(dataset_id, id)
  WITH f, g WHERE top.fingerprint = other.fingerprint OR top:Element AND other:Element
  RETURN count(*) AS same_genes, count(CASE WHEN f.digest = g.digest THEN 1 END) AS identical
}
RETURN families_a, families_b, same_genes, identical

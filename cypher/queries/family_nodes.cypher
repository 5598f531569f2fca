// All that is stored of one family, node by node: what a program needs to rebuild its map and its pvr graph.
//
// Parameters:
//   dataset (dataset): the dataset
//   family (family = null): the id of the family
//   x (element = null): a gene of the family, in place of its id
// Needs:
//   family or x
// Columns:
//   kind: Dataset, Family, Species, Element, Complete, Prime, or Grid for a vertex of a compact graph
//   properties: those of the node; the dataset also has species, the names of all of its species
//   children: the numbers of the vertex's children in the MDT
//   arcs: the numbers of its successors in a compact graph
//   quotient: the number and the label for each QUOTIENT that leaves it
// Example:
//   pvr query family_nodes dataset=paper-5 family=1
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d {.*, created: toString(d.created)} AS dataset
WITH dataset, dataset.id AS id
OPTIONAL MATCH (x:Element {dataset_id: id, name: $x}) USING INDEX SEEK x:Element(dataset_id, name)
WITH dataset, id, coalesce($family, x.family) AS family WHERE $x IS NULL OR x.family = family
MATCH (f:PvrFamily {dataset_id: id, id: family})-[:MODULE]->(top) USING INDEX SEEK f:PvrFamily(dataset_id, id)
CALL (dataset, id, f, top) {
  OPTIONAL MATCH (s:PvrSpecies {dataset_id: id}) USING INDEX SEEK s:PvrSpecies(dataset_id, name)
  WHERE s.name IS NOT NULL
  WITH s ORDER BY s.number
  WITH collect(s.name) AS species
  RETURN 'Dataset' AS kind, dataset {.*, species} AS properties, [] AS children, [] AS arcs, [] AS quotient
  UNION ALL
  RETURN 'Family' AS kind, properties(f) AS properties, [] AS children, [] AS arcs, [] AS quotient
  UNION ALL
  UNWIND CASE WHEN dataset.uncompared_pairs > 0 THEN f.species ELSE [] END AS name
  MATCH (s:PvrSpecies {dataset_id: id, name: name}) USING INDEX SEEK s:PvrSpecies(dataset_id, name)
  RETURN 'Species' AS kind, s {.name, .number, .uncompared, .compared} AS properties,
         [] AS children, [] AS arcs, [] AS quotient
  UNION ALL
  CALL (top) { MATCH (top)-[:CHILD*0..]->(v) RETURN DISTINCT v }
  CALL (v) {
    RETURN v AS w
    UNION ALL
    WITH v WHERE v.replacement <> 'half-grid'
    CALL (v) { MATCH (v)-[:ARC*]->(w) RETURN DISTINCT w }
    WITH w WHERE w:Grid AND w.i IS NULL
    RETURN w
  }
  WITH DISTINCT w
  RETURN CASE WHEN w:Element THEN 'Element' WHEN w:Complete THEN 'Complete' WHEN w:Prime THEN 'Prime' ELSE 'Grid' END
           AS kind,
         properties(w) AS properties,
         [(w)-[:CHILD]->(child) | child.number] AS children,
         CASE WHEN w:Grid OR w.replacement <> 'half-grid' THEN [(w)-[:ARC]->(head) | head.number] ELSE [] END AS arcs,
         [(w)-[q:QUOTIENT]->(sibling) | [sibling.number, q.label]] AS quotient
}
RETURN kind, properties, children, arcs, quotient

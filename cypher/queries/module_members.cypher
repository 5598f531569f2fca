// The elements of one strong module, from left to right, each with the child of the module that holds it.
//
// Parameters:
//   dataset (dataset): the dataset
//   x (element): an element of the module; alone, it picks the smallest module around it
//   y (element = null): another element that the module must hold
//   depth (integer = null): the greatest depth that the module may have; 0 picks the root
// Columns:
//   element: the element
//   species: its species, if known
//   child: the place of its child among the module's children, from 0
//   in_witness: whether it is part of the witness of a prime module
// Example:
//   pvr query module_members dataset=paper-5 x=c y=d
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id
MATCH (x:Element {dataset_id: id, name: $x}) USING INDEX SEEK x:Element(dataset_id, name)
MATCH (y:Element {dataset_id: id, name: coalesce($y, $x)}) USING INDEX SEEK y:Element(dataset_id, name)
CALL (x) { MATCH (x)<-[:CHILD*]-(m) RETURN DISTINCT m }
WITH m WHERE m.first <= y.first <= m.last AND m.depth <= coalesce($depth, m.depth)
WITH m ORDER BY m.depth DESC LIMIT 1
MATCH (m)-[:CHILD]->(c)
WITH m, c ORDER BY c.first
WITH m, collect(c) AS children
UNWIND range(0, size(children) - 1) AS child
WITH m, child, children[child] AS c
CALL (c) { MATCH (c)-[:CHILD*0..]->(e) RETURN DISTINCT e }
WITH m, child, e WHERE e:Element
RETURN e.name AS element, e.species AS species, child, e.name IN coalesce(m.witness, []) AS in_witness
ORDER BY e.first

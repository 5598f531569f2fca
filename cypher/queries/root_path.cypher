// The vertices of the MDT from the root down to an element.
//
// Parameters:
//   dataset (dataset): the dataset
//   x (element): the element
// Columns:
//   step: 0 for the root, and so on down
//   kind: complete, prime or element
//   label: the label of a complete module
//   size: the number of elements
//   first (detail): the position of the leftmost element
//   last (detail): the position of the rightmost element
// Example:
//   pvr query root_path dataset=paper-5 x=e
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id
MATCH (x:Element {dataset_id: id, name: $x}) USING INDEX SEEK x:Element(dataset_id, name)
CALL (x) { MATCH (x)<-[:CHILD*0..]-(v) RETURN DISTINCT v }
RETURN v.depth AS step,
       CASE WHEN v:Prime THEN 'prime' WHEN v:Complete THEN 'complete' ELSE 'element' END AS kind,
       CASE WHEN v:Complete THEN v.label END AS label,
       v.last - v.first + 1 AS size, v.first AS first, v.last AS last
ORDER BY step

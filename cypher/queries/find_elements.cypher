// The elements of a dataset whose name holds a piece of text, in any letter case.
//
// Parameters:
//   dataset (dataset): the dataset
//   text (string = ""): the piece of text
//   limit (integer = 1000): the most rows to return
// Columns:
//   element: the element
//   species: its species, if known
//   family: the id of its family
// Example:
//   pvr query find_elements dataset=les-miserables text=thenard
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id
MATCH (e:Element {dataset_id: id}) USING INDEX SEEK e:Element(dataset_id, name) WHERE e.name IS NOT NULL
WITH e WHERE toLower(e.name) CONTAINS toLower(coalesce($text, ''))
RETURN e.name AS element, e.species AS species, e.family AS family
ORDER BY element
LIMIT coalesce($limit, 1000)

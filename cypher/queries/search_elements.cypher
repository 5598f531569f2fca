// The elements whose name starts with a piece of text, in any letter case, in all datasets or in one.
//
// Parameters:
//   text (string): the start of the name
//   dataset (dataset = null): only this dataset
//   skip (integer = 0): how many rows to leave out at the start
//   limit (integer = 100): the most rows to return
// Columns:
//   element: the element
//   dataset: a dataset that has it
//   species: its species there, if known
//   family: the id of its family there
//   is_conflict: whether that family is a conflict
// Example:
//   pvr query search_elements text=val
CALL () {
  MATCH (e:Element) USING INDEX SEEK e:Element(folded) WHERE e.folded STARTS WITH toLower($text)
  RETURN e ORDER BY e.folded
}
WITH e, e.dataset_id AS id
MATCH (d:PvrDataset {id: id}) USING INDEX SEEK d:PvrDataset(id)
WITH e, d, id WHERE $dataset IS NULL OR d.name = $dataset
// The index has the names in order, so it is read no further than the limit.
WITH e, d, id, e.family AS family SKIP coalesce($skip, 0) LIMIT coalesce($limit, 100)
MATCH (f:PvrFamily {dataset_id: id, id: family}) USING INDEX SEEK f:PvrFamily(dataset_id, id)
RETURN e.name AS element, d.name AS dataset, e.species AS species, family, f.is_conflict AS is_conflict
ORDER BY e.folded, element, coalesce(d.collection, dataset), size(dataset), dataset

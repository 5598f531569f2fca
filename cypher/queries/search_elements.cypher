// The elements whose name starts with a piece of text, in any letter case, in all datasets or in one.
// A name such as species:id is also found by its id. Those come after the others.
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
// The indexes have the names in order, so they are read no further than the limit.
CALL () {
  MATCH (e:Element) USING INDEX SEEK e:Element(folded) WHERE e.folded STARTS WITH toLower($text)
  RETURN e, 0 AS rank ORDER BY e.folded
  UNION ALL
  MATCH (e:Element) USING INDEX SEEK e:Element(folded_id) WHERE e.folded_id STARTS WITH toLower($text)
  WITH e WHERE NOT left(e.folded, size(toLower($text))) = toLower($text)
  RETURN e, 1 AS rank ORDER BY e.folded_id
}
WITH e, rank, e.dataset_id AS id
MATCH (d:PvrDataset {id: id}) USING INDEX SEEK d:PvrDataset(id)
WITH e, rank, d, id WHERE $dataset IS NULL OR d.name = $dataset
WITH e, rank, d, id, e.family AS family SKIP coalesce($skip, 0) LIMIT coalesce($limit, 100)
MATCH (f:PvrFamily {dataset_id: id, id: family}) USING INDEX SEEK f:PvrFamily(dataset_id, id)
RETURN e.name AS element, d.name AS dataset, e.species AS species, family, f.is_conflict AS is_conflict
ORDER BY rank, CASE rank WHEN 0 THEN e.folded ELSE e.folded_id END, element, coalesce(d.collection, dataset),
         size(dataset), dataset

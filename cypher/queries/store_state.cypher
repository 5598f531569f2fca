// Two numbers of which one changes whenever a dataset is added, replaced, renamed or deleted.
//
// Columns:
//   generation: a count that rises with each replace, rename and delete
//   datasets: the number of datasets
// Example:
//   pvr query store_state
CALL () { MATCH (d:PvrDataset) RETURN count(d) AS datasets }
OPTIONAL MATCH (s:PvrStore {name: 'pvrgraph'}) USING INDEX SEEK s:PvrStore(name)
RETURN coalesce(s.generation, 0) AS generation, datasets

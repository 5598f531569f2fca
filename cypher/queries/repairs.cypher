// The stored repairs of one dataset, newest first. A repair of a map that has since been replaced is left out.
//
// Parameters:
//   dataset (dataset): the dataset that was repaired
// Columns:
//   name: the dataset that holds the repair
//   edits: the number of pairs that it changed
//   cost: their cost
//   lower_bound: a cost that no repair can beat
//   add_cost: the cost of taking a pair off the default label
//   with_species_tree: whether duplications and losses were part of the cost
//   is_reconciled: whether the repair has gene trees
// Example:
//   pvr query repairs dataset=my-run
MATCH (source:PvrDataset {name: $dataset}) USING INDEX SEEK source:PvrDataset(name)
WITH source.checksum AS checksum
MATCH (d:PvrDataset {repair_of: $dataset}) USING INDEX SEEK d:PvrDataset(repair_of)
WHERE d.repair_of_checksum = checksum
RETURN d.name AS name, d.edits AS edits, d.cost AS cost, d.lower_bound AS lower_bound, d.add_cost AS add_cost,
       d.repair_species_tree IS NOT NULL AS with_species_tree, d.reconciliation_id IS NOT NULL AS is_reconciled
ORDER BY d.created DESC, name

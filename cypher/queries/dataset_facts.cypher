// All that is known of one dataset as a whole: its summary, where it came from, and any repair or species tree.
//
// Parameters:
//   dataset (dataset): the dataset
// Columns:
//   name: the dataset
//   collection: its collection, if it has one
//   elements: the number of elements
//   species: the number of species
//   families: the number of families
//   conflicts: how many of them are conflicts
//   calls: the number of pairs of orthologs; if no label means ortholog, of pairs without the default label
//   scored_pairs (detail): the number of pairs that have a score
//   uncompared_pairs (detail): the number of pairs of species that were never compared
//   labels (detail): the number of labels
//   ortholog_label (detail): the label that means ortholog, if one does
//   default_label (detail): the label that the input gave to unlisted pairs, or else the commonest
//   has_default (detail): whether the input gave one; without it, the map is one family
//   complete_modules (detail): the number of complete modules
//   prime_modules (detail): the number of prime modules
//   widest_prime (detail): the most children that a prime has, or 0
//   tree_like (detail): whether it has no prime
//   pvr_vertices (detail): the vertices of the pvr graph, leaves included
//   source (detail): the file that it was read from, if any
//   origin_format (detail): the format of that file
//   created (detail): when it was stored
//   checksum (detail): the checksum of its map
//   repair_of (detail): the dataset of which it is a repair, if it is one
//   source_stands (detail): whether that dataset is still stored as it was repaired
//   edits (detail): the number of pairs that the repair changed
//   cost (detail): their cost
//   lower_bound (detail): a cost that no repair can beat
//   species_tree (detail): in a reconciled dataset, the species tree as Newick
//   reconciled_families (detail): the number of families that have a gene tree
//   duplications (detail): the duplications in them
//   losses (detail): the losses in them
// Example:
//   pvr query dataset_facts dataset=paper-5 --json
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH properties(d) AS d
WITH d, d.repair_of AS repair_of
OPTIONAL MATCH (source:PvrDataset {name: repair_of}) USING INDEX SEEK source:PvrDataset(name)
RETURN d.name AS name, d.collection AS collection, d.elements AS elements, d.species_count AS species,
       d.families AS families, d.conflicts AS conflicts, d.calls AS calls, d.scored_pairs AS scored_pairs,
       d.uncompared_pairs AS uncompared_pairs, d.labels AS labels, d.ortholog_label AS ortholog_label,
       d.default_label AS default_label, d.has_default AS has_default, d.complete_modules AS complete_modules,
       d.prime_modules AS prime_modules, d.widest_prime AS widest_prime, d.tree_like AS tree_like,
       d.pvr_vertices AS pvr_vertices, d.source AS source, d.origin_format AS origin_format,
       toString(d.created) AS created, d.checksum AS checksum, repair_of,
       CASE WHEN repair_of IS NOT NULL THEN coalesce(source.checksum = d.repair_of_checksum, false) END AS source_stands,
       d.edits AS edits, d.cost AS cost, d.lower_bound AS lower_bound, d.species_tree AS species_tree,
       d.reconciled_families AS reconciled_families, d.duplications AS duplications, d.losses AS losses

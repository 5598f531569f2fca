// The species of one dataset, each with its genes, families, calls and conflicts.
//
// Parameters:
//   dataset (dataset): the dataset
// Columns:
//   species: the species
//   genes: the number of its genes
//   families: the number of families with a gene of it
//   conflicts: how many of those are conflicts
//   calls: the number of calls with a gene of it; empty in a dataset with too many pairs of species to count
//   rate: the conflicts that species_pairs gives it with other species, added up, over its calls
//   clashing_calls (detail): how many of its calls are between the children of a prime that is a conflict
//   share (detail): the clashing calls over the calls; empty if there are no calls
//   uncompared: the number of species with which it was never compared
// Example:
//   pvr query species_summary dataset=my-run
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id, d.species_count - 1 AS others
MATCH (s:PvrSpecies {dataset_id: id}) USING INDEX SEEK s:PvrSpecies(dataset_id, name) WHERE s.name IS NOT NULL
// The calls between two species are kept on the first of them, and count for both.
CALL (s) {
  RETURN s.number AS number, s AS own, 0 AS calls, 0 AS clashing, 0 AS witnesses
  UNION ALL
  WITH s.number AS first, s.partners AS partners, s.calls AS calls, s.conflict_calls AS clashing,
       s.witnesses AS witnesses
  UNWIND range(0, size(coalesce(partners, [])) - 1) AS i
  UNWIND CASE partners[i] WHEN first THEN [first] ELSE [first, partners[i]] END AS number
  RETURN number, null AS own, calls[i] AS calls, clashing[i] AS clashing,
         CASE partners[i] WHEN first THEN 0 ELSE witnesses[i] END AS witnesses
}
WITH others, number, collect(own)[0] AS s, sum(calls) AS calls, sum(clashing) AS clashing, sum(witnesses) AS witnesses
RETURN s.name AS species, s.elements AS genes, s.families AS families, s.conflicts AS conflicts,
       CASE WHEN s.partners IS NOT NULL THEN calls END AS calls, toFloat(witnesses) / nullIf(calls, 0) AS rate,
       CASE WHEN s.partners IS NOT NULL THEN clashing END AS clashing_calls,
       toFloat(clashing) / nullIf(calls, 0) AS share,
       coalesce(size(s.uncompared), others - size([n IN s.compared WHERE n <> number]), 0) AS uncompared
ORDER BY number

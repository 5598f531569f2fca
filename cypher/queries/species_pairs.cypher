// The calls and the conflicts between each two species. High rates all along one species point to its proteome.
// A species is paired with itself only if there are calls within it.
//
// Parameters:
//   dataset (dataset): the dataset
//   species (species = null): only the pairs with this species
//   sort (species|rate|conflicts|calls = "species"): by the two names, or by that column with the highest first
//   limit (integer = 100000): the most rows to return
// Columns:
//   species_a: one species
//   species_b: the other, which is not before it in the list of species
//   uncompared: whether the run never looked at their genes together
//   calls: the number of calls between them; empty in a dataset with too many pairs of species to count
//   conflicts: the number of conflicts whose witness has a gene of each
//   rate: the conflicts over the calls; empty if there are no calls
//   clashing_calls (detail): how many of the calls are between the children of a prime that is a conflict
// Example:
//   pvr query species_pairs dataset=my-run sort=rate limit=10
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id
MATCH (a:PvrSpecies {dataset_id: id}) USING INDEX SEEK a:PvrSpecies(dataset_id, name) WHERE a.name IS NOT NULL
CALL (id, a) {
  WITH id, a.name AS species_a, a.number AS number, a.partners AS partners, a.calls AS calls,
       a.witnesses AS conflicts, a.conflict_calls AS clashing, a.uncompared AS uncompared, a.compared AS compared
  MATCH (b:PvrSpecies {dataset_id: id}) USING INDEX SEEK b:PvrSpecies(dataset_id, name)
  WHERE b.name IS NOT NULL AND b.number >= number AND ($species IS NULL OR $species IN [species_a, b.name])
  // The partners are sorted: find the place of b by halving.
  WITH *, reduce(i = 0, step IN [n IN range(20, 0, -1) | toInteger(2 ^ n)] |
                 CASE WHEN partners[i + step] <= b.number THEN i + step ELSE i END) AS place
  WITH species_a, b, b.number = number AS is_own,
       b.number <> number AND coalesce(b.number IN uncompared, NOT b.number IN compared, false) AS uncompared,
       CASE WHEN partners[place] = b.number THEN [calls[place], conflicts[place], clashing[place]]
            WHEN partners IS NOT NULL THEN [0, 0, 0] END AS counts
  WHERE NOT is_own OR counts[0] > 0
  RETURN b, uncompared, counts[0] AS calls, counts[1] AS conflicts, counts[2] AS clashing_calls
}
WITH *, toFloat(conflicts) / nullIf(calls, 0) AS rate
ORDER BY coalesce(CASE $sort WHEN 'rate' THEN rate WHEN 'conflicts' THEN conflicts WHEN 'calls' THEN calls END, -1) DESC,
         a.number, b.number
LIMIT coalesce($limit, 100000)
RETURN a.name AS species_a, b.name AS species_b, uncompared, calls, conflicts, rate, clashing_calls

// The species of one dataset, each with the share of its elements that lie in a prime module.
//
// Parameters:
//   dataset (dataset): the dataset
// Columns:
//   species: the species; empty for the elements that have none
//   elements: the number of its elements
//   in_primes: how many of them lie in a prime
//   share: that number over all its elements
// Example:
//   pvr query species dataset=les-miserables
MATCH (d:PvrDataset {name: $dataset}) USING INDEX SEEK d:PvrDataset(name)
WITH d.id AS id
CALL (id) {
  MATCH (e:Element {dataset_id: id}) USING INDEX SEEK e:Element(dataset_id, name) WHERE e.name IS NOT NULL
  RETURN e, 0 AS in_prime
  UNION
  MATCH (p:Prime {dataset_id: id}) USING INDEX SEEK p:Prime(dataset_id)
  CALL (p) { MATCH (p)-[:CHILD*]->(e) RETURN DISTINCT e }
  WITH e WHERE e:Element
  RETURN e, 1 AS in_prime
}
WITH e.species AS species, sum(1 - in_prime) AS elements, sum(in_prime) AS in_primes
RETURN species, elements, in_primes, toFloat(in_primes) / elements AS share
ORDER BY species

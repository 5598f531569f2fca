// The vote on one pair among the datasets that have both elements.
//
// Parameters:
//   x (element): one element
//   y (element): another element
//   collection (collection = null): only the datasets of this collection
//   label (string = null): vote on this label alone; all others count together as "not" that label
// Columns:
//   label: the label
//   votes: the number of datasets that give it to the pair
//   share: that number over all votes
//   datasets: their names
// Example:
//   pvr query label_consensus x=0 y=1 collection=atlas
MATCH (x:Element {folded: toLower($x)}) USING INDEX SEEK x:Element(folded) WHERE x.name = $x
WITH x, x.dataset_id AS id
MATCH (d:PvrDataset {id: id}) USING INDEX SEEK d:PvrDataset(id)
WITH x, id, d WHERE $collection IS NULL OR d.collection = $collection
MATCH (y:Element {dataset_id: id, name: $y}) USING INDEX SEEK y:Element(dataset_id, name)
// The smallest module that holds both is the one that they reach through two different children.
CALL (x, y) {
  UNWIND [x, y] AS leaf
  CALL (leaf) { MATCH (leaf)<-[:CHILD*0..]-(child) RETURN DISTINCT child }
  MATCH (child)<-[:CHILD]-(m)
  WITH m, collect(DISTINCT child) AS children WHERE size(children) = 2
  WITH m, children[0] AS a, children[1] AS b
  RETURN CASE WHEN m:Complete THEN m.label ELSE coalesce(head([(a)-[q:QUOTIENT]-(b) | q.label]), m.default_label) END
           AS given
}
WITH d, CASE WHEN given <> $label THEN 'not ' + $label ELSE given END AS label
ORDER BY coalesce(d.collection, d.name), size(d.name), d.name
WITH label, collect(d.name) AS datasets
WITH collect({label: label, datasets: datasets}) AS camps, sum(size(datasets)) AS total
UNWIND camps AS camp
RETURN camp.label AS label, size(camp.datasets) AS votes, toFloat(size(camp.datasets)) / total AS share,
       camp.datasets AS datasets
ORDER BY votes DESC, label

"""From the pairs that a reader finds to a map: names of genes, spelling of labels, clashes, merging."""

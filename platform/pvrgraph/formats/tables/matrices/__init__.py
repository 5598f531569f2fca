"""Matrices of labels or distances: in tables, in arrays, and as phylogenetic programs write them."""

"""The layout of the table in which the kernels hand over a tree."""

PRIME, LEAF = -1, -2  # in `DecompositionTree.code`; a complete vertex has the code of its label
PARENT, CODE, DEPTH, FIRST, LAST, ORDER = range(6)  # the rows of a tree's table

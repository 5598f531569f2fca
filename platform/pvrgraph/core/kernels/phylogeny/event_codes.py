"""The events at the vertices of a gene tree. Importing them does not import Numba."""

GENE, SPECIATION, DUPLICATION, DUBIOUS = range(4)
EVENT_NAMES = ("gene", "speciation", "duplication", "dubious")

"""The events at the vertices of a gene tree, and the species tree as kernels take it. This does not import Numba."""

from typing import NamedTuple

import numpy as np

GENE, SPECIATION, DUPLICATION, DUBIOUS, LOSS = range(5)
EVENT_NAMES = ("gene", "speciation", "duplication", "dubious", "loss")


class Clades(NamedTuple):
    """The arrays of a `SpeciesTree`, whose vertices are in preorder."""

    parent: np.ndarray
    end: np.ndarray
    width: np.ndarray
    losses_to: np.ndarray

"""The figures that sum up a map: what `pvr analyze` prints and a stored dataset carries."""

from __future__ import annotations

from typing import TypedDict

import numpy as np

from .replacement import half_grid_size
from .tree import PRIME, DecompositionTree


class Summary(TypedDict):
    elements: int
    labels: int
    complete_modules: int
    prime_modules: int
    widest_prime: int
    tree_like: bool
    pvr_vertices: int


def summarize(tree: DecompositionTree) -> Summary:
    """Return the summary. `pvr_vertices` counts the whole pvr graph with half-grids, leaves included."""
    widths = tree.width[tree.code == PRIME]
    return Summary(
        elements=len(tree.map),
        labels=len(tree.map.used_codes),
        complete_modules=int(np.count_nonzero(tree.code >= 0)),
        prime_modules=len(widths),
        widest_prime=int(widths.max(initial=0)),
        tree_like=not len(widths),
        pvr_vertices=len(tree.code) + int(np.sum(half_grid_size(widths) - 1)),
    )

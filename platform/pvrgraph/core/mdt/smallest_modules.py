"""The smallest strong module of many pairs at once."""

from __future__ import annotations

import numpy as np

from .tree import DecompositionTree


def smallest_modules(tree: DecompositionTree, left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Return the vertex at which the leaves at each two positions `left < right` meet.

    It is the least of those at which neighbours between them meet.
    """
    later = np.flatnonzero(tree.first[1:] > tree.first[tree.parent[1:]]) + 1
    least = np.empty(len(tree.map) - 1, np.int32)  # position -> the least over a run of `length` gaps from there
    least[tree.first[later] - 1] = tree.parent[later]
    found, gaps, length = np.empty(len(left), np.int32), right - left, 1
    while (gaps >= length).any():
        fitting = np.flatnonzero((gaps >= length) & (gaps < 2 * length))
        found[fitting] = np.minimum(least[left[fitting]], least[right[fitting] - length])
        least, length = np.minimum(least[:-length], least[length:]), 2 * length
    return found

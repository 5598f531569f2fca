"""The paper's ways to explain a map by a rooted median graph."""

from __future__ import annotations

import numpy as np

from .decomposition import decompose
from .maps import SymmetricMap
from .pvr import PvrGraph
from .replacement import HalfGrid
from .tree import LEAF, PRIME, DecompositionTree


def pvr_graph(m: SymmetricMap | DecompositionTree) -> PvrGraph:
    """Return the pvr graph of a map, or of its tree: the MDT with a half-grid for each prime (Algorithm 1)."""
    tree = m if isinstance(m, DecompositionTree) else decompose(m)
    return PvrGraph(tree, lambda prime: HalfGrid(prime.quotient))


def half_grid(m: SymmetricMap) -> PvrGraph:
    """Return the extended half-grid that explains the whole map, whatever its modules."""
    if len(m) < 3:
        return pvr_graph(m)
    return PvrGraph(_star(m, np.argsort(m.ranks)), lambda root: HalfGrid(root.quotient))


def _star(m: SymmetricMap, order: np.ndarray) -> DecompositionTree:
    """Return the tree that treats the whole map as one prime, with its elements in `order`."""
    size = len(m)

    def column(root: int, leaves: int | np.ndarray) -> np.ndarray:
        return np.concatenate([[root], np.broadcast_to(leaves, size)]).astype(np.int32)

    first, last = column(0, np.arange(size)), column(size - 1, np.arange(size))
    return DecompositionTree(m, column(-1, 0), column(PRIME, LEAF), column(0, 1), first, last, order.astype(np.int32))

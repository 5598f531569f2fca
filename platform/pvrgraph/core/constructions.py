"""The ways to explain a map by a rooted median graph: the paper's three, and compact graphs."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from .compact import compact_replacement
from .decomposition import decompose
from .hypercube import hypercube_replacement
from .maps import SymmetricMap
from .pvr import PvrGraph
from .replacement import HalfGrid
from .tree import LEAF, PRIME, DecompositionTree


def pvr_graph(m: SymmetricMap | DecompositionTree, compact: bool = False, *, replace: str = "half-grid") -> PvrGraph:
    """Return the pvr graph of a map, or of its tree: the MDT with a half-grid for each prime (Algorithm 1)."""
    tree = m if isinstance(m, DecompositionTree) else decompose(m)
    build = compact_replacement if compact else hypercube_replacement if replace == "hypercube" else HalfGrid
    return PvrGraph(tree, lambda prime: build(prime.quotient))


def half_grid(m: SymmetricMap) -> PvrGraph:
    """Return the extended half-grid that explains the whole map, whatever its modules."""
    if len(m) < 3:
        return pvr_graph(m)
    return PvrGraph(_star(m, np.argsort(m.ranks)), lambda root: HalfGrid(root.quotient))


def hypercube(m: SymmetricMap) -> PvrGraph:
    """Return the extended hypercube that explains the whole map, whatever its modules."""
    if len(m) < 2:
        return pvr_graph(m)
    return PvrGraph(_star(m, np.argsort(m.ranks)), lambda root: hypercube_replacement(root.quotient))


CONSTRUCTIONS: dict[str, Callable[[SymmetricMap], PvrGraph]] = {
    "pvr": pvr_graph,
    "compact": partial(pvr_graph, compact=True),
    "pvr-hypercube": partial(pvr_graph, replace="hypercube"),
    "half-grid": half_grid,
    "hypercube": hypercube,
}


def _star(m: SymmetricMap, order: np.ndarray) -> DecompositionTree:
    """Return the tree that treats the whole map as one prime, with its elements in `order`."""
    size = len(m)

    def column(root: int, leaves: int | np.ndarray) -> np.ndarray:
        return np.concatenate([[root], np.broadcast_to(leaves, size)]).astype(np.int32)

    first, last = column(0, np.arange(size)), column(size - 1, np.arange(size))
    return DecompositionTree(m, column(-1, 0), column(PRIME, LEAF), column(0, 1), first, last, order.astype(np.int32))

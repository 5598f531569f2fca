"""The ways to explain a map by a rooted median graph: the paper's three, and compact graphs."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from functools import partial

import numpy as np

from ..checks import require_flag
from ..errors import MapError
from ..maps.symmetric_map import SymmetricMap
from ..mdt.map_arguments import AnyMap, indices_of, map_of, tree_of
from ..mdt.tree import LEAF, PRIME, DecompositionTree
from .compact import check_search_options, compact_replacement
from .explanations import replacement_of
from .graph_arguments import AnyGraph
from .hypercube import hypercube_replacement
from .pvr_graph import PvrGraph
from .replacement import HalfGrid, Replacement


def pvr_graph(
    m: AnyMap,
    compact: bool = False,
    *,
    replace: str | Callable[[SymmetricMap], AnyGraph] | None = None,
    effort: float = 1.0,
    seed: int = 0,
) -> PvrGraph:
    """Return the pvr graph of a map, or of its tree: the MDT with a median graph in the place of each prime.

    By default that is the half-grid, as in the paper's Algorithm 1, which takes O(n²). With `compact`, a seeded search
    looks for a smaller graph, for a number of steps in proportion to `effort`: at 1, some seconds for each wide prime.

    `replace` may be "half-grid", "hypercube", "compact", or a function that takes a prime's quotient and returns any
    rooted median graph that explains it. What it returns is checked.

    >>> from pvrgraph.examples import four_point_map
    >>> m = four_point_map()
    >>> [pvr_graph(m, replace=kind).inner_vertex_count for kind in ("hypercube", "half-grid", "compact")]
    [16, 8, 6]
    >>> pvr_graph(m, compact=True).median_label("c", "d")
    'purple'
    """
    check_search_options(effort, seed)
    builders: dict[str, Callable[[SymmetricMap], Replacement]] = {
        "half-grid": HalfGrid,
        "hypercube": hypercube_replacement,
        "compact": partial(compact_replacement, effort=effort, seed=seed),
    }
    if require_flag(compact, "compact") and replace is not None and str(replace) != "compact":
        raise MapError("give either compact=True or replace=..., which names any other kind of graph")
    if callable(replace) and not isinstance(replace, type):
        return PvrGraph(tree_of(m), lambda prime: replacement_of(replace(prime.quotient), prime.quotient, "custom"))
    if replace is not None and not (isinstance(replace, str) and replace in builders):
        raise MapError(f"replace must be a function or one of {', '.join(map(repr, builders))}, not {replace!r}")
    build = builders[replace or ("compact" if compact else "half-grid")]
    return PvrGraph(tree_of(m), lambda prime: build(prime.quotient))


def half_grid(m: AnyMap, order: Iterable[Hashable] | None = None) -> PvrGraph:
    """Return the extended half-grid that explains the whole map, whatever its modules.

    Its leaves are in `order`, or else sorted. It has n(n+1)/2 - 2 inner vertices, which are held implicitly.

    >>> from pvrgraph.examples import four_point_map
    >>> grid = half_grid(four_point_map(), order="bdac")
    >>> grid.vertex_count, grid.vertex(grid.root).label
    (12, 'red')
    """
    m = map_of(m)
    indices = None if order is None else indices_of(m, order)
    if indices is not None and (len(indices) != len(m) or len(set(indices)) != len(m)):
        raise MapError(f"the order must name each of the {len(m):,} elements once")
    return whole_map_graph(m, HalfGrid, indices)


def hypercube(m: AnyMap) -> PvrGraph:
    """Return the extended hypercube that explains the whole map: 2^n inner vertices, for at most 16 elements.

    >>> from pvrgraph.examples import four_point_map
    >>> hypercube(four_point_map()).vertex_count
    20
    """
    return whole_map_graph(map_of(m), hypercube_replacement)


CONSTRUCTIONS: dict[str, Callable[[SymmetricMap], PvrGraph]] = {
    "pvr": pvr_graph,
    "compact": partial(pvr_graph, compact=True),
    "pvr-hypercube": partial(pvr_graph, replace="hypercube"),
    "half-grid": half_grid,
    "hypercube": hypercube,
}


def whole_map_graph(
    m: SymmetricMap, build: Callable[[SymmetricMap], Replacement], order: list[int] | None = None
) -> PvrGraph:
    """Return the graph that `build` makes of the whole map, with its elements in `order` or else sorted."""
    if len(m) == 1:
        return pvr_graph(m)
    star = _star(m, np.argsort(m.ranks) if order is None else np.array(order))
    return PvrGraph(star, lambda root: build(root.quotient))


def _star(m: SymmetricMap, order: np.ndarray) -> DecompositionTree:
    """Return the tree that treats the whole map as one prime, with its elements in `order`."""
    size = len(m)

    def column(root: int, leaves: int | np.ndarray) -> np.ndarray:
        return np.concatenate([[root], np.broadcast_to(leaves, size)])

    first, last = column(0, np.arange(size)), column(size - 1, np.arange(size))
    table = np.array([column(-1, 0), column(PRIME, LEAF), column(0, 1), first, last, np.append(order, 0)], np.int32)
    return DecompositionTree(m, table, len(first))

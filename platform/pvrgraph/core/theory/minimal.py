"""The smallest explanation of a map, by branch and bound over systems of clusters.

Every explaining graph has at least the vertices and the edges of the Buneman graph of its own clusters, which explains
the same map. So it is enough to search those. Their inner vertices are the cliques of overlapping clusters, and a
vertex has one edge upwards for each cluster in its clique.
"""

from __future__ import annotations

from itertools import combinations
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from ..errors import LimitError, MapError
from ..limits import require_within
from ..mdt.map_arguments import AnyMap, map_of
from ..median.clusters import buneman_graph
from ..median.compact import compact_replacement
from ..median.constructions import pvr_graph, whole_map_graph
from ..median.pvr_graph import PvrGraph

__all__ = ["minimal_explanation"]

MAX_MINIMAL_ELEMENTS = 10
MAX_MINIMAL_STEPS = 500_000


def minimal_explanation(m: AnyMap, by: str = "vertices", max_steps: int = MAX_MINIMAL_STEPS) -> PvrGraph:
    """Return a rooted median graph that explains the map with the fewest "vertices", or the fewest "edges".

    The search is exhaustive, and exponential. It takes at most 10 elements, and raises `LimitError` rather than return
    an unproved result when it has looked at `max_steps` systems of clusters.

    >>> from pvrgraph.examples import four_point_map
    >>> minimal_explanation(four_point_map()).vertex_count
    10
    """
    m = map_of(m)
    if not isinstance(by, str) or by not in ("vertices", "edges"):
        raise MapError(f'by must be "vertices" or "edges", not {by!r}')
    if not isinstance(max_steps, int | float):
        raise MapError(f"max_steps must be a number, not {max_steps!r}")
    require_within(len(m), MAX_MINIMAL_ELEMENTS, "elements, for a provably minimal explanation,")
    if len(m) < 3:
        return pvr_graph(m)
    size = attrgetter("edge_count" if by == "edges" else "vertex_count")
    known = min(pvr_graph(m, compact=True), whole_map_graph(m, compact_replacement), key=size)
    cells = m.take(np.argsort(m.ranks)).codes.matrix()
    clusters = _Search(cells, by == "edges", size(known) - len(m), max_steps).run()
    return known if clusters is None else whole_map_graph(m, lambda _: buneman_graph(clusters, cells, "minimal"))


class _Node(NamedTuple):
    chosen: list[int]
    extenders: np.ndarray  # clique, cluster -> whether the cluster overlaps all in the clique
    sizes: np.ndarray  # clique -> number of clusters
    classes: np.ndarray  # pair -> the chosen clusters that hold it, as bits


class _Search:
    """Finds the cheapest system below `bound`. The cost counts inner vertices, or the edges between them."""

    def __init__(self, cells: np.ndarray, by_edges: bool, bound: int, max_steps: int) -> None:
        self.by_edges, self.bound, self.max_steps, self.steps = by_edges, bound, max_steps, 0
        self.best: list[int] | None = None
        self.clusters = np.array([c for c in range(1 << len(cells)) if 2 <= c.bit_count() < len(cells)])
        shared = self.clusters[:, None] & self.clusters
        self.overlap = (shared != 0) & (shared != self.clusters[:, None]) & (shared != self.clusters)
        pairs = list(combinations(range(len(cells)), 2))
        self.codes = np.array([cells[pair] for pair in pairs], np.int64)
        masks = np.array([1 << a | 1 << b for a, b in pairs])[:, None]
        self.holds = self.clusters & masks == masks  # pair, cluster

    def run(self) -> list[int] | None:
        # A conflict is two pairs with different labels. Some cluster must hold just one of them.
        p, q = np.nonzero(np.triu(self.codes[:, None] != self.codes))
        everything = np.ones(len(self.clusters), bool)
        root = _Node([], everything[None, :], np.zeros(1, int), np.zeros(len(self.codes), int))
        self._branch(root, self.holds[p] ^ self.holds[q], everything)
        return self.best

    def _branch(self, node: _Node, conflicts: np.ndarray, allowed: np.ndarray) -> None:
        """Try each cluster that ends the conflict with the fewest remedies. The depth is less than `bound`."""
        self.steps += 1
        if self.steps > self.max_steps:
            raise LimitError(f"the search for a minimal explanation is past {self.max_steps:,} steps; raise max_steps")
        cost = int(node.sizes.sum()) if self.by_edges else len(node.sizes)
        if not len(conflicts):
            self.bound, self.best = cost, self.clusters[node.chosen].tolist()
            return
        # A median that serves t labels must become t vertices at least.
        classes = node.classes.tolist()
        if cost + len(set(zip(classes, self.codes.tolist(), strict=True))) - len(set(classes)) >= self.bound:
            return
        growth = (node.sizes + 1) @ node.extenders if self.by_edges else node.extenders.sum(axis=0)
        allowed = allowed & (cost + growth < self.bound)
        remedies = conflicts & allowed
        options = np.flatnonzero(remedies[remedies.sum(axis=1).argmin()])
        for cluster in options[np.argsort(growth[options], kind="stable")].tolist():
            allowed[cluster] = False  # the branches that follow need not try it again
            if cost + growth[cluster] < self.bound:
                self._branch(self._with(node, cluster), conflicts[~conflicts[:, cluster]], allowed)

    def _with(self, node: _Node, cluster: int) -> _Node:
        extended = node.extenders[:, cluster]
        return _Node(
            [*node.chosen, cluster],
            np.concatenate([node.extenders, node.extenders[extended] & self.overlap[cluster]]),
            np.concatenate([node.sizes, node.sizes[extended] + 1]),
            2 * node.classes + self.holds[:, cluster],
        )

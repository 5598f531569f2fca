"""Least-resolved graphs: those that no contraction of edges turns into a smaller explanation.

Two facts make the search exhaustive. Undoing the contraction of a bridge keeps an explanation, so single bridges and
the pieces between them can be tried apart. And a median graph is bipartite, so a contraction that yields one merges
just the connected one-colour parts of some colouring with two colours.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ..limits import require_within
from ..maps.symmetric_map import SymmetricMap
from ..mdt.map_arguments import AnyMap
from ..median.clusters import bits
from ..median.constructions import whole_map_graph
from ..median.explanations import explanation_of, replacement_of, required_codes
from ..median.graph_arguments import AnyGraph
from ..median.pvr_graph import PvrGraph
from ..median.recognition import offending_triple
from ..median.replacement import UNLABELLED
from ..median.rooted import RootedGraph

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["is_least_resolved", "least_resolved"]

MAX_PIECE_VERTICES = 20  # in one part of the graph that has no bridge


def is_least_resolved(graph: AnyGraph, m: AnyMap | None = None) -> bool:
    """Return whether no contraction of edges gives a smaller rooted median graph that explains the same map.

    `m` is needed only for a graph without labels. The search takes 2^k steps for each piece of k vertices that has no
    bridge, and raises `LimitError` past k = 20. Trees of any size are quick.

    >>> from pvrgraph import half_grid
    >>> from pvrgraph.examples import four_point_map
    >>> is_least_resolved(half_grid(four_point_map()))
    False
    """
    rooted, m = explanation_of(graph, m)
    if len(m) == 1:
        return len(rooted.nodes) == 1
    if _bridge_merges(rooted, m):
        return False
    return not any(next(piece.contractions(), None) for piece in _pieces(rooted, m))


def least_resolved(graph: AnyGraph, m: AnyMap | None = None) -> PvrGraph:
    """Return a least-resolved contraction of the graph. Arguments, cost and limit are those of `is_least_resolved`.

    >>> from pvrgraph import half_grid
    >>> from pvrgraph.examples import four_point_map
    >>> least_resolved(half_grid(four_point_map())).vertex_count
    10
    """
    rooted, m = explanation_of(graph, m)
    merges: dict[int, int] = {}
    for piece in _pieces(rooted, m):
        for smaller in piece.contractions():  # the last is the smallest
            merges |= smaller
    rooted = RootedGraph.of(_merged(rooted, merges))
    result = _merged(rooted, _bridge_merges(rooted, m))
    return whole_map_graph(m, lambda whole: replacement_of(result, whole, "least-resolved"))


def _merged(rooted: RootedGraph, merges: dict[int, int]) -> nx.Graph:
    """Return the unlabelled graph in which each key of `merges` has become one with its value."""
    import networkx as nx

    arcs = ((merges.get(u, u), merges.get(v, v)) for v, above in enumerate(rooted.parents) for u in above)
    graph: nx.Graph = nx.Graph(root=0)
    graph.add_node(0)
    graph.add_edges_from((u, v) for u, v in arcs if u != v)
    nx.set_node_attributes(graph, rooted.elements, "element")
    return graph


def _bridge_merges(rooted: RootedGraph, m: SymmetricMap) -> dict[int, int]:
    """Contract, from the root down, each inner bridge that does not join medians with different labels."""
    codes, merges = required_codes(rooted, m).tolist(), dict[int, int]()
    for top in rooted.pieces:
        if top and top not in rooted.elements:
            (above,) = rooted.parents[top]
            above = merges.get(above, above)
            if len({codes[above], codes[top]} - {UNLABELLED}) < 2:
                merges[top], codes[above] = above, max(codes[above], codes[top])
    return merges


def _pieces(rooted: RootedGraph, m: SymmetricMap) -> Iterator[_Piece]:
    largest = max(map(len, rooted.pieces.values()))
    require_within(largest, MAX_PIECE_VERTICES, "vertices in one bridgeless piece, for an exhaustive contraction,")
    codes = required_codes(rooted, m)
    forks = {rooted.parents[top][0] for top in rooted.pieces if top and _shares_parent(rooted, top)}
    return (_Piece(rooted, top, codes, forks) for top, vertices in rooted.pieces.items() if len(vertices) > 1)


class _Piece:
    """A bridgeless piece with its vertices renumbered from 0, the top. Sets of them are the bits of ints."""

    def __init__(self, rooted: RootedGraph, top: int, codes: np.ndarray, forks: set[int]) -> None:
        self.vertices = rooted.pieces[top]
        place = {vertex: number for number, vertex in enumerate(self.vertices)}
        neighbours = [0] * len(place)
        for vertex in self.vertices[1:]:
            for parent in rooted.parents[vertex]:
                neighbours[place[vertex]] |= 1 << place[parent]
                neighbours[place[parent]] |= 1 << place[vertex]
        around = np.zeros(1, np.int64)
        for mask in neighbours:
            around = np.concatenate([around, around | mask])
        self.around: list[int] = around.tolist()  # a set of vertices -> their neighbours
        # Two holders and the code that their median must have; a holder twice if elements meet below it.
        self.demands = [(place[u], place[v], int(codes[median])) for u, v, median in rooted.medians_within(top)]
        self.demands += [(place[v], place[v], int(codes[v])) for v in self.vertices if v in forks]

    def contractions(self) -> Iterator[dict[int, int]]:
        """Yield ever smaller contractions that keep the explanation, as {vertex: the first vertex of its part}."""
        smallest, label_count = len(self.vertices), len({code for _, _, code in self.demands})
        for colour in range(0, len(self.around), 2):
            parts = self._parts(colour) + self._parts(colour ^ (len(self.around) - 1))
            if label_count <= len(parts) < smallest and self._explains(parts) and self._is_median(parts):
                smallest = len(parts)
                yield {self.vertices[v]: self.vertices[next(bits(part))] for part in parts for v in bits(part)}

    def _parts(self, vertices: int) -> list[int]:
        parts = []
        while vertices:
            part = vertices & -vertices
            while (grown := part | self.around[part] & vertices) != part:
                part = grown
            parts.append(part)
            vertices ^= part
        return parts

    def _explains(self, parts: list[int]) -> bool:
        """Return whether pairs with the same common ancestors among the parts have the same label."""
        ancestors = [0] * len(self.vertices)
        layer, rest = [(0, 0)], parts  # each part at one depth, with the union of its ancestors
        while rest:
            reached = self.around[sum(part for part, _ in layer)] or 1
            above, layer = layer, []
            for part in rest:
                if part & reached:
                    union = part
                    for parent, theirs in above:
                        union |= theirs if parent & self.around[part] else 0
                    layer.append((part, union))
                    for vertex in bits(part):
                        ancestors[vertex] = union
            rest = [part for part in rest if not part & reached]
        seen: dict[int, int] = {}
        return all(seen.setdefault(ancestors[u] & ancestors[v], code) == code for u, v, code in self.demands)

    def _is_median(self, parts: list[int]) -> bool:
        adjacency = {part: {other for other in parts if other != part and other & self.around[part]} for part in parts}
        return offending_triple(adjacency) is None


def _shares_parent(rooted: RootedGraph, top: int) -> bool:
    """Return whether both this piece and something else with elements hang from the vertex above it."""
    own = sum(len(rooted.runs[vertex]) for vertex in rooted.pieces[top])
    return 0 < own < len(rooted.runs[rooted.parents[top][0]])

"""A rooted median graph in the form that the algorithms need: numbered by depth, and cut at its bridges."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from ..errors import MapError
from ..limits import require_within
from ..mdt.blocks import Blocks
from .graph_arguments import require_vertex
from .recognition import distances_from

if TYPE_CHECKING:
    import networkx as nx

MAX_MEDIANS = 10_000_000  # pairs of vertices with a median of their own to look up


@dataclass(frozen=True)
class RootedGraph:
    """Vertices are numbered breadth first from the root, 0. The cached properties hold for a median graph only.

    A piece is a part that stays connected when all bridges are cut; it goes by its top vertex. What hangs from a
    vertex is its own element and all that lies beyond the bridges below it. A holder is a vertex with any.
    """

    nodes: list[Hashable]  # vertex -> the caller's name for it
    parents: list[list[int]]
    labels: list[Hashable | None]
    elements: dict[int, Hashable]

    @classmethod
    def of(cls, graph: nx.Graph) -> RootedGraph:
        """Read `graph["root"]` and the node attributes. If no node has an "element", the leaves are the elements."""
        if "root" not in graph.graph:
            raise MapError('the graph has no root: set graph.graph["root"] to one of its vertices')
        require_vertex(graph, root := graph.graph["root"])
        number = {node: place for place, node in enumerate(distances_from(graph.adj, root))}
        parents = [[number[other] for other in graph[node] if number[other] < place] for node, place in number.items()]
        named = {node: data["element"] for node, data in graph.nodes.items() if data.get("element") is not None}
        named = named or {node: node for node, degree in graph.degree if degree == 1 and node != root}
        labels = [graph.nodes[node].get("label") for node in number]
        if not all(isinstance(value, Hashable) for value in (*labels, *named.values())):
            raise MapError("labels and elements must be hashable")
        if len(set(named.values())) < len(named):
            raise MapError("two vertices of the graph carry the same element")
        return cls(list(number), parents, labels, {number[node]: x for node, x in named.items() if node in number})

    @cached_property
    def top(self) -> list[int]:
        """Vertex -> the top of its piece. The edge above a vertex is a bridge unless it lies in a square."""
        in_square = {v for vertex, above in enumerate(self.parents) if len(above) > 1 for v in (vertex, *above)}
        top: list[int] = []
        for vertex, above in enumerate(self.parents):
            top.append(top[above[0]] if vertex in in_square else vertex)
        return top

    @cached_property
    def pieces(self) -> dict[int, list[int]]:
        pieces: dict[int, list[int]] = {}
        for vertex, top in enumerate(self.top):
            pieces.setdefault(top, []).append(vertex)
        return pieces

    @cached_property
    def order(self) -> list[Hashable]:
        """The elements, arranged so that those of each piece, and those that hang from each vertex, form a run."""
        return [self.elements[vertex] for vertex in sorted(self.elements, key=lambda vertex: self.runs[vertex].start)]

    @cached_property
    def runs(self) -> list[range]:
        """Vertex -> the places in `order` of what hangs from it."""
        hanging = [int(vertex in self.elements) for vertex in range(len(self.nodes))]
        for top, piece in reversed(self.pieces.items()):
            if top:
                hanging[self.parents[top][0]] += sum(hanging[vertex] for vertex in piece)
        runs, free = [range(0)] * len(hanging), [0] * len(hanging)
        for top, piece in self.pieces.items():
            place = free[self.parents[top][0]] if top else 0
            for vertex in piece:
                runs[vertex], free[vertex] = range(place, place + hanging[vertex]), place + (vertex in self.elements)
                place += hanging[vertex]
            if top:
                free[self.parents[top][0]] = place
        return runs

    @cached_property
    def meetings(self) -> Blocks:
        """All pairs of places in `order`, as blocks whose code is their median with the root."""
        holders = (sum(bool(self.runs[vertex]) for vertex in piece) for piece in self.pieces.values())
        require_within(sum(count * (count - 1) // 2 for count in holders), MAX_MEDIANS, "medians to look up")
        rows = ((a[0], a[-1], b[0], b[-1], v) for top in self.pieces for a, b, v in self._meetings(top) if a and b)
        return Blocks(*np.fromiter(rows, (np.int64, 5)).T)

    def medians_within(self, top: int) -> Iterator[tuple[int, int, int]]:
        """Yield each two holders of a piece and their median with the root.

        A vertex is known by the classes of parallel edges that separate it from the top. A class begins at each vertex
        with one parent, and the median has the classes that both holders have.
        """
        classes, known = {top: 0}, 0
        for vertex in self.pieces[top][1:]:
            first, *others = self.parents[vertex]
            classes[vertex] = classes[first] | (classes[others[0]] if others else 1 << known)
            known += not others
        vertex_with = {mask: vertex for vertex, mask in classes.items()}
        for u, v in combinations([vertex for vertex in classes if self.runs[vertex]], 2):
            yield u, v, vertex_with[classes[u] & classes[v]]

    def _meetings(self, top: int) -> Iterator[tuple[range, range, int]]:
        """Yield the runs that meet in this piece, and its own run with those that meet it at the bridge above."""
        runs, piece = self.runs, self.pieces[top]
        yield from ((runs[u], runs[v], median) for u, v, median in self.medians_within(top))
        yield from ((runs[v][:1], runs[v][1:], v) for v in piece if v in self.elements)
        if top:
            (above,), end = self.parents[top], runs[piece[-1]].stop
            yield range(runs[top].start, end), range(end, runs[above].stop), above

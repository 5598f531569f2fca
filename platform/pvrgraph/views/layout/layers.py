"""A layered layout for any rooted median graph: a compact graph, a hypercube, or the caller's own.

A vertex's layer is its distance from the root, and the children share the last one. An arc that passes through a
layer has a bend there, which takes room like a vertex. So no arc runs through a vertex that it does not end in.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...core.median.replacement import Replacement
from .crossings import few_crossings
from .drawn_patches import subgraph_of
from .folding import Node
from .insets import Inset, Placed, Route, Span

_MOST_UNTANGLED = 3_000  # vertices and bends
_RELAXATIONS = 60
_ROOM_FOR_ARCS = 19.0  # the most height for one arc between two layers; more arcs get more, by their square root
_STIFFNESS = 8.0  # how much more an arc with bends wants to fall straight down than a short one


class Layers(Inset):
    """A replacement that is given by its arcs. `gap` is the least distance between two vertices of a layer."""

    def __init__(self, node: Node, step: float, gap: float, replacement: Replacement, in_full: bool) -> None:
        super().__init__(node, step)
        self.gap, self.graph = gap, subgraph_of(replacement, node, in_full)
        self.size = len(self.graph.codes)
        self.layer = self._layering()
        self.chains = [self._chain(tail, head) for tail, head, _ in self.graph.arcs]
        self.rows = self._over_their_children()
        # A hypercube's symmetry says more than a few crossings less.
        if replacement.kind != "hypercube" and len(self.layer) <= _MOST_UNTANGLED:
            self.rows = self._untangled(self.rows)
        self.children = [node.children[vertex - self.size] for vertex in self.rows[-1]]
        self.width = gap * (max(map(len, self.rows)) + 1)

    def place(self, xs: Sequence[float], tops: Sequence[float], span: Span) -> Placed:
        knee, positions = max(tops), self._positions(xs, span)
        heights = (knee + self._heights(positions)[self.layer]).tolist()
        points = list(zip(positions.tolist(), heights, strict=True))
        number = {vertex: self.size + place for place, vertex in enumerate(self.rows[-1].tolist())}
        routes = [
            Route(tail, number.get(head, head), dotted, [points[vertex] for vertex in chain[1:]])
            for (tail, head, dotted), chain in zip(self.graph.arcs, self.chains, strict=True)
        ]
        inner_rows = [row[row < self.size] for row in self.rows[:-1]]
        shade = [points[row[0]] for row in inner_rows] + [points[row[-1]] for row in reversed(inner_rows)]
        return Placed(points[: self.size], self.graph.codes, routes, heights[0] - self.step / 2, shade)

    def _heights(self, positions: np.ndarray) -> np.ndarray:
        """Give each layer room by how far its arcs run sideways, so that an eye can follow them."""
        upper, lower = self._steps()
        sideways, layer = np.abs(positions[upper] - positions[lower]), np.array(self.layer)[upper]
        rises = []
        for number in range(len(self.rows) - 1):
            runs = sideways[layer == number]
            wanted = max(float(np.quantile(runs, 0.85)), runs.max() / 3)
            rises.append(max(self.step, min(wanted, _ROOM_FOR_ARCS * len(runs) ** 0.5)))
        return np.append(np.cumsum(rises[::-1])[::-1], 0)

    def _layering(self) -> list[int]:
        layer = [0] * (self.size + len(self.children))
        for tail, head, _ in self.graph.arcs:
            layer[head] = max(layer[head], layer[tail] + 1)
        return layer[: self.size] + [max(layer[: self.size]) + 1] * len(self.children)

    def _chain(self, tail: int, head: int) -> list[int]:
        """Add the bends of an arc as further vertices, and return the arc with them."""
        first_bend = len(self.layer)
        self.layer += range(self.layer[tail] + 1, self.layer[head])
        return [tail, *range(first_bend, len(self.layer)), head]

    def _steps(self) -> np.ndarray:
        """Return the upper and the lower ends of all pieces of arcs."""
        return np.array([step for chain in self.chains for step in pairwise(chain)]).T

    def _over_their_children(self) -> list[np.ndarray]:
        """Sort each layer by the mean place of the children below each vertex."""
        width, layer = len(self.children), np.array(self.layer)
        below = np.eye(len(layer), width, -self.size, dtype=bool)
        for upper, lower in sorted(self._steps().T.tolist(), key=lambda step: -self.layer[step[0]]):
            below[upper] |= below[lower]
        means = below @ (2 * np.arange(width) - width + 1) / np.maximum(1, below.sum(axis=1))
        order = np.argsort(means, kind="stable")
        return [order[layer[order] == number] for number in range(layer.max() + 1)]

    def _untangled(self, rows: list[np.ndarray]) -> list[np.ndarray]:
        linked = np.zeros((len(self.layer),) * 2, bool)
        linked[tuple(self._steps())] = True
        links = [linked[np.ix_(*ends)].astype(np.int64) for ends in pairwise(rows)]
        along = self._end_to_end()
        hints = [[np.arange(len(row)) for row in rows], [np.argsort(along[row], kind="stable") for row in rows]]
        return [row[order] for row, order in zip(rows, few_crossings(links, hints), strict=True)]

    def _end_to_end(self) -> np.ndarray:
        """Number the vertices from one far end of each part below the root, which unrolls a part that is a strip."""
        import networkx as nx

        graph: nx.Graph = nx.Graph(self._steps().T.tolist())
        graph.remove_node(0)
        visits = [0]
        for part in nx.connected_components(graph):
            *_, far_end = nx.shortest_path_length(graph, min(part))
            visits += nx.shortest_path_length(graph, far_end)
        return np.argsort(visits)

    def _positions(self, xs: Sequence[float], span: Span) -> np.ndarray:
        """Spread each layer evenly, then pull every vertex towards its neighbours, keeping the order and the gaps."""
        x = np.zeros(len(self.layer))
        for row in self.rows:
            x[row] = np.linspace(xs[0], xs[-1], 2 * len(row) + 1)[1::2]
        x[self.rows[-1]] = xs
        even, (upper, lower) = x.copy(), self._steps()
        pull = np.tile(np.where(lower >= self.size, _STIFFNESS, 1), 2)
        ends, others = np.concatenate([upper, lower]), np.concatenate([lower, upper])
        total = np.bincount(ends, pull) + 2
        for _ in range(_RELAXATIONS):
            wanted = (np.bincount(ends, pull * x[others]) + 2 * even) / total
            for row in self.rows[:-1]:
                x[row] = _spread(wanted[row], self.gap, span[0] + self.gap / 2, span[1] - self.gap / 2)
        return x


def _spread(wanted: np.ndarray, gap: float, left: float, right: float) -> np.ndarray:
    """Return the nearest positions to `wanted` that rise by `gap` or more, by pooling neighbours that do not."""
    offsets = gap * np.arange(len(wanted))
    pools: list[tuple[float, int]] = []  # the sum and the number of each pool's members
    for total in (wanted - offsets).tolist():
        count = 1
        while pools and pools[-1][0] * count > total * pools[-1][1]:
            earlier_total, earlier_count = pools.pop()
            total, count = total + earlier_total, count + earlier_count
        pools.append((total, count))
    starts = np.repeat([total / count for total, count in pools], [count for _, count in pools])
    return np.clip(starts, left, right - offsets[-1]) + offsets

"""The shapes that an inner vertex takes above its children: a fan of edges, or a half-grid. Heights grow upwards."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...core.median.replacement import UNLABELLED
from .folding import Node, codes_between
from .scene import Point

Span = tuple[float, float]  # a left and a right end


class Route(NamedTuple):
    """An arc of an inset. After its last bend, an arc to a child falls straight down, clear of the child's siblings."""

    tail: int
    head: int
    dotted: bool = False  # whether vertices between its ends are left out
    bends: Sequence[Point] = ()


class Placed(NamedTuple):
    """An inset above its children. Vertices are numbered as in a `Replacement`, children from left to right."""

    points: list[Point]
    codes: list[int]
    routes: list[Route]
    knee: float  # where an arc from the root to a further column on the right can bend, clear of all else
    shade: Sequence[Point] = ()  # the area of a prime's replacement


class Inset(ABC):
    """The vertices and arcs between a node of the outline and its children."""

    def __init__(self, node: Node, step: float) -> None:
        self.node, self.step = node, step  # `step` is the usual height of an arc
        self.children = node.children  # from left to right
        self.width = 0.0  # the least room that it needs

    @abstractmethod
    def place(self, xs: Sequence[float], tops: Sequence[float], span: Span) -> Placed:
        """Lay out the inset above children that stand at `xs` and reach up to `tops`, between the ends of `span`."""


class Fan(Inset):
    """One vertex with an arc to each child."""

    def place(self, xs: Sequence[float], tops: Sequence[float], span: Span) -> Placed:
        module, knee = self.node.module, max(tops)
        rise = max(self.step, min(0.2 * (xs[-1] - xs[0]), 3 * len(xs) + 1.5 * self.step))
        routes = [Route(0, 1 + child, bends=[(x, knee)]) for child, x in enumerate(xs)]
        code = int(module.tree.code[module.vertex])
        return Placed([((xs[0] + xs[-1]) / 2, knee + rise)], [code], routes, knee)


class Grid(Inset):
    """A half-grid that stands on its diagonal: the median of two children is where their lines meet.

    Leaving out a child leaves out its two lines, so each vertex drawn is a vertex of the whole half-grid.
    """

    def place(self, xs: Sequence[float], tops: Sequence[float], span: Span) -> Placed:
        last = len(xs) - 1
        unit, knee = (xs[-1] - xs[0]) / last, max(tops)
        aside = max(abs(xs[0] + a * unit - x) for a, x in enumerate(xs))
        base = knee + max(0.8 * self.step, 0.45 * aside)
        intervals = [(a, a + length) for length in range(last, -1, -1) for a in range(last - length + 1)]
        inner = [(a, b) for a, b in intervals if b > 0 and a < last]
        points = [(xs[0] + (a + b) * unit / 2, base + (b - a) * unit / 2) for a, b in inner]
        corners = [(xs[0], base), (xs[-1], base)]
        routes = list(self._routes(inner, [(x, knee) for x in xs], corners))
        return Placed(points, self._codes(inner), routes, points[0][1] - self.step / 2, [points[0], *corners])

    def _routes(self, inner: list[tuple[int, int]], knees: list[Point], corners: list[Point]) -> Iterator[Route]:
        """The two outer children stand in the corners of the grid; each other one hangs from its own vertex."""
        last, places = len(knees) - 1, [child.place for child in self.children]
        bends = {(0, 0): corners[:1], (last, last): corners[1:]}
        number = {ends: n for n, ends in enumerate(inner)} | {(a, a): len(inner) + a for a in (0, last)}
        for tail, (a, b) in enumerate(inner):
            if a == b:
                yield Route(tail, len(inner) + a, bends=[knees[a]])
            else:
                for head, gap in (((a, b - 1), b - 1), ((a + 1, b), a)):
                    yield Route(tail, number[head], places[gap + 1] - places[gap] > 1, bends.get(head, ()))

    def _codes(self, intervals: list[tuple[int, int]]) -> list[int]:
        cells = codes_between(self.children).tolist()
        return [cells[a][b] if a < b else UNLABELLED for a, b in intervals]

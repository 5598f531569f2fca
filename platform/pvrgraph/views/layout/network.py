"""Lays out a graph whose vertices have names. Nothing in it is random, so one graph always gets one picture.

Vertices stand about as far apart as they are in the graph, so clusters and bridges show. Where that leaves a vertex on
a line that does not end in it, or no room for a name, they stand on a ring, in the order in which they are given.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .name_places import NamePlace, beside, free_places
from .scene import Line, Pen, Point
from .stress import cleared, stress_positions

MOST_SPREAD = 120  # vertices; more stand on a ring

_MOST_LINES_EACH = 3.3  # lines for each vertex; a denser graph has no clear layout
_DENSEST = 0.7  # of all pairs; a small graph with more lines than that is clearer on a ring
_UNITS = (70.0, 88.0, 110.0)  # the lengths that are tried for a line
_STRAIGHT_RING = 12  # a ring of more vertices has curved lines, which keep clear of the vertices that they pass


@dataclass(frozen=True)
class Network:
    """Where each vertex and its name stand. The top left corner of all of them is (0, 0)."""

    points: list[Point]
    names: list[NamePlace]
    width: float
    height: float
    centre: Point | None = None  # of a ring whose lines are curved

    def line(self, a: int, b: int, pen: Pen) -> Line:
        """Return the line between two vertices."""
        start, end = self.points[a], self.points[b]
        if self.centre is None:
            return Line([start, end], pen)
        pull = min(0.55, 0.5 * math.dist(start, end) / math.dist(start, self.centre))
        x, y = ((1 - pull) * (p + q) / 2 + pull * centre for p, q, centre in zip(start, end, self.centre, strict=True))
        return Line([start, (x, y), end], pen, curved=True)


def lay_out_network(linked: np.ndarray, name_widths: Sequence[float], name_height: float, radius: float) -> Network:
    """Lay out the graph with the matrix `linked`, whose vertices are discs of this radius."""
    size, lines = len(linked), np.argwhere(np.triu(linked, 1))
    if 2 < size <= MOST_SPREAD and len(lines) <= size * min(_MOST_LINES_EACH, _DENSEST * (size - 1) / 2):
        spread = stress_positions(linked)
        for unit in _UNITS:
            points = cleared(spread * unit, lines, radius)
            names = None if points is None else free_places(points, lines, name_widths, name_height, radius)
            if points is not None and names:
                return _framed(points, names, name_widths, name_height, radius)
    return ring(name_widths, name_height, radius)


def ring(name_widths: Sequence[float], name_height: float, radius: float) -> Network:
    """Put the vertices clockwise on a ring, from its lower left. Each half has one name to a row."""
    size, pitch = len(name_widths), max(name_height, 2 * radius) + 1
    on_left = (size + 1) // 2
    reach = max(34.0 if size <= 2 else 52.0 + 6 * min(size, _STRAIGHT_RING), 0.54 * pitch * on_left)
    angles = []  # from the top
    for count, sign in ((on_left, -1), (size - on_left, 1)):
        shares = (np.arange(count) + 0.5) / max(1, count)
        evenly = np.pi * shares if size <= _STRAIGHT_RING else np.arccos(1 - 2 * shares)
        angles += (sign * evenly[::sign]).tolist()
    points = reach * np.column_stack([np.sin(angles), -np.cos(angles)])
    names = [beside((x, y), radius, x > 0) for x, y in points.tolist()]
    return _framed(points, names, name_widths, name_height, radius, curved=size > _STRAIGHT_RING)


def _framed(
    points: np.ndarray,
    names: list[NamePlace],
    widths: Sequence[float],
    height: float,
    radius: float,
    curved: bool = False,
) -> Network:
    corners = np.array([name.bounds(width, height) for name, width in zip(names, widths, strict=True)]).reshape(-1, 2)
    extent = np.concatenate([corners, points - radius, points + radius])
    (left, top), (right, bottom) = extent.min(axis=0).tolist(), extent.max(axis=0).tolist()
    moved = [name._replace(x=name.x - left, y=name.y - top) for name in names]
    discs = [(x - left, y - top) for x, y in points.tolist()]
    return Network(discs, moved, right - left, bottom - top, (-left, -top) if curved else None)

"""Finds room for the name of each vertex: on no other name or vertex, and across as few lines as can be."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from .scene import Line, Point

_GAP = 3.0
_SHARES = (0.5, 0.38, 0.62, 0.28, 0.72)  # of the way along a line
_SAMPLES = np.linspace(0, 1, 24)[:, None, None]  # the places on a line that are tested against a name


class NamePlace(NamedTuple):
    x: float
    y: float
    anchor: Literal["start", "middle", "end"]

    def bounds(self, width: float, height: float) -> tuple[float, float, float, float]:
        """Return the left, top, right and bottom of a name of this size."""
        left = self.x - width * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]
        return left, self.y - height / 2, left + width, self.y + height / 2


def beside(point: Point, radius: float, on_right: bool) -> NamePlace:
    x, y = point
    return NamePlace(x + radius + _GAP, y, "start") if on_right else NamePlace(x - radius - _GAP, y, "end")


def free_places(
    points: np.ndarray, lines: np.ndarray, widths: Sequence[float], height: float, radius: float
) -> list[NamePlace] | None:
    """Return a place for each name, or None if one has no room. The vertex with the fewest choices goes first."""
    along = (1 - _SAMPLES) * points[lines[:, 0]] + _SAMPLES * points[lines[:, 1]]
    discs, middle = np.hstack([points - radius, points + radius]), points[:, 0].mean()
    places = [_choices((x, y), radius, height, x >= middle) for x, y in points.tolist()]
    bounds = np.array(
        [[place.bounds(width, height) for place in own] for own, width in zip(places, widths, strict=True)]
    )
    on_discs = _overlaps(bounds[:, :, None], discs) & ~np.eye(len(points), dtype=bool)[:, None]
    is_free, chosen = ~on_discs.any(axis=2), dict[int, NamePlace]()
    while len(chosen) < len(points):
        vertex = min(set(range(len(points))) - chosen.keys(), key=lambda open_: (is_free[open_].sum(), open_))
        if not is_free[vertex].any():
            return None
        own = bounds[vertex][:, None, None]
        crossed = ((own[..., :2] < along) & (along < own[..., 2:])).all(axis=3).any(axis=1).sum(axis=1)
        best = int(np.argmin(np.where(is_free[vertex], crossed, np.inf)))
        chosen[vertex] = places[vertex][best]
        is_free &= ~_overlaps(bounds, bounds[vertex, best])
    return [chosen[vertex] for vertex in range(len(points))]


def places_along(lines: Sequence[Line], gap: float) -> list[Point]:
    """Return a place for a sign on each line: its middle, or else one that is `gap` away from the earlier signs."""
    places: list[Point] = []
    for line in lines:
        choices = [line.at(share) for share in _SHARES]
        places.append(max(choices, key=lambda choice: min([gap, *(math.dist(choice, other) for other in places)])))
    return places


def _choices(point: Point, radius: float, height: float, on_right: bool) -> list[NamePlace]:
    """The places around a vertex, the best first: away from the middle of the picture, and level with the vertex."""
    (x, y), rise = point, radius + height / 2
    outer, inner = (
        [beside(point, radius, side), *(beside((x, y + way * 0.8 * rise), radius / 2, side) for way in (-1, 1))]
        for side in (on_right, not on_right)
    )
    return [*outer, NamePlace(x, y - rise, "middle"), NamePlace(x, y + rise, "middle"), *inner]


def _overlaps(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return ((a[..., :2] < b[..., 2:] + 0.5) & (b[..., :2] < a[..., 2:] + 0.5)).all(axis=-1)

"""What can stand in for a prime vertex: any rooted median graph that explains its quotient, such as a half-grid."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import isqrt

import numpy as np

from ..maps.symmetric_map import SymmetricMap

UNLABELLED = -1
_WIDEST_KEPT = 64

Columns = tuple[np.ndarray, np.ndarray]


class Replacement(ABC):
    """A rooted median graph whose leaves are the children 0..k-1 of one prime.

    Its inner vertices are 0..size-1, with the root at 0 and every arc leading to a higher number. Child `a` is the
    vertex `size + a`. Label codes are those of the map that the prime belongs to.
    """

    kind: str

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of inner vertices, the root included."""

    @property
    @abstractmethod
    def arc_count(self) -> int:
        """The number of edges, those to the children included."""

    @abstractmethod
    def vertices(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return for each inner vertex the lowest and highest child below it, and its code or `UNLABELLED`."""

    @abstractmethod
    def vertex(self, number: int) -> tuple[int, int, int]:
        """Return one row of `vertices`."""

    @abstractmethod
    def arcs(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the tails and heads of all edges, directed away from the root."""

    @abstractmethod
    def median(self, a: int, b: int) -> int:
        """Return the median of the root and the children a < b."""

    @abstractmethod
    def is_above(self, number: int, a: int) -> bool:
        """Return whether a shortest path from the root to child `a` visits this inner vertex."""

    @abstractmethod
    def path(self, a: int, through: int = 0) -> list[int]:
        """Return the inner vertices of one shortest path from the root to child `a` that visits `through`."""

    def has_arcs_of(self, other: Replacement) -> bool:
        """Return whether two replacements of one prime are the same graph. Their labels then follow from the map."""
        if self.size != other.size or self.kind == other.kind == HalfGrid.kind:
            return self.size == other.size
        own, theirs = (np.unique(np.column_stack(each.arcs()), axis=0) for each in (self, other))
        return np.array_equal(own, theirs)


def half_grid_size(width: int) -> int:
    """Return the number of inner vertices in the half-grid on `width` children."""
    return width * (width + 1) // 2 - 2


@dataclass(frozen=True, eq=False)
class HalfGrid(Replacement):
    """The paper's extended half-grid, held implicitly.

    A vertex is an interval [a, b] of children, with arcs to [a+1, b] and [a, b-1]. For a < b it is the median of
    children a and b. [a, a] holds child a as a leaf, except that the two outer children stand in for their own
    intervals. Counting children from 0, [a, b] is the paper's vertex (a + 1, b).

    Vertices are numbered row by row from the root, and from left to right within a row.
    """

    quotient: SymmetricMap
    kind = "half-grid"

    @property
    def size(self) -> int:
        return half_grid_size(len(self.quotient))

    @property
    def arc_count(self) -> int:
        return len(self.quotient) ** 2 - 2

    def vertices(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        low, high = _intervals(len(self.quotient))
        return low, high, np.where(low < high, self.quotient.codes.lookup(low, high).astype(np.int64), UNLABELLED)

    def vertex(self, number: int) -> tuple[int, int, int]:
        row = (isqrt(8 * number + 1) - 1) // 2
        low = number - row * (row + 1) // 2
        if row == self._last:
            return low + 1, low + 1, UNLABELLED
        high = low + self._last - row
        return low, high, int(self.quotient.codes.lookup(np.array([low]), np.array([high]))[0])

    def arcs(self) -> tuple[np.ndarray, np.ndarray]:
        return _arcs(len(self.quotient))

    def median(self, a: int, b: int) -> int:
        return int(_numbers(len(self.quotient), np.array(a), np.array(b)))

    def is_above(self, number: int, a: int) -> bool:
        low, high, _ = self.vertex(number)
        return low <= a <= high

    def path(self, a: int, through: int = 0) -> list[int]:
        intervals = [(0, self._last)]
        for goal_low, goal_high in (self.vertex(through)[:2], (a, a)):
            low, high = intervals[-1]
            intervals += [(step, high) for step in range(low + 1, goal_low + 1)]
            intervals += [(goal_low, step) for step in range(high - 1, goal_high - 1, -1)]
        numbers = _numbers(len(self.quotient), *np.array(intervals).T)
        return numbers[numbers < self.size].tolist()

    @property
    def _last(self) -> int:
        return len(self.quotient) - 1


def _numbers(width: int, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """Return the vertex of each interval [low, high] in the half-grid on `width` children."""
    row = width - 1 - (high - low)
    outer_child = (high == 0) | (low == width - 1)
    return np.where(outer_child, half_grid_size(width) + low, row * (row + 1) // 2 + low - (low == high))


def _kept_for_narrow_grids(columns_of: Callable[[int], Columns]) -> Callable[[int], Columns]:
    """Remember the columns, read-only, for the small widths that a collection of maps asks for again and again."""

    @cache
    def kept(width: int) -> Columns:
        columns = columns_of(width)
        for column in columns:
            column.setflags(write=False)
        return columns

    return lambda width: kept(width) if width <= _WIDEST_KEPT else columns_of(width)


@_kept_for_narrow_grids
def _intervals(width: int) -> Columns:
    row, low = np.tril_indices(width)
    high = low + width - 1 - row
    inner = (high > 0) & (low < width - 1)
    return low[inner], high[inner]


@_kept_for_narrow_grids
def _arcs(width: int) -> Columns:
    low, high = _intervals(width)
    medians, holders = np.flatnonzero(low < high), np.flatnonzero(low == high)
    a, b = low[medians], high[medians]
    heads = [_numbers(width, a, b - 1), _numbers(width, a + 1, b), len(low) + low[holders]]
    return np.concatenate([medians, medians, holders]), np.concatenate(heads)

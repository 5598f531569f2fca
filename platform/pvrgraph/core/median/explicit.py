"""A prime's replacement that is given by its arcs: a compact graph, a hypercube, or the caller's own graph."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..errors import MapError
from .replacement import Replacement


class ExplicitReplacement(Replacement):
    """A rooted median graph on `width` children, with one entry of `codes` for each inner vertex.

    Vertices are numbered as `Replacement` says. That numbering is checked; that the graph is a median graph is not.
    A vertex with no child below it, like the far corner of a hypercube, reports the span of its parents.

    >>> square = ExplicitReplacement(3, [0, 0, 1, 2, 1, 3, 2], [1, 2, 3, 3, 4, 5, 6], [0, 1, 2, -1])
    >>> square.median(1, 2), square.path(1, through=2)
    (2, [0, 2, 3])
    """

    def __init__(self, width: int, tails: ArrayLike, heads: ArrayLike, codes: ArrayLike, kind: str = "compact") -> None:
        self.width, self.kind = width, kind
        tails, heads, self._codes = (np.asarray(column, np.int64) for column in (tails, heads, codes))
        self._check_numbering(tails, heads)
        order = np.lexsort((heads, tails))
        self._tails, self._heads = tails[order], heads[order]

    @property
    def size(self) -> int:
        return len(self._codes)

    @property
    def arc_count(self) -> int:
        return len(self._tails)

    def vertices(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        return *self._spans, self._codes

    def vertex(self, number: int) -> tuple[int, int, int]:
        low, high, code = (int(column[number]) for column in self.vertices())
        return low, high, code

    def arcs(self) -> tuple[np.ndarray, np.ndarray]:
        return self._tails, self._heads

    def median(self, a: int, b: int) -> int:
        return self._descend(0, 1 << a | 1 << b)[-1]

    def is_above(self, number: int, a: int) -> bool:
        return bool(self._below[number] >> a & 1)

    def path(self, a: int, through: int = 0) -> list[int]:
        above = [through]
        while above[-1]:
            above.append(int(self._parent[above[-1]]))
        return above[:0:-1] + self._descend(through, 1 << a)[:-1]

    def _check_numbering(self, tails: np.ndarray, heads: np.ndarray) -> None:
        numbers = np.arange(1, self.size + self.width)
        if tails.shape != heads.shape or not np.array_equal(np.unique(heads), numbers):
            raise MapError("in a prime's replacement, an arc must lead to each vertex but the root")
        if np.any((tails < 0) | (tails >= np.minimum(heads, self.size))):
            raise MapError("in a prime's replacement, each arc must lead from an inner vertex to a higher number")

    def _descend(self, start: int, children: int) -> list[int]:
        """Walk down from `start` for as long as all of `children` stay below."""
        path = [start]
        while steps := [head for head in self._successors(path[-1]) if self._below[head] & children == children]:
            path.append(steps[0])
        return path

    def _successors(self, vertex: int) -> list[int]:
        start, end = np.searchsorted(self._tails, (vertex, vertex + 1))
        return self._heads[start:end].tolist()

    @cached_property
    def _parent(self) -> np.ndarray:
        """Vertex -> its parent with the highest number."""
        parent = np.zeros(self.size + self.width, np.int64)
        np.maximum.at(parent, self._heads, self._tails)
        return parent

    @cached_property
    def _below(self) -> list[int]:
        """Vertex -> the children below it, as bits."""
        below = [0] * self.size + [1 << child for child in range(self.width)]
        for tail, head in zip(self._tails[::-1].tolist(), self._heads[::-1].tolist(), strict=True):
            below[tail] |= below[head]
        return below

    @cached_property
    def _spans(self) -> tuple[np.ndarray, np.ndarray]:
        spanned = self._below[: self.size]
        if not all(spanned):
            for tail, head in zip(self._tails.tolist(), self._heads.tolist(), strict=True):
                if not self._below[head]:
                    spanned[head] |= spanned[tail]
        low = np.array([(children & -children).bit_length() - 1 for children in spanned])
        return low, np.array([children.bit_length() - 1 for children in spanned])

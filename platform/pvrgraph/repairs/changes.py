"""New labels for some pairs of a map, as columns, and the map that they give."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..core.codes import Codes, DenseCodes, SparseCodes
from ..core.limits import MAX_LISTED_PAIRS, require_within
from ..core.maps.scores import Scores
from ..core.maps.symmetric_map import SymmetricMap
from .edits import NOT_KNOWN


class Changes(NamedTuple):
    """Distinct pairs of indices, each with a code and with what is known of its certainty."""

    u: np.ndarray
    v: np.ndarray
    new: np.ndarray
    certain: np.ndarray

    @classmethod
    def to_code(cls, u: np.ndarray, v: np.ndarray, code: int) -> Changes:
        return cls(u, v, np.full(len(u), code), np.full(len(u), NOT_KNOWN, np.int8))

    @classmethod
    def joined(cls, parts: Iterable[Changes]) -> Changes:
        nothing = cls.to_code(np.empty(0, np.int64), np.empty(0, np.int64), 0)
        return cls(*map(np.concatenate, zip(nothing, *parts, strict=True)))

    def where(self, chosen: np.ndarray) -> Changes:
        return Changes(*(column[chosen] for column in self))

    def latest(self, size: int) -> Changes:
        """Return only the last row of each pair."""
        keys = np.minimum(self.u, self.v) * size + np.maximum(self.u, self.v)
        return self.where(len(keys) - 1 - np.unique(keys[::-1], return_index=True)[1])

    def applied_to(self, m: SymmetricMap) -> SymmetricMap:
        """Return the changed map. A changed pair loses its score, which was that of another call."""
        if not len(self.u):
            return m
        return dataclasses.replace(m, codes=self._codes(m.codes), scores=m.scores and self._scores(m.scores))

    def _codes(self, codes: Codes) -> Codes:
        u, v, new = np.append(self.u, self.v), np.append(self.v, self.u), np.tile(self.new, 2)
        if isinstance(codes, DenseCodes):
            cells = codes.cells.copy()
            cells[u, v] = new
            return DenseCodes(cells)
        order = np.argsort(u * codes.size + v)
        u, v, new = u[order], v[order], new[order]
        at, was_listed = _places_in_rows(codes, u, v)
        gone, listed = at[was_listed], new != codes.default
        require_within((len(codes.codes) - len(gone) + int(listed.sum())) // 2, MAX_LISTED_PAIRS, "pairs after repair")
        places = (at - np.searchsorted(gone, at))[listed]
        growth = np.bincount(u[listed], minlength=codes.size) - np.bincount(u[was_listed], minlength=codes.size)
        return SparseCodes(
            codes.starts + np.append(0, np.cumsum(growth)),
            np.insert(np.delete(codes.partners, gone), places, v[listed]),
            np.insert(np.delete(codes.codes, gone), places, new[listed]),
            codes.default,
        )

    def _scores(self, scores: Scores) -> Scores | None:
        keys = np.minimum(self.u, self.v) * len(scores.elements) + np.maximum(self.u, self.v)
        gone = np.searchsorted(scores.pair_keys, keys[~np.isnan(scores.lookup(self.u, self.v))])
        if len(gone) == len(scores):
            return None
        return Scores(scores.elements, np.delete(scores.pair_keys, gone), np.delete(scores.numbers, gone))


def _places_in_rows(codes: SparseCodes, u: np.ndarray, v: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return where each `v` stands or belongs in the row of its `u`, and whether it stands there."""
    low, high, partners = codes.starts[u], codes.starts[u + 1], np.append(codes.partners, np.int32(-1))
    while (is_open := low < high).any():
        middle = (low + high) // 2
        is_later = is_open & (partners[middle] < v)
        low, high = np.where(is_later, middle + 1, low), np.where(is_open & ~is_later, middle, high)
    return low, (low < codes.starts[u + 1]) & (partners[low] == v)

"""The two ways to hold the labels of a map as integer codes: a matrix, or listed pairs and a default."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .limits import MAX_DENSE_ELEMENTS, require_within

Pairs = tuple[np.ndarray, np.ndarray, np.ndarray]  # columns: one element, the other element, the code

_BLOCK_CELLS = 1 << 22


def code_type(label_count: int) -> np.dtype:
    """Return the narrowest type that holds the codes of so many labels."""
    return np.dtype(np.uint8 if label_count <= 1 << 8 else np.uint16 if label_count <= 1 << 16 else np.uint32)


def concatenated_ranges(starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Return `range(start, start + length)` for each start, end to end."""
    ends = np.cumsum(lengths, dtype=np.int64)
    return np.arange(ends[-1] if len(ends) else 0) + np.repeat(starts - (ends - lengths), lengths)


@dataclass(frozen=True, eq=False)
class DenseCodes:
    """A symmetric, C-ordered matrix of codes. The diagonal holds no information."""

    cells: np.ndarray

    @property
    def size(self) -> int:
        return len(self.cells)

    def matrix(self) -> np.ndarray:
        return self.cells

    def lookup(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return self.cells[u, v]

    def restrict(self, keep: np.ndarray) -> DenseCodes:
        return DenseCodes(self.cells[np.ix_(keep, keep)])

    def counts(self, label_count: int) -> np.ndarray:
        """Return the number of pairs with each code."""
        twice = -np.bincount(self.cells.diagonal(), minlength=label_count)
        for _, block in self._row_blocks():
            twice += np.bincount(block.ravel(), minlength=label_count)
        return twice // 2

    def pairs(self, skip: int) -> Iterator[Pairs]:
        """Yield in blocks each pair u < v whose code is not `skip`, sorted by u and then v."""
        for start, block in self._row_blocks():
            u, v = np.nonzero(block != skip)
            upper = u + start < v
            u, v = u[upper], v[upper]
            yield u + start, v, block[u, v]

    def _row_blocks(self) -> Iterator[tuple[int, np.ndarray]]:
        rows = max(1, _BLOCK_CELLS // self.size)
        for start in range(0, self.size, rows):
            yield start, self.cells[start : start + rows]


@dataclass(frozen=True, eq=False)
class SparseCodes:
    """Each element's partners under any code but `default`, as sorted rows that list every pair both ways."""

    starts: np.ndarray  # int64; the row of u is starts[u]:starts[u + 1]
    partners: np.ndarray  # int32
    codes: np.ndarray
    default: int

    @classmethod
    def from_pairs(cls, size: int, pairs: Pairs, default: int) -> SparseCodes:
        """Build the rows from distinct pairs, each given once in either direction."""
        listed = pairs[2] != default
        u, v, codes = (column[listed] for column in pairs)
        rows, partners = np.concatenate([u, v]).astype(np.int64), np.concatenate([v, u]).astype(np.int32)
        order = np.argsort(rows * size + partners)
        starts = np.zeros(size + 1, np.int64)
        np.cumsum(np.bincount(rows, minlength=size), out=starts[1:])
        return cls(starts, partners[order], np.concatenate([codes, codes])[order], default)

    @property
    def size(self) -> int:
        return len(self.starts) - 1

    def matrix(self) -> np.ndarray:
        require_within(self.size, MAX_DENSE_ELEMENTS, "elements in a full matrix")
        cells = np.full((self.size, self.size), self.default, self.codes.dtype)
        cells[self._rows(), self.partners] = self.codes
        return cells

    def lookup(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        if not len(self.codes):
            return np.full(len(u), self.default, self.codes.dtype)
        wanted = u.astype(np.int64) * self.size + v
        at = np.minimum(np.searchsorted(self._keys, wanted), len(self._keys) - 1)
        return np.where(self._keys[at] == wanted, self.codes[at], self.codes.dtype.type(self.default))

    def restrict(self, keep: np.ndarray) -> SparseCodes:
        """Cost the rows of the kept elements only, so that many small restrictions of a big map are cheap."""
        lengths = self.starts[keep + 1] - self.starts[keep]
        entries = concatenated_ranges(self.starts[keep], lengths)
        partners, by_index = self.partners[entries], np.argsort(keep)
        u = np.repeat(np.arange(len(keep)), lengths)
        v = by_index[np.minimum(np.searchsorted(keep[by_index], partners), len(keep) - 1)]
        inside = (keep[v] == partners) & (u < v)
        return SparseCodes.from_pairs(len(keep), (u[inside], v[inside], self.codes[entries[inside]]), self.default)

    def counts(self, label_count: int) -> np.ndarray:
        """Return the number of pairs with each code."""
        counts = np.bincount(self.codes, minlength=label_count) // 2
        counts[self.default] = self.size * (self.size - 1) // 2 - len(self.codes) // 2
        return counts

    def pairs(self, skip: int) -> Iterator[Pairs]:
        """Yield in blocks each pair u < v whose code is not `skip`, sorted. Costs n² unless `skip` is the default."""
        if skip != self.default:
            yield from DenseCodes(self.matrix()).pairs(skip)
            return
        rows = self._rows()
        upper = rows < self.partners
        yield rows[upper], self.partners[upper], self.codes[upper]

    def _rows(self) -> np.ndarray:
        return np.repeat(np.arange(self.size, dtype=np.int32), np.diff(self.starts))

    @cached_property
    def _keys(self) -> np.ndarray:
        return self._rows().astype(np.int64) * self.size + self.partners


Codes = DenseCodes | SparseCodes


def codes_of_pairs(size: int, pairs: Pairs, label_count: int, default: int | None) -> Codes:
    """Hold distinct pairs in the smaller form. Without a default, every pair must be listed."""
    u, v, codes = pairs[0], pairs[1], pairs[2].astype(code_type(label_count), copy=False)
    if default is not None and size * size > max(4096, 10 * len(codes)):
        return SparseCodes.from_pairs(size, (u, v, codes), default)
    cells = np.full((size, size), default or 0, codes.dtype)
    cells[u, v] = cells[v, u] = codes
    return DenseCodes(cells)


def encode_matrix(array: np.ndarray) -> tuple[np.ndarray, list[Hashable]]:
    """Return a new matrix of codes for a square array, and the value that each code stands for.

    The diagonal is ignored. The values may include some that no pair has.
    """
    off_diagonal = ~np.eye(len(array), dtype=bool)
    values: list[Hashable]
    if array.dtype == object:
        code_of: dict[Hashable, int] = {}
        inverse = np.array([code_of.setdefault(value, len(code_of)) for value in array[off_diagonal]], np.int64)
        values = list(code_of)
    else:
        unique, inverse = np.unique(array[off_diagonal], return_inverse=True)
        values = unique.tolist()
    cells = np.zeros(array.shape, code_type(len(values)))
    cells[off_diagonal] = inverse
    return cells, values


def find_asymmetry(cells: np.ndarray) -> tuple[int, int, int] | None:
    """Return the first cell u < v that differs from its mirror image and how many do, or None."""
    u, v = np.nonzero(np.triu(cells != cells.T))
    return (int(u[0]), int(v[0]), len(u)) if len(u) else None

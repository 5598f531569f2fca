"""The two ways to hold the labels of a map as integer codes: a matrix, or listed pairs and a default."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise, starmap

import numpy as np

from .limits import MAX_DENSE_ELEMENTS, require_within

Pairs = tuple[np.ndarray, np.ndarray, np.ndarray]  # columns: one element, the other element, the code

BAND_CELLS = 1 << 18  # so many cells of a matrix are worked on at a time, and stay in the cache
_TINY = 24  # elements; so few are always restricted to a matrix, and cost more in calls to NumPy than in cells
# Work on a block of pairs takes many times the block's room, and may also cost a pass over all elements.
_FEWEST_IN_A_RUN, _MOST_RUNS = 1 << 20, 16
LARGE_MATRIX = 512  # elements; from here on a matrix is worth a compiled loop


def code_type(label_count: int) -> np.dtype:
    """Return the narrowest type that holds the codes of so many labels."""
    return np.dtype(np.uint8 if label_count <= 1 << 8 else np.uint16 if label_count <= 1 << 16 else np.uint32)


def concatenated_ranges(starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Return `range(start, start + length)` for each start, end to end."""
    ends = np.cumsum(lengths, dtype=np.int64)
    return np.arange(ends[-1] if len(ends) else 0) + np.repeat(starts - (ends - lengths), lengths)


def places_in(keep: np.ndarray, elements: np.ndarray, size: int) -> np.ndarray:
    """Return the place in `keep` of each of `elements`, or -1. All are indices into `size` elements."""
    if size < 100 * len(elements):  # a table of all elements pays
        table = np.full(size, -1, np.int32)
        table[keep] = np.arange(len(keep))
        return table[elements]
    by_index = np.argsort(keep)
    places = by_index[np.minimum(np.searchsorted(keep[by_index], elements), len(keep) - 1)]
    return np.where(keep[places] == elements, places, -1)


def bands(rows: int, columns: int, cells: int = BAND_CELLS) -> list[slice]:
    """Cut the rows of a matrix into runs of about so many cells."""
    height = max(1, cells // columns)
    return [slice(start, start + height) for start in range(0, rows, height)]


def _runs_of_rows(starts: np.ndarray) -> Iterable[tuple[int, int]]:
    """Cut the rows of a sparse map into a few runs with about as many entries each."""
    step = max(_FEWEST_IN_A_RUN, int(starts[-1]) // _MOST_RUNS + 1)
    cuts = np.searchsorted(starts, np.arange(step, starts[-1], step)).tolist() if starts[-1] > step else []
    return pairwise([0, *cuts, len(starts) - 1])


@cache
def _upper_triangle(size: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the pairs u < v in order, and the place of each in a flattened matrix."""
    u, v = np.triu_indices(size, 1)
    return u, v, u * size + v


def _tally(codes: np.ndarray, label_count: int) -> np.ndarray:
    if label_count <= 16 and len(codes) > 1 << 14:  # comparisons are vectorised, and `bincount` is not
        return np.array([np.count_nonzero(codes == code) for code in range(label_count)])
    return np.bincount(codes, minlength=label_count)


@dataclass(frozen=True, eq=False)
class DenseCodes:
    """A symmetric, C-ordered matrix of codes. The diagonal holds no information."""

    cells: np.ndarray

    @property
    def size(self) -> int:
        return len(self.cells)

    @property
    def highest(self) -> int:
        return int(self.cells.max(initial=0))

    def matrix(self) -> np.ndarray:
        return self.cells

    def lookup(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        return self.cells[u, v]

    def restrict(self, keep: np.ndarray) -> DenseCodes:
        if len(keep) <= _TINY:
            return DenseCodes(self.cells.take(keep, axis=0).take(keep, axis=1))
        cells = np.empty((len(keep), len(keep)), self.cells.dtype)
        for rows in bands(len(keep), self.size):
            cells[rows] = self.cells.take(keep[rows], axis=0).take(keep, axis=1)
        return DenseCodes(cells)

    def counts(self, label_count: int) -> np.ndarray:
        """Return the number of pairs with each code."""
        if len(self.cells) <= _TINY:
            return _tally(self.cells.take(_upper_triangle(len(self.cells))[2]), label_count)
        twice = -_tally(self.cells.diagonal(), label_count)
        for rows in bands(self.size, self.size, max(BAND_CELLS, label_count)):
            twice += _tally(self.cells[rows].ravel(), label_count)
        return twice // 2

    def pairs(self, skip: int) -> Iterator[Pairs]:
        """Yield in blocks each pair u < v whose code is not `skip`, sorted by u and then v."""
        if len(self.cells) <= _TINY:
            u, v, places = _upper_triangle(len(self.cells))
            codes = self.cells.take(places)
            listed = codes != skip
            yield u[listed], v[listed], codes[listed]
            return
        for rows in bands(self.size, self.size):
            corner = self.cells[rows, rows.start :]
            u, v = np.divmod(np.flatnonzero(corner != skip), corner.shape[1])
            upper = u < v
            u, v = u[upper], v[upper]
            yield u + rows.start, v + rows.start, corner[u, v]

    def pairs_by_rank(self, ranks: np.ndarray, skip: int) -> Iterator[Pairs]:
        """Do as `pairs` would if each element's index were its rank."""
        return self.restrict(np.argsort(ranks)).pairs(skip)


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
        u, v, codes = pairs if listed.all() else (column[listed] for column in pairs)
        return cls._of_entries(size, np.concatenate([u, v]), np.concatenate([v, u]), np.tile(codes, 2), default)

    @classmethod
    def _of_entries(cls, size: int, u: np.ndarray, v: np.ndarray, codes: np.ndarray, default: int) -> SparseCodes:
        starts = np.zeros(size + 1, np.int64)
        np.cumsum(np.bincount(u, minlength=size), out=starts[1:])
        v_bits, code_bits = size.bit_length(), int(codes.max(initial=0)).bit_length()
        keys = u.astype(np.int64)
        keys <<= v_bits
        keys |= v
        if 2 * v_bits + code_bits > 63:
            order = np.argsort(keys)
            return cls(starts, v.astype(np.int32)[order], codes[order], default)
        keys <<= code_bits  # sorting keys that carry their codes is several times faster than finding their order
        keys |= codes
        keys.sort()
        codes = (keys & ((1 << code_bits) - 1)).astype(codes.dtype)
        keys >>= code_bits
        keys &= (1 << v_bits) - 1
        return cls(starts, keys.astype(np.int32), codes, default)

    @property
    def size(self) -> int:
        return len(self.starts) - 1

    @property
    def highest(self) -> int:
        return max(self.default, int(self.codes.max(initial=0)))

    def matrix(self) -> np.ndarray:
        require_within(self.size, MAX_DENSE_ELEMENTS, "elements in a full matrix")
        cells = np.full((self.size, self.size), self.default, self.codes.dtype)
        cells[self._rows(), self.partners] = self.codes
        return cells

    def lookup(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        wanted = u.astype(np.int64) * self.size + v
        if not len(self.codes):
            return np.full(wanted.shape, self.default, self.codes.dtype)
        at = np.minimum(np.searchsorted(self._keys, wanted), len(self._keys) - 1)
        return np.where(self._keys[at] == wanted, self.codes[at], self.codes.dtype.type(self.default))

    def restrict(self, keep: np.ndarray) -> Codes:
        """Cost the rows of the kept elements only, so that many small restrictions of a big map are cheap."""
        if len(keep) <= _TINY:
            return DenseCodes(self.lookup(keep[:, None], keep))
        lengths = self.starts[keep + 1] - self.starts[keep]
        entries = concatenated_ranges(self.starts[keep], lengths)
        u = np.repeat(np.arange(len(keep), dtype=np.int32), lengths)
        v = places_in(keep, self.partners[entries], self.size)
        inside = v >= 0
        return self._of_entries(len(keep), u[inside], v[inside], self.codes[entries[inside]], self.default)

    def counts(self, label_count: int) -> np.ndarray:
        """Return the number of pairs with each code."""
        counts = _tally(self.codes, label_count) // 2
        counts[self.default] = self.size * (self.size - 1) // 2 - len(self.codes) // 2
        return counts

    def pairs(self, skip: int) -> Iterator[Pairs]:
        """Yield in blocks each pair u < v whose code is not `skip`, sorted. Costs n² unless `skip` is the default."""
        if skip != self.default:
            yield from DenseCodes(self.matrix()).pairs(skip)
            return
        for start, end in _runs_of_rows(self.starts):
            rows = np.repeat(np.arange(start, end, dtype=np.int32), np.diff(self.starts[start : end + 1]))
            partners, codes = (column[self.starts[start] : self.starts[end]] for column in (self.partners, self.codes))
            upper = rows < partners
            yield rows[upper], partners[upper], codes[upper]

    def pairs_by_rank(self, ranks: np.ndarray, skip: int) -> Iterator[Pairs]:
        """Do as `pairs` would if each element's index were its rank, without a second copy of the map."""
        order = np.argsort(ranks)
        if skip != self.default:
            yield from self.restrict(order).pairs(skip)
            return
        lengths = np.diff(self.starts)[order]
        for rows in starmap(slice, _runs_of_rows(np.append(0, np.cumsum(lengths)))):
            entries = concatenated_ranges(self.starts[order[rows]], lengths[rows])
            u, v = np.repeat(ranks[order[rows]], lengths[rows]), ranks[self.partners[entries]]
            upper = np.flatnonzero(u < v)
            upper = upper[np.argsort(u[upper].astype(np.int64) * self.size + v[upper])]
            yield u[upper], v[upper], self.codes[entries[upper]]

    def all_pairs(self, skip: int) -> Iterator[Pairs]:
        """Do as `pairs` does, a stretch of one row at a time, so that the map may have any size."""
        for u in range(self.size):
            for start in range(u + 1, self.size, BAND_CELLS):
                v = np.arange(start, min(start + BAND_CELLS, self.size))
                codes = self.lookup(np.array(u), v)
                v, codes = v[codes != skip], codes[codes != skip]
                yield np.full(len(v), u), v, codes

    def _rows(self) -> np.ndarray:
        return np.repeat(np.arange(self.size, dtype=np.int32), np.diff(self.starts))

    @cached_property
    def _keys(self) -> np.ndarray:
        keys = np.repeat(np.arange(self.size, dtype=np.int64) * self.size, np.diff(self.starts))
        keys += self.partners
        return keys


Codes = DenseCodes | SparseCodes


def codes_of_pairs(size: int, pairs: Pairs, label_count: int, default: int | None) -> Codes:
    """Hold distinct pairs in the smaller form. Without a default, every pair must be listed."""
    u, v, codes = pairs[0], pairs[1], pairs[2].astype(code_type(label_count), copy=False)
    if default is not None and size * size > max(4096, 10 * len(codes)):
        return SparseCodes.from_pairs(size, (u, v, codes), default)
    cells = np.full((size, size), default or 0, codes.dtype)
    cells[u, v] = cells[v, u] = codes
    return DenseCodes(cells)

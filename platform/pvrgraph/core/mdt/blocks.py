"""From a labelled tree back to its map.

With the leaves numbered from left to right, all pairs between two subtrees form a rectangle of the matrix: a block.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..codes import Codes, DenseCodes, Pairs, code_type, codes_of_pairs, concatenated_ranges
from ..limits import MAX_DENSE_ELEMENTS, MAX_LISTED_PAIRS, require_within

_CELLS_AT_ONCE = 1 << 20


class Blocks(NamedTuple):
    """Columns of disjoint rectangles: each of the rows top..bottom has `code` with each of the columns left..right."""

    top: np.ndarray
    bottom: np.ndarray
    left: np.ndarray
    right: np.ndarray
    code: np.ndarray

    @classmethod
    def joined(cls, parts: list[Blocks]) -> Blocks:
        return cls(*(np.concatenate(column).astype(np.int64) for column in zip(*parts, strict=True)))

    def without(self, code: int) -> Blocks:
        keep = (self.code != code) & (self.left <= self.right)
        return Blocks(*(column[keep] for column in self))


def complete_blocks(parent: np.ndarray, code: np.ndarray, first: np.ndarray, last: np.ndarray) -> Blocks:
    """Return the blocks of all vertices whose code is not negative: each child against its right siblings."""
    children = np.flatnonzero((parent >= 0) & (code[parent] >= 0))
    parents = parent[children]
    return Blocks(first[children], last[children], last[children] + 1, last[parents], code[parents])


def quotient_blocks(first: np.ndarray, last: np.ndarray, pairs: Pairs) -> Blocks:
    """Return the blocks of labelled pairs of vertices, which cover the runs `first..last`."""
    u, v, code = pairs
    return Blocks(first[u], last[u], first[v], last[v], code)


def codes_of_blocks(
    size: int, blocks: Blocks, label_count: int, default: int, ranks: np.ndarray | None = None
) -> Codes:
    """Return the codes of the map in which every pair outside the blocks has `default`, in O(pairs inside).

    A leaf's index in the map is its entry in `ranks`, or else its position.
    """
    blocks = blocks.without(default)
    pair_count = int(np.sum((blocks.bottom - blocks.top + 1).astype(np.int64) * (blocks.right - blocks.left + 1)))
    if size <= MAX_DENSE_ELEMENTS and size * size <= 40 * pair_count:
        cells = np.full((size, size), default, code_type(label_count))
        for u, v, codes in _pairs_in(blocks):
            cells[u, v] = cells[v, u] = codes
        return DenseCodes(cells) if ranks is None else DenseCodes(cells).restrict(np.argsort(ranks))
    require_within(pair_count, MAX_LISTED_PAIRS, "pairs")
    index = (np.arange(size) if ranks is None else ranks).astype(np.int32)
    parts = ((index[u], index[v], codes.astype(code_type(label_count))) for u, v, codes in _pairs_in(blocks))
    u, v, codes = map(np.concatenate, zip(*parts, strict=True))
    return codes_of_pairs(size, (u, v, codes), label_count, default)


def _pairs_in(blocks: Blocks) -> Iterator[Pairs]:
    top, bottom, left, right, code = blocks
    tall = bottom - top > right - left  # mirrored, since each row costs a step
    top, bottom, left, right = np.where(tall, [left, right, top, bottom], [top, bottom, left, right])
    heights = bottom - top + 1
    rows = concatenated_ranges(top, heights)
    left, lengths, code = (np.repeat(column, heights) for column in (left, right - left + 1, code))
    ends = np.cumsum(lengths, dtype=np.int64)
    cuts = np.searchsorted(ends, np.arange(_CELLS_AT_ONCE, ends[-1] if len(ends) else 0, _CELLS_AT_ONCE)).tolist()
    for part in map(slice, [0, *cuts], [*cuts, None]):
        counts = lengths[part]
        yield np.repeat(rows[part], counts), concatenated_ranges(left[part], counts), np.repeat(code[part], counts)

"""Passes over a large matrix, at about the speed of reading it once."""

from __future__ import annotations

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ...codes import Codes, DenseCodes, SparseCodes
from ..intrinsics import STRETCH, TILE, differing_bits, tiles_mirror
from ..jit import kernel
from ..pointers import pointer_to

_BLOCK = 8 * TILE  # a block and its mirror image stay in the cache while their tiles are compared
_THIN = 1 / 50  # with at most this share of its pairs listed, a map decomposes faster as sparse rows
_SAMPLE = np.random.default_rng(0).integers(1 << 62, size=512)  # scattered cells, once taken modulo their number


@kernel
def is_symmetric(cells: np.ndarray, size: int) -> bool:
    """`cells` is a flattened matrix with at least TILE rows. The last tile of a row overlaps the one before."""
    symmetric = True
    for top in range(0, size, _BLOCK):
        for left in range(0, top + 1, _BLOCK):
            for row in range(top, top + _BLOCK, TILE):
                for column in range(left, left + _BLOCK, TILE):
                    u = row if row < size - TILE else size - TILE
                    v = column if column < size - TILE else size - TILE
                    symmetric &= tiles_mirror(pointer_to(cells, 0), u * size + v, v * size + u, size)
    return symmetric


def thinned(matrix: DenseCodes) -> Codes:
    """Return a large matrix as sparse rows if nearly all its pairs have one code, and any other as it is."""
    size = matrix.size
    cells = matrix.cells.ravel()
    sample = cells[_SAMPLE % len(cells)]
    default = int(np.sort(sample)[len(sample) // 2])
    if np.count_nonzero(sample != default) > _THIN * len(sample):
        return matrix
    room = int(2 * _THIN * len(cells))
    starts, partners, codes = np.zeros(size + 1, np.int64), np.empty(room, np.int32), np.empty(room, cells.dtype)
    if not _list_pairs(cells, size, default, starts, partners, codes):  # the sample has misled
        return matrix
    return SparseCodes(starts, partners[: starts[-1]], codes[: starts[-1]], default)


@kernel
def _list_pairs(
    cells: np.ndarray, size: int, default: int, starts: np.ndarray, partners: np.ndarray, codes: np.ndarray
) -> bool:
    """Fill in the arrays of `SparseCodes`, and return whether they had room."""
    count = 0
    for u in range(size):
        if count + size > len(partners):
            return False
        for left in range(0, size, STRETCH):
            overlap = left + STRETCH - size if left + STRETCH > size else 0
            bits = differing_bits(pointer_to(cells, u * size), left - overlap, default) >> np.uint64(overlap)
            while bits:
                v = left + np.int64(trailing_zeros(bits))
                bits &= bits - np.uint64(1)
                partners[count], codes[count] = v, cells[u * size + v]
                count += v != u
        starts[u + 1] = count
    return True


@kernel
def has_mirror_images(cells: np.ndarray, starts: np.ndarray, partners: np.ndarray, codes: np.ndarray) -> bool:
    """Return whether the flattened matrix has each listed pair's code the other way round too."""
    size, differences = len(starts) - 1, 0
    for u in range(size):
        for entry in range(starts[u], starts[u + 1]):
            differences += cells[partners[entry] * size + u] != codes[entry]
    return differences == 0

"""How kernels read a map, be it a matrix or sparse rows."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...codes import LARGE_MATRIX, Codes, DenseCodes
from ..jit import step
from ..pointers import Pointer, pointer_to
from .matrix_passes import thinned

NONE = -1  # no element, part, place or code

_NO_STARTS, _NO_PARTNERS = np.empty(0, np.int64), np.empty(0, np.int32)


class Labels(NamedTuple):
    """The fields of `SparseCodes`; or a flattened matrix in `codes`, with the default NONE.

    One type for both means that each kernel is compiled once.
    """

    size: int
    default: int
    codes: Pointer
    starts: Pointer
    partners: Pointer


def fields_of(codes: Codes) -> tuple[int, int, np.ndarray, np.ndarray, np.ndarray]:
    """Return the fields of `Labels` as a plain tuple, which Numba takes in much faster than a named one.

    This is where the form is chosen: a matrix in which nearly all pairs have one label is read as sparse rows.
    """
    if isinstance(codes, DenseCodes) and len(codes.cells) >= LARGE_MATRIX:
        codes = thinned(codes)
    if isinstance(codes, DenseCodes):
        return len(codes.cells), NONE, codes.cells.ravel(), _NO_STARTS, _NO_PARTNERS
    return codes.size, codes.default, codes.codes.ravel(), codes.starts.ravel(), codes.partners.ravel()


@step
def labels_of(size: int, default: int, codes: np.ndarray, starts: np.ndarray, partners: np.ndarray) -> Labels:
    return Labels(size, default, pointer_to(codes, 0), pointer_to(starts, 0), pointer_to(partners, 0))


@step
def code_between(labels: Labels, x: int, y: int) -> int:
    """Return the code of the pair {x, y}, from the row of `x`."""
    if labels.default == NONE:
        return labels.codes[x * labels.size + y]
    low, high = labels.starts[x], labels.starts[x + 1]
    while low < high:
        middle = (low + high) >> 1
        if labels.partners[middle] == y:
            return labels.codes[middle]
        if labels.partners[middle] < y:
            low = middle + 1
        else:
            high = middle
    return labels.default


@step
def first_other(labels: Labels, y: int, code: int, members: Pointer, count: int, place: Pointer) -> int:
    """Return the place of the first of `members[:count]` that `y` does not see under `code`, or else `count`.

    `place` is the inverse of `members`, and NONE elsewhere. A sparse map pays only for the listed pairs of `y`.
    """
    if code == labels.default:
        for entry in range(labels.starts[y], labels.starts[y + 1]):
            found = place[labels.partners[entry]]
            if NONE < found < count:
                count = found
        return count
    for found in range(count):
        if code_between(labels, y, members[found]) != code:
            return found
    return count

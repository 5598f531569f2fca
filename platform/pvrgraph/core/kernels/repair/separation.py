"""Finds the witnesses that a fractional labelling holds too much of, for the linear programme to forbid.

A labelling is tree-like exactly if no label forms a path on four elements, and no triangle has three labels. Each such
witness is a row: six cells, their labels and their signs, whose shares may add up to 2 at most.
"""

from __future__ import annotations

import numpy as np

from ..jit import kernel, step
from ..pointers import Pointer, pointer_to

_LEAST_EXCESS = 1e-4
_TRIANGLE = -1  # in place of the fourth element


def violated_rows(shares: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the cells, labels and signs of up to `most` rows. `shares[label, x, y]` is how much the pair has it."""
    label_count, size, _ = shares.shape
    found = np.empty(((label_count + 1) * size * size // 2, 5), np.int64)
    excess, likeliest = np.empty(len(found)), shares.argmax(axis=0)
    count = _find(shares, likeliest, np.empty(2 * size, np.int64), found, excess)
    a, b, c, d, label = found[np.argsort(-excess[:count].round(6), kind="stable")[:most]].T
    is_triangle = (d == _TRIANGLE)[:, None]
    d = np.where(d == _TRIANGLE, a, d)
    x, y = np.stack([a, b, c, a, b, a], axis=1), np.stack([b, c, d, c, d, d], axis=1)
    labels = np.where(is_triangle, likeliest[x, y], label[:, None])
    signs = np.where(is_triangle, [1, 1, 1, 0, 0, 0], [1, 1, 1, -1, -1, -1])
    return np.minimum(x, y) * size + np.maximum(x, y), labels, signs


@kernel
def _find(shares: np.ndarray, likeliest: np.ndarray, ends: np.ndarray, found: np.ndarray, excess: np.ndarray) -> int:
    """List for each pair the worst path of each label that has it in the middle, and the worst triangle."""
    label_count, size, count = shares.shape[0], shares.shape[1], 0
    rows, amounts = pointer_to(found, 0), pointer_to(excess, 0)
    for b in range(size):
        for c in range(b):
            for label in range(label_count + (label_count > 2)):
                if label < label_count:
                    amount, a, d = _worst_path(pointer_to(shares, label * size * size), size, b, c, pointer_to(ends, 0))
                else:
                    amount, a, d = _worst_triangle(pointer_to(shares, 0), pointer_to(likeliest, 0), size, b, c)
                if amount > _LEAST_EXCESS:
                    at, amounts[count] = 5 * count, amount
                    rows[at], rows[at + 1], rows[at + 2], rows[at + 3], rows[at + 4] = a, b, c, d, label
                    count += 1
    return count


@step
def _worst_path(share: Pointer, size: int, b: int, c: int, ends: Pointer) -> tuple[float, int, int]:
    """Return the greatest excess of a path a, b, c, d, with its ends."""
    middle, firsts, lasts = share[b * size + c], 0, size
    for x in range(size if middle > _LEAST_EXCESS else 0):
        lean = share[b * size + x] - share[c * size + x]
        if x != b and x != c and middle + abs(lean) > 1 + _LEAST_EXCESS:
            ends[firsts if lean > 0 else lasts] = x
            firsts, lasts = firsts + (lean > 0), lasts + (lean < 0)
    worst, first, last = 0.0, 0, 0
    for one in range(firsts):
        a = ends[one]
        start = middle + share[b * size + a] - share[c * size + a] - 2
        for other in range(size, lasts):
            d = ends[other]
            excess = start + share[c * size + d] - share[b * size + d] - share[a * size + d]
            if excess > worst + 1e-9:
                worst, first, last = excess, a, d
    return worst, first, last


@step
def _worst_triangle(shares: Pointer, likeliest: Pointer, size: int, b: int, c: int) -> tuple[float, int, int]:
    worst, third, cells = 0.0, 0, size * size
    for a in range(size):
        ab, ac, bc = b * size + a, c * size + a, b * size + c
        one, two, three = likeliest[ab], likeliest[ac], likeliest[bc]
        if a != b and a != c and one != two and one != three and two != three:
            excess = shares[one * cells + ab] + shares[two * cells + ac] + shares[three * cells + bc] - 2
            if excess > worst + 1e-9:
                worst, third = excess, a
    return worst, third, _TRIANGLE

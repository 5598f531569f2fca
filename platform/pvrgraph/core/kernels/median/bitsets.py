"""Sets of small numbers as rows of int64 words, for use inside kernels."""

from __future__ import annotations

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ..jit import step


def empty_sets(count: int, universe: int) -> np.ndarray:
    """Return `count` rows that can each hold the numbers below `universe`."""
    return np.zeros((count, (universe + 63) // 64), np.int64)


@step
def has(words: np.ndarray, item: int) -> bool:
    return words[item >> 6] >> (item & 63) & 1 != 0


@step
def toggle(words: np.ndarray, item: int) -> None:
    words[item >> 6] ^= 1 << (item & 63)


@step
def assign(words: np.ndarray, source: np.ndarray) -> None:
    for word in range(len(words)):
        words[word] = source[word]


@step
def list_difference(words: np.ndarray, other: np.ndarray, items: np.ndarray) -> int:
    """Write to `items` what lies in just one of the two sets, and return how many that is."""
    count = 0
    for word in range(len(words)):
        rest = words[word] ^ other[word]
        while rest:
            bit = trailing_zeros(rest)
            rest ^= 1 << bit
            items[count] = word * 64 + bit
            count += 1
    return count


@step
def first_outside(words: np.ndarray, other: np.ndarray) -> int:
    """Return the lowest item of `words` that `other` lacks, or -1."""
    for word in range(len(words)):
        rest = words[word] & ~other[word]
        if rest:
            return word * 64 + trailing_zeros(rest)
    return -1


@step
def overlap(words: np.ndarray, other: np.ndarray) -> bool:
    """Tell whether the sets meet and neither contains the other."""
    both = mine = theirs = 0
    for word in range(len(words)):
        both |= words[word] & other[word]
        mine |= words[word] & ~other[word]
        theirs |= other[word] & ~words[word]
    return (both != 0) & (mine != 0) & (theirs != 0)

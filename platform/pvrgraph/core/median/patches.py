"""Replacements spelled out in the numbering of the graph that holds them: the one home of that numbering.

A replacement's root keeps the number of its prime. Its other inner vertices follow each other from a start that is
the replacement's own, and its leaves are the children of the prime.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..codes import concatenated_ranges
from .replacement import Replacement


class Patch(NamedTuple):
    """The inner vertices and the arcs of some replacements, end to end. Each one's first row is the prime itself."""

    number: np.ndarray
    low: np.ndarray  # the place among the prime's children of the lowest child below the vertex
    high: np.ndarray
    first: np.ndarray
    last: np.ndarray
    code: np.ndarray
    tails: np.ndarray
    heads: np.ndarray
    owner: np.ndarray  # the place of the vertex's replacement

    @property
    def coordinates(self) -> tuple[np.ndarray, np.ndarray]:
        """The paper's (i, j) of each vertex, where it belongs to a half-grid."""
        return self.low + 1, self.high


class Children(NamedTuple):
    """The children of some primes, end to end: their numbers in the graph, and the positions that they span."""

    counts: np.ndarray  # by prime
    number: np.ndarray
    first: np.ndarray
    last: np.ndarray


def inner_numbers(prime: int | np.ndarray, start: int | np.ndarray, local: np.ndarray) -> np.ndarray:
    """Return the numbers in the graph of a replacement's inner vertices."""
    return np.where(local == 0, prime, start + local - 1)


def patch_of(replacements: Sequence[Replacement], primes: np.ndarray, starts: np.ndarray, children: Children) -> Patch:
    """Spell out many replacements in one step, given the number of each prime and of the first vertex that it adds."""
    sizes = np.array([replacement.size for replacement in replacements], np.int64)
    eldest = np.cumsum(children.counts) - children.counts
    owner, low, high, code = stacked(3, enumerate(replacement.vertices() for replacement in replacements))
    number = inner_numbers(primes[owner], starts[owner], concatenated_ranges(np.zeros_like(sizes), sizes))
    first, last = children.first[eldest[owner] + low], children.last[eldest[owner] + high]

    of_arc, tails, heads = stacked(2, enumerate(replacement.arcs() for replacement in replacements))
    child = heads - sizes[of_arc]
    tails, heads = (inner_numbers(primes[of_arc], starts[of_arc], ends) for ends in (tails, heads))
    heads = np.where(child < 0, heads, children.number[eldest[of_arc] + np.maximum(child, 0)])
    return Patch(number, low, high, first, last, code, tails, heads, owner)


def stacked(width: int, blocks: Iterable[tuple[int, Sequence[np.ndarray]]]) -> list[np.ndarray]:
    """Lay numbered blocks of so many columns end to end. Return the number of each line's block, and the columns."""
    numbers, tables = zip((0, np.empty((width, 0), np.int32)), *blocks, strict=True)
    lengths = [len(table[0]) for table in tables]
    return [np.repeat(numbers, lengths), *map(np.concatenate, zip(*tables, strict=True))]

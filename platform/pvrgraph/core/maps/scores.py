"""How well each listed pair is supported. Higher is better. A score is never a label, and no part of a checksum."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence, Set
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from ..checks import require_collection
from ..codes import bands, concatenated_ranges, places_in
from ..errors import MapError
from .missing import is_missing


class Scores(Mapping[frozenset[Hashable], float]):
    """A number for some pairs of `elements`, in sorted arrays. The pair of the indices u < v has the key u * n + v."""

    def __init__(self, elements: Sequence[Hashable], pair_keys: np.ndarray, numbers: np.ndarray) -> None:
        self.elements, self.pair_keys, self.numbers = elements, pair_keys, numbers

    @classmethod
    def of_pairs(cls, elements: Sequence[Hashable], u: np.ndarray, v: np.ndarray, numbers: np.ndarray) -> Scores | None:
        """Take pairs of indices in any order and direction. NaN is no score, and a pair that repeats gets its best."""
        keys, numbers = _keys(len(elements), u, v), np.asarray(numbers, np.float64)
        if (absent := np.isnan(numbers)).any():
            keys, numbers = keys[~absent], numbers[~absent]
        if not len(keys):
            return None
        if (keys[1:] <= keys[:-1]).any():
            order = np.argsort(keys)
            keys, numbers = keys[order], numbers[order]
            if (repeats := keys[1:] == keys[:-1]).any():
                firsts = np.flatnonzero(np.append(True, ~repeats))
                keys, numbers = keys[firsts], np.maximum.reduceat(numbers, firsts)
        return cls(elements, keys, numbers)

    def columns(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the indices u < v of each pair that has a score, sorted, and the score."""
        u, v = np.divmod(self.pair_keys, len(self.elements))
        return u, v, self.numbers

    def lookup(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        """Return the score of each pair of indices, or NaN."""
        wanted = _keys(len(self.elements), u, v)
        at = np.minimum(np.searchsorted(self.pair_keys, wanted), len(self.pair_keys) - 1)
        return np.where(self.pair_keys[at] == wanted, self.numbers[at], np.nan)

    def restrict(self, keep: np.ndarray, elements: Sequence[Hashable]) -> Scores | None:
        """Return the scores among the indices `keep`, whose names are `elements`. It costs only their own pairs."""
        size = len(self.elements)
        starts, ends = (np.searchsorted(self.pair_keys, (keep.astype(np.int64) + step) * size) for step in (0, 1))
        entries = concatenated_ranges(starts, ends - starts)
        u, v = np.repeat(np.arange(len(keep)), ends - starts), places_in(keep, self.pair_keys[entries] % size, size)
        return Scores.of_pairs(elements, u[v >= 0], v[v >= 0], self.numbers[entries[v >= 0]])

    def renumbered(self, new_index: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return new arrays of the keys and the numbers, as they would be if each element moved to its new index."""
        size, keys = len(self.elements), np.empty_like(self.pair_keys)
        for some in bands(len(keys), 1):
            keys[some] = _keys(size, *(new_index[ends] for ends in np.divmod(self.pair_keys[some], size)))
        numbers = self.numbers[np.argsort(keys)]
        keys.sort()
        return keys, numbers

    def renamed(self, elements: Sequence[Hashable]) -> Scores:
        return Scores(elements, self.pair_keys, self.numbers)

    def __getitem__(self, pair: Any) -> float:
        indices = [self._indices.get(x, -1) for x in pair] if isinstance(pair, Set | tuple) else []
        number = self.lookup(*np.array(indices)[:, None])[0] if len(indices) == 2 and min(indices) >= 0 else np.nan
        if np.isnan(number):
            raise KeyError(pair)
        return float(number)

    def __iter__(self) -> Iterator[frozenset[Hashable]]:
        u, v, _ = self.columns()
        return (frozenset((self.elements[a], self.elements[b])) for a, b in zip(u.tolist(), v.tolist(), strict=True))

    def __len__(self) -> int:
        return len(self.pair_keys)

    def __repr__(self) -> str:
        return f"<Scores of {len(self):,} pairs>"

    @cached_property
    def _indices(self) -> dict[Hashable, int]:
        return {x: index for index, x in enumerate(self.elements)}


def checked_scores(
    given: Any, elements: Sequence[Hashable], pair_indices: Callable[[Hashable, Hashable], tuple[int, int]]
) -> Scores | None:
    """Return the scores in a dict `{(x, y): score}`, or in rows `(x, y, score)`."""
    if given is None or (isinstance(given, Scores) and given.elements is elements):
        return given
    if isinstance(given, Scores) and tuple(given.elements) == tuple(elements):
        return given.renamed(elements)
    if hasattr(given, "itertuples"):
        given = given.itertuples(index=False)
    require_collection(given, "scores, such as {(x, y): score} or rows (x, y, score)")
    found: dict[tuple[int, ...], float] = {}
    keyed = hasattr(given, "items")
    for row in dict(given).items() if keyed else given:
        x, y, number = _scored_pair(row, keyed)
        if not is_missing(number) and found.setdefault(tuple(sorted(pair_indices(x, y))), number) != number:
            raise MapError(f"the pair {x!r}, {y!r} has two different scores")
    u, v = np.array(list(found), np.int64).reshape(-1, 2).T
    return Scores.of_pairs(elements, u, v, np.array(list(found.values()), np.float64))


def _scored_pair(row: Any, keyed: bool) -> tuple[Hashable, Hashable, float]:
    try:
        x, y, number = (*row[0], row[1]) if keyed else row
    except (TypeError, ValueError):
        raise MapError(f"a score needs two elements and a number, not {row!r}") from None
    if not is_missing(number) and not (isinstance(number, Real) and np.isfinite(float(number))):
        raise MapError(f"the score of the pair {x!r}, {y!r} must be a finite number, not {number!r}")
    return x, y, number


def _keys(size: int, u: np.ndarray, v: np.ndarray) -> np.ndarray:
    return np.minimum(u, v).astype(np.int64) * size + np.maximum(u, v)

"""The families of a batch, as columns. Their counts come from the trees, so a dense map costs no more than its tree."""

from __future__ import annotations

import hashlib

import numpy as np

from ...core.maps.names import text_of
from ...core.median.patches import stacked
from ..contents.graph_columns import Lists, Table, objects, starts_of
from .forest import Forest


class FamilyColumns:
    """The families of all datasets end to end, those of each in the order of their ids."""

    def __init__(self, forest: Forest) -> None:
        self._forest, each = forest, [draft.families for draft in forest.drafts]
        self._starts = starts_of([len(families) for families in each])
        self.owner, vertices = stacked(1, enumerate((families.vertices,) for families in each))
        self.rows = forest.root_rows[self.owner] + vertices
        self.ids = np.arange(len(self.rows)) - self._starts[self.owner] + 1
        self._from_left = np.argsort(self.rows)
        self.calls = self._sums(_calls(forest))

    def ids_of(self, rows: np.ndarray) -> np.ndarray:
        """Return the id of the family that holds each of these vertices."""
        return self.ids[self._from_left[np.searchsorted(self.rows[self._from_left], rows, side="right") - 1]]

    def table(self) -> Table:
        forest, rows = self._forest, self.rows
        witnesses = np.full(len(rows), None)
        for start, draft in zip(self._starts.tolist(), forest.drafts, strict=True):
            for id_, witness in draft.witnesses.items():
                witnesses[start + id_ - 1] = [text_of(x) for x in witness]
        digests = objects(f"{digest:016x}" for digest in self._sums(_digest_terms(forest)).tolist())
        return {
            **forest.nodes(rows),
            "head": forest.places[rows],
            "id": self.ids,
            "size": forest.size[rows],
            "calls": self.calls,
            "is_conflict": np.not_equal(witnesses, np.array(None)),
            "witness": witnesses,
            "digest": digests,
            "grid_number": self._grid_numbers(),
            **self._copy_numbers(),
        }

    def _sums(self, by_row: np.ndarray) -> np.ndarray:
        """Add up a column over each family's subtree, which is a run of rows."""
        totals = np.cumsum(by_row)
        return totals[self._forest.last_rows(self.rows)] - totals[self.rows] + by_row[self.rows]

    def _grid_numbers(self) -> np.ndarray:
        """Return the number of the first vertex that each family's primes add, or None if it has no prime."""
        forest, numbers = self._forest, np.full(len(self.rows), None)
        prime = np.searchsorted(forest.prime_rows, self.rows)
        has_prime = prime < np.searchsorted(forest.prime_rows, forest.last_rows(self.rows))
        numbers[has_prime] = forest.grid_starts[prime[has_prime]] - forest.roots[self.owner[has_prime]]
        return numbers

    def _copy_numbers(self) -> Table:
        counted = [(n, draft.copy_numbers) for n, draft in enumerate(self._forest.drafts) if draft.entry.map.species]
        owners, ids, copies = stacked(2, ((n, (found.family, found.copies)) for n, found in counted))
        names = np.concatenate([objects(()), *(found.names[found.species] for _, found in counted)])
        families = self._starts[owners] + ids - 1
        columns = {"species": names, "copies": copies}
        return {key: Lists.grouped(items, families, len(self.rows), ()) for key, items in columns.items()}


def _calls(forest: Forest) -> np.ndarray:
    """Return numbers by row whose sum over a subtree is the number of calls in it."""
    orthologs, defaults = (np.array([getattr(d, key) for d in forest.drafts]) for key in ("ortholog", "default"))

    def is_call(owners: np.ndarray, codes: np.ndarray) -> np.ndarray:
        return np.where(orthologs[owners] < 0, codes != defaults[owners], codes == orthologs[owners]).astype(np.int64)

    size, below = forest.size.astype(np.int64), np.flatnonzero(forest.parent >= 0)
    pairs = size * (size - 1) // 2
    across = pairs.copy()
    np.subtract.at(across, forest.parent[below], pairs[below])
    usual = is_call(forest.owner, forest.usual_codes)
    calls, (u, v, codes) = across * usual, forest.quotient_pairs
    np.add.at(calls, forest.parent[u], size[u] * size[v] * (is_call(forest.owner[u], codes) - usual[forest.parent[u]]))
    return calls


def _digest_terms(forest: Forest) -> np.ndarray:
    """Return hashes by row whose sum over a subtree names its map, since a map has just one MDT.

    Stored data holds these sums, so they cannot change without a migration.
    """
    u, v, codes = forest.quotient_pairs
    names = _mixed(forest.name_sums[:, 0])
    terms = _mixed(names + _hashes(forest.labels(forest.owner, forest.usual_codes)))
    listed = _mixed(_mixed(names[u] + names[v]) + _hashes(forest.labels(forest.owner[u], codes)))
    np.add.at(terms, forest.parent[u], listed)
    return terms


def _hashes(labels: np.ndarray) -> np.ndarray:
    texts = labels.tolist()
    hashes = {text: int.from_bytes(hashlib.sha256(text.encode()).digest()[:8]) for text in set(texts) - {None}}
    return np.fromiter(map({None: 0, **hashes}.__getitem__, texts), np.uint64, len(texts))


def _mixed(bits: np.ndarray) -> np.ndarray:
    """The finaliser of SplitMix64."""
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return bits ^ bits >> np.uint64(31)

"""The species of one map, as columns: their genes in each family, and their calls and conflicts with each other."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...core.mdt.families import Families
from ...core.mdt.smallest_modules import smallest_modules
from ...core.mdt.tree import DecompositionTree
from ..contents.budgets import MAX_SPECIES_PAIRS
from ..contents.graph_columns import Lists, Table, objects
from ..read.tree_blocks import uncompared_lists

_COUNTS = ("calls", "conflict_calls", "witnesses")


class CopyNumbers(NamedTuple):
    """One row for each species of each family, sorted."""

    family: np.ndarray
    species: np.ndarray  # a place in `names`
    copies: np.ndarray
    names: np.ndarray


def copy_numbers(families: Families) -> CopyNumbers:
    names, of_element = families.tree.map.species_codes
    known = np.flatnonzero(of_element >= 0)
    keys = families.ids_at(families.tree.position[known]) * len(names) + of_element[known]
    keys, copies = np.unique(keys, return_counts=True)
    family, species = np.divmod(keys, max(1, len(names)))
    return CopyNumbers(family, species, copies, objects(names))


def species_table(
    families: Families, copies: CopyNumbers, witnesses: Mapping[int, Sequence[Hashable]], ortholog: int, default: int
) -> Table:
    """`ortholog` is the code of a call. If it is -1, every pair that lacks the code `default` is one."""
    m, count = families.tree.map, len(copies.names)
    of_element = m.species_codes.of_element
    lists = uncompared_lists(m)
    return {
        "number": np.arange(count),
        "name": copies.names,
        "elements": np.bincount(of_element[of_element >= 0], minlength=count),
        "families": np.bincount(copies.species, minlength=count),
        "conflicts": np.bincount(copies.species[np.isin(copies.family, list(witnesses))], minlength=count),
        **{key: objects(row.get(key) for row in lists) for key in ("uncompared", "compared")},
        **_by_partner(families, witnesses, ortholog, default),
    }


def _by_partner(families: Families, witnesses: Mapping[int, Sequence[Hashable]], ortholog: int, default: int) -> Table:
    m, count = families.tree.map, len(families.tree.map.species_codes.names)
    calls, conflict_calls, witnessed = _Tally(), _Tally(), _Tally()
    is_conflict = np.zeros(len(families.tree.code), bool)
    is_conflict[families.conflict_primes] = True
    for keys, left, right in _calls(families.tree, ortholog, default):
        calls.add(keys)
        if len(calls.keys) > MAX_SPECIES_PAIRS:
            return dict.fromkeys(("partners", *_COUNTS), np.full(count, None))
        if witnesses:
            conflict_calls.add(keys[is_conflict[smallest_modules(families.tree, left, right)]])
    of_element, keys_of_witnesses = m.species_codes.of_element.tolist(), list[int]()
    for witness in witnesses.values():
        species = sorted(code for x in witness if (code := of_element[m.index(x)]) >= 0)
        keys_of_witnesses += {a * count + b for a, b in combinations(species, 2)}
    witnessed.add(np.array(keys_of_witnesses, np.int64))

    pairs = np.union1d(calls.keys, witnessed.keys)
    rows, partners = np.divmod(pairs, count)
    counts = (tally.counts_of(pairs) for tally in (calls, conflict_calls, witnessed))
    columns = {"partners": partners, **dict(zip(_COUNTS, counts, strict=True))}
    return {key: objects(Lists.grouped(items, rows, count, ()).tolist()) for key, items in columns.items()}


def _calls(tree: DecompositionTree, ortholog: int, default: int) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """Yield in blocks the calls between genes that have a species: a key for the two species, and the two positions."""
    m = tree.map
    names, of_element = m.species_codes
    for u, v, codes in m.codes.pairs(-1 if ortholog == default else default):
        kept = (of_element[u] >= 0) & (of_element[v] >= 0) & ((codes == ortholog) | (ortholog < 0))
        a, b, x, y = (column[ends] for column in (of_element, tree.position) for ends in (u[kept], v[kept]))
        yield np.minimum(a, b).astype(np.int64) * len(names) + np.maximum(a, b), np.minimum(x, y), np.maximum(x, y)


class _Tally:
    """How often each key has come."""

    def __init__(self) -> None:
        self.keys, self._counts = np.empty(0, np.int64), np.empty(0, np.int64)

    def add(self, keys: np.ndarray) -> None:
        keys, counts = np.unique(keys, return_counts=True)
        if len(self.keys):
            keys, places = np.unique(np.concatenate([self.keys, keys]), return_inverse=True)
            counts = np.bincount(places, np.concatenate([self._counts, counts])).astype(np.int64)
        self.keys, self._counts = keys, counts

    def counts_of(self, keys: np.ndarray) -> np.ndarray:
        """`keys` is sorted, and has all that have come."""
        counts = np.zeros(len(keys), np.int64)
        counts[np.searchsorted(keys, self.keys)] = self._counts
        return counts

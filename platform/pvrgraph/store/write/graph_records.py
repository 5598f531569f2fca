"""The nodes and relationships of a batch of datasets, as columns. Nothing here talks to Neo4j.

The trees of a batch are laid end to end and worked on as one forest, since NumPy would take longer over the calls for
each small map or prime than Neo4j takes to store it. A *row* is a vertex of that forest. A *place* is a vertex of the
pvr graphs laid end to end: its `number`, plus the vertices of all datasets before its own.
"""

from __future__ import annotations

import secrets
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from ...core.codes import concatenated_ranges
from ...core.maps.checksum import fingerprints
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.tree import LEAF, PRIME
from ...core.median.replacement import HalfGrid
from ..graph_columns import NODES, RELATIONSHIPS, Table, joined
from .preparation import Draft


class Records:
    """A table for each kind of node and relationship. Nodes have a `place` too, and `tail` and `head` are places."""

    def __init__(self, drafts: Sequence[Draft]) -> None:
        forest = _Forest(drafts)
        self.datasets = [draft.dataset for draft in drafts]
        self.roots = forest.roots
        found: dict[str, list[Table]] = {kind: [] for kind in (*NODES, *RELATIONSHIPS)}
        for kind, table in chain(_trees(forest), _pairs(forest), _quotients(forest), _grids(forest)):
            found[kind].append(table)
        self.tables = {kind: joined(kind, tables) for kind, tables in found.items()}

    def take_new_ids(self) -> None:
        """The ids of a batch sort together, so that its entries fill a few pages of each index and not one each."""
        stem = secrets.token_hex(8)
        for number, dataset in enumerate(self.datasets):
            dataset["id"] = f"{stem}{number:03x}"


class _Forest:
    def __init__(self, drafts: Sequence[Draft]) -> None:
        self.drafts, trees = drafts, [draft.tree for draft in drafts]
        self.primes = [prime for draft in drafts for prime in draft.primes]
        self.names = _objects(chain.from_iterable(draft.names for draft in drafts))
        self._labels = _objects(chain.from_iterable((None, *draft.labels) for draft in drafts))
        self._label_starts = _starts([len(draft.labels) + 1 for draft in drafts]) + 1
        self.element_starts = _starts([len(draft.names) for draft in drafts])
        sizes = np.array([len(tree.parent) for tree in trees])

        self.owner = np.repeat(np.arange(len(drafts)), sizes)
        parent, self.code, self.depth, self.first, self.last = (
            np.concatenate([getattr(tree, column) for tree in trees])
            for column in ("parent", "code", "depth", "first", "last")
        )
        root_rows = _starts(sizes)[self.owner]
        self.number, self.parent = np.arange(len(parent)) - root_rows, np.where(parent < 0, -1, parent + root_rows)
        self.roots = _starts([draft.dataset["pvr_vertices"] for draft in drafts])
        self.places = self.roots[self.owner] + self.number
        self.leaves, self.prime_rows = np.flatnonzero(self.code == LEAF), np.flatnonzero(self.code == PRIME)
        # The element of each leaf, counted through all maps.
        self.order = np.concatenate([tree.order for tree in trees]) + self.element_starts[self.owner[self.leaves]]
        self.width = np.bincount(self.parent + 1, minlength=len(parent) + 1)[1:]
        self._children = np.argsort(self.parent, kind="stable")[len(drafts) :]
        self._child_starts = _starts(self.width)
        # A dataset's added vertices follow its tree, prime by prime. Those of half-grids that are left out count too.
        added = [prime.replacement.size - 1 for prime in self.primes]
        self.grid_starts = np.cumsum(sizes)[self.owner[self.prime_rows]] + _starts(added)

    def child(self, rows: np.ndarray, index: np.ndarray) -> np.ndarray:
        return self._children[self._child_starts[rows] + index]

    def labels(self, owners: np.ndarray, codes: np.ndarray) -> np.ndarray:
        return self._labels[self._label_starts[owners] + codes]

    def nodes(self, rows: np.ndarray) -> Table:
        columns = {"place": self.places, "number": self.number, "first": self.first, "last": self.last}
        return {key: column[rows] for key, column in columns.items()} | {"depth": self.depth[rows]}


def _trees(forest: _Forest) -> Iterable[tuple[str, Table]]:
    names = forest.names[forest.order]
    species = _objects(chain.from_iterable(_species(draft.entry.map) for draft in forest.drafts))
    yield "Element", forest.nodes(forest.leaves) | {"name": names, "species": species[forest.order]}

    inner = np.flatnonzero(forest.width)
    modules, starts = forest.nodes(inner), forest.element_starts[forest.owner[inner]]
    first, last = modules["first"], modules["last"]
    modules |= {"size": last - first + 1, "width": forest.width[inner]}
    modules["fingerprint"] = _objects(fingerprints(names.tolist(), first + starts, last + starts))
    is_prime = forest.code[inner] == PRIME
    labels = forest.labels(forest.owner[inner[~is_prime]], forest.code[inner[~is_prime]])
    yield "Complete", {key: column[~is_prime] for key, column in modules.items()} | {"label": labels}
    if rows := [prime.properties for prime in forest.primes]:
        properties = {key: _objects(row[key] for row in rows) for key in rows[0]}
        yield "Prime", {key: column[is_prime] for key, column in modules.items()} | properties

    heads = np.flatnonzero(forest.parent >= 0)
    for kind, below in (("CHILD", heads), ("ARC", heads[forest.code[forest.parent[heads]] != PRIME])):
        yield kind, {"tail": forest.places[forest.parent[below]], "head": forest.places[below]}


def _species(m: SymmetricMap) -> Iterable[str | None]:
    return map(m.species.get, m.element_table) if m.species else [None] * len(m)


def _pairs(forest: _Forest) -> Iterable[tuple[str, Table]]:
    """Each pair that lacks the default label, from left to right in the tree."""
    owners, u, v, codes = _stacked(
        3,
        (
            (owner, block)
            for owner, draft in enumerate(forest.drafts)
            if draft.dataset["pairs_stored"]
            for block in draft.entry.map.codes.pairs(draft.default)
        ),
    )
    places = np.empty(len(forest.order), np.int64)
    places[forest.order] = forest.places[forest.leaves]
    u, v = places[forest.element_starts[owners] + u], places[forest.element_starts[owners] + v]
    yield "PAIR", {"tail": np.minimum(u, v), "head": np.maximum(u, v), "label": forest.labels(owners, codes)}


def _quotients(forest: _Forest) -> Iterable[tuple[str, Table]]:
    quotients = enumerate(prime.quotient for prime in forest.primes)
    primes, u, v, codes = _stacked(3, ((n, block) for n, m in quotients for block in m.codes.pairs(m.commonest_code)))
    rows = forest.prime_rows[primes]
    tails, heads = forest.places[forest.child(rows, u)], forest.places[forest.child(rows, v)]
    yield "QUOTIENT", {"tail": tails, "head": heads, "label": forest.labels(forest.owner[rows], codes)}


def _grids(forest: _Forest) -> Iterable[tuple[str, Table]]:
    """What `PvrGraph.patch` spells out for one prime, for all whose replacement is stored."""
    replacements = [prime.replacement for prime in forest.primes]
    stored = [n for n, prime in enumerate(forest.primes) if prime.properties["grid_stored"]]
    sizes = np.array([replacement.size for replacement in replacements], np.int64)

    primes, low, high, codes = _stacked(3, ((n, replacements[n].vertices()) for n in stored))
    local = concatenated_ranges(np.zeros(len(stored), np.int64), sizes[stored])
    primes, low, high, codes, local = (
        column[local > 0] for column in (primes, low, high, codes, local)
    )  # 0: the prime
    rows, places = forest.prime_rows[primes], forest.grid_starts[primes] + local - 1
    is_half_grid = np.array([isinstance(replacement, HalfGrid) for replacement in replacements], bool)[primes]
    i, j = (low + 1, high) if is_half_grid.all() else np.where(is_half_grid, [low + 1, high], np.array(None))
    nodes = {"place": places, "number": places - forest.roots[forest.owner[rows]], "i": i, "j": j}
    nodes |= {"first": forest.first[forest.child(rows, low)], "last": forest.last[forest.child(rows, high)]}
    yield "Grid", nodes | {"label": forest.labels(forest.owner[rows], codes)}

    primes, tails, heads = _stacked(2, ((n, replacements[n].arcs()) for n in stored))
    rows, before = forest.prime_rows[primes], forest.grid_starts[primes] - 1
    child = heads - sizes[primes]
    heads = np.where(child < 0, before + heads, forest.places[forest.child(rows, np.maximum(child, 0))])
    yield "ARC", {"tail": np.where(tails == 0, forest.places[rows], before + tails), "head": heads}


def _stacked(width: int, blocks: Iterable[tuple[int, Sequence[np.ndarray]]]) -> list[np.ndarray]:
    """Lay numbered blocks of so many columns end to end. Return the number of each line's block, and the columns."""
    numbers, tables = zip((0, np.empty((width, 0), np.int32)), *blocks, strict=True)
    lengths = [len(table[0]) for table in tables]
    return [np.repeat(numbers, lengths), *map(np.concatenate, zip(*tables, strict=True))]


def _starts(sizes: Sequence[int] | np.ndarray) -> np.ndarray:
    return np.cumsum(sizes, dtype=np.int64) - np.asarray(sizes, np.int64)


def _objects(values: Iterable[Any]) -> np.ndarray:
    return np.fromiter(values, object)

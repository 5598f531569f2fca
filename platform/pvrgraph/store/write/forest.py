"""The trees of a batch, laid end to end.

They are worked on as one forest, since NumPy would take longer over the calls for each small map or prime than Neo4j
takes to store it. A *row* is a vertex of that forest. A *place* is a vertex of the pvr graphs laid end to end: its
`number`, plus the vertices of all datasets before its own.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from ...core.maps.checksum import name_sums
from ...core.mdt.tree import LEAF, PRIME
from ...core.median.patches import stacked
from ..contents.graph_columns import Table, objects, starts_of
from .preparation import Draft


class Forest:
    def __init__(self, drafts: Sequence[Draft]) -> None:
        self.drafts, trees = drafts, [draft.tree for draft in drafts]
        self.primes = [prime for draft in drafts for prime in draft.primes]
        self._labels = objects(chain.from_iterable((None, *draft.labels) for draft in drafts))
        self._label_starts = starts_of([len(draft.labels) + 1 for draft in drafts]) + 1
        self.element_starts = starts_of([len(draft.names) for draft in drafts])
        sizes = np.array([len(tree.parent) for tree in trees])

        self.owner = np.repeat(np.arange(len(drafts)), sizes)
        parent, self.code, self.depth, self.first, self.last = (
            np.concatenate([getattr(tree, column) for tree in trees])
            for column in ("parent", "code", "depth", "first", "last")
        )
        self.root_rows = starts_of(sizes)
        root_rows = self.root_rows[self.owner]
        self.number, self.parent = np.arange(len(parent)) - root_rows, np.where(parent < 0, -1, parent + root_rows)
        self.roots = starts_of([draft.dataset["pvr_vertices"] for draft in drafts])
        self.places = self.roots[self.owner] + self.number
        self.leaves, self.prime_rows = np.flatnonzero(self.code == LEAF), np.flatnonzero(self.code == PRIME)
        # The element of each leaf, counted through all maps.
        self.order = np.concatenate([tree.order for tree in trees]) + self.element_starts[self.owner[self.leaves]]
        self.leaf_names = objects(chain.from_iterable(draft.names for draft in drafts))[self.order]
        self.size, self.width = self.last - self.first + 1, np.bincount(self.parent + 1, minlength=len(parent) + 1)[1:]
        self._children = np.argsort(self.parent, kind="stable")[len(drafts) :]
        self._child_starts = starts_of(self.width)
        # A dataset's added vertices follow its tree, prime by prime. Those of half-grids that are left out count too.
        added = [prime.replacement.size - 1 for prime in self.primes]
        self.grid_starts = np.cumsum(sizes)[self.owner[self.prime_rows]] + starts_of(added)

    def child(self, rows: np.ndarray, index: np.ndarray) -> np.ndarray:
        return self._children[self._child_starts[rows] + index]

    def labels(self, owners: np.ndarray, codes: np.ndarray) -> np.ndarray:
        return self._labels[self._label_starts[owners] + codes]

    def nodes(self, rows: np.ndarray) -> Table:
        columns = {"place": self.places, "number": self.number, "first": self.first, "last": self.last}
        return {key: column[rows] for key, column in columns.items()} | {"depth": self.depth[rows]}

    def last_rows(self, rows: np.ndarray) -> np.ndarray:
        """Return the last row of each subtree, which is that of its rightmost leaf."""
        return self.leaves[self.last[rows] + self.element_starts[self.owner[rows]]]

    @cached_property
    def name_sums(self) -> np.ndarray:
        """Row -> the hash of the names below it."""
        starts = self.element_starts[self.owner]
        return name_sums(self.leaf_names.tolist(), self.first + starts, self.last + starts)

    @cached_property
    def quotient_pairs(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The rows of each two children of a prime that lack its commonest label, and the code that they have."""
        quotients = enumerate(prime.quotient for prime in self.primes)
        primes, u, v, codes = stacked(
            3, ((n, pairs) for n, m in quotients for pairs in m.codes.pairs(m.commonest_code))
        )
        rows = self.prime_rows[primes]
        return self.child(rows, u), self.child(rows, v), codes

    @cached_property
    def usual_codes(self) -> np.ndarray:
        """Row -> the code between those of its children that `quotient_pairs` does not list; -1 for a leaf."""
        codes = np.maximum(self.code, -1)
        codes[self.prime_rows] = [prime.quotient.commonest_code for prime in self.primes]
        return codes

"""Families: the connected components of the pairs that do not have the default label."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..display import Displayed
from ..errors import NotFoundError
from ..maps.symmetric_map import SymmetricMap
from .conflicts import conflict_witness, is_conflict
from .map_arguments import AnyMap, tree_of
from .tree import PRIME, DecompositionTree, Module

__all__ = ["Families", "Family", "families"]


def families(m: AnyMap) -> Families:
    """Return the families of a map, largest first. A map with no default label is one family.

    A family is a conflict if no labelling of its uncompared pairs makes it tree-like.

    >>> from pvrgraph import SymmetricMap
    >>> calls = [(*pair, "ortholog") for pair in ("ab", "bc", "cd", "xy")]
    >>> m = SymmetricMap.from_pairs(calls, default="non-ortholog")
    >>> [(family.id, family.elements, family.witness) for family in families(m)]
    [(1, ('a', 'b', 'c', 'd'), ('a', 'b', 'c', 'd')), (2, ('x', 'y'), None)]
    >>> m = m.replace(species={"a": "fly", "b": "man", "c": "fly", "d": "worm"}, uncompared=[("man", "worm")])
    >>> families(m)[0].is_conflict
    False
    """
    return Families(tree_of(m))


class Families(Sequence["Family"]):
    """The families of a map, as a sequence and as arrays. The family with the id N is at the place N - 1.

    Each family is a strong module: a child of the root if that has the default label, and else the root.
    """

    def __init__(self, tree: DecompositionTree) -> None:
        self.tree = tree
        is_split = tree.map.default is not None and tree.code[0] == tree.map.code_of(tree.map.default)
        self._from_left = tree.children_of(0) if is_split else np.zeros(1, np.int64)

    def holding(self, x: Hashable) -> Family:
        """Return the family of the element `x`.

        >>> from pvrgraph.examples import five_point_map
        >>> found = families(five_point_map())
        >>> found.holding("a")
        <Family 1: 5 elements, conflict>
        """
        return Family(self, int(self.ids_at(self.tree.position[self.tree.map.index(x)])))

    def numbered(self, id: int) -> Family:
        """Return the family with this id.

        >>> from pvrgraph.examples import five_point_map
        >>> found = families(five_point_map())
        >>> found.numbered(1).witness
        ('a', 'b', 'c')
        """
        if not isinstance(id, int | np.integer) or not 1 <= id <= len(self):
            raise NotFoundError(f"the families are 1 to {len(self):,}, not {id!r}")
        return Family(self, int(id))

    def ids_at(self, positions: Any) -> np.ndarray:
        """Return the id of the family that holds the leaf at each of these positions.

        >>> from pvrgraph.examples import five_point_map
        >>> found = families(five_point_map())
        >>> found.ids_at([0, 4]).tolist()
        [1, 1]
        """
        return self._ids_from_left[np.searchsorted(self.tree.first[self._from_left], positions, side="right") - 1]

    @cached_property
    def vertices(self) -> np.ndarray:
        """Place -> the family's vertex in the tree. Ties in size go by the smallest element, as siblings do."""
        return self._from_left[self._by_size]

    @cached_property
    def conflict_primes(self) -> np.ndarray:
        """The vertices of the primes that are conflicts, in preorder."""
        primes = np.flatnonzero(self.tree.code == PRIME)
        if not self.tree.map.uncompared:
            return primes
        return primes[np.array([is_conflict(Module(self.tree, prime)) for prime in primes.tolist()], bool)]

    @cached_property
    def conflicts(self) -> dict[int, int]:
        """The id of each family that is a conflict, in order, with the vertex of its first prime that is one."""
        if not len(self.conflict_primes):
            return {}
        if len(self) == 1:
            return {1: int(self.conflict_primes[0])}
        ids, firsts = np.unique(self.ids_at(self.tree.first[self.conflict_primes]), return_index=True)
        return dict(zip(ids.tolist(), self.conflict_primes[firsts].tolist(), strict=True))

    def __len__(self) -> int:
        return len(self._from_left)

    def __getitem__(self, place: Any) -> Any:
        ids = range(1, len(self) + 1)[place]
        return Family(self, ids) if isinstance(ids, int) else [Family(self, id) for id in ids]

    def __iter__(self) -> Iterator[Family]:
        return (Family(self, id) for id in range(1, len(self) + 1))

    def __eq__(self, other: object) -> bool:
        return self.tree == other.tree and len(self) == len(other) if isinstance(other, Families) else NotImplemented

    def __hash__(self) -> int:
        return len(self)

    def __repr__(self) -> str:
        return f"<Families: {len(self):,}, conflicts: {len(self.conflicts):,}>"

    @cached_property
    def _by_size(self) -> np.ndarray:
        return np.argsort(self.tree.first[self._from_left] - self.tree.last[self._from_left], kind="stable")

    @cached_property
    def _ids_from_left(self) -> np.ndarray:
        return np.argsort(self._by_size) + 1


@dataclass(frozen=True, repr=False)
class Family(Displayed):
    """One family of a map. Ids count from 1, largest family first."""

    families: Families
    id: int

    @property
    def module(self) -> Module:
        """The family's vertex in the decomposition tree."""
        return Module(self.families.tree, int(self.families.vertices[self.id - 1]))

    @cached_property
    def indices(self) -> np.ndarray:
        """The places of `elements` in the whole map."""
        tree, module = self.families.tree, self.module
        indices = tree.order[module.first : module.last + 1]
        return indices[np.argsort(tree.map.ranks[indices])]

    @property
    def elements(self) -> tuple[Hashable, ...]:
        """The genes, sorted."""
        return tuple(map(self.families.tree.map.element_table.__getitem__, self.indices.tolist()))

    @property
    def is_conflict(self) -> bool:
        """Whether no labelling of its uncompared pairs makes it tree-like."""
        return self.id in self.families.conflicts

    @cached_property
    def witness(self) -> tuple[Hashable, ...] | None:
        """A minimal set of genes that shows the conflict by compared pairs alone, or None if there is no conflict."""
        prime = self.families.conflicts.get(self.id)
        return None if prime is None else conflict_witness(Module(self.families.tree, prime))

    @cached_property
    def map(self) -> SymmetricMap:
        """The map on its genes, with their species and scores."""
        whole = self.families.tree.map
        return whole.take(self.indices).replace(name=whole.name and f"{whole.name}/{self.id}")

    def __len__(self) -> int:
        return self.module.size

    def __repr__(self) -> str:
        return f"<Family {self.id}: {len(self):,} elements{', conflict' if self.is_conflict else ''}>"

"""Conflicts: sets of elements that no labelling of their uncompared pairs makes tree-like.

A set can be made tree-like exactly if it has one element, or some label c splits it and each part can. The label c
splits a set if the compared pairs with other labels leave it disconnected. Which such label is taken does not matter,
since every subset of a set that can be made tree-like can be made so too.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import combinations

import numpy as np

from ..maps.symmetric_map import SymmetricMap
from .tree import Module
from .witness import find_witness, witness_indices

__all__ = ["ComparedPairs", "conflict_witness", "is_conflict"]


def is_conflict(prime: Module) -> bool:
    """Return whether a prime's children clash by compared pairs alone, whatever its uncompared pairs are."""
    return not prime.tree.map.uncompared or _clashing(prime) is not None


def conflict_witness(prime: Module) -> tuple[Hashable, ...] | None:
    """Return a minimal set of a prime's elements that is a conflict, or None if the prime is none.

    Where the prime's own witness has only compared pairs, it is that one. A path of four comes in its order.
    """
    m, own = prime.tree.map, witness_indices(prime)
    if _all_compared(m, own):
        return tuple([m.element_table[index] for index in own])
    found = _clashing(prime)
    if found is None:
        return None
    part = m.take(sorted(found, key=m.ranks.__getitem__))
    needed = ComparedPairs(part).minimal(list(range(len(part))))
    return find_witness(part.take(needed)) if _all_compared(part, needed) else part.take(needed).elements


def _clashing(prime: Module) -> list[int] | None:
    """Return the indices of elements, from several children of the prime, that no label splits."""
    tree, m = prime.tree, prime.tree.map
    witness = witness_indices(prime)
    if _all_compared(m, witness):
        return witness
    indices = tree.order[prime.first : prime.last + 1]
    for stuck in ComparedPairs(m.take(indices)).stuck_sets(set(range(prime.size))):
        if prime.child_holding(prime.first + min(stuck)) != prime.child_holding(prime.first + max(stuck)):
            return indices[list(stuck)].tolist()
    return None


def _all_compared(m: SymmetricMap, indices: list[int]) -> bool:
    return not m.uncompared or not m.is_uncompared(*np.array(list(combinations(indices, 2))).T).any()


class ComparedPairs:
    """The compared pairs of a map: those off one common code are listed, and the rest follow from the species."""

    def __init__(self, m: SymmetricMap) -> None:
        self.common = m.commonest_code
        self.species: list[int] = m.species_codes.of_element.tolist()
        self.uncompared = m.uncompared_species
        self.listed: list[dict[int, int]] = [{} for _ in range(len(m))]  # element -> partner -> code
        for u, v, codes in m.codes.pairs(self.common):
            known = ~m.is_uncompared(u, v)
            for x, y, code in zip(u[known].tolist(), v[known].tolist(), codes[known].tolist(), strict=True):
                self.listed[x][y] = self.listed[y][x] = code

    def stuck_sets(self, members: set[int]) -> Iterator[set[int]]:
        """Split `members` as far as it goes, and yield the largest sets of three or more that no label splits."""
        waiting = [members]
        while waiting:
            members = waiting.pop()
            if len(members) > 2:
                parts = next((parts for parts in self._splits(members) if len(parts) > 1), None)
                if parts:
                    waiting += parts
                else:
                    yield members

    def minimal(self, stuck: list[int]) -> list[int]:
        """Return a subset of a stuck set that is a conflict, and is none without any one of its elements."""
        needed: set[int] = set()
        step = len(stuck) // 2  # so many are left out at a time; it falls to 1 before an element counts as needed
        while open_ := [x for x in stuck if x not in needed]:
            for start in range(0, len(open_), step):
                left_out = open_[start : start + step]
                if smaller := min(self.stuck_sets(set(stuck).difference(left_out)), key=min, default=None):
                    stuck = sorted(smaller)
                    step = min(step, len(stuck) // 2)
                    break
                if step == 1:
                    needed.update(left_out)
            else:
                step = max(1, step // 2)
        return stuck

    def _splits(self, members: set[int]) -> Iterator[list[set[int]]]:
        """Yield the parts that each label leaves."""
        yield self.parts(members, self.common)
        codes = {code for x in members for y, code in self.listed[x].items() if y in members}
        yield from (self.parts(members, code) for code in codes)

    def parts(self, members: set[int], code: int) -> list[set[int]]:
        """Return the components of the compared pairs whose code is not `code`."""
        unseen: dict[int, set[int]] = defaultdict(set)  # by species
        for x in members:
            unseen[self.species[x]].add(x)
        parts = []
        for start in members:
            if start in unseen.get(self.species[start], ()):
                unseen[self.species[start]].remove(start)
                part = [start]
                for x in part:
                    part += self._take_linked(x, code, unseen)
                parts.append(set(part))
        return parts

    def _take_linked(self, x: int, code: int, unseen: dict[int, set[int]]) -> list[int]:
        """Take out of `unseen` all that have a compared pair with `x` whose code is not `code`."""
        row = self.listed[x]
        if code == self.common:
            linked = [y for y in row if y in unseen.get(self.species[y], ())]
        else:  # each element looked at is either taken or one of the listed partners, so nothing here costs n²
            present = np.fromiter(unseen, np.int64, len(unseen))
            compared = present[~self.uncompared[self.species[x], present]].tolist()
            linked = [y for species in compared for y in unseen[species] if row.get(y) != code]
        for y in linked:
            unseen[self.species[y]].remove(y)
            if not unseen[self.species[y]]:
                del unseen[self.species[y]]
        return linked

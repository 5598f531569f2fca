"""Finds the module that a picture shows, and the conflict in it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from numbers import Integral
from typing import NamedTuple

import numpy as np

from ...core.checks import described
from ...core.errors import MapError
from ...core.maps.calls import ORTHOLOG
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.conflicts import conflict_witness, is_conflict
from ...core.mdt.families import Families, Family
from ...core.mdt.tree import PRIME, Module
from ...core.messages import Message, Option


class Run(NamedTuple):
    """What the map of one family does not say about the run that it is from."""

    name: str | None
    family: int  # its id there
    species: Sequence[str] = ()  # all of the run's, sorted, so that each has one colour in all families


def family_named(families: Families, family: Hashable) -> Family:
    """Return the family with this id, or else that of this element."""
    if isinstance(family, bool | float) or not isinstance(family, Hashable):
        raise MapError(Message(Option("family"), f" takes a family's id or one of its genes, not {described(family)}"))
    return families.numbered(int(family)) if isinstance(family, Integral) else families.holding(family)


def require_members(family: Family, elements: Sequence[Hashable]) -> None:
    for x in elements:
        if (own := family.families.holding(x).id) != family.id:
            raise in_another_family(x, own, family.id)


def in_another_family(x: Hashable, own: int, chosen: int) -> MapError:
    advice = Message("Leave out ", Option("family"), " to draw across families.")
    return MapError(Message(f"{x!r} is in family {own}, not in family {chosen}. ", advice))


def holds_genes(m: SymmetricMap) -> bool:
    return bool(m.species) or ORTHOLOG in m.label_table


def primes_in(top: Module) -> list[Module]:
    """Return the primes in a module, root first."""
    tree = top.tree
    found = top.vertex + np.flatnonzero(tree.code[top.vertex : tree.leaves[top.last]] == PRIME)
    return [Module(tree, vertex) for vertex in found.tolist()]


def conflict_above(leaf: Module) -> Module | None:
    """Return the highest conflict that has this element in its witness, or else the lowest one that holds it."""
    x = leaf.elements[0]
    conflicts = [module for module in leaf.tree.root_path(x) if module.is_prime and is_conflict(module)]
    witnessed = (prime for prime in conflicts if x in (conflict_witness(prime) or ()))
    return next(witnessed, conflicts[-1] if conflicts else None)


def is_within(inner: Module, outer: Module) -> bool:
    return outer.first <= inner.first and inner.last <= outer.last

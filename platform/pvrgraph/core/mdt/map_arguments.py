"""Turns what a caller passes into the map or tree that a function needs, or says what is wrong with it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TypeAlias

from ..checks import require_collection
from ..maps.symmetric_map import SymmetricMap, not_a_map
from .decomposition import decompose
from .tree import DecompositionTree

AnyMap: TypeAlias = SymmetricMap | DecompositionTree


def map_of(m: AnyMap) -> SymmetricMap:
    if not isinstance(m, AnyMap):
        raise not_a_map(m)
    return m.map if isinstance(m, DecompositionTree) else m


def tree_of(m: AnyMap) -> DecompositionTree:
    return m if isinstance(m, DecompositionTree) else decompose(m)


def indices_of(m: SymmetricMap, elements: Iterable[Hashable]) -> list[int]:
    return [m.index(x) for x in require_collection(elements, "elements")]

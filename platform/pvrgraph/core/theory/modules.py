"""Modules, quotients and discriminating trees. Each function takes a map, or its tree to save decomposing it."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

import numpy as np

from ..checks import require_collection
from ..errors import MapError
from ..maps.symmetric_map import SymmetricMap
from ..mdt.map_arguments import AnyMap, indices_of, tree_of
from ..mdt.witness import find_witness
from ..median.constructions import pvr_graph
from ..median.pvr_graph import PvrGraph

__all__ = ["discriminating_tree", "is_module", "is_strong_module", "maximal_strong_partition", "quotient_map"]


def is_module(m: AnyMap, elements: Iterable[Hashable]) -> bool:
    """Return whether each element outside sees all of `elements` under one label. O(n), given the tree.

    The modules are the empty set, the strong modules, and the unions of children of a complete one.

    >>> path = SymmetricMap.from_pairs([("a", "b", "edge"), ("b", "c", "edge")], default="non-edge")
    >>> is_module(path, {"a", "c"}), is_module(path, {"a", "b"})
    (True, False)
    """
    tree = tree_of(m)
    members = _distinct(tree.map, elements)
    if not members:
        return True
    above = tree.smallest_module(*members)
    if above.is_prime or above.is_leaf:
        return above.size == len(members)
    children = tree.children_of(above.vertex)
    met = children[sorted({above.child_holding(tree.leaf(x).first) for x in members})]
    return int(np.sum(tree.last[met] - tree.first[met] + 1)) == len(members)


def is_strong_module(m: AnyMap, elements: Iterable[Hashable]) -> bool:
    """Return whether `elements` are a module that is not empty and overlaps no other. O(n), given the tree.

    >>> triangle = SymmetricMap.from_pairs([], default="edge", elements="abc")
    >>> is_module(triangle, {"a", "b"}), is_strong_module(triangle, {"a", "b"})
    (True, False)
    """
    tree = tree_of(m)
    members = _distinct(tree.map, elements)
    return bool(members) and tree.smallest_module(*members).size == len(members)


def maximal_strong_partition(m: AnyMap) -> list[frozenset[Hashable]]:
    """Return the maximal strong modules other than the whole set; for one element, itself. O(n), given the tree.

    >>> from pvrgraph.examples import five_point_map
    >>> [sorted(module) for module in maximal_strong_partition(five_point_map())]
    [['a'], ['b'], ['c', 'd', 'e']]
    """
    root = tree_of(m).root
    return [frozenset(module.elements) for module in root.children or [root]]


def quotient_map(m: AnyMap, partition: Iterable[Iterable[Hashable]] | None = None) -> SymmetricMap:
    """Return the map between the k modules of a partition, by default the maximal strong one.

    Its elements are the modules, as frozensets. Given the tree, the cost is O(n + k²) for the default partition.

    >>> from pvrgraph.examples import five_point_map
    >>> quotient_map(five_point_map()).label(frozenset("a"), frozenset("cde"))
    'purple'
    """
    tree = tree_of(m)
    if partition is None:
        return _between_modules(tree.root.quotient, maximal_strong_partition(tree))
    parts = [_distinct(tree.map, part) for part in require_collection(partition, "modules")]
    if not all(parts) or not sum(map(len, parts)) == len(set().union(*parts)) == len(tree.map):
        raise MapError("a partition must hold each element once, and have no empty part")
    for part in parts:
        if not is_module(tree, part):
            raise MapError(f"the part of the partition that holds {part[0]!r} is not a module")
    quotient = tree.map.take(np.array([tree.map.index(part[0]) for part in parts]))
    return _between_modules(quotient, map(frozenset, parts))


def discriminating_tree(m: AnyMap) -> PvrGraph:
    """Return the one tree that explains a symbolic ultrametric with different labels on adjacent vertices, in O(n²).

    It is the labelled MDT. `map_of_tree` is the inverse. Any other map raises `MapError`, with a witness.

    >>> path = SymmetricMap.from_pairs([("a", "b", "edge"), ("b", "c", "edge")], default="non-edge")
    >>> [vertex.label or vertex.element for vertex in discriminating_tree(path).vertices()]
    ['edge', 'non-edge', 'a', 'c', 'b']
    """
    tree = tree_of(m)
    if witness := find_witness(tree):
        raise MapError(f"the map is not a symbolic ultrametric: no tree explains {', '.join(map(repr, witness))}")
    return pvr_graph(tree)


def _between_modules(quotient: SymmetricMap, modules: Iterable[frozenset[Hashable]]) -> SymmetricMap:
    return quotient.replace(element_table=modules, species=None, scores=None)


def _distinct(m: SymmetricMap, elements: Iterable[Hashable]) -> list[Hashable]:
    return [m.element_table[index] for index in sorted(set(indices_of(m, elements)))]

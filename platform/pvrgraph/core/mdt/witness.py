"""Whether a map is tree-like, and the three or four elements that show it when it is not."""

from __future__ import annotations

from collections.abc import Hashable

from ..errors import MapError
from ..maps.names import sort_key, text_of
from .map_arguments import AnyMap, tree_of
from .tree import PRIME, Module

__all__ = ["find_witness", "is_symbolic_ultrametric", "prime_witness"]


def is_symbolic_ultrametric(m: AnyMap) -> bool:
    """Return whether a labelled tree explains the map, which is when its MDT has no prime.

    For a graph, that is whether it is a cograph.

    >>> from pvrgraph import SymmetricMap
    >>> is_symbolic_ultrametric(SymmetricMap.from_pairs([("a", "b", "edge"), ("b", "c", "edge")], default="non-edge"))
    True
    """
    return PRIME not in tree_of(m).code


def find_witness(m: AnyMap) -> tuple[Hashable, ...] | None:
    """Return elements that no labelled tree explains, or None if the map is a symbolic ultrametric.

    They are a triangle with three labels, or four elements on which one label forms a path and a second label fills
    the rest. A path comes in its order.

    >>> from pvrgraph import SymmetricMap
    >>> find_witness(SymmetricMap.from_pairs([(*pair, "edge") for pair in ("ca", "ad", "db")], default="non-edge"))
    ('b', 'd', 'a', 'c')
    """
    prime = next(tree_of(m).primes(), None)
    return None if prime is None else prime_witness(prime)


def prime_witness(module: Module) -> tuple[Hashable, ...]:
    """Return a witness among the first elements of a prime's children. Equal maps give the same one.

    The first call for a tree searches all its primes, in time near linear in the size of the map.
    """
    return tuple([module.tree.map.element_table[index] for index in witness_indices(module)])


def witness_indices(module: Module) -> list[int]:
    """Return `prime_witness` as indices of elements."""
    if not module.is_prime:
        raise MapError("only a prime module has a witness")
    m = module.tree.map
    a, b, c, d, along, across = module.tree._witnesses[module.vertex].tolist()
    if a < 0:
        raise MapError("this vertex is only treated as a prime; ask the tree that `decompose` returns for a witness")
    if d < 0:
        return sorted((a, b, c), key=m.ranks.__getitem__)
    if _path_preference(m.label_table[across]) < _path_preference(m.label_table[along]):
        a, b, c, d = c, a, d, b  # the other three pairs form a path too
    return [a, b, c, d] if m.ranks[a] < m.ranks[d] else [d, c, b, a]


def _path_preference(label: Hashable) -> tuple[object, ...]:
    """Put labels that mean absence last, so that the path in a graph runs along its edges."""
    text = text_of(label)
    return text.startswith("non-") or text in ("0", "0.0", "False"), sort_key(label)

"""Whether a map is tree-like, and the three or four elements that show it when it is not."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import combinations, permutations
from weakref import WeakKeyDictionary

import numpy as np

from .decomposition import decompose
from .errors import MapError
from .maps import SymmetricMap
from .names import sort_key, text_of
from .tree import PRIME, DecompositionTree, Module

__all__ = ["find_witness", "is_symbolic_ultrametric", "prime_witness"]

_suspects_of: WeakKeyDictionary[DecompositionTree, np.ndarray] = WeakKeyDictionary()


def is_symbolic_ultrametric(m: SymmetricMap | DecompositionTree) -> bool:
    """Return whether a labelled tree explains the map, which is when its MDT has no prime.

    For a graph, that is whether it is a cograph.

    >>> is_symbolic_ultrametric(SymmetricMap.from_pairs([("a", "b", "edge"), ("b", "c", "edge")], default="non-edge"))
    True
    """
    return PRIME not in _tree_of(m).code


def find_witness(m: SymmetricMap | DecompositionTree) -> tuple[Hashable, ...] | None:
    """Return elements that no labelled tree explains, or None if the map is a symbolic ultrametric.

    They are a triangle with three labels, or four elements on which one label forms a path and a second label fills
    the rest. A path comes in its order.

    >>> find_witness(SymmetricMap.from_pairs([(*pair, "edge") for pair in ("ca", "ad", "db")], default="non-edge"))
    ('b', 'd', 'a', 'c')
    """
    prime = next(_tree_of(m).primes(), None)
    return None if prime is None else prime_witness(prime)


def prime_witness(module: Module) -> tuple[Hashable, ...]:
    """Return a witness among the first elements of a prime's children. Equal maps give the same one.

    The first call for a tree searches all its primes, in time near linear in the size of the map.
    """
    if not module.is_prime:
        raise MapError("only a prime module has a witness")
    m = module.tree.map
    suspects = [x for x in _suspects(module.tree)[4 * module.vertex : 4 * module.vertex + 4].tolist() if x >= 0]
    suspects.sort(key=m.ranks.__getitem__)
    if len(suspects) == 4:
        suspects = [suspects[place] for place in _witness_among_four(m, np.array(suspects))]
    return tuple(m.element_table[x] for x in suspects)


def _witness_among_four(m: SymmetricMap, four: np.ndarray) -> tuple[int, ...]:
    code = m.codes.restrict(four).matrix().tolist()
    for a, b, c in combinations(range(4), 3):
        if code[a][b] != code[b][c] != code[a][c] != code[a][b]:
            return a, b, c
    # Each of the two labels forms a path.
    label = min({code[0][1], code[0][2], code[0][3]}, key=lambda code: _path_preference(m.label_table[code]))
    return next(
        (a, b, c, d) for a, b, c, d in permutations(range(4)) if code[a][b] == code[b][c] == code[c][d] == label
    )


def _path_preference(label: Hashable) -> tuple[object, ...]:
    """Put labels that mean absence last, so that the path in a graph runs along its edges."""
    text = text_of(label)
    return text.startswith("non-") or text in ("0", "0.0", "False"), sort_key(label)


def _tree_of(m: SymmetricMap | DecompositionTree) -> DecompositionTree:
    return m if isinstance(m, DecompositionTree) else decompose(m)


def _suspects(tree: DecompositionTree) -> np.ndarray:
    from .kernels.labels import fields_of
    from .kernels.obstruction import suspects

    if tree not in _suspects_of:
        _suspects_of[tree] = suspects(*fields_of(tree.map.codes), tree.parent, tree.code, tree.first, tree.order)
    return _suspects_of[tree]

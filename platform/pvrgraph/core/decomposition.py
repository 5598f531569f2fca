"""The modular decomposition of a symmetric map."""

from __future__ import annotations

from .maps import SymmetricMap
from .tree import DecompositionTree

__all__ = ["decompose"]


def decompose(m: SymmetricMap) -> DecompositionTree:
    """Return the modular decomposition tree (MDT): the strong modules of `m`, nested by inclusion.

    A module is a set that each outside element sees under one label; a strong one overlaps no other. The time is
    O(n²) for a matrix, and near O(n + m log n) for a map that lists m pairs and gives a default to the rest.

    >>> m = SymmetricMap.from_pairs([("a", "b", "edge"), ("b", "c", "edge")], default="non-edge")
    >>> [(module.label, module.elements) for module in decompose(m).modules()]
    [('edge', ('a', 'c', 'b')), ('non-edge', ('a', 'c'))]
    """
    from .kernels.labels import fields_of
    from .kernels.mdt import decomposition_tree

    rows = decomposition_tree(*fields_of(m.codes), len(m.label_table), m.ranks).reshape(6, -1)
    return DecompositionTree(m, rows[0], rows[1], rows[2], rows[3], rows[4], rows[5, : len(m)])

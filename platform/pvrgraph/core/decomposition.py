"""The modular decomposition of a symmetric map."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache

import numpy as np

from .codes import Codes
from .maps import SymmetricMap
from .names import ranks_of
from .tree import DecompositionTree

__all__ = ["decompose"]

# The tiny maps of a collection are mostly numbered alike, and ranking each anew would take as long as the kernel.
_TINY = 64
_shared_ranks = lru_cache(ranks_of)


def decompose(m: SymmetricMap) -> DecompositionTree:
    """Return the modular decomposition tree (MDT): the strong modules of `m`, nested by inclusion.

    A module is a set that each outside element sees under one label; a strong one overlaps no other. The time is
    O(n²) for a matrix, and near O(n + m log n) for a map that lists m pairs and gives a default to the rest.

    >>> m = SymmetricMap.from_pairs([("a", "b", "edge"), ("b", "c", "edge")], default="non-edge")
    >>> [(module.label, module.elements) for module in decompose(m).modules()]
    [('edge', ('a', 'c', 'b')), ('non-edge', ('a', 'c'))]
    """
    elements = m.element_table
    ranks = _shared_ranks(elements) if isinstance(elements, range) and len(elements) <= _TINY else m.ranks
    return DecompositionTree(m, *_kernel()(m.codes, len(m.label_table), ranks))


@cache
def _kernel() -> Callable[[Codes, int, np.ndarray], tuple[np.ndarray, ...]]:
    """Import Numba only when there is work for it, and pay for the import statement once."""
    from .kernels.mdt import tree_arrays

    return tree_arrays

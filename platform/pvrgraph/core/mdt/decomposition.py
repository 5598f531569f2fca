"""The modular decomposition of a symmetric map."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np

from ..codes import Codes
from ..errors import LimitError
from ..maps.symmetric_map import SymmetricMap, not_a_map
from .tree import DecompositionTree

__all__ = ["decompose"]

# The tiny maps of a collection are mostly numbered alike, and ranking each anew would take as long as the kernel.
_TINY = 64
_COUNTING = [np.arange(size, dtype=np.int32) for size in range(_TINY + 1)]


def decompose(m: SymmetricMap) -> DecompositionTree:
    """Return the modular decomposition tree (MDT): the strong modules of `m`, nested by inclusion.

    A module is a set that each outside element sees under one label; a strong one overlaps no other. The time is
    O(n²) for a matrix, and near O(n + m log n) for a map that lists m pairs and gives a default to the rest.

    >>> m = SymmetricMap.from_pairs([("a", "b", "edge"), ("b", "c", "edge")], default="non-edge")
    >>> [(module.label, module.elements) for module in decompose(m).modules()]
    [('edge', ('a', 'c', 'b')), ('non-edge', ('a', 'c'))]
    """
    if not isinstance(m, SymmetricMap):
        raise not_a_map(m)
    numbers = getattr(m.element_table, "numbers", m.element_table)
    counts_up = type(numbers) is range and 0 <= numbers.start < numbers.stop <= _TINY
    try:
        table, vertex_count = _kernel()(m.codes, len(m.label_table), _COUNTING[len(numbers)] if counts_up else m.ranks)
    except MemoryError:
        raise LimitError(f"there is not enough memory to decompose {len(m):,} elements") from None
    return DecompositionTree(m, table, vertex_count)


@cache
def _kernel() -> Callable[[Codes, int, np.ndarray], tuple[np.ndarray, int]]:
    """Import Numba only when there is work for it, and pay for the import statement once."""
    from ..kernels.mdt.module_loop import tree_table

    return tree_table

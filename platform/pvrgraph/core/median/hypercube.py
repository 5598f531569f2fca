"""The paper's extended hypercube, as a prime's replacement."""

from __future__ import annotations

import numpy as np

from ..errors import LimitError
from ..maps.symmetric_map import SymmetricMap
from .explicit import ExplicitReplacement
from .replacement import UNLABELLED

MAX_HYPERCUBE_WIDTH = 16


def hypercube_replacement(quotient: SymmetricMap) -> ExplicitReplacement:
    """Return the extended hypercube with 2^k inner vertices that explains a map on k elements.

    A vertex is a set of children, and the root is the set of all. Child `a` hangs from {a}, and {a, b} is the median
    of the root, `a` and `b`. A set has the number whose bits are the children that it lacks.
    """
    width = len(quotient)
    if width > MAX_HYPERCUBE_WIDTH:
        raise LimitError(
            f"a hypercube on {width:,} leaves has 2^{width} vertices, and the limit is {MAX_HYPERCUBE_WIDTH} leaves; "
            "use a half-grid or a compact graph"
        )
    size, bit = 1 << width, 1 << np.arange(width)
    tails, dropped = np.nonzero(np.arange(size)[:, None] & bit == 0)
    holders = (size - 1) ^ bit
    a, b = np.triu_indices(width, 1)
    codes = np.full(size, UNLABELLED)
    codes[holders[a] & holders[b]] = quotient.codes.lookup(a, b)
    heads = np.concatenate([tails | bit[dropped], size + np.arange(width)])
    return ExplicitReplacement(width, np.concatenate([tails, holders]), heads, codes, "hypercube")

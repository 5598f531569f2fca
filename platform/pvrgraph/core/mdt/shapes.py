"""The shape of a prime: a name for its quotient that ignores what the children are called."""

from __future__ import annotations

import hashlib
import json
from functools import cache

import numpy as np

from ..maps.names import distinct_texts
from ..maps.symmetric_map import SymmetricMap

MAX_SHAPE_WIDTH = 64


def shape_of(quotient: SymmetricMap) -> str | None:
    """Return a text that two maps share exactly when they are isomorphic with labels kept; None past the limit.

    It is 128 bits of the SHA-256 of a canonical form, and stays the same from release to release. Labels count by
    their text.

    >>> path = SymmetricMap.from_pairs([(1, 2, "edge"), (2, 3, "edge"), (3, 4, "edge")], default="non-edge")
    >>> shape_of(path) == shape_of(path.restrict([3, 1, 4, 2]))
    True
    """
    from ..kernels.mdt.canonical import canonical_order  # imports Numba

    width = len(quotient)
    if width > MAX_SHAPE_WIDTH:
        return None
    codes = quotient.used_codes
    texts = distinct_texts([quotient.label_table[code] for code in codes], "labels")
    colour_keys, label_keys = _keys()
    weight_of = np.zeros(max(1, len(quotient.label_table)), np.int64)
    weight_of[codes] = label_keys[: len(codes)]
    weights = weight_of.take(quotient.codes.matrix())
    weights.flat[:: width + 1] = 0
    order = canonical_order(weights, colour_keys)
    form = weights.take(order, 0).take(order, 1).astype("<u4").tobytes()
    return hashlib.sha256(json.dumps(texts).encode() + form).hexdigest()[:32]


@cache
def _keys() -> tuple[np.ndarray, np.ndarray]:
    """Return fixed, distinct numbers below 2**25 that look random: one for each colour, and one for each label."""
    stream = np.frombuffer(hashlib.shake_128(b"pvrgraph shapes").digest(4 * MAX_SHAPE_WIDTH**2), "<u4") >> 7
    keys = np.array(list(dict.fromkeys(stream.tolist())), np.int64)
    return keys[:MAX_SHAPE_WIDTH], keys[MAX_SHAPE_WIDTH:]

"""The values by which Python's libraries say that there is none."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np


def is_missing(value: object) -> bool:
    """Return whether `value` is None, NaN, NaT, a masked cell or pandas' NA.

    >>> [is_missing(value) for value in (None, float("nan"), np.ma.masked, "NA", 0)]
    [True, True, True, False, False]
    """
    if value is None or value is np.ma.masked:
        return True
    try:
        return isinstance(value, Hashable) and bool(value != value)
    except TypeError:  # pandas' NA has no truth value
        return True

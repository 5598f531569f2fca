"""The costs of a repair as whole numbers, so that no optimum hangs on rounding."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

MIN_COST, MAX_COST = 0.001, 1_000
MAX_EFFORT = 1_000
_FINEST = 1_000  # a cost is taken as the nearest fraction with at most this denominator


class Prices(NamedTuple):
    """Whole numbers in the proportion of the costs. `change` stands for the cost 1.

    >>> Prices.of(1 / 3, 1.5)
    Prices(change=6, add=2, event=9)
    """

    change: int
    add: int
    event: int

    @classmethod
    def of(cls, add_cost: float, event_cost: float) -> Prices:
        add, event = (Fraction(cost).limit_denominator(_FINEST) for cost in (add_cost, event_cost))
        unit = math.lcm(add.denominator, event.denominator)
        return cls(unit, int(add * unit), int(event * unit))

"""The settings of a repair, checked, and its costs as whole numbers, so that no optimum hangs on rounding."""

from __future__ import annotations

import math
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple

from ..core.errors import LimitError, MapError
from ..core.messages import Message, Option

MIN_COST, MAX_COST = 0.001, 1_000
MAX_EFFORT = 1_000
_FINEST = 1_000  # a cost is taken as the nearest fraction with at most this denominator


class Prices(NamedTuple):
    """Whole numbers in the proportion of the costs. `change` stands for the cost 1."""

    change: int
    add: int
    event: int

    @classmethod
    def of(cls, add_cost: float, event_cost: float) -> Prices:
        add, event = (Fraction(cost).limit_denominator(_FINEST) for cost in (add_cost, event_cost))
        unit = math.lcm(add.denominator, event.denominator)
        return cls(unit, int(add * unit), int(event * unit))


def check_settings(add_cost: Any, event_cost: Any, effort: Any, seed: Any) -> None:
    """Raise a `PvrError` that names the first setting that is no number, or an absurd one."""
    if add_cost is not None:
        _check_number("add_cost", add_cost, MIN_COST, MAX_COST, "at no cost, every family would be filled with pairs")
    _check_number("event_cost", event_cost, 0, MAX_COST, "a duplication or a loss cannot pay")
    if 0 < event_cost < MIN_COST:
        raise MapError(Message(Option("event_cost", event_cost), f" is too small to count: give 0, or {MIN_COST} or more"))
    _check_number("effort", effort, 0, MAX_EFFORT, "it multiplies the steps of the search")
    if isinstance(seed, bool) or not isinstance(seed, Integral) or int(seed) < 0:
        raise MapError(Message(Option("seed", seed), " must be a whole number, 0 or more"))


def _check_number(name: str, value: Any, least: float, most: float, why_not_less: str) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or value != value:
        raise MapError(Message(Option(name, value), f" must be a number from {least:,} to {most:,}"))
    if value < least:
        raise MapError(Message(Option(name, value), f" must be at least {least}: {why_not_less}"))
    if most < value:
        raise LimitError(Message(Option(name, value), f" is past the limit of {most:,}"))

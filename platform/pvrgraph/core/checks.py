"""The checks on plain arguments that all public functions share. Each raises a `PvrError` that names the argument."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from .errors import InputError, MapError
from .messages import Message, Option


def described(value: object) -> str:
    """Return a short value as it is written, and any other by its type.

    >>> described(5), described(list(range(100))), described(object())
    ('5', 'a list', 'an object')
    """
    if value is None or (isinstance(value, str | bytes | Real | tuple) and len(repr(value)) <= 60):
        return repr(value)
    kind = type(value).__name__
    return f"{'an' if kind[0].lower() in 'aeiou' else 'a'} {kind}"


def require_whole(value: Any, name: str, low: int, high: float = math.inf) -> int:
    """Return `value` if it is a whole number from `low` to `high`."""
    is_whole = type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool))
    if not is_whole or not low <= int(value) <= high:
        raise MapError(Message(Option(name), f" takes a whole number {_span(low, high)}, not {described(value)}"))
    return int(value)


def require_number(value: Any, name: str, low: float, high: float = math.inf) -> float:
    """Return `value` if it is a finite number from `low` to `high`."""
    is_number: bool = isinstance(value, Real) and not isinstance(value, bool)
    if not is_number or not low <= value <= min(high, 1e308):
        raise MapError(Message(Option(name), f" takes a number {_span(low, high)}, not {described(value)}"))
    return float(value)


def require_text(value: Any, name: str) -> str | None:
    """Return `value` as text if it is a string, a number or a path. None stays None."""
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, Real | os.PathLike):
        raise MapError(Message(Option(name), f" takes a string, not {described(value)}"))
    return str(value)


def require_flag(value: Any, name: str) -> bool:
    """Return `value` if it is True or False. None is False."""
    if value is not None and not is_flag(value):
        raise MapError(Message(Option(name), f" takes True or False, not {described(value)}"))
    return bool(value)


def require_path(value: Any) -> Path:
    """Return `value` as a path, if it is a string or a path."""
    if not isinstance(value, str | os.PathLike) or "\0" in os.fsdecode(value):
        raise InputError(f"expected the path of a file, not {described(value)}")
    return Path(os.fsdecode(value))


def require_collection(value: Any, what: str) -> Iterable[Any]:
    """Return `value` if it can be gone through. `what` says what it should hold."""
    if not _is_collection(value):
        raise MapError(f"expected a collection of {what}, not {described(value)}")
    return value


def is_flag(value: Any) -> bool:
    return (isinstance(value, Integral) or getattr(value, "ndim", None) == 0) and value in (True, False)


def one_or_many(value: Any) -> list[Any]:
    """Return the items of a collection, and any other value as the only item."""
    return list(value) if _is_collection(value) else [value]


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) != 0


def _span(low: float, high: float) -> str:
    return f"of {low:,} or more" if high == math.inf else f"from {low:,} to {high:,}"

"""The many forms in which callers hold a list of pairs, as plain rows of x, y and label."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from functools import lru_cache
from typing import Any

import numpy as np

from ..checks import described
from ..errors import MapError
from . import frames
from .headings import places_by_heading
from .missing import is_missing

Row = Sequence[Any]


def rows_of(pairs: Any) -> Iterable[Row]:
    """Return the rows of a frame, an array, a dict `{(x, y): label}`, or any collection of rows."""
    if frames.is_frame(pairs) or getattr(getattr(pairs, "dtype", None), "names", None):
        return _rows_of_columns(*frames.columns_of(pairs))
    if hasattr(pairs, "is_directed"):
        raise MapError("expected rows (x, y, label), not a graph; SymmetricMap.from_networkx takes one")
    if isinstance(pairs, str | bytes) or not isinstance(pairs, Iterable) or getattr(pairs, "ndim", 1) == 0:
        raise MapError(f"expected rows (x, y, label), not {described(pairs)}; read_map takes the path of a file")
    if isinstance(pairs, Mapping) or isinstance(next(iter(getattr(pairs, "keys", tuple)()), None), tuple):
        return (_keyed_row(key, label) for key, label in pairs.items())  # type: ignore[attr-defined]
    return _plain_rows(pairs.tolist() if isinstance(pairs, np.ndarray) else pairs)


def _rows_of_columns(headings: list[Any], columns: list[list[Any]]) -> Iterable[Row]:
    if len(columns) != 3:
        raise MapError(
            f"a frame of pairs needs three columns, but this one has {headings}; "
            "pick them as in frame[['x', 'y', 'label']], or add one with frame.assign(label='edge')"
        )
    gaps = sorted({row for column in columns for row, value in enumerate(column) if is_missing(value)})
    if gaps:
        raise MapError(f"the row {gaps[0]} has a missing value (rows with one: {len(gaps):,})")
    places = places_by_heading(headings)
    if places is None and _label_stands_elsewhere(*columns):
        raise MapError(
            f"the columns {headings} do not look like x, y and label in that order; "
            "put them so, or name the last of them 'label'"
        )
    return zip(*(columns[place] for place in places or range(3)), strict=True)


def _label_stands_elsewhere(first: list[Any], second: list[Any], third: list[Any]) -> bool:
    """Return whether the third column is of one type with just one of the others, and shares names with it."""
    kinds = [{isinstance(value, str) for value in column} for column in (first, second, third)]
    if kinds[0] == kinds[1] or kinds[2] != {True}:
        return False
    return not {value for value in (*first, *second) if isinstance(value, str)}.isdisjoint(third)


def _keyed_row(key: Any, label: Any) -> Row:
    if not isinstance(key, tuple | frozenset) or len(key) != 2:
        raise MapError(f"a dict of pairs takes keys such as (x, y), not {described(key)}")
    return *key, label


def _plain_rows(rows: Iterable[Any]) -> Iterator[Row]:
    for number, row in enumerate(rows, 1):
        if type(row) in (tuple, list):
            yield row
        elif isinstance(row, str | bytes | Set):  # which would come apart into letters, or in any order
            raise MapError(f"row {number} is not three hashable values (x, y, label): {row!r}")
        elif hasattr(row, "keys") or hasattr(row, "_fields"):
            yield _headed_row(row._asdict() if hasattr(row, "_fields") else dict(row), number, isinstance(row, Mapping))
        else:
            yield row.tolist() if isinstance(row, np.ndarray) else row


def _headed_row(row: dict[Any, Any], number: int, needs_headings: bool) -> Row:
    values = list(row.values())
    places = _places(tuple(row)) if len(row) == 3 else None
    if places is None and needs_headings:
        raise MapError(f"row {number} has the keys {list(row)}; a row that is a dict needs three, such as x, y, label")
    return values if places is None else [values[place] for place in places]


_places = lru_cache(maxsize=16)(places_by_heading)

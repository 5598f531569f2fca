"""Columns of plain values in little memory. `tolist` gives back exactly the values that were packed."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from types import NoneType
from typing import Any

import numpy as np

Columns = dict[str, np.ndarray]

_ROWS_AT_ONCE = 50_000


def packed(values: Sequence[Any] | np.ndarray) -> np.ndarray:
    """Return whole numbers as 32 bits, masked where one is None, and equal texts as one object.

    >>> packed([1, None]).dtype, packed([1, None]).tolist(), packed([1, True, 1.0]).tolist()
    (dtype('int32'), [1, None], [1, True, 1.0])
    """
    if isinstance(values, np.ndarray):
        return values
    types = set(map(type, values))
    if types == {bool}:
        return np.array(values, bool)
    with suppress(OverflowError):
        if types == {int}:
            return np.array(values, np.int32)
        if types <= {int, NoneType}:
            return np.ma.array([value or 0 for value in values], np.int32, mask=[value is None for value in values])
    if types <= {str, NoneType}:
        return np.fromiter(map({}.setdefault, values, values), object, len(values))
    return np.fromiter(values, object, len(values))


class GrowingTable:
    """Takes rows a few at a time, and packs them as they add up."""

    def __init__(self, keys: Iterable[str]) -> None:
        self._loose: dict[str, list[Any]] = {key: [] for key in keys}
        self._packed: dict[str, list[np.ndarray]] = {key: [] for key in self._loose}
        self.row_count = self._packed_rows = 0

    def add(self, columns: Mapping[str, Sequence[Any]]) -> None:
        for key, values in self._loose.items():
            values += columns[key]
        self.row_count = self._packed_rows + len(values)
        if len(values) >= _ROWS_AT_ONCE:
            self._pack()

    def sorted(self) -> Columns:
        """Return the rows in the order of the first column. Raise `TypeError` if that has no order."""
        if self.row_count > self._packed_rows or not self.row_count:
            self._pack()
        order = None
        for parts in self._packed.values():
            column = _joined(parts)
            order = np.argsort(column, kind="stable") if order is None else order
            parts[:] = [column[order]]
        return {key: column for key, (column,) in self._packed.items()}

    def _pack(self) -> None:
        for key, values in self._loose.items():
            self._packed[key].append(packed(values))
            values.clear()
        self._packed_rows = self.row_count


def _joined(parts: Sequence[np.ndarray]) -> np.ndarray:
    if len({part.dtype for part in parts}) > 1:
        parts = [np.fromiter(part.tolist(), object, len(part)) for part in parts]
    return np.ma.concatenate(parts) if any(map(np.ma.isMaskedArray, parts)) else np.concatenate(parts)

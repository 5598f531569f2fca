"""Pairs that an input labels in two ways, or in one direction only: refuse them, or settle them as asked."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from statistics import mean
from typing import NamedTuple

import numpy as np

from ...core.codes import Pairs
from ...core.errors import ConflictError, MapError
from ...core.maps.names import sort_key
from ..text.source import Source, quoted
from .label_spelling import is_number, spell_number, value_of

_WAYS = "--on-conflict settles it: first, last, min, max, mean, join (keep all, as one label) or drop (to the default)"


class Rows(NamedTuple):
    """Columns of the pairs in the order of the input. A line of 0 is not known."""

    u: np.ndarray
    v: np.ndarray
    codes: np.ndarray
    lines: np.ndarray


def _order(labels: list[str]) -> Callable[[str], float] | None:
    return float if all(is_number(label) and label.isascii() and "," not in label for label in labels) else None


_CHOICES: dict[str, Callable[[list[str]], str]] = {
    "first": lambda labels: labels[0],
    "last": lambda labels: labels[-1],
    "min": lambda labels: min(labels, key=_order(labels) or str),
    "max": lambda labels: max(labels, key=_order(labels) or str),
    "mean": lambda labels: _mean([value_of(label, "--on-conflict mean") for label in labels]),
    "join": lambda labels: "+".join(sorted(set(labels), key=sort_key)),
}


class Settlement:
    """Brings the rows of each pair together. New labels, such as joined ones, are appended to `labels`."""

    def __init__(self, source: Source, elements: Sequence[str], labels: list[str], default: int | None) -> None:
        self._source, self._elements, self._labels, self._default = source, elements, labels, default
        self._policy = source.options.on_conflict

    def settle(self, rows: Rows, directed: bool) -> Pairs:
        """Return each pair u < v once. If `directed`, a row needs its reverse."""
        keys = np.minimum(rows.u, rows.v).astype(np.int64) * len(self._elements) + np.maximum(rows.u, rows.v)
        order = np.argsort(keys, kind="stable")
        rows = Rows(*(column[order] for column in rows))
        bounds = np.flatnonzero(np.diff(keys[order], prepend=-1, append=-1))
        starts = bounds[:-1]
        u, v, codes = rows.u[starts], rows.v[starts], rows.codes[starts].astype(np.int32)
        if len(starts) < len(keys):
            clashes = np.flatnonzero(_varies(rows.codes, starts))
            codes[clashes] = self._settle_labels(rows, starts[clashes], bounds[clashes + 1])
        if directed and len(starts):
            one_way = np.flatnonzero(~_varies(rows.u, starts) & (codes != self._default))
            self._check_directions(rows, starts[one_way])
            if self._policy == "drop" and len(one_way):
                codes[one_way] = self._dropped()
        return np.minimum(u, v), np.maximum(u, v), codes

    def _settle_labels(self, rows: Rows, starts: np.ndarray, ends: np.ndarray) -> list[int]:
        if not len(starts):
            return []
        if self._policy == "error":
            earliest = np.argmin(rows.lines[starts])
            one = starts[earliest]
            other = one + np.argmax(rows.codes[one : ends[earliest]] != rows.codes[one])
            raise ConflictError(
                f"a pair has two labels, so the input is not a symmetric map: {self._told(rows, one)}, but "
                f"{self._told(rows, other)} (pairs in conflict: {len(starts):,}). {_WAYS}"
            )
        self._source.notes.count(f"Pairs with two labels, settled by --on-conflict {self._policy}", len(starts))
        if self._policy == "drop":
            return [self._dropped()] * len(starts)
        code_of = {label: code for code, label in enumerate(self._labels)}
        choose, settled = _CHOICES[self._policy], []
        for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
            label = choose([self._labels[code] for code in rows.codes[start:end].tolist()])
            settled.append(code_of.setdefault(label, len(code_of)))
        self._labels[:] = code_of
        return settled

    def _check_directions(self, rows: Rows, one_way: np.ndarray) -> None:
        if len(one_way) and self._policy == "error":
            raise ConflictError(
                f"the input is directed, not symmetric: {self._told(rows, one_way[np.argmin(rows.lines[one_way])])}, "
                f"but the reverse is not listed (pairs given one way only: {len(one_way):,}). "
                "--on-conflict first ignores directions, and --on-conflict drop keeps only pairs given both ways"
            )
        fate = "dropped" if self._policy == "drop" else "taken as holding both ways"
        self._source.notes.count(f"Pairs given one way only, {fate}", len(one_way))

    def _dropped(self) -> int:
        if self._default is None:
            raise MapError("--on-conflict drop needs a label for the dropped pairs; give --default-label")
        return self._default

    def _told(self, rows: Rows, row: int) -> str:
        x, y, label = self._elements[rows.u[row]], self._elements[rows.v[row]], self._labels[rows.codes[row]]
        place = f" on line {rows.lines[row]}" if rows.lines[row] else ""
        return f"{quoted(x)}, {quoted(y)} is {quoted(label)}{place}"


def _varies(column: np.ndarray, starts: np.ndarray) -> np.ndarray:
    return np.minimum.reduceat(column, starts) != np.maximum.reduceat(column, starts)


def _mean(values: list[float]) -> str:
    text = f"{mean(values):.15g}"
    return spell_number(text) if is_number(text) else text

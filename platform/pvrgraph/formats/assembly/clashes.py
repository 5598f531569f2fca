"""Pairs that an input labels in two ways, or in one direction only: refuse them, or settle them as asked."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from statistics import mean
from typing import NamedTuple

import numpy as np

from ...core.codes import Pairs, concatenated_ranges
from ...core.errors import ConflictError, MapError
from ...core.maps.names import sort_key
from ...core.messages import Message, Option
from ..text.source import Source, quoted
from .label_spelling import is_measure, is_number, spell_number, value_of

_ROUNDING = 1e-6  # relative; single precision has seven digits


class Rows(NamedTuple):
    """Columns of the pairs in the order of the input. A line of 0 is not known."""

    u: np.ndarray
    v: np.ndarray
    codes: np.ndarray
    lines: np.ndarray


def _order(labels: list[str]) -> Callable[[str], float] | None:
    return value_of if all(is_measure(label) and "," not in label for label in labels) else None


_CHOICES: dict[str, Callable[[list[str]], str]] = {
    "first": lambda labels: labels[0],
    "last": lambda labels: labels[-1],
    "min": lambda labels: min(labels, key=_order(labels) or str),
    "max": lambda labels: max(labels, key=_order(labels) or str),
    "mean": lambda labels: _mean([value_of(label, Message(Option("on_conflict"), " mean")) for label in labels]),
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
            self._check_directions(rows, starts[one_way], len(one_way) < len(starts))
            if self._policy == "drop" and len(one_way):
                codes[one_way] = self._dropped()
        return np.minimum(u, v), np.maximum(u, v), codes

    def _settle_labels(self, rows: Rows, starts: np.ndarray, ends: np.ndarray) -> list[int]:
        if not len(starts):
            return []
        if self._policy == "error":
            return self._settle_rounding(rows, starts, ends)
        what = Message("Pairs with two labels, settled by ", Option("on_conflict", self._policy))
        self._source.notes.count(what, len(starts))
        if self._policy == "drop":
            return [self._dropped()] * len(starts)
        code_of = {label: code for code, label in enumerate(self._labels)}
        choose, settled = _CHOICES[self._policy], []
        for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
            label = choose([self._labels[code] for code in rows.codes[start:end].tolist()])
            settled.append(code_of.setdefault(label, len(code_of)))
        self._labels[:] = code_of
        return settled

    def _settle_rounding(self, rows: Rows, starts: np.ndarray, ends: np.ndarray) -> list[int]:
        """Give a pair whose values differ only in their last digits the shortest of them. Refuse any other."""
        codes = rows.codes[concatenated_ranges(starts, ends - starts)]
        firsts = np.cumsum(ends - starts) - (ends - starts)
        used, places = np.unique(codes, return_inverse=True)
        labels = [str(self._labels[code]) for code in used.tolist()]
        values = np.array([value_of(label) if is_measure(label) else np.nan for label in labels])[places]
        low, high = np.minimum.reduceat(values, firsts), np.maximum.reduceat(values, firsts)
        with np.errstate(all="ignore"):
            is_close = np.isclose(low, high, rtol=_ROUNDING, atol=0) & ((low % 1 != 0) | (high % 1 != 0))
            is_close |= (low == high) & (abs(low) < 1e15)
            is_close |= (np.maximum(abs(low), abs(high)) < 1e-14) & ((low <= 0) & (high >= 0))
        if not is_close.all():
            is_half = not np.isnan(values).any() and (low == 0).all() and len(starts) > 1
            ways = self._ways(not np.isnan(values).any(), is_half and len(set(np.sign(values[firsts]))) == 1)
            raise self._conflict(rows, starts[~is_close], ends[~is_close], ways)
        self._source.notes.count("Pairs whose values differ only by rounding, given the shortest", len(starts))
        by_length = np.array(sorted(range(len(labels)), key=lambda place: (len(labels[place]), labels[place])))
        return list(used[by_length[np.minimum.reduceat(np.argsort(by_length)[places], firsts)]])

    def _ways(self, are_numbers: bool, is_half_zeros: bool) -> Message:
        """Name only the ways that can work on these labels."""
        if is_half_zeros:
            return Message("One direction has only zeros; ", Option("on_conflict", "max"), " takes the other")
        ways = ["first", "last", "min", "max", *["mean"] * are_numbers, "join (keep all, as one label)"]
        ways += ["drop (to the default)"] * (self._default is not None)
        return Message(Option("on_conflict"), f" settles it: {', '.join(ways[:-1])} or {ways[-1]}")

    def _conflict(self, rows: Rows, starts: np.ndarray, ends: np.ndarray, ways: Message) -> ConflictError:
        earliest = np.argmin(rows.lines[starts])
        one = starts[earliest]
        other = one + np.argmax(rows.codes[one : ends[earliest]] != rows.codes[one])
        told = f"{self._told(rows, one)}, but {self._told(rows, other)} (pairs in conflict: {len(starts):,})"
        return ConflictError(Message(f"a pair has two labels, so the input is not a symmetric map: {told}. ", ways))

    def _check_directions(self, rows: Rows, one_way: np.ndarray, any_both_ways: bool) -> None:
        if len(one_way) and self._policy == "error":
            first = self._told(rows, one_way[np.argmin(rows.lines[one_way])])
            keeps_some = ", and ", Option("on_conflict", "drop"), " keeps only pairs given both ways"
            raise ConflictError(
                Message(
                    f"the input is directed, not symmetric: {first}, but the reverse is not listed "
                    f"(pairs given one way only: {len(one_way):,}). ",
                    *(Option("on_conflict", "first"), " ignores directions"),
                    *(keeps_some if any_both_ways and self._default is not None else ()),
                )
            )
        fate = "dropped" if self._policy == "drop" else "taken as holding both ways"
        self._source.notes.count(f"Pairs given one way only, {fate}", len(one_way))

    def _dropped(self) -> int:
        if self._default is None:
            raise MapError(
                Message(
                    Option("on_conflict"), " drop needs a label for the dropped pairs; give ", Option("default_label")
                )
            )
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

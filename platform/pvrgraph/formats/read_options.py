"""The options of `read_maps`, checked once."""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral, Real

from ..core.checks import described, is_flag, one_or_many
from ..core.errors import InputError
from ..core.messages import Message, Option, Part

POLICIES = ("error", "first", "last", "min", "max", "mean", "join", "drop")
MAX_BINS = 10_000

_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_NAMES = ("name", "default_label", "label", "unmarked", "sheet")  # a number stands for its digits, as in a file
_WORDS = ("format", "on_conflict", "separator", "encoding")
_SWITCHES = ("merge", "split", "header")


@dataclass(frozen=True)
class ReadOptions:
    """Each field is the command-line option of the same name; `docs/formats.md` describes them."""

    name: str | None = None
    format: str | None = None
    default_label: str | None = None
    label: str | None = None
    columns: str | Sequence[str | int] | None = None
    bins: str | int | Sequence[float] | None = None
    on_conflict: str = "error"
    merge: bool = False
    split: bool = False
    unmarked: str | None = None
    header: bool | None = None
    separator: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    species_overlap: str | os.PathLike[str] | None = None

    def __post_init__(self) -> None:
        self._check_types()
        if self.on_conflict not in POLICIES:
            raise _wrong("on_conflict", f"takes {', '.join(POLICIES)}, not {self.on_conflict!r}")
        if self.name is not None and not self.name.strip():
            raise _wrong("name", "must not be empty")
        if self.delimiter is not None and (len(self.delimiter) != 1 or self.delimiter in '"\r\n'):
            raise _wrong("separator", f"takes one character, 'tab' or 'space', not {self.separator!r}")
        try:
            "".encode(self.encoding or "utf-8")
        except (LookupError, ValueError):
            raise _wrong("encoding", f"does not know {self.encoding!r}; try utf-8, utf-16 or cp1252") from None
        _ = self.cuts

    def _check_types(self) -> None:
        for name in (*_NAMES, *_WORDS):
            value = getattr(self, name)
            if name in _NAMES and isinstance(value, Real | os.PathLike):
                object.__setattr__(self, name, str(value))
            elif value is not None and not isinstance(value, str):
                raise _wrong(name, f"takes a string, not {described(value)}")
        for name in _SWITCHES:
            value = getattr(self, name)
            if value is not None:
                if not is_flag(value):
                    raise _wrong(name, f"takes True or False, not {described(value)}")
                object.__setattr__(self, name, bool(value))
        if self.columns is not None and not isinstance(self.columns, str):
            columns = one_or_many(self.columns)
            if isinstance(self.columns, bytes | set) or not all(isinstance(one, str | Integral) for one in columns):
                raise _wrong("columns", f"takes headings or numbers of columns, not {described(self.columns)}")
            object.__setattr__(self, "columns", columns)

    @property
    def delimiter(self) -> str | None:
        return self.separator and _SEPARATOR_NAMES.get(self.separator.lower(), self.separator)

    @property
    def column_names(self) -> list[str]:
        columns = self.columns.split(",") if isinstance(self.columns, str) else self.columns or ()
        return [str(column).strip() for column in columns]

    @property
    def label_name(self) -> str | None:
        """The column or attribute that was asked for; None also if the label is "none"."""
        return None if self.label == "none" else self.label

    @property
    def bins_last(self) -> bool:
        """Whether classes are made only after conflicts are settled, because settling needs the values."""
        return self.bins is not None and self.on_conflict in ("min", "max", "mean")

    @cached_property
    def cuts(self) -> int | list[float] | None:
        """`bins` as a number of classes, or as the sorted values at which to cut."""
        bins = self.bins
        try:
            if bins is None:
                return None
            if isinstance(bins, Integral | int) or (isinstance(bins, str) and bins.isdecimal()):
                if 1 < int(bins) <= MAX_BINS:
                    return int(bins)
            else:
                values = bins.strip(", ").split(",") if isinstance(bins, str) else bins
                cuts = sorted({float(value) for value in values})
                if cuts and all(map(math.isfinite, cuts)):
                    return cuts
        except (TypeError, ValueError, OverflowError):
            pass
        raise _wrong(
            "bins", f"takes a number of classes from 2 to {MAX_BINS:,}, or cut points such as 0.1,0.5; not {bins!r}"
        )


def _wrong(name: str, reason: Part) -> InputError:
    return InputError(Message(Option(name), " ", reason))

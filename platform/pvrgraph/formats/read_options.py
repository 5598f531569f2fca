"""The options of `read_maps`, checked once."""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral

from ..core.errors import InputError

POLICIES = ("error", "first", "last", "min", "max", "mean", "join", "drop")
MAX_BINS = 10_000

_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


@dataclass(frozen=True)
class ReadOptions:
    """Each field is the command-line option of the same name; `docs/formats.md` describes them."""

    name: str | None = None
    format: str | None = None
    default_label: str | None = None
    label: str | int | None = None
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
        if self.on_conflict not in POLICIES:
            raise InputError(f"--on-conflict takes {', '.join(POLICIES)}, not {self.on_conflict!r}")
        if self.name is not None and not self.name.strip():
            raise InputError("--name must not be empty")
        if self.delimiter is not None and (len(self.delimiter) != 1 or self.delimiter in '"\r\n'):
            raise InputError(f"--separator takes one character, 'tab' or 'space', not {self.separator!r}")
        try:
            "".encode(self.encoding or "utf-8")
        except (LookupError, ValueError):
            raise InputError(f"--encoding does not know {self.encoding!r}; try utf-8, utf-16 or cp1252") from None
        _ = self.cuts

    @property
    def delimiter(self) -> str | None:
        return self.separator and _SEPARATOR_NAMES.get(self.separator.lower(), self.separator)

    @property
    def column_names(self) -> list[str]:
        columns = self.columns.split(",") if isinstance(self.columns, str) else self.columns or ()
        return [str(column).strip() for column in columns]

    @property
    def label_name(self) -> str | None:
        """The column or attribute that was asked for; None also for `--label none`."""
        return None if self.label is None or self.label == "none" else str(self.label)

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
        except (TypeError, ValueError):
            pass
        raise InputError(
            f"--bins takes a number of classes from 2 to {MAX_BINS:,}, or cut points such as 0.1,0.5; not {bins!r}"
        )

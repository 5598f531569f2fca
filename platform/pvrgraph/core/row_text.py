"""Rows as JSON or CSV, which the command line and the web app write alike."""

from __future__ import annotations

import csv
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TextIO

from .maps.names import spreadsheet_safe

Row = Mapping[str, Any]


def write_json(rows: Iterable[Row], file: TextIO) -> None:
    """Write one array, a row to a line, as the rows come."""
    separator = "[\n"
    for row in rows:
        file.write(separator + json.dumps(row, default=str))
        separator = ",\n"
    file.write("[]\n" if separator == "[\n" else "\n]\n")


def write_csv(header: Sequence[str], rows: Iterable[Row], file: TextIO, shown: Callable[[str], str] = str) -> None:
    """Write the header and the rows. Text passes through `shown`, and no spreadsheet takes it for a formula."""

    def cell(value: Any) -> Any:
        if isinstance(value, bool | list | tuple | dict):
            return json.dumps(value, default=str)
        return spreadsheet_safe(shown(value)) if isinstance(value, str) else value

    writer = csv.writer(file, lineterminator="\n")
    writer.writerows([map(cell, header)] if header else [])
    writer.writerows([cell(row[name]) for name in header] for row in rows)

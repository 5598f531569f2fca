"""A block of lines as a Polars frame, if Polars cuts it as `text_rows` would. Importing this module imports Polars."""

from __future__ import annotations

import numpy as np
import polars as pl

_MAX_WIDTH = 100
_BLANK_ONLY_TO_PYTHON = b"\x1c\x1d\x1e\x1f"


def plain_frame(data: bytes, separator: str, width: int) -> pl.DataFrame | None:
    """Return a row of at least `width` cells for each line, or None if Polars might cut them in another way."""
    is_quoted = b'"' in data
    if not separator.isascii() or any(mark in data for mark in _BLANK_ONLY_TO_PYTHON):
        return None
    if is_quoted and (separator == " " or not _lines(data).str.contains(_plainly_quoted(separator)).all()):
        return None
    if separator == " ":
        separator = "\t"
        data = (_lines(data).str.strip_chars().str.replace_all(r"\s+", "\t").str.join("\n").item() + "\n").encode()
    for is_known in (True, False):
        if not is_known:
            width = max(width, 1 + int(_lines(data).str.count_matches(separator, literal=True).to_numpy().max()))
        if width > _MAX_WIDTH:
            break
        try:
            return pl.read_csv(
                (separator * (width - 1) + "\n").encode() + data,  # so that no first line looks like a signature
                has_header=False,
                separator=separator,
                quote_char='"' if is_quoted else None,
                schema={str(place): pl.String for place in range(width)},
                empty_string_is_null=False,
            )[1:].fill_null("")
        except pl.exceptions.PolarsError:  # a row is wider than those before it
            continue
    return None


def _plainly_quoted(separator: str) -> str:
    """The pattern of a line in which quotes enclose whole cells, and which is no comment if it has any."""
    mark = f"\\x{ord(separator):02x}"
    quoted, bare = '"(?:[^"]|"")*"', f'[^"{mark}]*'
    return f'^(?:[^"]*|(?:{quoted}|(?:[^"#%{mark}]{bare})?)(?:{mark}(?:{quoted}|{bare}))*)$'


def _lines(data: bytes) -> pl.Series:
    return pl.read_lines(b"\n" + data).to_series()[1:]


def row_widths(frame: pl.DataFrame) -> np.ndarray:
    """Return the number of cells in each row, without the blank ones at its end."""
    widths = np.zeros(frame.height, np.int32)
    open_rows = np.arange(frame.height)
    for place in reversed(range(frame.width)):
        column = frame.to_series(place)
        column = column if len(open_rows) == frame.height else column.gather(open_rows)
        filled = (column.str.strip_chars_start().str.len_bytes() > 0).to_numpy()
        widths[open_rows[filled]] = place + 1
        if not len(open_rows := open_rows[~filled]):
            break
    return widths

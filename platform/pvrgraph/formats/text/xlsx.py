"""The sheets of an Excel workbook as rows of text."""

from __future__ import annotations

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from ...core import limits
from ...core.errors import NotFoundError, PvrError
from .cells import Row, trimmed
from .source import Source

_LAST_ROW = 1 << 20  # Excel's
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')


def recognize(source: Source) -> bool:
    return source.magic.startswith(b"PK\x03\x04") and (b"xl/" in source.magic or source.suffix in (".xlsx", ".xlsm"))


def sheets(source: Source) -> Iterator[tuple[str, Iterator[Row]]]:
    """Yield the name and rows of the sheet that was asked for, or else of each visible one."""
    import openpyxl

    with source.open() as file:
        with _guarded(source):
            with zipfile.ZipFile(file) as archive:
                unpacked = sum(member.file_size for member in archive.infolist())
            limits.require_unpacked_within(unpacked, source.path.stat().st_size)
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        asked, titles = source.options.sheet, [sheet.title for sheet in book.worksheets]
        if asked is not None and asked not in titles:
            raise source.error(str(NotFoundError.among(f"it has no sheet {asked!r}", asked, titles)))
        for sheet in book.worksheets:
            if sheet.title == asked or (asked is None and sheet.sheet_state == "visible"):
                yield sheet.title, _rows(source, sheet, _merged_downwards(source, file, sheet))
            elif asked is None:
                source.notes.count("Hidden sheets skipped")


def _merged_downwards(source: Source, file: BinaryIO, sheet: Any) -> dict[int, dict[int, int]]:
    """Return for a line the columns in which a merged cell starts, with its last line. They follow a sheet's rows."""
    from openpyxl.utils import column_index_from_string

    merged: dict[int, dict[int, int]] = {}
    with _guarded(source), zipfile.ZipFile(file) as archive, archive.open(sheet._worksheet_path) as xml:
        text = b""
        while block := xml.read(1 << 20):
            text = text[-100:] + block
            for column, first, last in _MERGED.findall(text) if b"mergeCell" in text else ():
                merged.setdefault(int(first), {})[column_index_from_string(column.decode()) - 1] = int(last)
    return merged


def _rows(source: Source, sheet: Any, merged: dict[int, dict[int, int]]) -> Iterator[Row]:
    """A cell that is merged over several rows stands in each of them."""
    held: dict[int, tuple[int, str]] = {}  # column -> last line and text
    sheet.reset_dimensions()  # some programs declare them wrong
    rows = sheet.iter_rows(values_only=True)
    for line in range(1, _LAST_ROW + 1):
        with _guarded(source):
            values = next(rows, None)
        if values is None:
            return
        if cells := trimmed([_text(source, value, line) for value in values]):
            held = {column: cell for column, cell in held.items() if cell[0] >= line}
            for column, (_, text) in held.items():
                cells += [""] * (column + 1 - len(cells))
                cells[column] = text
            held |= {at: (last, cells[at]) for at, last in merged.get(line, {}).items() if any(cells[at : at + 1])}
            yield line, cells


def _text(source: Source, value: object, line: int) -> str:
    if isinstance(value, datetime.date):
        source.notes.count("Cells that Excel holds as dates, which may once have been names such as SEPT2", line=line)
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, float):
        return f"{value:.15g}"  # all the digits that Excel shows
    return "" if value is None else str(value).upper() if isinstance(value, bool) else str(value)


@contextmanager
def _guarded(source: Source) -> Iterator[None]:
    """openpyxl warns of features that it leaves out, and fails on a damaged workbook with any kind of error."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (PvrError, MemoryError):
        raise
    except Exception as error:
        raise source.error(f"not a readable .xlsx workbook: {error.__cause__ or error}") from None

"""The way into a table, which is text or a workbook, and holds a pair list or a matrix."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

from ...core.maps.symmetric_map import SymmetricMap
from ..text import xlsx
from ..text.cells import MATRIX_CORNER, exported_rows, is_exported, text_rows
from ..text.source import Source, placed
from ..text.table import Table
from .layouts import find_layout
from .matrices import read_exported_matrix, read_matrix, resaved_rows
from .pairs import read_exported_pairs, read_pairs

_ROWS_TO_A_TABLE = 50  # a sheet with no two cells side by side in so many rows holds only remarks


def read(source: Source, kind: str | None = None) -> Iterator[SymmetricMap]:
    """`kind` is "matrix", "pairs", "edges" or "orthologs" if the user said so."""
    if xlsx.recognize(source):
        yield from _read_workbook(source, kind)
    elif not is_exported(source):
        yield _read_table(Table(source, text_rows(source)), kind)
    elif source.head.lstrip('"').startswith(MATRIX_CORNER):
        yield read_exported_matrix(source, exported_rows(source))
    else:
        yield from read_exported_pairs(source)


def _read_table(table: Table, kind: str | None) -> SymmetricMap:
    options = table.source.options
    if kind == "matrix" or (kind is None and options.columns is None and options.label is None):
        if rows := resaved_rows(table):
            return read_exported_matrix(table.source, rows)
        if layout := find_layout(table, forced=kind == "matrix"):
            return read_matrix(table, layout)
    return read_pairs(table, None if kind == "pairs" else kind)


def _read_workbook(source: Source, kind: str | None) -> Iterator[SymmetricMap]:
    for title, rows in xlsx.sheets(source):
        first = list(islice(rows, _ROWS_TO_A_TABLE))
        if any(sum(map(bool, cells)) > 1 for _, cells in first):
            sheet = Source(source.path, source.options, f"{source.shown}, sheet {title!r}", source.notes)
            with placed(sheet.shown):
                m = _read_table(Table(sheet, chain(first, rows)), kind)
            yield m.replace(name=title)
        elif first:
            source.notes.count("Sheets with no table skipped")

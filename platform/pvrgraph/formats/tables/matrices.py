"""Matrices in text or a spreadsheet: with names above, at the left, both (R, pandas, NCBI) or neither."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...core import limits
from ...core.encoding import Numerals
from ...core.maps.names import undo_spreadsheet_safe
from ...core.maps.symmetric_map import SymmetricMap
from ..assembly.listing import Index, check_elements
from ..text.cells import DEFAULT_IN_CORNER, MATRIX_CORNER, Row
from ..text.source import Source, quoted
from ..text.table import Table
from .layouts import TITLE_ROWS, Layout
from .squares import Square, check_distinct, finish_square, relabelled, settled_square

_CORNER = re.compile(f"{MATRIX_CORNER}(?:{DEFAULT_IN_CORNER}(.+))?", re.I | re.S)


def read_matrix(table: Table, layout: Layout) -> SymmetricMap:
    source = table.source
    table.skip_title(layout.title)
    rows = table.rows()
    header = next(rows) if layout.header else None
    limits.require_all_pairs_within(len(header[1]) - 1 if header else 0)
    square, row_names = Square(source), []
    for line, cells in rows:
        if layout.row_names and not cells[0]:
            raise source.error("the row has no name", line)
        row_names += cells[: layout.row_names]
        square.add(cells[layout.row_names :], line)
    size = len(square.rows)
    if header and (len(header[1]) not in (size, size + layout.row_names) or not all(header[1][-size:])):
        columns = sum(map(bool, header[1][layout.row_names and header[1][0] not in row_names :]))
        raise source.error(f"the matrix is not square: {columns:,} columns, but {size:,} rows", header[0])
    check_distinct(source, row_names, square.lines[: len(row_names)])
    names, matrix = _aligned(source, header, row_names, square.cells())
    return finish_square(source, names, matrix, list(square.labels), square.lines)


def _aligned(
    source: Source, header: Row | None, row_names: list[str], cells: np.ndarray
) -> tuple[Sequence[str], np.ndarray]:
    """Return the names, and the cells with their columns in the order of the rows."""
    if not header:
        return row_names or Numerals(range(len(cells))), cells
    line, columns = header[0], header[1][-len(cells) :]
    check_distinct(source, columns, [line] * len(columns))
    if not row_names or row_names == columns:
        return columns, cells
    place = {name: column for column, name in enumerate(columns)}
    strangers = [name for name in row_names if name not in place]
    if not strangers:
        return row_names, cells[:, [place[name] for name in row_names]]
    if any(name in place and name != column for name, column in zip(row_names, columns, strict=True)):
        raise source.error(f"the row {quoted(strangers[0])} has no column of its name", line)
    source.notes.remark("Rows and columns have different names, and were matched by their order.")
    return (columns if all(map(str.isdecimal, row_names)) else row_names), cells


def resaved_rows(table: Table) -> Iterator[Row] | None:
    """Return the rows of an exported matrix that was saved again, say under a title or in a workbook; else None."""
    title = next(
        (place for place, (_, cells) in enumerate(table.sample[: TITLE_ROWS + 1]) if _CORNER.fullmatch(cells[0])), None
    )
    if title is None:
        return None
    table.skip_title(title)
    width = len(table.sample[0][1])
    return ((line, [*map(undo_spreadsheet_safe, cells), *[""] * (width - len(cells))]) for line, cells in table.rows())


def read_exported_matrix(source: Source, rows: Iterator[Row]) -> SymmetricMap:
    """Read what `pvr export` wrote: the corner has the default label, and the diagonal the species."""
    header_line, (corner, *names) = next(rows)
    written = (parts := _CORNER.fullmatch(corner)) and parts[1]
    check_elements(source, names)
    limits.require_all_pairs_within(len(names))
    check_distinct(source, names, [header_line] * len(names))
    square, species = Square(source), {}
    square.labels = Index() if written is None else Index({written: 0})
    for name, (line, (row_name, *cells)) in zip(names, rows, strict=False):
        if row_name != name or len(cells) != len(names):
            raise source.error(f"expected the row {quoted(name)}, with {len(names):,} cells", line)
        if cells[len(square.rows)]:
            species[name] = cells[len(square.rows)]
        square.add(cells, line)
    if len(square.rows) < len(names):
        raise source.error(
            f"the matrix is not square: the column {quoted(names[len(square.rows)])} has no row", header_line
        )
    if extra := next(rows, None):
        raise source.error(f"the matrix is not square: the row {quoted(extra[1][0])} has no column", extra[0])
    default = source.options.default_label or written
    labels = [default if default and label == written else label for label in square.labels]
    matrix, labels = relabelled(source, square.cells(), labels, default, respell=False)
    return settled_square(source, names, matrix, labels, default, square.lines, species)

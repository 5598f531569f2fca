"""The way into a table, which is text or a workbook, and holds a pair list or matrices."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

from ...core.errors import InputError, MapError, PvrError
from ...core.maps.headings import ELEMENT_HEADING, folded
from ...core.maps.symmetric_map import SymmetricMap
from ..assembly.label_spelling import is_number, is_value
from ..text import xlsx
from ..text.source import Source, placed
from ..text.table import Table
from .exported import is_exported, read_as_written, read_resaved
from .matrices.grids import read_matrix
from .matrices.layouts import find_layout
from .matrices.printouts import table_of_printout
from .matrices.stacks import read_stack
from .pair_lists.pairs import read_pairs
from .pair_lists.vocabulary import are_two_of_a_kind

_ROWS_TO_A_TABLE = 50  # a sheet with no two cells side by side in so many rows holds only remarks


def read(source: Source, kind: str | None = None) -> Iterator[SymmetricMap]:
    """`kind` is "matrix", "pairs", "edges" or "orthologs" if the user said so."""
    if xlsx.recognize(source):
        yield from _read_workbook(source, kind)
    elif is_exported(source):
        yield read_as_written(source)
    else:
        yield from _read_table(table_of_printout(Table(source)), kind)


def _read_table(table: Table, kind: str | None) -> Iterator[SymmetricMap]:
    options = table.source.options
    is_left_to_us = options.columns is None and options.label is None
    if is_left_to_us and (m := read_resaved(table)):
        return iter([m])
    if kind == "matrix" or (kind is None and is_left_to_us):
        if maps := read_stack(table):
            return maps
        if layout := find_layout(table, forced=kind == "matrix"):
            return iter([read_matrix(table, layout)])
        _refuse_oblong(table)
    return iter([read_pairs(table, None if kind == "pairs" else kind)])


def _refuse_oblong(table: Table) -> None:
    """Refuse numbers with a name for each row and a heading for each column, if no two of those head elements."""
    (line, header), rows = table.sample[0], [cells for _, cells in table.sample[1:]]
    names = {cells[0] for cells in rows if not is_number(cells[0])}
    if len(header) < 3 + bool(header[0]) or len(names) < max(2, len(rows)) or any(map(is_number, header)):
        return
    has_ends = sum(bool(ELEMENT_HEADING.fullmatch(folded(cell))) for cell in header) == 2 or are_two_of_a_kind(
        header, 1, 2
    )
    if not has_ends and all(len(cells) > 2 and all(map(is_value, cells[1:])) for cells in rows[:30]):
        count = f"{len(rows):,} rows" if table.is_whole else "more rows"
        raise table.source.error(
            f"the matrix is not square: {max(map(len, rows)) - 1:,} columns, but {count}, and with other names. "
            "A map needs a value for each pair of one set of elements",
            line,
        )


def _read_workbook(source: Source, kind: str | None) -> Iterator[SymmetricMap]:
    """A sheet that cannot be read is reported once the others are."""
    failures: list[PvrError] = []
    for title, rows in xlsx.sheets(source):
        first = list(islice(rows, _ROWS_TO_A_TABLE))
        if any(sum(map(bool, cells)) > 1 for _, cells in first):
            sheet = Source(source.path, source.options, f"{source.shown}, sheet {title!r}", source.notes)
            try:
                with placed(sheet.shown):
                    maps = list(_read_table(Table(sheet, chain(first, rows)), kind))
            except (InputError, MapError) as error:
                failures.append(error)
                source.notes.take()
                continue
            for number, m in enumerate(maps, 1):
                yield m.replace(name=title if len(maps) == 1 else f"{title}/{number}")
        elif first:
            source.notes.count("Sheets with no table skipped")
    if failures:
        raise failures[0]

"""Find the dialect of a table from its first rows."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import filterfalse, islice

from ...core.maps.calls import NON_ORTHOLOG, PARALOG
from ..tables.pair_lists.vocabulary import has_digit
from ..text.cells import Row
from ..text.columnar import number_in
from ..text.source import Source
from .column_links import FIXED, as_asked, find_links
from .dialect import Dialect, compiled, heading_pattern
from .dialect_table import DIALECTS
from .gene_looks import form_of, is_like_a_matrix
from .table_layout import Layout
from .table_start import TITLE_ROWS, TableStart, table_starts


def recognize(source: Source, name: str) -> bool:
    layout = _first_layout(source)
    return layout is not None and layout.dialect.name == name


@lru_cache(1)
def _first_layout(source: Source) -> Layout | None:
    starts = table_starts(source)
    return find_layout(starts[0]) if starts else None


def find_layout(start: TableStart, name: str | None = None) -> Layout | None:
    """Return the layout that the evidence shows. If the format's `name` is given, its columns may go without any."""
    dialects = [dialect for dialect in DIALECTS if dialect.name == name or (not name and _is_wanted(dialect, start))]
    for is_forced in (False, True) if name else (False,):
        for dialect in dialects:
            for layout in _headed(dialect, start) if dialect.is_headed else _unheaded(dialect, start, is_forced):
                if find_links(layout) and (is_forced or _passes_check(layout)):
                    return as_asked(layout)
    return None


def _is_wanted(dialect: Dialect, start: TableStart) -> bool:
    """A user who picks a column of labels wants the table as a plain list of pairs."""
    options = start.source.options
    if dialect.name in FIXED:
        return True
    if options.label_name is not None or options.bins is not None or (dialect.is_headed and options.header is False):
        return False
    return not dialect.is_guess or options.default_label in (None, NON_ORTHOLOG, PARALOG)


def _headed(dialect: Dialect, start: TableStart) -> Iterator[Layout]:
    for line, headings in start.headers:
        if all(any(map(heading_pattern(needed).fullmatch, headings)) for needed in dialect.also):
            body = [row for row in start.rows if row[0] > line]
            has_row_names = any(len(cells) == len(headings) + 1 for _, cells in body) and all(
                cells[0].isdecimal() for _, cells in body
            )  # R's write.table gives them no heading
            yield Layout(dialect, start, (line, [""] * has_row_names + headings), body)


def _unheaded(dialect: Dialect, start: TableStart, is_forced: bool) -> Iterator[Layout]:
    """Yield the layout without a header, and then with one that the dialect has no use for."""
    if not is_forced and dialect.file_name and not compiled(dialect.file_name).fullmatch(start.source.name):
        return
    is_signed = bool(dialect.sign and re.search(dialect.sign, start.text, re.IGNORECASE | re.MULTILINE))
    if dialect.sign and not (is_signed or is_forced or dialect.expected):
        return
    wide = (place for place, (_, cells) in enumerate(start.rows[: TITLE_ROWS + 1]) if sum(map(bool, cells)) > 1)
    rows, wanted = start.rows[next(wide, 0) :], start.source.options.header
    if wanted is not False and _fit(dialect, start, rows[1:]) and (wanted or _is_like_a_header(rows)):
        is_title = len(rows[0][1]) < min(len(cells) for _, cells in rows[1:])
        yield Layout(dialect, start, None if is_title else rows[0], rows[1:])
    if is_signed or is_forced or _fit(dialect, start, rows):
        yield Layout(dialect, start, None, rows)


def _is_like_a_header(rows: list[Row]) -> bool:
    """A header has no numbers and no ids, and its words are unlike those below it."""
    first, below = [cell for cell in rows[0][1] if cell], [cell for _, cells in rows[1:20] for cell in cells]
    forms = set(map(form_of, below))
    if any(not math.isnan(number_in(cell)) or re.search(r"\d\d|\|", cell) or form_of(cell) in forms for cell in first):
        return False
    return len(first) > 2 or not any(map(has_digit, first))


def _fit(dialect: Dialect, start: TableStart, rows: list[Row]) -> bool:
    """Tell whether the rows are as the dialect has them. A few may be damaged, which reading then reports."""
    if not dialect.row:
        return bool(rows) and not dialect.sign
    fits = (compiled(dialect.row).fullmatch("\t".join(cells[start.margin :])) for _, cells in rows)
    misfits = 0 if dialect.is_guess else len(rows) // 3
    return bool(rows) and len(list(islice(filterfalse(None, fits), misfits + 1))) <= misfits


def _passes_check(layout: Layout) -> bool:
    if layout.dialect.check is None:
        return True
    places = [column.place for column in layout.gene_columns]
    if layout.header and is_like_a_matrix(layout.header[1], [cells for _, cells in layout.body], min(places)):
        return False
    return layout.dialect.check(list(map(layout.heading, places)), list(map(layout.cells, places)))

"""The first rows of a text or of a sheet, from which its dialect is told, and the way to all of its rows."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ...core.errors import InputError
from ...core.notes import Notes
from ..text import xlsx
from ..text.cells import Row, text_rows
from ..text.columnar import CutColumns, cut_columns
from ..text.source import Source

TITLE_ROWS = 8

_MARKS = "#`"  # of a comment, and of the fence around a table that was pasted from Markdown
_ROWS, _COMMENTS, _CELLS = 200, 200, 20_000


@dataclass
class TableStart:
    source: Source
    sheet: str | None
    comments: list[Row]
    rows: list[Row]

    @cached_property
    def text(self) -> str:
        """The rows and comments as lines of cells with tabs between them."""
        return "".join("\t".join(cells).lstrip("\t") + "\n" for _, cells in sorted(self.comments + self.rows))

    @cached_property
    def margin(self) -> int:
        """The number of empty columns at the left."""
        wide = (cells for _, cells in self.rows if sum(map(bool, cells)) > 1)
        return min((next(place for place, cell in enumerate(cells) if cell) for cells in wide), default=0)

    @cached_property
    def headers(self) -> list[Row]:
        """The rows that may be a header, as headings. It may be marked as a comment, and have titles above it."""
        rows = self.rows[: TITLE_ROWS + 1]
        comments = [row for row in self.comments if not rows or row[0] < rows[-1][0]]
        headers = []
        for line, cells in sorted(comments + rows):
            if 1 < len(cells) <= 500 and max(map(len, cells)) < 200:
                headers.append((line, [heading_in(cell) for cell in cells]))
                if (line, cells) in rows and sum(map(bool, cells)) >= self._width:
                    break
        return headers

    @cached_property
    def _width(self) -> int:
        return max((sum(map(bool, cells)) for _, cells in self.rows), default=0)

    def cut(self, texts: Iterable[int], numbers: Iterable[int], first_line: int, marked_at: int) -> CutColumns:
        def cut_from(rows: Iterator[Row] | None) -> CutColumns:
            return cut_columns(
                self.source, texts, numbers, first_line=first_line, comments=_MARKS, marked_at=marked_at, rows=rows
            )

        if self.sheet is None:
            return cut_from(None)
        return next(cut_from(rows) for title, rows in xlsx.sheets(self.source) if title == self.sheet)


def heading_in(cell: str) -> str:
    return cell.strip('"').lstrip("# ").strip('"')


@lru_cache(1)
def table_starts(source: Source) -> list[TableStart]:
    """Return the start of the text, or of each sheet that has a table. Damage is left for a reader to report."""
    unheard = copy.copy(source)
    unheard.notes = Notes()
    if not xlsx.recognize(source):
        return [_start(source, None, text_rows(unheard))] if "\0" not in source.head else []
    starts = [_start(source, title, rows) for title, rows in xlsx.sheets(unheard)]
    return [start for start in starts if any(sum(map(bool, cells)) > 1 for _, cells in start.rows)]


def _start(source: Source, sheet: str | None, rows: Iterator[Row]) -> TableStart:
    start, cells_seen = TableStart(source, sheet, [], []), 0
    with suppress(InputError):
        for line, cells in rows:
            is_comment = next(cell for cell in cells if cell).lstrip('"').startswith(tuple(_MARKS))
            (start.comments if is_comment else start.rows).append((line, cells))
            cells_seen += len(cells) + sum(map(len, cells)) // 20
            if len(start.rows) >= _ROWS or len(start.comments) >= _COMMENTS or cells_seen > _CELLS:
                break
    return start

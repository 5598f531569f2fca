"""Rows of cells from text or a spreadsheet, with a sample of the first ones from which to tell the layout."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from itertools import chain
from typing import Any

from ...core.notes import Notes
from .cells import Row, separator_of, text_rows
from .columnar import CutColumns, cut_columns
from .source import Source

COMMENTS_SKIPPED = "Rows skipped as comments, since they start with # or %"
EXCEL_ERRORS = ("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!")

_SAMPLE_ROWS, _SAMPLE_CELLS = 1_000, 200_000
_RULE = re.compile(r"```\w*|(?:[:+]?(?:-{3,}+|={3,}+)[:+]?+)+")  # a code fence, or a line under a header


class Table:
    """`sample` holds the first rows, below any comments, and right of any empty columns.

    The rows are those of the source's text, unless others are given.
    """

    def __init__(self, source: Source, rows: Iterator[Row] | None = None) -> None:
        self.source = source
        self.separator = separator_of(source) if rows is None else None
        self.comments: list[Row] = []  # those above the first row, without their marks
        self.sample: list[Row] = []
        self.is_whole = False  # whether the sample has all rows
        self.is_trial = False
        self._is_as_written = rows is None
        self._rest = self._without_comments(text_rows(source) if rows is None else rows)
        cells = 0
        while not self.is_whole and len(self.sample) < _SAMPLE_ROWS and (cells < _SAMPLE_CELLS or len(self.sample) < 6):
            row = next(self._rest, None)
            self.is_whole = row is None
            self.sample += [row] if row else []
            cells += len(row[1]) if row else 0
        if not self.sample:
            raise source.error("holds no rows of data")
        self._drop_margin()
        self._first_sample = list(self.sample)

    @property
    def width(self) -> int:
        """The commonest number of cells in a row of two or more."""
        widths = Counter(len(cells) for _, cells in self.sample if len(cells) > 1)
        return max(widths, key=lambda width: (widths[width], width), default=1)

    def rows(self) -> Iterator[Row]:
        return chain(self.sample, self._rest)

    def column(self, place: int) -> list[str]:
        """Return the sample's cells at one place."""
        return [cells[place] if place < len(cells) else "" for _, cells in self.sample]

    def cut(self, texts: Sequence[int], numbers: Sequence[int] = ()) -> CutColumns:
        """Return these columns of all rows."""
        if self._is_as_written and self.sample and not self.is_whole:
            cut = cut_columns(self.source, texts, numbers, first_line=self.sample[0][0])
            if not any(cells[0] in EXCEL_ERRORS for _, cells in cut.comments):
                for line, _ in cut.comments:
                    self.source.notes.count(COMMENTS_SKIPPED, line > self.sample[-1][0], line)
                return cut
        return cut_columns(self.source, texts, numbers, comments="", rows=self.rows())

    def skip_title(self, count: int) -> None:
        self.source.notes.count("Title lines skipped", count, self.sample[0][0])
        del self.sample[:count]

    def trial(self, **options: Any) -> Table:
        """Return the first rows afresh, to be read with other options. What is noted of them is lost."""
        table = copy(self)
        table.source = copy(self.source)
        table.source.options, table.source.notes = replace(self.source.options, **options), Notes()
        table.sample, table._rest = list(self._first_sample), iter(())
        table.is_trial, table._is_as_written = True, False
        return table

    def _without_comments(self, rows: Iterator[Row]) -> Iterator[Row]:
        for line, cells in rows:
            if not cells[0].startswith(("#", "%")) or cells[0] in EXCEL_ERRORS:
                if not (_RULE.fullmatch(cells[-1]) and all(map(_RULE.fullmatch, filter(None, cells)))):
                    yield line, cells
            elif self.sample:
                self.source.notes.count(COMMENTS_SKIPPED, line=line)
            else:
                self.comments[10:] = []
                self.comments.append((line, [cells[0].lstrip("#% "), *cells[1:]]))

    def _drop_margin(self) -> None:
        wide = [cells for _, cells in self.sample if len(cells) > 1]
        margin = min((next(place for place, cell in enumerate(cells) if cell) for cells in wide), default=0)

        def shifted(row: Row) -> Row:
            return row if any(row[1][:margin]) else (row[0], row[1][margin:])

        if margin and len(wide) > 1:
            self.sample, self._rest = list(map(shifted, self.sample)), map(shifted, self._rest)
            self._is_as_written = False

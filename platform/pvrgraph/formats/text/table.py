"""Rows of cells from text or a spreadsheet, with a sample of the first ones from which to tell the layout."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import chain

from .cells import Row
from .source import Source

COMMENTS_SKIPPED = "Rows skipped as comments, since they start with # or %"

_SAMPLE_ROWS, _SAMPLE_CELLS = 1_000, 200_000


class Table:
    """`sample` holds the first rows, below any comments, and right of any empty columns."""

    def __init__(self, source: Source, rows: Iterator[Row]) -> None:
        self.source = source
        self.comments: list[Row] = []  # those above the first row, without their marks
        self.sample: list[Row] = []
        self.is_whole = False  # whether the sample has all rows
        self._rest = self._without_comments(rows)
        cells = 0
        while not self.is_whole and len(self.sample) < _SAMPLE_ROWS and (cells < _SAMPLE_CELLS or len(self.sample) < 6):
            row = next(self._rest, None)
            self.is_whole = row is None
            self.sample += [row] if row else []
            cells += len(row[1]) if row else 0
        if not self.sample:
            raise source.error("holds no rows of data")
        self._drop_margin()

    @property
    def width(self) -> int:
        """The commonest number of cells in a row of two or more."""
        widths = Counter(len(cells) for _, cells in self.sample if len(cells) > 1)
        return max(widths, key=lambda width: (widths[width], width), default=1)

    def rows(self) -> Iterator[Row]:
        return chain(self.sample, self._rest)

    def skip_title(self, count: int) -> None:
        self.source.notes.count("Title lines skipped", count, self.sample[0][0])
        del self.sample[:count]

    def _without_comments(self, rows: Iterator[Row]) -> Iterator[Row]:
        for line, cells in rows:
            if not cells[0].startswith(("#", "%")):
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

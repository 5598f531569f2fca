"""Some columns of a delimited text as arrays: each cell is the number of its text, and each row keeps its line.

`text_rows` defines what the rows and cells are. A big text goes to Polars instead, block by block, for as long as its
blocks are plain enough for the two to agree. A small one does not, since importing Polars takes longer than reading it.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, count, dropwhile, islice, repeat, zip_longest
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import numpy as np

from ...core import limits
from .cells import Row, separator_of, text_rows, trimmed
from .source import Source

if TYPE_CHECKING:
    import polars as pl

POLARS_FROM_BYTES = 4_000_000
EMPTY = 0  # the number of the empty text, which a short row has in its missing cells

_ROWS_AT_ONCE = 300  # few enough to be gone before the garbage collector looks at them
_IN_A_RUN_FROM_BYTES = 100_000  # for one of many files, which share the cost of the import
_ADDRESS_SPACE_FOR_POLARS = 16 << 30

Key = TypeVar("Key")


class Index(dict[Key, int]):
    """Numbers its keys in the order in which they are first looked up."""

    def __missing__(self, key: Key) -> int:
        self[key] = number = len(self)
        return number


class Texts:
    """Numbers texts, many at a time. A first lot of distinct ones is taken as it is, since no look-up may follow."""

    def __init__(self) -> None:
        self._first: list[str] = []
        self._numbers: Index[str] = Index()

    def add_distinct(self, texts: list[str]) -> np.ndarray:
        if self._first or self._numbers:
            return self.add(texts)
        self._first = texts
        return np.arange(len(texts), dtype=np.int32)

    def add(self, texts: Sequence[str]) -> np.ndarray:
        """Return the number of each text."""
        if not self._numbers:
            self._numbers.update(zip(self._first, count()))
        return np.fromiter(map(self._numbers.__getitem__, texts), np.int32, len(texts))

    def as_list(self) -> list[str]:
        return list(self._numbers) if self._numbers else self._first


@dataclass
class CutColumns:
    """One entry for each row that is neither blank nor a comment. Columns go by their place in a row."""

    texts: list[str]  # of all columns, each once, in no fixed order
    cells: dict[int, np.ndarray]  # places in `texts`
    numbers: dict[int, np.ndarray]  # NaN where a cell is no finite number
    lines: np.ndarray
    widths: np.ndarray  # the cells of each row, without the empty ones at its end
    comments: list[Row]

    def __len__(self) -> int:
        return len(self.lines)

    def where(self, keep: np.ndarray) -> CutColumns:
        """Return the rows for which `keep` is true."""
        if keep.all():
            return self
        cells, numbers = ({at: column[keep] for at, column in some.items()} for some in (self.cells, self.numbers))
        return CutColumns(self.texts, cells, numbers, self.lines[keep], self.widths[keep], self.comments)

    def used(self, place: int) -> list[int]:
        """Return the numbers of the texts that a column holds."""
        seen = np.zeros(len(self.texts), bool)
        seen[self.cells[place]] = True
        return np.flatnonzero(seen).tolist()


class _Block(NamedTuple):
    lines: np.ndarray
    widths: np.ndarray
    cells: list[np.ndarray]
    numbers: list[np.ndarray]


def cut_columns(
    source: Source,
    texts: Iterable[int],
    numbers: Iterable[int] = (),
    *,
    first_line: int = 1,
    comments: str = "#%",
    marked_at: int = 0,
    rows: Iterable[Row] | None = None,
) -> CutColumns:
    """Return the columns at the places `texts` and `numbers`, for the rows from `first_line` on.

    A row is set aside whole if its first cell, or that at `marked_at`, starts with one of the characters `comments`.
    `rows` takes the place of the source's text, as for a sheet of a workbook.
    """
    cutter = _Cutter(sorted(set(texts)), sorted(set(numbers)), tuple(comments), marked_at)
    stopped_at = cutter.add_text(source, first_line) if rows is None and _is_for_polars(source) else first_line
    if stopped_at is not None:
        cutter.add_rows(dropwhile(lambda row: row[0] < stopped_at, text_rows(source) if rows is None else rows))
    return cutter.joined()


def numbered_as_met(size: int, *columns: np.ndarray) -> tuple[np.ndarray, list[np.ndarray]]:
    """Number the values, all below `size`, in the order in which reading row by row meets them.

    Return the value of each number, and the columns as numbers.

    >>> values, (u, v) = numbered_as_met(9, np.array([7, 2]), np.array([5, 7]))
    >>> values.tolist(), u.tolist(), v.tolist()
    ([7, 5, 2], [0, 2], [1, 0])
    """
    never = len(columns) * len(columns[0])
    first = np.full(size, never)
    for place, column in enumerate(columns):
        np.minimum.at(first, column, np.arange(place, never, len(columns)))
    values = np.flatnonzero(first < never)
    values = values[np.argsort(first[values])]
    number = np.zeros(size, np.int32)
    number[values] = np.arange(len(values))
    return values, [number[column] for column in columns]


def number_in(cell: str) -> float:
    """Return the finite number that a cell spells, or NaN. Of a point and a comma, the last is the decimal mark.

    >>> [number_in(cell) for cell in ("1e3", "2,5", "1,234.5", "inf", "NULL")]
    [1000.0, 2.5, 1234.5, nan, nan]
    """
    cell = cell.removesuffix("%")
    if "," in cell:
        cell = cell.replace(".", "").replace(",", ".") if cell.rfind(",") > cell.rfind(".") else cell.replace(",", "")
    try:
        number = float(cell if cell.isascii() else "".join(cell.replace("\u2212", "-").split()))
    except ValueError:
        return math.nan
    return number if math.isfinite(number) else math.nan


def _numbers_in(cells: list[str]) -> np.ndarray:
    try:
        numbers = np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        numbers = np.fromiter(map(number_in, cells), np.float64, len(cells))
    return np.where(np.isfinite(numbers), numbers, np.nan)


def _is_for_polars(source: Source) -> bool:
    """Polars ends the whole process if it gets no memory, and its threads reserve much. So a cap keeps it out."""
    if sys.platform != "win32":
        import resource

        caps = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
        if any(0 <= cap < _ADDRESS_SPACE_FOR_POLARS for cap in caps):
            return False
    return source.bulk >= POLARS_FROM_BYTES or (
        source.bulk >= _IN_A_RUN_FROM_BYTES and source.run_bytes >= POLARS_FROM_BYTES
    )


class _Cutter:
    def __init__(self, texts: list[int], numbers: list[int], marks: tuple[str, ...], marked_at: int) -> None:
        self._texts, self._numbers, self._marks = texts, numbers, marks
        self._marked_at = marked_at
        self._numbering = Texts()
        self._comments: list[Row] = []
        self._blocks: list[_Block] = []
        self._count = 0

    def joined(self) -> CutColumns:
        def column(parts: Iterable[np.ndarray], kind: type) -> np.ndarray:
            return np.concatenate([np.zeros(0, kind), *parts])

        blocks = self._blocks
        return CutColumns(
            self._numbering.as_list() or [""],
            {at: column((block.cells.pop(0) for block in blocks), np.int32) for at in self._texts},
            {at: column((block.numbers.pop(0) for block in blocks), np.float64) for at in self._numbers},
            column((block.lines for block in blocks), np.int32),
            column((block.widths for block in blocks), np.int32),
            sorted(self._comments),
        )

    def add_rows(self, rows: Iterator[Row]) -> None:
        self._numbering.add([""])
        width = 1 + max([self._marked_at, *self._texts, *self._numbers])
        while some := list(islice(rows, _ROWS_AT_ONCE)):
            lines, cells = zip(*some, strict=True)
            columns = list(islice(zip_longest(*cells, [""] * width, fillvalue=""), width))  # with one row too many
            is_comment = np.zeros(len(some), bool)
            for place in {0, self._marked_at}:
                is_comment |= np.fromiter(map(str.startswith, columns[place], repeat(self._marks)), bool, len(some))
            self._comments += compress(some, is_comment.tolist())
            keep = ~is_comment
            kept = {at: list(compress(columns[at], keep.tolist())) for at in (*self._texts, *self._numbers)}
            self._add(
                np.array(lines, np.int32)[keep],
                np.fromiter(map(len, cells), np.int32, len(some))[keep],
                [self._numbering.add(kept[at]) for at in self._texts],
                [_numbers_in(kept[at]) for at in self._numbers],
            )

    def add_text(self, source: Source, first_line: int) -> int | None:
        """Add blocks of lines through Polars. Return the first line of a block that is not plain, or None."""
        from concurrent.futures import ThreadPoolExecutor

        import polars as pl

        from .polars_rows import plain_frame

        categories = pl.Categories.random()
        kind = pl.Categorical(categories)
        holder = pl.Series([""]).cast(kind)  # gives EMPTY its number; categories last only while a series has them
        separator = separator_of(source)
        line = max(first_line, 2 if source.head.lstrip('"')[:4].lower() == "sep=" else 1)
        stopped_at, width = None, 1 + max([self._marked_at, *self._texts, *self._numbers])
        with ThreadPoolExecutor(1) as worker:  # numbers the cells of one block while the next is read and cut
            added = worker.submit(lambda: None)
            for data in source.line_blocks(line):
                frame = plain_frame(data, separator, width)
                if frame is None:
                    stopped_at = line
                    break
                added, earlier = worker.submit(self._add_frame, frame, line, kind), added
                earlier.result()
                line, width = line + frame.height, frame.width
            added.result()
        texts = categories.to_series().fill_null("")
        stripped = texts.str.strip_chars()
        if stripped.equals(texts) and (texts == "").sum() == 1:
            self._numbering.add_distinct(texts.to_list())
        else:
            number = self._numbering.add(stripped.to_list())
            for block in self._blocks:
                block.cells[:] = [number[column] for column in block.cells]
        del holder
        return stopped_at

    def _add_frame(self, frame: pl.DataFrame, line: int, kind: pl.Categorical) -> None:
        import polars as pl

        from .polars_rows import row_widths

        widths = row_widths(frame)
        is_comment = np.zeros(frame.height, bool)
        for place in {0, self._marked_at}:
            starts = frame.to_series(place).str.strip_chars_start()
            for mark in self._marks:
                is_comment |= starts.str.starts_with(mark).to_numpy()
        marked = np.flatnonzero(is_comment)
        for row, cells in zip(marked.tolist(), frame[marked].rows(), strict=True):
            self._comments.append((line + row, trimmed(list(cells))))
        keep = np.flatnonzero(~is_comment & (widths > 0))
        columns = frame.select(
            *(pl.nth(at).cast(kind).to_physical().cast(pl.Int32).alias(f"text {at}") for at in self._texts),
            *(pl.nth(at).cast(pl.Float64, strict=False).alias(f"number {at}") for at in self._numbers),
        )
        self._add(
            (line + keep).astype(np.int32),
            widths[keep],
            [columns[f"text {at}"].to_numpy()[keep] for at in self._texts],
            [_numbers(frame.to_series(at), columns[f"number {at}"], keep) for at in self._numbers],
        )

    def _add(self, lines: np.ndarray, widths: np.ndarray, cells: list[np.ndarray], numbers: list[np.ndarray]) -> None:
        self._count += len(lines)
        limits.require_within(self._count, limits.MAX_LISTED_PAIRS, "or more rows")
        self._blocks.append(_Block(lines, widths, cells, numbers))


def _numbers(cells: pl.Series, parsed: pl.Series, keep: np.ndarray) -> np.ndarray:
    """Return the numbers in the rows `keep`. What Polars could not parse goes to `number_in`, each text once."""
    numbers = parsed.to_numpy()[keep]
    if (unread := ~np.isfinite(numbers)).any():
        left = cells.gather(keep[unread])
        spellings = left.unique().to_list()
        numbers[unread] = left.replace_strict(spellings, [number_in(cell.strip()) for cell in spellings]).to_numpy()
    return numbers

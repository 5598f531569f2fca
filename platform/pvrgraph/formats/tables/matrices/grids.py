"""Matrices in text or a spreadsheet: with names above, at the left, both (R, pandas, NCBI) or neither."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence

import numpy as np

from ....core import limits
from ....core.encoding import Numerals
from ....core.maps.symmetric_map import Origin, SymmetricMap
from ...assembly.label_spelling import NO_VALUE, is_measure, is_number, spell_number
from ...text.cells import Row
from ...text.source import quoted
from ...text.table import Table
from ..squares import Square, check_distinct, finish_square, is_filled_with
from .layouts import Layout, footer_length
from .triangles import lacks_diagonal, with_diagonal

_TOTAL = re.compile(r"(?i)(grand )?totals?|sums?|mean|average")
_ASIDE = re.compile(r"(?i)|(remark|note|comment)s?|id|index|group|species|count|size|length|unnamed.*")
_LOOKED_AT = 200  # rows and columns

_SPELLINGS: tuple[Callable[[str], str], ...] = (
    str,
    lambda name: unicodedata.normalize("NFKC", name).casefold(),
    lambda name: re.sub(r"^x(?=\d)|[\W_]", "", name.casefold()),  # R makes X1.b of the heading 1-b
)

Named = tuple[Sequence[str], np.ndarray]


def read_matrix(table: Table, layout: Layout) -> SymmetricMap:
    grid = _Grid(table, layout)
    names, cells = grid.with_both_names() if grid.header and layout.row_names else grid.with_one_list_of_names()
    lines = grid.square.lines if len(grid.square.lines) == len(names) else ()
    return finish_square(table.source, names, cells, grid.labels, lines).replace(origin=Origin("matrix"))


class _Grid:
    def __init__(self, table: Table, layout: Layout) -> None:
        self.source, self.names_at = table.source, layout.names_at
        self.is_forced = self.source.options.format in ("matrix", "ncbi")
        table.skip_title(layout.title)
        if table.is_whole and (footer := footer_length([cells for _, cells in table.sample])):
            self.source.notes.count("Lines below the matrix skipped", footer, table.sample[-footer][0])
            del table.sample[-footer:]
        if unused := table.sample[0][1][layout.width :] * bool(layout.width):
            self.source.notes.remark(f"Columns that are no part of the matrix: {', '.join(map(quoted, unused[:8]))}.")
        rows = ((line, cells[: layout.width]) for line, cells in table.rows())
        self.header: Row | None = next(rows) if layout.header else None
        limits.require_all_pairs_within(len(self.header[1]) - 1 if self.header else 0)
        self.square, at = Square(self.source), layout.names_at
        self.row_names: list[str] = []
        for line, cells in rows:
            if layout.row_names:
                self.row_names.append(cells[at] if at < len(cells) else "")
                cells = cells[:at] * layout.header + cells[at + 1 :]
            self.square.add(cells, line)
        if self.header and self.header[1][0] == "[,1]":
            self.header = self.header[0], [name.strip("[,]") for name in self.header[1]]
            self.row_names = [name.strip("[,]") for name in self.row_names]
        self.labels = list(self.square.labels)
        self.is_gap = np.array([label in NO_VALUE for label in self.labels])

    def with_one_list_of_names(self) -> Named:
        size, names = len(self.square.rows), self.row_names
        self._check_row_names()
        if self.header:
            line, names = self.header
            check_distinct(self.source, names, [line] * len(names))
            is_triangle = len(names) == size + 1 and max(map(len, self.square.rows), default=0) == size
            if not all(names) or not (len(names) == size or (is_triangle and self._is_triangle(self.square.cells()))):
                raise self._not_square(sum(map(bool, names)))
            if is_triangle:
                return names, with_diagonal(self.square.cells(), self.labels)
        return self._in_order(names, self.square.cells())

    def with_both_names(self) -> Named:
        assert self.header
        line, columns = self.header[0], self._column_names(self.header[1])
        column_of = _matches(self.row_names, columns)
        if not column_of and _are_numbering(columns) and not _are_numbering(self.row_names):
            if len(columns) != len(self.row_names) and not self._is_triangle(self.square.cells()):
                raise self._not_square(len(columns))
            self._check_row_names()
            return self._in_order(self.row_names, self.square.cells())
        if max(map(len, self.square.rows), default=0) > len(columns) and not column_of:
            raise self._not_square(len(columns))
        cells = self.square.cells(len(columns))
        if column_of:
            cells, columns = self._without_extras(cells, columns, column_of)
            column_of = _matches(self.row_names, columns)
        self._check_row_names()
        check_distinct(self.source, columns, [line] * len(columns))
        names = self.row_names
        if len(column_of) == len(names) == len(columns):
            order = [column_of[row] for row in range(len(names))]
            return names, cells if order == sorted(order) else cells[:, order]
        if len(names) == len(columns) and all(columns) and all(row == column for row, column in column_of.items()):
            return self._with_different_names(columns, cells, bool(column_of))
        return self._of_offset_names(columns, cells, column_of)

    def _column_names(self, header: list[str]) -> list[str]:
        """Return a heading for each value of a row. R and the NCBI give the column of names none."""
        at, widest = self.names_at, max(map(len, self.square.rows), default=0)
        if at:
            return header[:at] + header[at + 1 :] if at < len(header) else header
        names = {name.casefold() for name in self.row_names}
        is_corner = not header[0] or names <= {name.casefold() for name in header[1:]}
        return header[1:] if is_corner or not (widest >= len(header) or header[0].casefold() in names) else header

    def _without_extras(
        self, cells: np.ndarray, columns: list[str], column_of: dict[int, int]
    ) -> tuple[np.ndarray, list[str]]:
        """Drop the totals, and the rows and columns that have no counterpart and hold no values like the others."""
        if len(column_of) == len(cells) == len(columns) and not _TOTAL.fullmatch(columns[-1]):
            return cells, columns
        is_numeric = np.array(list(map(is_measure, self.labels)))
        core = np.unique(cells[np.ix_(list(column_of)[:_LOOKED_AT], list(column_of.values())[:_LOOKED_AT])])
        core, matched = core[~self.is_gap[core]], set(column_of.values())
        is_alike = is_numeric if is_numeric[core].all() else np.isin(np.arange(len(self.labels)), core)

        def is_extra(name: str, has_counterpart: bool, is_last: bool, values: np.ndarray) -> bool:
            if has_counterpart:
                return is_last and name.casefold() in ("total", "grand total", "sum")
            return bool(_TOTAL.fullmatch(name)) or not is_alike[values].any()

        rows = [
            at
            for at, name in enumerate(self.row_names)
            if not is_extra(name, at in column_of, at == len(cells) - 1, cells[at])
        ]
        kept = [
            at
            for at, name in enumerate(columns)
            if not is_extra(name, at in matched, at == len(columns) - 1, cells[:, at])
            if at in matched or not (_ASIDE.fullmatch(name) or at < self.names_at <= min(matched))
        ]
        if len(rows) == len(cells) and len(kept) == len(columns):
            return cells, columns
        for what, names, used in (("Rows", self.row_names, set(rows)), ("Columns", columns, set(kept))):
            if unused := [quoted(name) for at, name in enumerate(names) if at not in used]:
                self.source.notes.remark(f"{what} that are no part of the matrix: {', '.join(unused[:8])}.")
        self.square.keep(rows)
        self.row_names = [self.row_names[at] for at in rows]
        return cells[np.ix_(rows, kept)], [columns[at] for at in kept]

    def _with_different_names(self, columns: list[str], cells: np.ndarray, some_agree: bool) -> Named:
        """Match rows and columns by their order, if something shows that they are the same elements."""
        names = self.row_names
        if _are_numbering(names) and _are_numbering(columns):
            found = self._in_order((), cells)
            return found if len(found[0]) > len(columns) else (columns, cells)
        are_short = all(name.startswith(short.rstrip(".")) for name, short in zip(names, columns, strict=True))
        is_shown = some_agree or are_short or _are_numbering(names) or self.is_forced
        if not (is_shown or self._is_triangle(cells) or self._is_symmetric(cells)):
            raise self.source.error(
                f"no row has the name of a column (the first are {quoted(names[0])} and {quoted(columns[0])}), "
                "so the table relates two kinds of things. A map needs the same elements on both sides",
                self.square.lines[0],
            )
        self.source.notes.remark("Rows and columns have different names, and were matched by their order.")
        return self._in_order(columns if all(map(str.isdecimal, names)) else names, cells)

    def _of_offset_names(self, columns: list[str], cells: np.ndarray, column_of: dict[int, int]) -> Named:
        """R's dist, and most tables in print, leave out the row and the column of a triangle that would be empty."""
        matched = set(column_of.values())
        lone_rows = [name for at, name in enumerate(self.row_names) if at not in column_of]
        lone_columns = [name for at, name in enumerate(columns) if at not in matched]
        if column_of and len(lone_rows) < 2 and len(lone_columns) < 2:
            row_of = {column: row for row, column in column_of.items()}
            before = int(bool(lone_columns) and (0 not in matched or len(cells) - 1 not in column_of))
            names = lone_columns * before + self.row_names + lone_columns * (1 - before)
            places = [row_of[at] + before if at in matched else names.index(name) for at, name in enumerate(columns)]
            whole = np.zeros((len(names), len(names)), cells.dtype)
            whole[np.ix_(range(before, before + len(cells)), places)] = cells
            if self._is_triangle(whole):
                return names, whole
        if len(columns) == len(cells) and lone_rows:
            raise self.source.error(f"the row {quoted(lone_rows[0])} has no column of its name", self.square.lines[0])
        lone = (
            f"the column {quoted(lone_columns[0])} has no row" if lone_columns else f"{quoted(lone_rows[0])} has none"
        )
        raise self._not_square(len(columns), f" ({lone})" if column_of else "")

    def _in_order(self, names: Sequence[str], cells: np.ndarray) -> Named:
        if (names and self.is_forced) or not lacks_diagonal(self.source, cells, self.labels):
            return names or Numerals(range(len(cells))), cells
        if names:
            raise self.source.error(
                f"the triangle has no diagonal, so its values are those of {len(cells) + 1:,} elements, but only "
                f"{len(cells):,} are named. Add the missing name, in a row of its own",
                self.square.lines[0],
            )
        self.source.notes.remark(f"The triangle has no diagonal, so it was read as one of {len(cells) + 1:,} elements.")
        return Numerals(range(len(cells) + 1)), with_diagonal(cells, self.labels)

    def _check_row_names(self) -> None:
        if "" in self.row_names:
            raise self.source.error("the row has no name", self.square.lines[self.row_names.index("")])
        check_distinct(self.source, self.row_names, self.square.lines[: len(self.row_names)])

    def _is_triangle(self, cells: np.ndarray) -> bool:
        return is_filled_with(cells, self.is_gap) or is_filled_with(cells.T, self.is_gap)

    def _is_symmetric(self, cells: np.ndarray) -> bool:
        """A small table of few values may be so by chance, but then its diagonal is nothing special."""
        corner = cells[:_LOOKED_AT, :_LOOKED_AT]
        spelled = np.array([spell_number(label) if is_number(label) else label for label in self.labels], object)[
            corner
        ]
        is_telling = len(set(spelled.diagonal())) == 1 or len(set(spelled.ravel())) > len(spelled)
        return is_telling and bool((spelled == spelled.T).mean() > 0.95)

    def _not_square(self, columns: int, detail: str = "") -> Exception:
        return self.source.error(
            f"the matrix is not square: {columns:,} columns, but {len(self.square.rows):,} rows{detail}",
            self.header[0] if self.header else None,
        )


def _matches(rows: list[str], columns: list[str]) -> dict[int, int]:
    """Return the column of each row that has one, by the strictest spelling that matches the most."""
    best: dict[int, int] = {}
    for spell in _SPELLINGS:
        place = {spell(name): at for at, name in enumerate(columns) if spell(name)}
        found = {at: place[spell(name)] for at, name in enumerate(rows) if spell(name) in place}
        if len(found) > len(best) and (spell is str or len(set(found.values())) == len(found)):
            best = found
    return best


def _are_numbering(names: list[str]) -> bool:
    """Tell whether names only count, as 1, 2, 3 or R's V1, V2, V3 do."""
    numbers = [re.sub(r"^[VX]|[\[\](),.]", "", name) for name in names]
    return any(numbers == list(map(str, range(start, start + len(names)))) for start in (0, 1))

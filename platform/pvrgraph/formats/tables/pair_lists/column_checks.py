"""Whether the rows and the two columns of a table behave as those of a pair list do. Each check sees every row."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from functools import cached_property

import numpy as np

from ....core.maps.headings import ELEMENT_HEADING, LABEL_HEADINGS, are_twins, folded
from ....core.messages import Message, Option
from ...assembly.label_spelling import is_number
from ...text.columnar import EMPTY, CutColumns
from ...text.source import quoted
from ...text.table import Table
from .column_roles import Columns
from .doubts import NotPairsError, Way
from .vocabulary import GENE_ID, GROUP_ID, PLACEHOLDERS, RELATION_WORD, Heading, call_of, has_digit, is_id

_FEW = 8  # the words of a column of relations
_LOOKED_AT = 300  # texts of a column, spread evenly, for its share of a kind
_FRACTION = re.compile(r"[+-]?(?:\d*[.,]\d*[1-9]\d*(?:[eE][+-]?\d+)?|\d[.,]?\d*[eE]-\d+)%?")
_GROUPS = "it lists groups and their members, and a group gives no pairs. Load the tool's file of pairs"


class Column:
    """The distinct texts of one column, without placeholders."""

    def __init__(self, cut: CutColumns, place: int, is_name: np.ndarray) -> None:
        self.place, self.cells, self._texts = place, cut.cells[place], cut.texts
        counts = np.bincount(self.cells, minlength=len(cut.texts)) * is_name
        self.has, self.rows, self.size = counts > 0, int(counts.sum()), int(np.count_nonzero(counts))

    @cached_property
    def some(self) -> list[str]:
        step = max(1, len(self.cells) // _LOOKED_AT)
        codes = np.flatnonzero(self.has) if self.size <= _LOOKED_AT else self.cells[::step]
        return [self._texts[code] for code in codes.tolist() if self.has[code]]

    @property
    def example(self) -> str:
        return quoted(self._texts[self.cells[np.argmax(self.has[self.cells])]])

    @property
    def is_unique(self) -> bool:
        return self.size == self.rows

    def share(self, test: Callable[[str], object]) -> float:
        return sum(map(bool, map(test, self.some))) / max(1, len(self.some))

    def within(self, *others: Column) -> float:
        """Return the share of its texts that the others have too."""
        shared = self.has & np.logical_or.reduce([other.has for other in others])
        return np.count_nonzero(shared) / max(1, self.size)


def check_widths(table: Table, columns: Columns, cut: CutColumns, has_optional_cells: bool) -> None:
    """Refuse rows of any length, as adjacency lists, lists of groups and prose have."""
    options, widths = table.source.options, cut.widths
    if options.column_names or not len(widths):
        return
    if table.separator == " " and np.count_nonzero(widths == 1) > len(widths) / 2:
        line = int(cut.lines[np.argmax(widths == 1)])
        raise NotPairsError("most rows have one word, where a pair list has two elements", line)
    is_loose = table.separator == " " or not columns.header  # else a short row just ends in empty cells
    odd = (widths > columns.width) | ((widths > 1) & (widths < columns.width) & is_loose)
    if not odd.any() or has_optional_cells:
        return
    rows = [cells for _, cells in table.sample]
    firsts, extras = {cells[0] for cells in rows}, [cell for cells in rows for cell in cells[2:] if cell]
    names = firsts | set(table.column(1))
    are_names = not columns.header and sum(cell in names for cell in extras) > len(extras) / 2
    are_ids = not columns.header and sum(is_id(cell) and not is_number(cell) for cell in extras) > len(extras) / 2
    is_lenient = options.label is not None or (columns.width > 3 and not columns.header)
    if (is_lenient and options.format == "pairs") or not (are_names or are_ids):
        if is_lenient and (columns.header or table.separator != " " or widths.max() < 4 or _are_values(extras)):
            return
        odd &= (widths > columns.width) | (columns.label is None) | (widths > (columns.label or 0))
    if odd.any():
        row = np.argmax(odd)
        cause = f"{widths[row]} cells where other rows have {columns.width}"
        raise _ragged(table, cause, int(cut.lines[row]), are_names, are_ids)


def _are_values(cells: Collection[str]) -> bool:
    return sum(map(is_number, cells)) >= len(cells) / 2


def _ragged(table: Table, cause: str, line: int, are_names: bool, are_ids: bool) -> NotPairsError:
    rows = [cells for _, cells in table.sample]
    firsts, seconds = {cells[0] for cells in rows}, set(table.column(1)) - {""}
    if are_names or are_ids:
        cause += ", so the rows are lists of elements and not pairs"
        if all(map(RELATION_WORD.fullmatch, seconds)):
            return NotPairsError(cause, line, Way("If each has an element, a relation and partners, give", _SIF, False))
        if len(firsts) == len(rows) and not firsts.isdisjoint(cell for cells in rows for cell in cells[1:]):
            return NotPairsError(cause, line, Way("If each has an element and its neighbours, give", _ADJACENCY, False))
        return NotPairsError(f"{cause}. If they are groups, load the tool's file of pairs", line)
    return NotPairsError(f"{cause}; put quotes around a cell that holds the separator", line)


_SIF, _ADJACENCY = Option("format", "sif"), Option("format", "adjacency")


def check_columns(table: Table, columns: Columns, cut: CutColumns, third: int | None, is_complete: bool) -> None:
    """Refuse columns that hold something else than elements. `third` is the next column, if there is one."""
    is_name = np.fromiter((text not in PLACEHOLDERS for text in cut.texts), bool, len(cut.texts))
    is_name[EMPTY] = False
    x, y = (Column(cut, place, is_name) for place in (columns.x, columns.y))
    z = None if third is None else Column(cut, third, is_name)
    if len(cut) and not y.size and x.size and z and z.size and y.cells[0] != EMPTY:
        raise _relation_column(columns, y, x, z, quoted(cut.texts[y.cells[0]]))
    for one, other in ((x, y), (y, x)) if x.size and y.size else ():
        _check_relation(columns, one, other, z)
        _check_groups(columns, one, other, z)
        _check_values(table, columns, one, other, z)
    if z and z.size and not is_complete:
        _check_third(table, columns, x, y, z)
        _check_records(columns, x, y, z)
    _check_grid(table, columns)


def _check_relation(columns: Columns, one: Column, other: Column, z: Column | None) -> None:
    """A few words that stand between or before two columns of elements say how those are related."""
    if one.size > _FEW or one.within(other):
        return
    is_known = one.share(lambda word: RELATION_WORD.fullmatch(word) or call_of(word)) == 1
    if z is None or not z.size:
        if is_known:
            raise NotPairsError(f"column {columns.shown(one.place)} holds words such as {one.example}, not elements")
        return
    repeats = not one.share(has_digit) and one.rows >= 2 * one.size
    are_ids = z.size > max(2, one.size) and min(other.share(is_id), z.share(_is_word_id)) > 0.5
    if is_known or (repeats and (are_ids or (z.within(other) > 0 and (one.size == 1 or not z.share(is_number))))):
        raise _relation_column(columns, one, other, z, one.example)


def _relation_column(columns: Columns, one: Column, other: Column, z: Column, example: str) -> NotPairsError:
    both = ",".join(map(columns.name, sorted((other.place, z.place))))
    return NotPairsError(
        f"column {columns.shown(one.place)} repeats words such as {example}, so it holds no elements",
        None,
        Way("To read the other two, give", Option("columns", both)),
    )


def _check_groups(columns: Columns, one: Column, other: Column, z: Column | None) -> None:
    """A group has a name of the usual kind, or is named after one of its members, each of which has one row."""
    if one.share(GROUP_ID.fullmatch) > 0.8 and other.share(GROUP_ID.fullmatch) < 0.2:
        raise NotPairsError(f"column {columns.shown(one.place)} has names such as {one.example}: {_GROUPS}")
    if not other.is_unique or other.size < 4 or one.is_unique:
        return
    if z is None and np.count_nonzero(one.cells == other.cells) == one.size > 1:
        raise NotPairsError(f"each name in column {columns.shown(one.place)} stands for a cluster: {_GROUPS}")
    has_few = other.size >= 3 * one.size and not one.within(other)
    if has_few and other.share(GENE_ID.match) > 0.8 and one.share(GENE_ID.match) < 0.2:
        raise NotPairsError(
            f"column {columns.shown(one.place)} sorts the genes into classes such as {one.example}: {_GROUPS}"
        )


def _check_values(table: Table, columns: Columns, one: Column, other: Column, z: Column | None) -> None:
    """Fractions are measured values, unless both columns share many of them, as they would share ids."""
    is_measured = one.share(_FRACTION.fullmatch) > 0.5 and one.within(other) < 0.3
    is_measured |= one.share(re.compile(r"-?0[.,]\d+").fullmatch) > 0.8
    is_measured |= (
        z is not None and z.share(is_number) == 1 and 0 < one.share(_FRACTION.fullmatch) < 1 == one.share(is_number)
    )
    is_profile = (
        z is not None
        and (one.place, other.place) == (1, 0)
        and other.is_unique
        and other.size > 2
        and not other.share(is_number)
        and min(one.share(is_number), z.share(is_number)) == 1
        and not any(folded(columns.heading(place)) in LABEL_HEADINGS for place in columns.others)
    )
    if is_measured or is_profile:
        rows = f"{len(table.sample):,} rows of {columns.width:,} cells" if table.is_whole else "its rows"
        raise NotPairsError(
            f"column {columns.shown(one.place)} holds values such as {one.example}, not elements; "
            f"and as a matrix it is not square, with {rows}"
        )


def _check_third(table: Table, columns: Columns, x: Column, y: Column, z: Column) -> None:
    """A third column that is nearly all different ids, or the elements over again, holds no labels."""
    if table.source.options.label_name or folded(columns.heading(z.place)) in LABEL_HEADINGS or z.size < 3:
        return
    headings = columns.heading(x.place), columns.heading(y.place)
    is_headed = are_twins(*headings) or any(
        Heading.of(one).kind or ELEMENT_HEADING.fullmatch(folded(one)) for one in headings
    )
    if (is_headed and z.place != columns.label) or z.share(is_number) > 0.5 or z.share(call_of) > 0.5:
        return
    are_ids = z.size >= 0.8 * z.rows and z.share(is_id) > 0.5 and not z.share(GROUP_ID.fullmatch)
    are_ids &= y.share(is_id) > 0.5 or (z.size >= 10 and z.place == columns.label)
    counts_rows = x.is_unique and x.share(re.compile(r"(?i:(?:pair|ortholog|edge|link|row|e)[_-]?)?\d+").fullmatch) == 1
    if counts_rows and not y.share(is_number) and z.size >= z.rows / 2:
        both = Option("columns", f"{columns.name(y.place)},{columns.name(z.place)}")
        cause = f"column {columns.shown(x.place)} numbers the rows, so it holds no elements"
        raise NotPairsError(cause, None, Way("To read the other two, give", both))
    if are_ids or z.within(x, y) > 0.5:
        raise NotPairsError(
            Message(
                f"column {columns.shown(z.place)} holds elements too, such as {z.example}, and a pair has two. ",
                "If each row is a group, load the tool's file of pairs; else name two columns with ",
                Option("columns"),
            )
        )


def _check_records(columns: Columns, x: Column, y: Column, z: Column) -> None:
    """If each name of the first column has many rows and always the same partner, the two describe one thing."""
    if 1 < x.size <= x.rows / 2 and y.size <= x.size and not x.within(y) and z.size > 1 and not z.share(is_number):
        partner = np.zeros(len(x.has), np.int32)
        partner[x.cells] = y.cells
        if (partner[x.cells] == y.cells).all():
            raise NotPairsError(f"column {columns.shown(x.place)} has one value for several rows: {_GROUPS}")


def _check_grid(table: Table, columns: Columns) -> None:
    """In a wide table of small numbers, the first two columns are just like the others."""
    rows = [cells for _, cells in table.sample]
    if columns.width < 4 or len(rows) < 2 or not all(is_number(cell) for cells in rows[:30] for cell in cells[:30]):
        return
    names = {cell for cells in rows for cell in cells[:2]}
    extras = [cell for cells in rows for cell in cells[2:]]
    pairs = {frozenset(cells[:2]) for cells in rows if len(set(cells[:2])) == 2}
    is_alike = sum(cell in names for cell in extras) > 0.8 * len(extras)
    if (is_alike and len(pairs) <= 2 * len(rows) / 3) or (columns.width > 8 and not columns.header):
        shape = f"{len(rows):,} rows" if table.is_whole else "more rows"
        raise NotPairsError(f"it is a table of numbers, but not square: {columns.width:,} columns, and {shape}")


def _is_word_id(cell: str) -> bool:
    return is_id(cell) and not is_number(cell)

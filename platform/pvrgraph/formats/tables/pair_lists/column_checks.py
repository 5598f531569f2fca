"""Whether two columns of a table behave as the elements of a pair list do. Each check sees every row."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ....core.maps.headings import LABEL_HEADINGS, folded
from ....core.messages import Message, Option
from ...assembly.label_spelling import is_number, is_value
from ...text.columnar import EMPTY, CutColumns
from ...text.source import quoted
from ...text.table import Table
from .column_roles import Columns
from .doubts import NotPairsError, Way
from .vocabulary import (
    COMMON_SPECIES,
    GENE_ID,
    GROUP_ID,
    PLACEHOLDERS,
    RELATION_WORD,
    ROW_NUMBER,
    call_of,
    has_digit,
    is_id,
    species_in,
)

_FEW = 8  # the words of a column of relations
_LOOKED_AT = 300  # texts of a column, spread evenly, for its share of a kind
_FRACTION = re.compile(r"[+-]?(?:\d*[.,]0*+\d+(?:[eE][+-]?\d+)?|\d[.,]?\d*[eE]-\d+)%?")
_BELOW_ONE = re.compile(r"-?0[.,]\d+")
_GROUPS = "it lists groups and their members, and a group gives no pairs. Load the tool's file of pairs"
_NAME_THEM = ". Name the two columns of elements with ", Option("columns")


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


def check_columns(table: Table, columns: Columns, cut: CutColumns, third: int | None, is_complete: bool) -> bool:
    """Refuse columns that hold something else than elements. `third` is the next column, if there is one.

    Return whether something shows that the two hold elements of one kind: their headings, or their names.
    """
    is_name = np.fromiter((text not in PLACEHOLDERS for text in cut.texts), bool, len(cut.texts))
    is_name[EMPTY] = False
    x, y = (Column(cut, place, is_name) for place in (columns.x, columns.y))
    z = None if third is None else Column(cut, third, is_name)
    if not y.size and x.size and z and z.size and y.cells[0] != EMPTY:
        raise _relation_column(columns, y, x, z, quoted(cut.texts[y.cells[0]]))
    for one, other in ((x, y), (y, x)) if x.size and y.size else ():
        if not columns.are_roles:
            _check_relation(columns, one, other, z)
            _check_groups(table, columns, one, other, z)
        _check_values(table, columns, one, other, z)
    if z and z.size and (not is_complete or x.size == y.size == 1):
        _check_third(table, columns, x, y, z)
        _check_records(columns, x, y, z)
    _check_grid(table, columns)
    has_one_form = columns.width < 4 and all(x.share(test) == y.share(test) for test in (is_number, has_digit))
    if columns.are_headed or min(x.share(is_id), y.share(is_id)) > 0.5 or has_one_form:
        return True
    is_narrow = columns.width < 4 or (columns.width < 6 and all(map(is_value, table.sample[0][1][2:])))
    return x.within(y) > 0 and (is_narrow or not x.share(is_number))  # small numbers meet by chance in wide tables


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
    are_ids = z.size > max(2, one.size) and min(other.share(is_id), z.share(is_id)) > 0.5
    if is_known or (repeats and (are_ids or (z.within(other) > 0 and (one.size == 1 or not z.share(is_number))))):
        raise _relation_column(columns, one, other, z, one.example)


def _relation_column(columns: Columns, one: Column, other: Column, z: Column, example: str) -> NotPairsError:
    both = ",".join(map(columns.name, sorted((other.place, z.place))))
    return NotPairsError(
        f"column {columns.shown(one.place)} repeats words such as {example}, so it holds no elements",
        None,
        Way("To read the other two, give", Option("columns", both)),
        otherwise=Message(*_NAME_THEM),
    )


def _check_groups(table: Table, columns: Columns, one: Column, other: Column, z: Column | None) -> None:
    """A group has a name of the usual kind, or is named after one of its members, each of which has one row."""
    if one.share(GROUP_ID.fullmatch) > 0.8 and other.share(GROUP_ID.fullmatch) < 0.2:
        raise NotPairsError(f"column {columns.shown(one.place)} has names such as {one.example}: {_GROUPS}")
    if one.share(COMMON_SPECIES.fullmatch) == 1 > one.size / one.rows and not other.share(species_in):
        cause = f"column {columns.shown(one.place)} holds species such as {one.example}, not elements"
        raise NotPairsError(Message(cause, *(_NAME_THEM if z else ())))
    if not other.is_unique or other.size < 4 or one.is_unique:
        return
    if z is None and np.count_nonzero(one.cells == other.cells) == one.size > 1:
        raise NotPairsError(f"each name in column {columns.shown(one.place)} stands for a cluster: {_GROUPS}")
    has_few = other.size >= 3 * one.size and not one.within(other)
    if has_few and other.share(GENE_ID.match) > 0.8 and one.share(GENE_ID.match) < 0.2:
        raise NotPairsError(
            f"column {columns.shown(one.place)} sorts the genes into classes such as {one.example}: {_GROUPS}"
        )
    if has_few and z is None:
        table.source.notes.remark(
            f"Column {columns.shown(one.place)} repeats few names, such as {one.example}, and they were read as "
            "elements. If they are groups or classes, the rows are no pairs."
        )


def _check_values(table: Table, columns: Columns, one: Column, other: Column, z: Column | None) -> None:
    """Fractions are measured values, unless both columns share many of them, as they would share ids."""
    is_measured = one.share(_FRACTION.fullmatch) > 0.5 and one.within(other) < 0.3
    is_measured |= one.share(_BELOW_ONE.fullmatch) > 0.8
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
    if (columns.are_headed and z.place != columns.label) or z.share(is_number) > 0.5 or z.share(call_of) > 0.5:
        return
    are_ids = z.size >= 0.8 * z.rows and z.share(is_id) > 0.5 and not z.share(GROUP_ID.fullmatch)
    are_ids &= y.share(is_id) > 0.5 or (z.size >= 10 and z.place == columns.label)
    is_unasked = table.source.options.label is None and table.source.options.default_label is None
    are_ids |= is_unasked and z.size > 3 and all(column.is_unique for column in (x, y, z)) and not x.within(y)
    counts_rows = x.is_unique and x.share(ROW_NUMBER.fullmatch) == 1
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
    repeats = (x.size > 1 or columns.width > 4) and y.size <= x.size <= x.rows / 2
    if repeats and not x.within(y) and z.size > 1 and not z.share(is_number):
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

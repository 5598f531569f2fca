"""Tell a matrix from a pair list, and find where its names stand."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from ..assembly.label_spelling import is_number, spell_number
from ..text.table import Table
from .squares import MISSING

TITLE_ROWS = 6
_CORNER = 30  # rows and columns that are looked at


class Layout(NamedTuple):
    title: int  # rows above the matrix
    header: bool
    row_names: bool


def find_layout(table: Table, forced: bool) -> Layout | None:
    """Return the layout if the table is a matrix. If the user says so, that is `forced`, and its shape is enough."""
    rows = [cells for _, cells in table.sample]
    wanted = table.source.options.header
    titles = range(1 + sum(1 for _ in takewhile(lambda cells: _may_be_title(cells, table), rows[:-1][:TITLE_ROWS])))
    if wanted is not False:
        for title in titles:
            if _names_match(rows[title], rows[title + 1 :], table.is_whole, forced):
                return Layout(title, True, True)
        if table.comments and _names_match(table.comments[-1][1], rows, table.is_whole, forced):
            table.sample.insert(0, table.comments[-1])  # as in Mash's "#query a b c"
            return Layout(0, True, True)
    fitting = [found for found in _fitting(rows, titles, table.is_whole) if wanted in (None, found[0].header)]
    for layout, body in fitting:
        if _looks_square(body):
            return layout
    if not forced:
        return None
    named = not is_number(rows[-1][0]) and any(map(is_number, rows[-1]))
    return fitting[0][0] if fitting else Layout(0, bool(wanted or not rows[0][0]), named or not rows[0][0])


def _may_be_title(cells: list[str], table: Table) -> bool:
    """A title has one cell, or happens to fall into words or at a comma."""
    is_prose = not any(map(is_number, cells[:2])) and is_number(table.sample[-1][1][-1])
    return sum(map(bool, cells)) == 1 or len(cells) != table.width or (is_prose and len(cells) > 3)


def _names_match(header: list[str], rows: list[list[str]], is_whole: bool, forced: bool) -> bool:
    """Tell whether the first cells of the rows repeat the header, which may start with a corner cell."""
    names, body = [cells[0] for cells in rows], [cells[1:] for cells in rows]
    diagonal = _diagonal(body)
    if len(names) > 1 and not header[0] and diagonal != {""} and _folded(header[1:]) == _folded(names):
        return True
    has_corner = header[0] not in names
    columns = header[has_corner:]
    known = set(columns)
    if not names or len(known) < len(columns) or len(set(names)) < len(names):
        return False
    if not (known.issuperset(names) or (len(names) > 2 and names[:3] == columns[:3])):
        return False
    if has_corner and header[0] and (is_number(header[0]) or diagonal == {header[0]}):
        return False  # the first row of a symmetric matrix without names repeats its first column too
    if not header[0] or forced:
        return len(names) > 1 or len(columns) == 1
    if len(names) < 2 or (is_whole and len(columns) < 4 and len(names) != len(columns)):
        return False
    if not has_corner:
        return max(map(len, rows)) > len(columns) or (len(names) > 2 and _is_triangle(body))
    return len(columns) > 2 or (len(diagonal) == 1 and _is_symmetric(body))


def _folded(names: list[str]) -> list[str]:
    return [name.casefold() for name in names]


def _fitting(rows: list[list[str]], titles: range, is_whole: bool) -> Iterator[tuple[Layout, list[list[str]]]]:
    """Yield each layout under which the values have the shape of a square or a triangle, with those values."""
    for title in titles:
        for header, row_names in ((False, False), (True, False), (False, True), (True, True)):
            data = rows[title + header :]
            body = [cells[row_names:] for cells in data]
            widest = max(map(len, body), default=0)
            size = len(body) if is_whole else max(widest, len(rows[title]) - row_names)
            names = [[cells[0] for cells in data]] * row_names + [rows[title][row_names:]] * header
            if (
                len(body) <= size > 1
                and (widest == size or (row_names and widest == size - 1 and _is_triangle(body)))
                and (not header or len(rows[title]) in (size, size + row_names))
                and all(len(set(some)) == len(some) and all(some) for some in names)
                and (header or rows[title][0] or not any(rows[title][1:2]) or is_number(rows[title][1]))
                and (header or not any(map(is_number, data[-1])) or _starts_with_values(body[0]))
            ):
                yield Layout(title, header, row_names), body


def _starts_with_values(cells: list[str]) -> bool:
    return not cells or any(map(is_number, cells)) or all(cell in MISSING for cell in cells)


def _looks_square(body: list[list[str]]) -> bool:
    """The smaller a table, the more it takes to tell it from a list of that many pairs."""
    size, diagonal = max(len(body), *map(len, body)), _diagonal(body)
    is_blank = len(diagonal) == 1 and diagonal.issubset(("0", *MISSING))
    numeric = all(is_number(cell) or cell in MISSING for cells in body[:_CORNER] for cell in cells[:_CORNER])
    if _is_triangle(body):
        return numeric and size > 2
    if size == 2:
        return is_blank and _is_symmetric(body)
    if size == 3:
        return (is_blank and numeric) or (len(diagonal) == 1 and _is_symmetric(body))
    return _is_symmetric(body) or (numeric and (size > 4 or len(diagonal) == 1))


def _is_triangle(body: list[list[str]]) -> bool:
    return {len(b) - len(a) for a, b in pairwise(body)} in ({1}, {-1})


def _cell(body: list[list[str]], row: int, column: int) -> str:
    cell = body[row][column] if column < len(body[row]) else ""
    return spell_number(cell) if is_number(cell) else cell


def _diagonal(body: list[list[str]]) -> set[str]:
    return {_cell(body, place, place) for place in range(min(len(body), _CORNER))}


def _is_symmetric(body: list[list[str]]) -> bool:
    mirrored = [(_cell(body, u, v), _cell(body, v, u)) for u in range(min(len(body), _CORNER)) for v in range(u)]
    return all(a == b for a, b in mirrored) or not any(a for a, _ in mirrored) or not any(b for _, b in mirrored)

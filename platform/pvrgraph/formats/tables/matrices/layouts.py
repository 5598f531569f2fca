"""Tell a matrix from a pair list, and find where its names stand."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from ....core.maps.headings import ELEMENT_HEADING, LABEL_HEADINGS, folded
from ...assembly.label_spelling import NO_VALUE, is_measure, is_number, is_value, spell_number
from ...text.table import Table

TITLE_ROWS = 6
_PROSE = re.compile(r"(?i)\b(matrix|of|the|distances?|by|from)\b")
_PANDAS_PAIRS = (["", "0", "1"], ["", "0", "1", "2"])  # over more rows than columns, they head a list
_CORNER = 30  # rows and columns that are looked at


class Layout(NamedTuple):
    title: int  # rows above the matrix
    header: bool
    row_names: bool
    names_at: int = 0  # the column of the rows' names
    width: int | None = None  # of the matrix, if remarks stand right of it


def find_layout(table: Table, forced: bool) -> Layout | None:
    """Return the layout if the table is a matrix. If the user says so, that is `forced`, and its shape is enough."""
    _drop_units(table)
    rows = [cells for _, cells in table.sample]
    rows = rows[: len(rows) - footer_length(rows)]
    if not forced and rows[0] in _PANDAS_PAIRS and len(rows) > len(rows[0]):
        return None
    wanted, width = table.source.options.header, table.width
    may_be_titles = takewhile(lambda cells: _may_be_title(cells, width, rows[-1]), rows[:-1][:TITLE_ROWS])
    titles = range(1 + sum(1 for _ in may_be_titles))
    if wanted is not False:
        for title in titles:
            has_values = title and any(is_number(cell) and "." in cell for cell in rows[title])
            if not has_values and _names_match(rows[title], rows[title + 1 :], table.is_whole, forced):
                return Layout(title, True, True)
        if table.comments and _is_header(comment := table.comments[-1][1], rows, table.is_whole, forced):
            has_corner = len(comment) > len(rows[0]) or _names_match(comment, rows, table.is_whole, forced)
            table.sample.insert(0, table.comments[-1])  # as in Mash's "#query a b c", or as numpy.savetxt writes it
            return Layout(0, True, has_corner)
    fitting = [found for found in _fitting(rows, titles, table.is_whole) if wanted in (None, found[0].header)]
    square = next((layout for layout, body in fitting if _looks_square(body)), None)
    if (
        found := square
        or (wanted is not False and _with_other_columns(rows))
        or _numbered(rows, titles, table.is_whole)
    ):
        return found
    if wanted is not False and table.is_whole and (found := _under_names(rows)):
        return found
    if not forced:
        return None
    named = not is_number(rows[-1][0]) and any(map(is_number, rows[-1]))
    return fitting[0][0] if fitting else Layout(0, bool(wanted or not rows[0][0]), named or not rows[0][0])


def _drop_units(table: Table) -> None:
    """Drop a row of dashes with no name, between a header and rows that have names."""
    for place, ((line, cells), (_, below)) in enumerate(pairwise(table.sample[1:TITLE_ROWS]), 1):
        if not cells[0] and len(cells) > 2 and set(cells[1:]) == {"-"} and not is_value(below[0]):
            table.source.notes.count("Rows of dashes skipped", line=line)
            del table.sample[place]
            return


def _under_names(rows: list[list[str]]) -> Layout | None:
    """Find as many rows of numbers as there are columns of them, under headings that do not speak of pairs."""
    header, body = rows[0], rows[1:]
    size = len(body)
    if size < 4 or len(header) < size or not all(header) or any(map(is_value, header)):
        return None
    if any(ELEMENT_HEADING.fullmatch(name) or name in LABEL_HEADINGS for name in map(folded, header[:size])):
        return None
    is_square = all(len(cells) >= size and all(map(is_value, cells[:size])) for cells in body)
    has_more = any(is_measure(cell) for cells in body for cell in cells[size:])
    return Layout(0, True, False, width=size) if is_square and not has_more else None


def footer_length(rows: list[list[str]]) -> int:
    """Return the number of rows of prose below rows of numbers, as MEGA adds them to a table of distances."""
    length = sum(1 for _ in takewhile(lambda cells: not any(map(is_value, cells[1:] or cells)), reversed(rows)))
    if not 0 < length < len(rows) - 2 or not all(map(is_value, rows[-length - 1][1:])):
        return 0
    is_last_name = len(rows[-length]) == 1 and [len(cells) for cells in rows[-length - 2 : -length]] == [3, 2]
    return length - is_last_name  # an upper triangle ends in a name alone


def is_symmetric_matrix(table: Table, layout: Layout) -> bool:
    """Tell whether the values leave no doubt that a table of this layout is one whole matrix."""
    body = [cells[layout.names_at + layout.row_names :] for _, cells in table.sample[layout.title + layout.header :]]
    return len(body) > 1 and (_is_triangle(body) or (_is_symmetric(body) and len(body[0]) == len(body)))


def _may_be_title(cells: list[str], width: int, last: list[str]) -> bool:
    """A title has one cell, or happens to fall into words or at a comma."""
    is_prose = not any(map(is_number, cells[:2])) and is_number(last[-1])
    is_prose = (is_prose and len(cells) > 3) or _has_punctuation(cells)
    return sum(map(bool, cells)) == 1 or len(cells) != width or is_prose


def _has_punctuation(cells: list[str]) -> bool:
    return any(cell.endswith((",", ":")) for cell in cells[1:])


def _is_header(comment: list[str], rows: list[list[str]], is_whole: bool, forced: bool) -> bool:
    if _names_match(comment, rows, is_whole, forced):
        return True
    is_shaped = len(set(comment)) == len(comment) == len(rows[0]) > 2 and (len(rows) == len(comment) or not is_whole)
    are_names = all(comment) and not any(map(is_value, comment)) and not _PROSE.search(" ".join(comment))
    return is_shaped and are_names and all(map(is_value, rows[0])) and len(rows) <= len(comment) and _looks_square(rows)


def _with_other_columns(rows: list[list[str]]) -> Layout | None:
    """Find a column whose cells repeat the headings of nearly all others, wherever it stands."""
    for title, header in enumerate(rows[:TITLE_ROWS]):
        headings, body = {name.casefold() for name in header if name}, rows[title + 1 :]
        for place in dict.fromkeys((0, 1, 2, len(header) - 1, len(header))):
            names = [cells[place].casefold() for cells in body if place < len(cells) and cells[place]]
            shared = headings.intersection(names)
            is_clear = not header[0] or not any(map(is_number, shared))
            enough = 2 if not any(header[place : place + 1]) else 3
            if is_clear and len(shared) >= max(enough, len(names) - 2) and len(set(names)) == len(names):
                return Layout(title, True, True, place)
    return None


def _numbered(rows: list[list[str]], titles: range, is_whole: bool) -> Layout | None:
    """Find rows of a running number, a name and the values, as Clustal writes them."""
    for title in titles:
        data = rows[title:]
        marked = [cells[0].endswith((":", ".")) for cells in data]
        if [cells[0].rstrip(":.") for cells in data] == list(map(str, range(1, len(data) + 1))):
            body = [cells[2:] for cells in data]
            is_shaped = len(body) == len(body[-1]) or (not is_whole and len(body) < len(body[-1]))
            is_named = all(marked) or (len(body) > 3 and not any(is_number(cells[1]) for cells in data if cells[1:]))
            if is_shaped and is_named and all(map(is_value, body[-1])) and _is_symmetric(body):
                return Layout(title, False, True, 1)
    return None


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
    if (
        has_corner
        and header[0]
        and ((is_value(header[0]) and is_number(names[0])) or is_number(header[0]) or diagonal == {header[0]})
    ):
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
            headings = (size - 1, size, size + 1) if _is_triangle(body) and size > 2 else (size, size + row_names)
            names = [[cells[0] for cells in data]] * row_names + [rows[title][row_names:]] * header
            if (
                len(body) <= size > 1
                and (widest == size or (row_names and widest == size - 1 and _is_triangle(body)))
                and (not header or len(rows[title]) in headings)
                and not (header and _has_punctuation(rows[title]))
                and all(len(set(some)) == len(some) and all(some) for some in names)
                and (header or rows[title][0] or not any(rows[title][1:2]) or is_number(rows[title][1]))
                and (header or not any(map(is_number, data[-1])) or _starts_with_values(body[0]))
            ):
                yield Layout(title, header, row_names), body


def _starts_with_values(cells: list[str]) -> bool:
    return not cells or any(map(is_number, cells)) or NO_VALUE.issuperset(cells)


def _looks_square(body: list[list[str]]) -> bool:
    """The smaller a table, the more it takes to tell it from a list of that many pairs."""
    size, diagonal = max(len(body), *map(len, body)), _diagonal(body)
    is_blank = len(diagonal) == 1 and diagonal <= {"0", *NO_VALUE}
    numeric = all(is_value(cell) for cells in body[:_CORNER] for cell in cells[:_CORNER])
    if _is_triangle(body):
        if size > 2 and is_blank and diagonal != {""} and len(body[0]) == 1:
            return True
        return numeric and (size > 2 or all(is_measure(cell) and "." in cell for cells in body for cell in cells))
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
    gaps = NO_VALUE if len(body) > 3 else {""}
    return all(a == b for a, b in mirrored) or any(set(half) <= gaps for half in zip(*mirrored, strict=True))

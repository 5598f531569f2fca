"""Tell the title and the header of a pair list from its rows, by how they differ from the rows below them."""

from __future__ import annotations

import re
from collections import Counter

from ....core.maps.headings import ELEMENT_HEADING, LABEL_HEADINGS, are_twins, folded, words_of
from ....core.messages import Option
from ...assembly.label_spelling import is_number
from ...text.table import Table
from .vocabulary import PLACEHOLDERS, Heading, has_digit, species_in

_TITLE_ROWS = 10

Cells = list[str]


def take_header(table: Table) -> Cells | None:
    """Take the title and the header off the table, and return the header."""
    _skip_title(table)
    options, (line, first) = table.source.options, table.sample[0]
    rest = [cells for _, cells in table.sample[1:]]
    asked = {name.casefold() for name in (*options.column_names, options.label_name) if name and not name.isdecimal()}
    if options.header is False:
        return None
    is_named = _names_columns(first, rest)
    is_plain = sum(Heading.of(cell).is_element for cell in first) > 1
    if not (options.header or is_named) and (comment := _header_in_comment(table, asked)):
        return comment
    has_row_numbers = _has_row_numbers(first, rest)
    if not (options.header or asked or is_named):
        if not (_stands_apart(first, rest) or (has_row_numbers and not any(map(is_number, first)))):
            if not rest and len(first) > 3 and not any(map(is_number, first)):
                raise table.source.error("holds one row of words, as a header is, and no pairs below it", line)
            if _is_doubtful(first, rest):
                table.source.notes.remark(
                    f"Line {line} was read as a pair; if it is a header, give ", Option("header", True), "."
                )
            return None
        if all(len(cells) != len(first) for cells in rest) and first[0] and not has_row_numbers:
            table.skip_title(1)
            return None
        if not is_plain:
            undo = Option("header", False)
            table.source.notes.remark(f"Line {line} was read as a header; ", undo, " reads it as a pair.")
    del table.sample[0]
    return ["", *first] if has_row_numbers else first


def _skip_title(table: Table) -> None:
    """Skip what stands above a header, or else the rows of one cell at the top."""
    rows, width = [cells for _, cells in table.sample], table.width
    if table.source.options.header is not False:
        for place, cells in enumerate(rows[:_TITLE_ROWS]):
            if len(cells) >= width - 1 and _names_columns(cells, rows[place + 1 :]):
                return table.skip_title(place)
            if sum(map(bool, cells)) == width and (place or any(cells[0] in row for row in rows[2:])):
                break
    return table.skip_title(next((place for place, cells in enumerate(rows) if sum(map(bool, cells)) > 1), 0))


def _header_in_comment(table: Table, asked: set[str]) -> Cells | None:
    """A comment is the header if it has the usual words, or is cut by the separator just as the rows are."""
    comment = [cell for cell in table.comments[-1][1] if cell] if table.comments else []
    if len(comment) != table.width:
        return None
    rows = [cells for _, cells in table.sample]
    fits = table.separator != " " and (len(comment) > 3 or table.separator == "\t") and _stands_apart(comment, rows)
    return comment if fits or _names_columns(comment, rows[1:]) or asked & set(map(str.casefold, comment)) else None


def _has_row_numbers(first: Cells, rest: list[Cells]) -> bool:
    """R's write.table gives its column of row numbers no heading."""
    is_shifted = len(first) > 1 and bool(rest) and all(len(cells) == len(first) + 1 for cells in rest)
    numbers = [cells[0] for cells in rest]
    if not (is_shifted and all(map(str.isdecimal, numbers)) and len(set(numbers)) == len(rest)):
        return False
    return _names_columns(first, rest) or not any(is_number(cells[1]) for cells in rest)


def _names_columns(cells: Cells, rest: list[Cells]) -> bool:
    """Tell whether a row is made of the usual headings, and is not just like the rows below it."""
    names = [folded(cell) for cell in cells]
    if sum(map(bool, names)) < 2 or any(map(is_number, cells)):
        return False
    headings = [cell for name, cell in zip(names, cells, strict=True) if ELEMENT_HEADING.fullmatch(name)]
    labels = [cell for name, cell in zip(names[2:], cells[2:], strict=True) if name in LABEL_HEADINGS]
    if len(headings) < 2 and not labels:
        return False
    rest = [row for row in rest if row != cells]
    below = {cell for row in rest for cell in row}
    stems = set(map(_stem, below))
    fresh = [cell for cell in headings if _stem(cell) not in stems]
    repeats_label = len(cells) == 3 and cells[2] in below
    return not below.issuperset(labels) or (len(fresh) >= 2 and not repeats_label and (bool(rest) or len(cells) != 3))


def _stands_apart(first: Cells, rest: list[Cells]) -> bool:
    """Tell whether a row of unknown words differs from all rows below it as a header would."""
    rest = [row for row in rest if row != first]
    if rest and _numbers_its_columns(first, rest):
        return True
    below = Counter(cell for row in rest for cell in row[:3])
    if not rest or any((cell in below and cell) or is_number(cell) for cell in first[:3]):
        return False
    if not first[0]:
        return "" not in below
    columns = [_column(rest, place) for place in range(len(first))]
    if any(some and all(map(is_number, some)) and not is_number(top) for top, some in zip(first, columns, strict=True)):
        return True
    if len(rest) > 1 and not any(map(has_digit, first)) and all(all(map(has_digit, some)) for some in columns[:2]):
        return True
    if len(first) == 3 and len(rest) > 1 and all(any(below[cell] > 1 for cell in row[:3]) for row in rest):
        return True
    return len(first) > 1 and (_has_words_of_its_own(first, rest) or _has_a_form_of_its_own(first, columns))


def _numbers_its_columns(first: Cells, rest: list[Cells]) -> bool:
    """pandas heads columns that have no names with 0, 1, ..., and those of an index with level_0, level_1."""
    if first[:2] == ["level_0", "level_1"]:
        return True
    numbers = first if first[0] else first[1:]
    if len(numbers) < 2 or numbers != list(map(str, range(len(numbers)))):
        return False
    return not first[0] or not any(is_number(cell) for row in rest for cell in row[:2])


def _has_words_of_its_own(first: Cells, rest: list[Cells]) -> bool:
    """Tell whether the row speaks of elements or species, and no row below it does so."""
    below = {cell for row in rest for cell in row}
    if all(map(species_in, first[:2])) and not any(map(species_in, below)):
        return True
    words = {word for cell in below for word in words_of(cell)}
    telling = [
        cell
        for cell in first
        if len(cell) > 1 and (ELEMENT_HEADING.fullmatch(folded(cell)) or Heading.of(cell).kind)
        if words.isdisjoint(word for word in words_of(cell) if len(word) > 1 and word.isalpha())
    ]
    if telling or not are_twins(*first[:2]):
        return bool(telling)
    is_one_of_many = any(are_twins(*row[:2]) for row in rest if len(row) > 1) or words_of(first[0])[0] in words
    return _form(first[0]) not in set(map(_form, below)) or (len(first[0]) > 4 and len(rest) > 2 and not is_one_of_many)


def _has_a_form_of_its_own(first: Cells, columns: list[Cells]) -> bool:
    forms = [set(map(_form, cells)) for cells in columns[:2]]
    is_regular = all(len(cells) > 4 for cells in columns[:2]) and all(len(some) < 3 for some in forms)
    return is_regular and all(not has_digit(cell) and _form(cell) not in forms[0] | forms[1] for cell in first[:2])


def _is_doubtful(first: Cells, rest: list[Cells]) -> bool:
    """A row is surely a pair if one of its cells, or an id that differs only in its number, comes again."""
    below = {cell for row in rest for cell in row}
    if not rest or not below.isdisjoint(first):
        return not rest and len(first) > 1 and len(first[0]) > 2 and are_twins(*first[:2])
    return set(map(_stem, below)).isdisjoint(map(_stem, first))


def _column(rows: list[Cells], place: int) -> Cells:
    return [row[place] for row in rows if place < len(row) and row[place] and row[place] not in PLACEHOLDERS]


def _stem(cell: str) -> str:
    return re.sub(r"\d+", "#", cell)


def _form(cell: str) -> str:
    """Return what is left of a cell when runs of small letters, of capitals and of digits are one character each.

    >>> _form("Alder"), _form("NP_0012"), _form("B")
    ('Aa', 'A_#', 'A.')
    """
    return re.sub("[A-Z]+", "A", re.sub(r"[^\W\dA-Z_]+", "a", _stem(cell))) + "." * (len(cell) == 1)

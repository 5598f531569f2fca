"""Find the header of a pair list, if it has one, and the columns that hold the elements and the label."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from ...core.errors import NotFoundError
from ..assembly.label_spelling import is_number
from ..text.source import quoted
from ..text.table import Table

_ELEMENT_NOUNS = (
    "node|vertex|element|gene|protein|actor|item|id|name|taxon|species|seq|sequence|ortholog|orthologue|person|"
    "member|object|sample|entity|partner|interactor|character|user|col|column|var|v"
)
_ELEMENT_HEADING = re.compile(
    rf"(?:{_ELEMENT_NOUNS})(?:id|name)?[12abijxy]?|[xyuvij]|"
    rf"(?:source|target|from|to|src|dst|head|tail|left|right|first|second|query|subject|hit|ego|alter|start|end)"
    rf"(?:{_ELEMENT_NOUNS})?(?:id)?"
)
_LABEL_HEADINGS = (  # in order of preference
    *("label", "relation", "relationship", "colour", "color", "sign", "event", "class", "category", "kind"),
    *("interaction", "weight", "value", "distance", "dist", "score", "type"),
)
_ELEMENT_PAIRS = (("x", "y"), ("source", "target"), ("from", "to"), ("u", "v"))
_SPECIES_PAIRS = (("speciesx", "speciesy"), ("species1", "species2"), ("speciesa", "speciesb"))
_TITLE_ROWS = 10


class Columns(NamedTuple):
    """Places in a row."""

    header: list[str] | None
    x: int
    y: int
    label: int | None
    species: tuple[int, int] | None
    default: int | None  # in a list that `pvr export` wrote, and a spreadsheet saved again


def folded(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading.casefold())


def find_columns(table: Table) -> Columns:
    """Take the title and the header off the table, and return what its columns mean."""
    _skip_title(table)
    header = _take_header(table)
    names = [folded(heading) for heading in header or ()]
    width = len(header) if header else table.width
    x, y = _element_columns(table, header, width)
    species = next(((names.index(a), names.index(b)) for a, b in _SPECIES_PAIRS if a in names and b in names), None)
    species = None if species == (x, y) else species
    default = names.index("defaultlabel") if "defaultlabel" in names else None
    taken = (x, y, default, *(species or ()))
    others = [place for place in range(width) if place not in taken and (not header or names[place])]
    options = table.source.options
    if options.label is not None:
        label = None if options.label_name is None else _place(table, header, options.label_name, width)
    elif header and len(others) > 1:
        filled = {names[place]: place for place in others if any(any(c[place : place + 1]) for _, c in table.sample)}
        filled.pop("type" if "source" in names else "", None)  # Gephi's says whether an edge is directed
        label = next((filled[name] for name in _LABEL_HEADINGS if name in filled), None)
    else:
        label = others[0] if others else None
    unused = [quoted(header[place]) if header else str(place + 1) for place in others if place != label]
    if unused and options.label is None:
        table.source.notes.remark(
            f"Columns not used: {', '.join(unused[:8])}. --label picks the one that labels pairs."
        )
    return Columns(header, x, y, label, species, default)


def _skip_title(table: Table) -> None:
    """Skip what stands above a header, or else the rows of one cell at the top."""
    rows = [cells for _, cells in table.sample]
    if table.source.options.header is not False:
        for place, cells in enumerate(rows[:_TITLE_ROWS]):
            if len(cells) >= table.width - 1 and _names_columns(cells, rows[place + 1 :]):
                return table.skip_title(place)
            if sum(map(bool, cells)) == table.width and place:
                break
    return table.skip_title(next((place for place, cells in enumerate(rows) if sum(map(bool, cells)) > 1), 0))


def _take_header(table: Table) -> list[str] | None:
    options, (line, first) = table.source.options, table.sample[0]
    rest = [cells for _, cells in table.sample[1:]]
    asked = {name.casefold() for name in (*options.column_names, options.label_name) if name and not name.isdecimal()}
    if options.header is False:
        return None
    if table.comments and not options.header and not _names_columns(first, rest):
        comment = [cell for cell in table.comments[-1][1] if cell]
        if len(comment) == table.width and (_names_columns(comment, rest) or asked & set(map(str.casefold, comment))):
            return comment
    if not (options.header or asked or _names_columns(first, rest)):
        if not _stands_apart(first, rest):
            _warn_of_header(table, line, first, rest)
            return None
        if all(len(cells) != len(first) for cells in rest) and first[0]:
            table.skip_title(1)
            return None
        table.source.notes.remark(f"Line {line} was read as a header; --no-header reads it as a pair.")
    del table.sample[0]
    row_names = len(first) > 1 and bool(rest) and all(len(cells) == len(first) + 1 for cells in rest)
    numbered = row_names and all(cells[0].isdecimal() for cells in rest) and len({c[0] for c in rest}) == len(rest)
    return ["", *first] if numbered else first  # R's write.table gives the row numbers no heading


def _names_columns(cells: list[str], rest: list[list[str]]) -> bool:
    """Tell whether a row is made of the usual headings, and is not just like the rows below it."""
    names = [folded(cell) for cell in cells]
    if sum(map(bool, names)) < 2 or any(map(is_number, cells)):
        return False
    rest = [row for row in rest if row != cells]
    below = {cell for row in rest for cell in row}
    labelled = any(
        name in _LABEL_HEADINGS and cell not in below for name, cell in zip(names[2:], cells[2:], strict=True)
    )
    headings = [cell for name, cell in zip(names, cells, strict=True) if _ELEMENT_HEADING.fullmatch(name)]
    stems = {re.sub(r"\d+", "#", cell) for cell in below}
    fresh = [cell for cell in headings if re.sub(r"\d+", "#", cell) not in stems]
    repeats_label = len(cells) == 3 and cells[2] in below
    return labelled or (len(fresh) >= 2 and not repeats_label and (bool(rest) or len(cells) == 2))


def _stands_apart(first: list[str], rest: list[list[str]]) -> bool:
    """Tell whether a row of unknown words differs from all rows below it as a header would."""
    below = Counter(cell for row in rest for cell in row[:3])
    if not rest or any(cell in below or is_number(cell) for cell in first[:3]):
        return False
    if not first[0]:
        return True
    for place, cell in enumerate(first):
        column = [row[place] for row in rest if place < len(row)]
        if column and all(map(is_number, column)) and not is_number(cell):
            return True
    if len(rest) > 1 and not any(map(_has_digit, first)) and all(all(map(_has_digit, row[:2])) for row in rest):
        return True
    return len(first) == 3 and len(rest) > 1 and all(any(below[cell] > 1 for cell in row[:3]) for row in rest)


def _warn_of_header(table: Table, line: int, first: list[str], rest: list[list[str]]) -> None:
    below = {cell for row in rest for cell in row}
    may_be_names = not any(cell in below or _has_digit(cell) or len(cell) < 3 for cell in first)
    may_be_counts = len(rest) > 3 and first[1:] == [str(len(rest))] and first[0].isdecimal()  # vertices and edges
    if rest and (may_be_names or may_be_counts):
        table.source.notes.remark(f"Line {line} was read as a pair; if it is a header, give --header.")


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


def _element_columns(table: Table, header: list[str] | None, width: int) -> tuple[int, int]:
    source = table.source
    if asked := source.options.column_names:
        places = [_place(table, header, name, width) for name in asked]
        if len(places) != 2 or places[0] == places[1]:
            raise source.error("--columns takes the two columns that hold the elements, as in --columns gene1,gene2")
        return places[0], places[1]
    if width < 2:
        raise source.error(
            "expected two elements in a row, separated by a comma, tab, semicolon or blank. "
            "`pvr formats` lists what can be read; --format and --separator say what this is",
            table.sample[0][0] if table.sample else None,
        )
    if not header:
        return 0, 1
    names = [folded(heading) for heading in header]
    for a, b in _ELEMENT_PAIRS:
        if a in names and b in names:
            return names.index(a), names.index(b)
    known = [place for place, name in enumerate(names) if _ELEMENT_HEADING.fullmatch(name)]
    for left_out in ("", "species", "species|id$"):
        places = [place for place in known if not (left_out and re.match(left_out, names[place]))]
        if len(places) == 2:
            return places[0], places[1]
    places = [place for place, name in enumerate(names) if name and name not in _LABEL_HEADINGS]
    if len(places) < 2 or (len(places) > 3 and source.options.label is None):
        raise source.error(
            f"it is not clear which of the columns {', '.join(map(quoted, header[:12]))} hold the two elements; "
            "name them with --columns, and the label with --label. If this is a matrix, give --format matrix"
        )
    return places[0], places[1]


def _place(table: Table, header: list[str] | None, name: str, width: int) -> int:
    """Return the place of the column with this heading, or with this number from 1."""
    for same in (str, str.casefold):
        if same(name) in (headings := [same(heading) for heading in header or ()]):
            return headings.index(same(name))
    if name.isdecimal() and len(name) < 10 and 0 < int(name) <= width:
        return int(name) - 1
    missing = NotFoundError.among(f"it has {width} columns, and none is {name!r}", name, header or ())
    raise table.source.error(str(missing))

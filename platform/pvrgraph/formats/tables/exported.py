"""The pair lists and matrices that pvrgraph writes: how they are laid out, and how they are read back.

As written, their cells are exact: never trimmed, respelled or taken for comments. Once a spreadsheet has saved them
again, they come as the rows of any other table, and their columns go by their headings.
"""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from urllib.parse import unquote

import numpy as np

from ...core import limits
from ...core.maps.headings import folded
from ...core.maps.names import undo_spreadsheet_safe
from ...core.maps.scores import Scores
from ...core.maps.species import SpeciesPairs
from ...core.maps.symmetric_map import Origin, SymmetricMap
from ..assembly.label_spelling import is_number
from ..assembly.listing import Index, Listing, check_elements
from ..text.cells import Row, exact_rows
from ..text.columnar import EMPTY, CutColumns, cut_columns, numbered_as_met
from ..text.source import Source, quoted
from ..text.table import Table
from .squares import Square, check_distinct, relabelled, settled_square

PAIRS_HEADER = ("x", "y", "label", "default_label")
SPECIES_HEADER = ("species_x", "species_y")
SCORE_HEADER = ("score",)
UNCOMPARED_HEADER = ("uncompared_x", "uncompared_y")  # filled in the first row of each species
MATRIX_CORNER = "pvrgraph matrix"
DEFAULT_IN_CORNER = " with the default label "
ALL_BUT = "all but: "

_START = re.compile('"?' + '"?[,;\t]"?'.join(PAIRS_HEADER) + f'|"?{MATRIX_CORNER}')
_CORNER = re.compile(f"{MATRIX_CORNER}(?:{DEFAULT_IN_CORNER}(.+))?", re.I | re.S)
_PADDED = re.compile(r".*?([,;\t] | [,;\t]|[,;\t]\n)")  # a first line with blanks around a cell, or empty columns
_QUOTED_TO_THE_END = re.compile(r'"[^"]*"?')  # the head may stop within a cell
_TITLE_ROWS = 10


def is_exported(source: Source) -> bool:
    """Tell whether the file is just as it was written."""
    return bool(_START.match(source.head)) and not _PADDED.match(_QUOTED_TO_THE_END.sub("q", source.head))


def read_as_written(source: Source) -> SymmetricMap:
    rows = exact_rows(source)
    line, header = next(rows)
    if _CORNER.fullmatch(header[0]):
        return _matrix(source, (line, header), rows)
    if has_quotes := any('"' in block for block in source.blocks()):
        cut = cut_columns(source, *_wanted(header), comments="", rows=rows)
    else:  # the writer quotes each cell that trimming would change
        cut = cut_columns(source, *_wanted(header), comments="", first_line=line + 1)
    return _pairs(source, header, cut, is_exact=True, has_quotes=has_quotes)


def read_resaved(table: Table) -> SymmetricMap | None:
    """Return the map if the table was exported and then saved again, say under a title or in a workbook."""
    for title, (line, header) in enumerate(table.sample[:_TITLE_ROWS]):
        is_matrix = any(map(_CORNER.fullmatch, header))
        if is_matrix or set(map(folded, PAIRS_HEADER)) <= set(map(folded, header)):
            table.skip_title(title)
            del table.sample[0]
            if is_matrix:
                rows = ((at, cells + [""] * (len(header) - len(cells))) for at, cells in table.rows())
                return _matrix(table.source, (line, header), rows)
            return _pairs(table.source, header, table.cut(*_wanted(header)), is_exact=False, has_quotes=False)
    return None


def uncompared_cells(m: SymmetricMap) -> dict[str, str]:
    """Return for each species those that it was never compared with, as "A|B" or as "all but: C"."""
    names, cells = m.species_codes.names, {}
    escaped = np.array([re.sub(r'[%|:,;"\s]', _escape, name) for name in names], object)
    for place, name in enumerate(names if m.uncompared else ()):
        never = m.uncompared_species[place, :-1]
        compared = ~never & (np.arange(len(names)) != place)
        if never.any():
            is_most = never.sum() > max(3, compared.sum())
            cells[name] = ALL_BUT * bool(is_most) + "|".join(escaped[compared if is_most else never])
    return {name: cell.rstrip() for name, cell in cells.items()}


def _escape(found: re.Match[str]) -> str:
    is_inner_blank = found[0] == " " and 0 < found.start() < len(found.string) - 1
    return " " if is_inner_blank else "".join(f"%{byte:02X}" for byte in found[0].encode())


def _with_uncompared(m: SymmetricMap, cells: Mapping[str, str]) -> SymmetricMap:
    """A species of which no gene is left, as rows were deleted, is left out."""
    if not cells:
        return m
    pairs = SpeciesPairs.all_but(m.species_codes.names, ())
    place_of = {name: place for place, name in enumerate(pairs.names)}
    never = np.zeros_like(pairs.cells)
    for species, cell in cells.items():
        listed = cell.removeprefix(ALL_BUT.rstrip()).lstrip().split("|")
        if species in place_of:
            row = never[place_of[species]]
            row[[place_of[name] for name in map(unquote, listed) if name in place_of]] = True
            row ^= cell.startswith(ALL_BUT.rstrip())
    return m.replace(uncompared=SpeciesPairs(pairs.names, (never | never.T) & pairs.cells))


def _places(header: Sequence[str], headings: Sequence[str]) -> list[int]:
    names = list(map(folded, header))
    return [names.index(name) for name in map(folded, headings)] if set(map(folded, headings)) <= set(names) else []


def _wanted(header: Sequence[str]) -> tuple[list[int], list[int]]:
    texts = [at for some in (PAIRS_HEADER, SPECIES_HEADER, UNCOMPARED_HEADER) for at in _places(header, some)]
    return texts, _places(header, SCORE_HEADER)


def _pairs(source: Source, header: list[str], cut: CutColumns, is_exact: bool, has_quotes: bool) -> SymmetricMap:
    """A map of one element has that element paired with itself. An element with the empty name stands in quotes."""
    if not (places := _places(header, PAIRS_HEADER)):
        raise source.error(f"expected the columns {', '.join(PAIRS_HEADER)}")
    if (is_long := cut.widths > len(header)).any():
        row = np.argmax(is_long)
        raise source.error(f"{cut.widths[row]} cells where the header has {len(header)}", int(cut.lines[row]))
    texts = [undo_spreadsheet_safe(text) for text in cut.texts]
    if set(header) <= set(texts):  # files that were joined
        cut = cut.where(np.logical_or.reduce([cut.cells[at] != texts.index(header[at]) for at in places]))
    if not len(cut):
        raise source.error("holds no pairs and no elements")
    x, y, label, default = (cut.cells[at] for at in places)
    if (is_short := (cut.widths <= places[2]) & (x != y)).any():
        raise source.error("the row has no label; expected x, y and a label", int(cut.lines[np.argmax(is_short)]))
    if not has_quotes and (is_nameless := (x == EMPTY) | (y == EMPTY)).any():
        raise source.error("the row has no element; expected x, y and a label", int(cut.lines[np.argmax(is_nameless)]))
    codes, (u, v) = numbered_as_met(len(texts), x, y)
    names = [texts[code] for code in codes.tolist()]
    listing = Listing(source, texts[default[0]] or None)
    listing.repeats_expected = True
    keep = _rows_where((u != v) | (label != EMPTY))
    used, (label,) = numbered_as_met(len(texts), label[keep])
    labels = [listing.default if code == default[0] != EMPTY else texts[code] for code in used.tolist()]
    listing.has_values = not is_exact or source.options.bins is not None or _has_decimal_commas(source, labels)
    listing.add_many((u[keep], v[keep], label), labels, cut.lines[keep])
    of_species, never = (
        [cut.cells[at] for at in _places(header, some)] for some in (SPECIES_HEADER, UNCOMPARED_HEADER)
    )
    species, uncompared = _by_key(names, texts, (u, v), of_species), _by_key(texts, texts, of_species, never)
    del x, y, label, default, of_species, never  # building the map needs their room
    cut.cells.clear()
    m = _with_uncompared(listing.finish(names, species), uncompared)
    for at in _places(header, SCORE_HEADER):
        apart = _rows_where(u != v)
        m = m.replace(scores=Scores.of_pairs(m.element_table, u[apart], v[apart], cut.numbers[at][apart]))
    roles = zip(("element", "element", "label"), PAIRS_HEADER, strict=False)
    taken = (*roles, *(("species", name) for name in SPECIES_HEADER if _places(header, SPECIES_HEADER)))
    return m.replace(origin=Origin("pairs", taken + (("score", "score"),) * (m.scores is not None)))


def _rows_where(holds: np.ndarray) -> np.ndarray | slice:
    """Return an index that copies nothing if it takes all rows."""
    return slice(None) if holds.all() else holds


def _has_decimal_commas(source: Source, labels: Sequence[Any]) -> bool:
    """pvrgraph separates by no semicolon. A spreadsheet that does also writes its numbers with commas."""
    is_resaved = ";" in _QUOTED_TO_THE_END.sub("", source.head.partition("\n")[0])
    return is_resaved and any("," in label and is_number(label) for label in labels)


def _by_key(
    names: Sequence[str], texts: Sequence[str], keys: Sequence[np.ndarray], cells: Sequence[np.ndarray]
) -> dict[str, str]:
    """Return the text that stands beside each key, in any row that has one."""
    found = np.full(len(names), EMPTY)
    for key, column in zip(keys, cells, strict=False):
        found[key[column != EMPTY]] = column[column != EMPTY]
    return {names[key]: texts[found[key]] for key in np.flatnonzero(found != EMPTY).tolist()}


def _matrix(source: Source, header: Row, rows: Iterator[Row]) -> SymmetricMap:
    """The corner has the default label, and the diagonal what is known of each element."""
    top, headings = header[0], list(map(undo_spreadsheet_safe, header[1]))
    at, corner = next((at, found) for at, cell in enumerate(headings) if (found := _CORNER.fullmatch(cell)))
    columns, written = headings[:at] + headings[at + 1 :], corner[1]
    check_elements(source, columns)
    limits.require_all_pairs_within(len(columns))
    check_distinct(source, columns, [top] * len(columns))
    place_of = {name.casefold(): place for place, name in enumerate(columns)} | {n: p for p, n in enumerate(columns)}
    square, names, order, diagonal = Square(source), [], [], []
    square.labels = Index() if written is None else Index({written: 0})
    for line, cells in rows:
        if len(cells) != len(headings):
            raise source.error(f"{len(cells):,} cells where the header has {len(headings):,}", line)
        cells = list(map(undo_spreadsheet_safe, cells))
        name = cells.pop(at)
        names.append(name := name if name in place_of else name.strip())
        if (place := place_of.get(name, place_of.get(name.casefold()))) is None:
            raise source.error(f"the matrix is not square: the row {quoted(name)} has no column", line)
        order.append(place)
        diagonal.append(_facts(source, cells[place], line))
        square.add(cells, line)
    check_distinct(source, [columns[place] for place in order], square.lines)
    cells_read = square.cells(len(columns))
    matrix = cells_read if order == list(range(len(columns))) else cells_read[:, order]
    for place in sorted(set(range(len(columns))) - set(order)):
        if len(order) < 2 or np.isin(cells_read[:, place], matrix[~np.eye(len(matrix), dtype=bool)]).any():
            raise source.error(f"the matrix is not square: the column {quoted(columns[place])} has no row", top)
        source.notes.remark(f"The column {quoted(columns[place])} is no part of the matrix.")
    if written and not corner[0].startswith(MATRIX_CORNER):  # the letter case of the whole header was changed
        written = next((label for label in reversed(square.labels) if label.casefold() == written.casefold()), written)
    default = source.options.default_label or written
    labels = [default if default and label == written else label for label in square.labels]
    matrix, labels = relabelled(source, matrix, labels, default, respell=_has_decimal_commas(source, labels))
    facts = dict(zip(names, diagonal, strict=True))
    species = {name: some["species"] for name, some in facts.items() if some.get("species")}
    m = settled_square(source, names, matrix, labels, default, square.lines, species)
    m = _with_uncompared(m, {some.get("species", ""): some["uncompared"] for some in diagonal if "uncompared" in some})
    scores = [(x, y, score) for x, some in facts.items() for y, score in some.get("scores", {}).items() if y in facts]
    return m.replace(scores=scores or None, origin=Origin("matrix"))


def _facts(source: Source, cell: str, line: int) -> dict[str, Any]:
    """A cell of the diagonal is the species, or JSON if there is more to say."""
    if not cell.startswith('{"species": '):
        return {"species": cell}
    try:
        facts = json.loads(cell, parse_int=float)
        is_sound = all(isinstance(facts.get(key, ""), str) for key in ("species", "uncompared"))
        if is_sound and all(
            type(score) is float and math.isfinite(score) for score in facts.get("scores", {}).values()
        ):
            return dict(facts)
    except (ValueError, AttributeError, RecursionError):
        pass
    raise source.error(f"the cell {quoted(cell)} on the diagonal is damaged", line)

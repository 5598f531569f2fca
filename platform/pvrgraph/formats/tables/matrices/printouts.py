"""Tables as programs print them, turned into the rows that a file of cells would have."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from itertools import chain, product

from ...assembly.label_spelling import is_value
from ...text.cells import Row
from ...text.source import Source, quoted
from ...text.table import Table

_BITS = re.compile("[01]{3,}")
_TUPLE = r"\(([^(){}\[\],]*,[^(){}\[\]]*)\)|\[([^(){}\[\],]*,[^(){}\[\]]*)\]"
_TUPLES = re.compile(rf"[\[{{]?(?:{_TUPLE}),?[\]}}]?|[\[{{](?:(?:{_TUPLE}),? *)+[\]}}]?|[\[\]]")
_WIDEST_PRINT = 60  # columns


def table_of_printout(table: Table) -> Table:
    """Return the table anew if it is printed tuples, rows of bits, or a matrix from R's console; else as it is."""
    if table.separator is None or table.source.options.separator:
        return table
    if _has_tuples(table.source):
        return Table(table.source, _tuple_rows(table.source))
    if table.separator == " ":
        if _has_bits(table):
            return Table(table.source, ((line, _bits(cells)) for line, cells in table.rows()))
        if rows := _console_rows(table):
            return Table(table.source, iter(rows))
    return table


def _has_tuples(source: Source) -> bool:
    lines = [line.strip() for line in source.head.split("\n")[:50] if line.strip() and line[0] != "#"]
    if not source.head_is_whole and len(lines) == 1:
        return bool(re.match(rf"\[(?:{_TUPLE}), ", lines[0]))
    return bool(lines) and all(map(_TUPLES.fullmatch, lines))


def _tuple_rows(source: Source) -> Iterator[Row]:
    for line, text in source.lines():
        if not (text := text.strip()) or text[0] == "#":
            continue
        if re.sub(_TUPLE, "", text).strip("[]{}, "):
            raise source.error(f"{quoted(text)} is not a tuple, as the rows above it are", line)
        for found in re.finditer(_TUPLE, text):
            inside = found[1] or found[2]
            try:
                cells = next(csv.reader([inside], quotechar="'" if "'" in inside else '"', skipinitialspace=True))
            except csv.Error:
                raise source.error(f"{quoted(inside)} is too long for a tuple", line) from None
            yield line, [cell.strip().strip('"') for cell in cells]


def _has_bits(table: Table) -> bool:
    lengths = [len(cells[0]) for _, cells in table.sample if len(cells) == 1 and _BITS.fullmatch(cells[0])]
    return len(lengths) > len(table.sample) / 2 and (len(lengths) >= lengths[0] or not table.is_whole)


def _bits(cells: list[str]) -> list[str]:
    return list(cells[0]) if len(cells) == 1 and _BITS.fullmatch(cells[0]) else cells


def _console_rows(table: Table) -> list[Row] | None:
    """R puts no quotes around names with blanks, and prints a wide matrix in bands of columns.

    The header is the names of the first rows run together, which shows how many of a row's words are values.
    """
    (top, header), rest = table.sample[0], [cells for _, cells in table.sample[1:]]
    if len(header) > 4 * _WIDEST_PRINT or len(rest) < 2:
        return None
    for is_dist, count in product((False, True), range(min(len(header), len(rest), _WIDEST_PRINT), 1, -1)):
        names = [_name(cells, min(at + 1, count) if is_dist else count) for at, cells in enumerate(rest[:count])]
        words = list(chain.from_iterable(names[: count - is_dist]))
        fits = all(names) and header[-len(words) :] == words and (len(header) > len(words)) == is_dist
        if fits and len(set(map(tuple, names))) == count and (is_dist or max(len(words), len(rest)) > count):
            return _banded(table.source, top, header[: -len(words)], list(table.rows())[1:], count)
    return None


def _name(cells: list[str], count: int) -> list[str]:
    """Return the words before the last `count`, if those are values."""
    name = cells[:-count]
    return name if name and all(map(is_value, cells[-count:])) and (len(name) == 1 or not is_value(name[0])) else []


def _banded(source: Source, top: int, first: list[str], rows: list[Row], count: int) -> list[Row]:
    """`first` is the name of a dist's first column, which has no row."""
    offset = bool(first)
    names = [first] * offset
    found: list[Row] = []
    for line, cells in rows:
        if len(names) > count and _heads_a_band(cells, names[count:]):
            break
        name = _name(cells, min(len(found) + 1, count) if offset else count) or cells[:1]
        names.append(name)
        found.append((line, [" ".join(name), *cells[len(name) :]]))
    for at, (line, cells) in enumerate(rows[len(found) :]):
        if row := at % (len(found) + 1):
            name = names[offset + row - 1]
            if cells[: len(name)] != name:
                raise source.error(f"expected the row {quoted(' '.join(name))}, as in the columns above", line)
            found[row - 1][1].extend(cells[len(name) :])
    width = max(len(cells) for _, cells in found) - 1
    return [(top, ["", *map(" ".join, names[:width])]), *found]


def _heads_a_band(cells: list[str], names: list[list[str]]) -> bool:
    words: list[str] = []
    for name in names:
        words += name
        if len(words) >= len(cells):
            break
    return words == cells

"""PHYLIP distance matrices: the number of taxa, then a name and its distances for each; one matrix or many.

Nothing in a file says whether it is square or a triangle, or whether names fill ten columns. So each reading is tried.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import product, tee

from ....core import limits
from ....core.errors import InputError
from ....core.maps.symmetric_map import SymmetricMap
from ...assembly.label_spelling import is_number, is_value
from ...text.source import Source, quoted
from ..squares import Square, check_distinct, finish_square
from .triangles import SHAPES

Lines = Iterator[tuple[int, str]]

_NAME_FIELD = 10


def recognize(source: Source) -> bool:
    start = re.match(r"(\d{1,12})[ \t]*\n\s*(\S.*)", source.head)
    if not start or (len(start[1]) == len(start[2]) > 2 and set(start[1] + start[2]) <= {"0", "1"}):  # rows of bits
        return False
    words = start[2].split()
    if is_number(words[0]):
        return len(words) in (1, int(start[1]) + 1)
    return is_value(words[-1]) or not re.search(r"[,;]|\S\t+\S", start[2])


def read(source: Source) -> Iterator[SymmetricMap]:
    lines: Lines = ((line, text.rstrip()) for line, text in source.lines() if text.strip())
    while first := next(lines, None):
        line, count = first[0], first[1].strip()
        if not (count.isdecimal() and len(count) < 100):
            aligned = " This may be an alignment; load its distances." if re.fullmatch(r"\d+\s+\d+", count) else ""
            raise source.error(f"expected the number of taxa, not {quoted(count)}.{aligned}", line)
        limits.require_all_pairs_within(int(count))
        names, square, lines = _best_reading(source, lines, int(count))
        check_distinct(source, names, square.lines)
        yield finish_square(source, names, square.cells(), list(square.labels), square.lines)


def _best_reading(source: Source, lines: Lines, size: int) -> tuple[list[str], Square, Lines]:
    """Return the names, the rows and the lines after them; or raise the error of the reading that got furthest."""
    failures = []
    splits = (_tabbed, _relaxed, _strict) if "\t" in source.head else (_relaxed, _strict)
    for shape, split in product(SHAPES.values(), splits):
        lines, trial = tee(lines)
        names, square = [], Square(source)
        try:
            for row in range(size):
                line, name, values = _record(source, trial, split, shape(row, size), size - row)
                names.append(name)
                square.add(values, line)
            return names, square, trial
        except InputError as error:
            failures.append((len(names), error))
    raise max(failures, key=lambda failure: failure[0])[1]


def _record(
    source: Source, lines: Lines, split: Callable[[str], tuple[str, list[str]]], count: int, rows_left: int
) -> tuple[int, str, list[str]]:
    line, text = next(lines, (0, ""))
    if not text:
        raise source.error(f"it ends too early (rows missing: {rows_left:,})")
    name, values = split(text)
    while len(values) < count and (more := next(lines, (0, ""))[1].split()) and is_value(more[0]):
        values += more
    if wrong := next((value for value in values if not is_value(value)), None):
        raise source.error(f"{quoted(wrong)} in the row {quoted(name)} is not a number", line)
    if len(values) != count:
        raise source.error(f"the row {quoted(name)} has {len(values):,} distances where {count:,} are expected", line)
    return line, name, values


def _tabbed(text: str) -> tuple[str, list[str]]:
    name, _, values = text.lstrip(" ").partition("\t")
    return " ".join(name.split()), values.split()


def _relaxed(text: str) -> tuple[str, list[str]]:
    """The name ends before the first number after it."""
    words = text.split()
    end = next((place for place in range(1, len(words)) if is_value(words[place])), len(words))
    return " ".join(words[:end]), words[end:]


def _strict(text: str) -> tuple[str, list[str]]:
    """The name fills ten columns, unless a tab ends it sooner."""
    end = min(_NAME_FIELD, f"{text}\t".index("\t"))
    return text[:end].strip(), text[end:].split()

"""Lines of names, and the graph that they make."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator, Mapping

from ....core.maps.symmetric_map import SymmetricMap
from ...text.source import Source
from ..attributed import AttributedGraph

Row = tuple[int, list[str]]

NAME = re.compile(r'\([^()]*\)(?!\S)|"[^"]*"|\S+')  # between blanks; it may be a printed tuple

_NOTHING: Mapping[str, str] = {}


class NamedGraph(AttributedGraph):
    """An undirected graph whose nodes are declared by naming them."""

    def __init__(self, source: Source, repeats_expected: bool = False) -> None:
        super().__init__(source, lambda name: False)
        self.listing.repeats_expected = repeats_expected

    def link(self, node: str, others: Iterable[str], line: int, attributes: Mapping[str, str] = _NOTHING) -> None:
        self.mention(node)
        for other in others:
            self.mention(other)
            self.add_edge(node, other, attributes, line, both=False)

    def finished(self) -> SymmetricMap:
        return self.to_map(directed=False)


def is_asked_as_table(source: Source) -> bool:
    """Whoever names the columns, or says that there is a header, wants the file read as a table."""
    return source.options.columns is not None or source.options.header is not None


def head_lines(source: Source) -> list[str]:
    """Return the lines at the start that are whole and not blank."""
    lines = source.head.split("\n")
    return [line for line in (lines if source.head_is_whole else lines[:-1] or lines) if line.strip()]


def separator_of(source: Source) -> str | None:
    """Return the tab if any line has one, else a semicolon or comma that is as common as blanks. None is blanks."""
    if given := source.options.delimiter:
        return None if given == " " else given
    lines = [re.sub(r"\([^()]*\)", "x", line).strip() for line in head_lines(source) if not line.startswith("#")]
    if any("\t" in line for line in lines):
        return "\t"
    with_blanks = sum(" " in line for line in lines)
    return next((mark for mark in ";," if sum(mark in line for line in lines) >= max(with_blanks, 1)), None)


def cells_of(text: str, separator: str | None) -> list[str]:
    """Return the cells of a line that are not empty."""
    cells = NAME.findall(text) if separator is None and "(" in text else text.split(separator)
    if '"' in text:
        try:
            cells = next(csv.reader([text.strip()], delimiter=separator or " ", skipinitialspace=True))
        except csv.Error:
            cells = [cell.strip().strip('"') for cell in cells]
    return [cell for cell in map(str.strip, cells) if cell]


def rows_of(source: Source) -> Iterator[Row]:
    """Yield the cells of each line that is neither blank nor a comment."""
    separator = separator_of(source)
    for line, text in source.lines():
        if not text.startswith("#") and (cells := cells_of(text, separator)):
            yield line, cells


def head_rows(source: Source) -> list[list[str]]:
    separator = separator_of(source)
    rows = (cells_of(text, separator) for text in head_lines(source) if not text.startswith("#"))
    return [cells for cells in rows if cells]

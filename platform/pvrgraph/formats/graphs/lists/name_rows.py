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

_REMARK = re.compile(r'#|```|"?sep=."?\s*$')
_ENCLOSED = re.compile(r'\([^()]*\)|"[^"]*"')
_EMPTY_LINES = re.compile(r"\n(?:[ \t,;]*+\n)++")
_WORD = re.compile(r"[^\s,;]+")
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


def rows_of(source: Source) -> Iterator[Row]:
    """Yield the cells of each line that is neither blank, nor a comment, nor a title."""
    separator, title = _separator(source), _title(source)
    for line, text in source.lines():
        if title and text.strip() == title:
            source.notes.count("Title lines skipped", line=line)
            title = None
        elif cells := _cells(text, separator):
            yield line, cells


def head_rows(source: Source) -> list[list[str]]:
    separator, lines = _separator(source), head_lines(source)[bool(_title(source)) :]
    return [cells for text in lines if (cells := _cells(text, separator))]


def _title(source: Source) -> str | None:
    """Return the first line if an empty one sets it apart from all others, and its first word is no name in them."""
    title, *rest = _EMPTY_LINES.split(source.head.rstrip(), maxsplit=2)
    if len(rest) != 1 or "\n" in title or "\n" not in rest[0] or _REMARK.match(title):
        return None
    words = _WORD.findall(title)
    is_one_cell = not re.search("[\t,;]", title.rstrip("\t,; "))
    return title.strip() if is_one_cell and len(words) > 1 and set(words).isdisjoint(_WORD.findall(rest[0])) else None


def _separator(source: Source) -> str | None:
    """Return the first of tab, semicolon and comma that is in as many lines as blanks alone are. None is blanks."""
    if given := source.options.delimiter:
        return None if given == " " else given
    lines = [_ENCLOSED.sub("x", text).strip().rstrip(",;") for text in head_lines(source) if not _REMARK.match(text)]
    for mark in "\t;,":
        having = [text for text in lines if mark in text]
        rivals = sum(" " in text and (mark != "\t" or mark not in text) for text in lines)
        if len(having) >= max(rivals, 1):
            return mark
    return None


def _cells(text: str, separator: str | None) -> list[str]:
    """Return the cells of a line that are not empty."""
    text = "" if _REMARK.match(text) else text.strip().rstrip(",;")
    cells = NAME.findall(text) if separator is None and "(" in text else text.split(separator)
    if '"' in text:
        try:
            cells = next(csv.reader([text], delimiter=separator or " ", skipinitialspace=True))
        except csv.Error:
            cells = [cell.strip().strip('"') for cell in cells]
    return [cell for cell in map(str.strip, cells) if cell]

"""Delimited text as rows of cells, with the separator found from the text."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator

from .source import Source

Row = tuple[int, list[str]]  # the line, and its cells

_DECLARED = re.compile(r'"?sep=(.)"?\n', re.I)  # a first line that Excel understands
_QUOTED = re.compile(r'"[^"]*"')
_DECIMAL_COMMAS = re.compile(r"[^,\s]+ +[^,\s]+( +-?\d+(,\d+)?)+")


def text_rows(source: Source) -> Iterator[Row]:
    """Yield the rows that are not blank, trimmed."""
    for line, cells in _raw_rows(source, separator_of(source), exact=False):
        if cells := trimmed(cells):
            yield line, cells


def trimmed(cells: list[str]) -> list[str]:
    """Return the cells without blank space around them, and without empty ones at the end."""
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def exact_rows(source: Source) -> Iterator[Row]:
    """Yield the rows that are not blank, with every cell as it was written."""
    separator = re.search(r"[,;\t]", _QUOTED.sub("", source.head))
    return _raw_rows(source, separator[0] if separator else ",", exact=True)


def _raw_rows(source: Source, separator: str, exact: bool) -> Iterator[Row]:
    lines, blanks = source.lines(), separator == " "
    if _DECLARED.match(source.head):
        next(lines)
    for line, text in lines:
        if exact and not text.replace(separator, "").strip():
            continue
        if '"' not in text or (not exact and text[0] in "#%"):
            yield line, text.split() if blanks else text.rstrip("\r\n").split(separator)
            continue
        first = text.replace("\t", " ").lstrip() if blanks else text
        record = _continued(source, first, line, lines)
        try:
            yield line, next(csv.reader(record, delimiter=separator, skipinitialspace=not exact))
        except csv.Error:
            raise source.error('a quoted cell is too long; is a closing " missing?', line) from None


def _continued(source: Source, first: str, line: int, lines: Iterator[tuple[int, str]]) -> Iterator[str]:
    """Yield a line, and as many more as a quoted cell runs over."""
    yield first
    for _, text in lines:
        yield text
    raise source.error('a cell opens with " and is never closed', line)


def separator_of(source: Source) -> str:
    """Return the first of tab, semicolon and comma that most lines have; " " stands for any blank space."""
    if source.options.delimiter:
        return source.options.delimiter
    if declared := _DECLARED.match(source.head):
        return declared[1]
    lines = [line for line in _QUOTED.sub("q", source.head).split("\n")[:300] if line.strip()]
    lines = [line for line in lines if not line.lstrip().startswith(("#", "%", "```"))] or lines

    def share(separator: str) -> float:
        having = [separator in (line.strip() if separator == " " else line.rstrip(" ")) for line in lines]
        body = having[having.index(True) :] if True in having[:5] else having  # a title need not have it
        return sum(body) / max(len(body), len(having) / 2, 1)

    if source.head.startswith("[,1]"):  # a matrix as R prints it
        return " "
    if sum(line[0] == line.rstrip()[-1] == "|" for line in lines) > len(lines) / 2:  # a table in Markdown
        return "|"
    if any("," in line for line in lines) and all(
        _DECIMAL_COMMAS.fullmatch(line.strip()) for line in lines[1:] or lines
    ):
        return " "
    best = max("\t;,", key=lambda separator: min(share(separator), 0.9))
    if share(best) >= 0.5 and not (best == "\t" and share("\t") < 0.9 and share(" ") > share("\t")):
        return best
    return "|" if share("|") > 0.9 and share(" ") < 0.5 and source.suffix in (".csv", ".psv") else " "

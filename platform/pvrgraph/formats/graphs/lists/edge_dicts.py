"""What networkx writes by default: edge lists and multiline adjacency lists, with a printed dictionary for each edge.

Its readers evaluate the dictionary, which fails on NumPy's numbers, and know no line numbers.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ....core.maps.symmetric_map import SymmetricMap
from ...text.source import Source, quoted
from .name_rows import NAME, NamedGraph, head_lines, is_asked_as_table

_TEXT = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
_ITEM = re.compile(rf"({_TEXT}|\d+)\s*:\s*({_TEXT}|\w*\([^()]*\)|\[[^\[\]]*\]|\{{[^{{}}]*\}}|[^,}}]++)")
_NUMPY = re.compile(r"(?:np|numpy)\.\w+\((.*)\)")
_DICTIONARY = re.compile(r"""[\s,;|]"?\{\s*(?:\}|["']|\d+\s*:)""")


def recognize(source: Source) -> bool:
    rows = _head_rows(source)
    return bool(rows) and all(dictionary for _, dictionary in rows)


def recognize_multiline(source: Source) -> bool:
    rows = _head_rows(source)
    heads = [names for names, dictionary in rows if not dictionary]
    return 0 < len(heads) < len(rows) and not rows[0][1] and all(len(row) == 2 and row[1].isdecimal() for row in heads)


def read(source: Source) -> Iterator[SymmetricMap]:
    graph = NamedGraph(source)
    for line, names, dictionary in _rows(source):
        if len(names) != 2:
            raise source.error(
                f"expected two nodes and a dictionary, not {len(names)} names; "
                "names with blanks need a tab or a comma between them",
                line,
            )
        graph.link(names[0], names[1:], line, _attributes(dictionary, source, line))
    yield graph.finished()


def read_multiline(source: Source) -> Iterator[SymmetricMap]:
    """A node and its number of neighbours, then a line for each of those."""
    graph, node, missing = NamedGraph(source), "", 0
    for line, names, dictionary in _rows(source):
        if missing and len(names) == 1:
            graph.link(node, names, line, _attributes(dictionary, source, line))
            missing -= 1
        elif not missing and not dictionary and len(names) == 2 and re.fullmatch("[0-9]{1,12}", names[1]):
            graph.mention(node := names[0])
            missing = int(names[1])
        else:
            expected = f"one more neighbour of {quoted(node)}" if missing else "a node and its number of neighbours"
            raise source.error(f"expected {expected}", line)
    if missing:
        raise source.error(f"it ends before all neighbours of {quoted(node)} are listed; is it cut short?")
    yield graph.finished()


def _head_rows(source: Source) -> list[tuple[list[str], str]]:
    if is_asked_as_table(source) or not _DICTIONARY.search(source.head):
        return []
    separator = _separator(source)
    return [row for text in head_lines(source) if not text.startswith("#") and (row := _parts(text, separator))[0]]


def _rows(source: Source) -> Iterator[tuple[int, list[str], str]]:
    separator = _separator(source)
    for line, text in source.lines():
        if not text.startswith("#") and any(row := _parts(text, separator)):
            yield line, *row


def _separator(source: Source) -> str:
    """It is whatever stands before the first dictionary."""
    start = _DICTIONARY.search(source.head)
    before = source.head[: start.start() + 1].rstrip(" ") if start else ""
    return source.options.delimiter or (before[-1] if before.endswith(("\t", ",", ";", "|")) else " ")


def _parts(text: str, separator: str) -> tuple[list[str], str]:
    """Return the names of a line, and its dictionary."""
    start = _DICTIONARY.search(text)
    before, dictionary = (text[: start.start()], text[start.start() + 1 :].strip()) if start else (text, "")
    names = NAME.findall(before) if separator == " " else before.split(separator)
    return [name for cell in names if (name := cell.strip().strip('"'))], dictionary.rstrip(f"{separator} ").strip('"')


def _attributes(dictionary: str, source: Source, line: int) -> dict[str, str]:
    if dictionary and not dictionary.endswith("}"):
        raise source.error("the dictionary is not closed", line)
    return {_plain(key): _plain(value) for key, value in _ITEM.findall(dictionary)}


def _plain(text: str) -> str:
    text = wrapped[1] if (wrapped := _NUMPY.fullmatch(text.strip())) else text.strip()
    return re.sub(r"""\\(['"\\])""", r"\1", text[1:-1]) if text.startswith(("'", '"')) else text

"""The TREES block of NEXUS: Newick after `tree NAME =`, whose leaves a TRANSLATE table may name."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..text.source import Source

_NAME = r"'(?:[^']|'')*+'|[^\s,;=\[]++"
_BEGIN = re.compile(r"\s*begin\s+(\w+)\s*;", re.I)
_TREE = re.compile(rf"\s*u?tree\s+(?:\*\s*)?({_NAME})\s*(?:\[[^\]]*\]\s*)*=", re.I)
_COMMENT = re.compile(r"\[[^\[\]]*\]")
_TRANSLATION = re.compile(rf"(?:^|,)\s*+({_NAME})\s++({_NAME})\s*+(?=[,;])")


class Statement(NamedTuple):
    line: int
    key: str
    newick: str
    names: dict[str, str]  # of the leaves that are translated


def is_nexus(source: Source) -> bool:
    return source.head[:6].upper() == "#NEXUS"


def recognize(source: Source) -> bool:
    """A file that also has distances is read for those."""
    if not is_nexus(source):
        return False
    blocks = {begin[1].lower() for _, text in source.lines() if (begin := _BEGIN.match(text))}
    return "trees" in blocks and "distances" not in blocks


def statements(source: Source) -> Iterator[Statement]:
    lines, block = source.lines(), ""
    names: dict[str, str] = {}
    for line, text in lines:
        if begin := _BEGIN.match(text):
            block, names, text = begin[1].lower(), {}, text[begin.end() :]
        if block == "trees" and re.match(r"\s*translate\b", text, re.I):
            table = _COMMENT.sub(" ", _to_semicolon(text, lines)).lstrip()[9:]
            names = {_unquoted(key): _unquoted(name) for key, name in _TRANSLATION.findall(table)}
        elif block == "trees" and (start := _TREE.match(text)):
            yield Statement(line, _unquoted(start[1]), _to_semicolon(text[start.end() :], lines), names)


def _to_semicolon(text: str, lines: Iterator[tuple[int, str]]) -> str:
    """Return this line and the next, up to one that ends in a semicolon."""
    parts = [text]
    while not _COMMENT.sub("", parts[-1]).rstrip().endswith(";") and (more := next(lines, None)):
        parts.append(more[1])
    return "".join(parts)


def _unquoted(name: str) -> str:
    return name[1:-1].replace("''", "'") if name.startswith("'") else name

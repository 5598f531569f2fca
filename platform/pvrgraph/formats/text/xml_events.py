"""XML as a stream of events with line numbers. Entities are refused, so nothing is ever expanded or fetched."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NoReturn
from xml.parsers import expat

from ...core import limits
from .source import Source

START, TEXT, END = range(3)

Event = tuple[int, str, dict[str, str], int]  # kind; tag without its prefix, or text; attributes; line


def has_root(source: Source, tag: str) -> bool:
    return source.head.startswith("<") and bool(re.search(rf"<(\w+:)?{tag}[\s>/]", source.head, re.I))


def events(source: Source, with_text: bool = False) -> Iterator[Event]:
    parser = expat.ParserCreate("utf-8")
    ready: list[Event] = []
    depth = skipped_lines = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        limits.require_within(depth, limits.MAX_NESTING, "or more levels of nesting")
        ready.append((START, tag.rpartition(":")[2], attributes, parser.CurrentLineNumber + skipped_lines))

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        ready.append((END, tag.rpartition(":")[2], {}, 0))

    def refuse(name: str, *_: object) -> NoReturn:
        message = f"it has the XML entity {name!r}. Entities are never expanded; write the text out"
        raise source.error(message, parser.CurrentLineNumber + skipped_lines)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    parser.specified_attributes = parser.buffer_text = True
    if with_text:
        parser.CharacterDataHandler = lambda text: ready.append((TEXT, text, {}, 0))
    try:
        fed, pending = 0, bytearray()
        for block in source.blocks():
            if not fed and not pending:  # XML allows nothing before its declaration, but editors put blanks there
                skipped_lines += block[: len(block) - len(block := block.lstrip())].count("\n")
            pending += block.encode(errors="replace")
            unparsed = fed - parser.CurrentByteIndex
            limits.require_within(unparsed, limits.MAX_LINE_CHARACTERS, "or more bytes in one XML tag")
            if len(pending) >= unparsed:  # expat scans an unfinished tag again with each piece, so pieces must grow
                parser.Parse(pending)
                fed, pending = fed + len(pending), bytearray()
                yield from ready
                ready.clear()
        parser.Parse(pending, True)
    except expat.ExpatError as error:
        reason = "it ends too early" if error.code in (3, 5) else expat.ErrorString(error.code)
        raise source.error(f"not well-formed XML: {reason}", error.lineno + skipped_lines) from None
    yield from ready

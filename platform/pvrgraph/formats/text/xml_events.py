"""XML as a stream of events with line numbers. Entities are refused, so nothing is ever expanded or fetched."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NoReturn, Protocol, TypeVar
from xml.parsers import expat

from ...core import limits
from .source import Source

START, TEXT, END = range(3)

Event = tuple[int, str, dict[str, str], int]  # kind; tag without its prefix, or text; attributes; line

_PROLOG = re.compile(
    r"(?:<\?.*?>\s*|<!--.*?-->\s*|<!DOCTYPE\s+([\w:.-]*+)(?:[^\[>]*+\[[^\]]*+\])?[^>]*+>\s*)*+", re.S | re.I
)
_TAG = re.compile(r"<(?:\w+:)?([^\W\d][\w.-]*)(?:\s*/?>|(\s+[\w:.-]+\s*=))")
_ENDS_EARLY = (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN)

Result = TypeVar("Result", covariant=True)


class Reader(Protocol[Result]):
    """Follows the tags of a document, and has a result ready at the end of some."""

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None: ...

    def end(self, tag: str, text: str) -> Result | None:
        """`text` is what stands between the tag before and this one."""


def root_of(head: str) -> str | None:
    """Return the first tag of a text in XML or HTML, or "" if it cannot be made out. Return None for any other text.

    Neither a declaration nor a namespace is needed. But names in angle brackets, such as `<NA>`, make no markup.
    """
    prolog = _PROLOG.match(head)
    if not prolog or not head.startswith("<"):
        return None
    tag = _TAG.match(head, prolog.end())
    if head.startswith(("<?", "<!")):
        return prolog[1] or (tag[1] if tag else "")
    is_markup = tag and (tag[2] or "</" in head or "/>" in head or re.match(r"\s*\n\s*<.*>\s*\n", head[tag.end() :]))
    return tag[1] if tag and is_markup else None


def has_root(source: Source, tags: str) -> bool:
    """Tell whether the text is XML that opens one of the `tags`, which are separated by `|`, near its start."""
    return source.head.startswith("<") and bool(re.search(rf"<(\w+:)?({tags})[\s>/]", source.head, re.I))


def events(source: Source, with_text: bool = False) -> Iterator[Event]:
    """Yield the events of the document, or of several that follow one another, as some programs write them."""
    stream = _Stream(source, with_text)
    pending = bytearray()
    for block in source.blocks():
        pending += block.encode(errors="replace")
        limits.require_within(len(stream.unparsed), limits.MAX_LINE_CHARACTERS, "or more bytes in one XML tag")
        if len(pending) >= len(stream.unparsed):  # expat scans an unfinished tag again each time, so pieces must grow
            yield from stream.feed(bytes(pending), is_last=False)
            pending.clear()
    yield from stream.feed(bytes(pending), is_last=True)


def results(source: Source, reader: Reader[Result]) -> Iterator[Result]:
    pieces: list[str] = []
    for kind, tag, attributes, line in events(source, with_text=True):
        if kind == TEXT:
            pieces.append(tag)
            continue
        if kind == START:
            reader.start(tag, attributes, line)
        elif (result := reader.end(tag, "".join(pieces).strip())) is not None:
            yield result
        pieces.clear()


class _Stream:
    def __init__(self, source: Source, with_text: bool) -> None:
        self._source, self._with_text = source, with_text
        self._ready: list[Event] = []
        self._lines_before = 0  # the present document
        self._parser: expat.XMLParserType
        self._fed: int
        self.unparsed: bytes
        self._begin()

    def feed(self, data: bytes, is_last: bool) -> Iterator[Event]:
        rest: bytes | None = data
        while rest is not None:
            rest = self._parse(rest, is_last)
            yield from self._ready
            self._ready.clear()

    def _parse(self, data: bytes, is_last: bool) -> bytes | None:
        """Return what follows the end of the document, if that is reached and something does."""
        if not self._fed:  # XML allows nothing before its declaration, but editors put blanks there
            self._lines_before += data[: len(data) - len(data := data.lstrip())].count(b"\n")
        held, self._fed = self.unparsed + data, self._fed + len(data)
        try:
            self._parser.Parse(data, is_last)
        except expat.ExpatError as error:
            reason, line = expat.ErrorString(error.code), error.lineno + self._lines_before
            rest = held[self._parser.ErrorByteIndex - self._fed :]
            if reason != expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT or not rest.startswith(b"<"):
                reason = "it ends too early" if reason in _ENDS_EARLY else reason
                raise self._source.error(f"not well-formed XML: {reason}", line) from None
            self._lines_before = line - 1
            self._begin()
            return rest
        self.unparsed = held[max(0, len(held) - self._fed + self._parser.CurrentByteIndex) :]
        return None

    def _begin(self) -> None:
        self.unparsed, self._fed, self._depth = b"", 0, 0
        parser = self._parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse
        parser.specified_attributes = parser.buffer_text = True
        if self._with_text:
            parser.CharacterDataHandler = lambda text: self._ready.append((TEXT, text, {}, 0))

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        limits.require_within(self._depth, limits.MAX_NESTING, "or more levels of nesting")
        line = self._parser.CurrentLineNumber + self._lines_before
        self._ready.append((START, tag.rpartition(":")[2], attributes, line))

    def _end(self, tag: str) -> None:
        self._depth -= 1
        self._ready.append((END, tag.rpartition(":")[2], {}, 0))

    def _refuse(self, name: str, *_: object) -> NoReturn:
        message = f"it has the XML entity {name!r}. Entities are never expanded; write the text out"
        raise self._source.error(message, self._parser.CurrentLineNumber + self._lines_before)

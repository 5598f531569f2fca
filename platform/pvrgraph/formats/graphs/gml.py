"""GML: nested lists of keys and values. The reader of networkx recurses, and refuses repeated edges and accents."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from ...core import limits
from ...core.maps.symmetric_map import SymmetricMap
from ..text.source import Source, quoted
from .attributed import AttributedGraph

_TOKEN = re.compile(r'"[^"]*"?|[\[\]]|#.*|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&#?\w{1,10};")
_OPEN, _CLOSE = object(), object()


def recognize(source: Source) -> bool:
    return bool(re.match(r'(?:#.*\n\s*|[a-z]+[ \t]+(?:"[^"]*"|[\d.]+)\s+)*graph\s*\[', source.head, re.I))


def read(source: Source) -> Iterator[SymmetricMap]:
    path: list[str] = []
    graph, directed = AttributedGraph(source, bool), False
    record: dict[str, str] = {}
    start = 0
    for line, key, value in _entries(source):
        if value is _OPEN:
            path.append(key.lower())
            limits.require_within(len(path), limits.MAX_NESTING, "or more levels of nesting")
            if len(path) == 2:
                record, start = {}, line
        elif value is _CLOSE:
            if not path:
                raise source.error("] closes nothing", line)
            if path == ["graph", "node"]:
                graph.add_node(record.get("id"), record, start)
            elif path == ["graph", "edge"]:
                graph.add_edge(record.pop("source", None), record.pop("target", None), record, start, both=False)
            elif path == ["graph"]:
                yield graph.to_map(directed)
                graph, directed = AttributedGraph(source, bool), False
            path.pop()
        elif len(path) == 2:
            record[key.lower() if key.lower() in ("id", "source", "target", "label") else key] = str(value)
        elif path == ["graph"] and key.lower() == "directed":
            directed = value != "0"
    if path:
        raise source.error(f"it ends before the [ of {quoted(path[-1])} is closed", start or None)


def _entries(source: Source) -> Iterator[tuple[int, str, object]]:
    """Yield each key with its text or `_OPEN`, and `_CLOSE` at the end of a list."""
    tokens = _tokens(source)
    for line, key in tokens:
        if key == "]":
            yield line, "", _CLOSE
            continue
        _, value = next(tokens, (line, "]"))
        if not _KEY.fullmatch(key) or value == "]":
            raise source.error(f"expected a key and its value, not {quoted(key)}", line)
        text = value.strip('"').strip()
        yield line, key, _OPEN if value == "[" else _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def _tokens(source: Source) -> Iterator[tuple[int, str]]:
    lines = source.lines()
    for line, text in lines:
        tokens = _TOKEN.findall(text)
        while tokens and tokens[-1][0] == '"' and tokens[-1].count('"') == 1:  # a string that runs over lines
            parts = [tokens.pop()]
            while len(parts) == 1 or '"' not in parts[-1]:
                parts.append(next(lines, (0, ""))[1])
                if not parts[-1]:
                    raise source.error('" is never closed', line)
            tokens += _TOKEN.findall("".join(parts))
        yield from ((line, token) for token in tokens if token[0] != "#")

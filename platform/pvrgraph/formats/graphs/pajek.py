"""Pajek: `*Vertices n`, perhaps their labels, then sections of edges or arcs. A project file gives a map per network.

The reader of networkx knows no lists, two-mode matrices, relations or projects, and no line numbers.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...core.maps.symmetric_map import SymmetricMap
from ...core.messages import Option
from ..assembly.label_spelling import is_number
from ..text.source import Source, quoted
from .numbered import NumberedGraph, counts_in

_WORD = re.compile(r'"[^"]*"|\S+')
_START = re.compile(r"(?:(?:[%#].*\n\s*)*+.*\n\s*+){0,5}?(?:[%#].*\n\s*)*+\*vertices[ \t]+\d", re.I)
_SECTION = re.compile(r"\s*\*\s*([a-z]+)(.*)", re.I | re.S)
_RELATION = re.compile(r'\s*:\s*(\d+)\s*(?:"([^"]*)")?')
_OF_EDGES = ("edges", "arcs", "links", "edgeslist", "arcslist", "matrix")
_NOT_NETWORKS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_RELATION_LABELS = ("relation",)
_HEADER = "a line '*Vertices N'"


def recognize(source: Source) -> bool:
    return bool(_START.match(source.head))


def read(source: Source) -> Iterator[SymmetricMap]:
    network, title, is_skipping, found = None, None, False, False
    for line, text in source.lines():
        if not (text := text.strip()) or text.startswith(("%", "#", "/*")):
            continue
        section = _SECTION.match(text)
        kind, rest = (section[1].lower(), section[2].strip()) if section else ("", "")
        if network and kind in ("network", "vertices", *_NOT_NETWORKS):
            yield network.to_map().replace(name=title)
            network, title = None, None
        if kind == "network" or kind in _NOT_NETWORKS:
            title, is_skipping = rest.strip('"') or None, kind != "network"
            source.notes.count("Partitions, vectors and the like skipped", is_skipping, line)
        elif is_skipping:
            continue
        elif kind == "vertices":
            network, found = _Network(source, rest.split(), line), True
        elif network and kind in _OF_EDGES:
            network.begin(kind, rest, line)
        elif network and not section:
            network.take(_WORD.findall(text) if '"' in text else text.split(), line)
        elif network or kind in _OF_EDGES:
            expected = "*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix" if network else f"{_HEADER} first"
            raise source.error(f"expected {expected}, not {quoted(text)}", line)
        else:
            source.notes.count("Title lines skipped", line=line)
    if network:
        yield network.to_map().replace(name=title)
    elif not found:
        raise source.error(f"it has no network; expected {_HEADER}, and then edges or arcs")


class _Network:
    def __init__(self, source: Source, words: list[str], line: int) -> None:
        counts = counts_in(source, words, line, _HEADER)
        if not 1 <= len(counts) <= 2 or counts[-1] > counts[0]:
            raise source.error(f"expected {_HEADER}, perhaps with the size of the first mode after N", line)
        self.source, self.line = source, line
        self.graph = NumberedGraph(source, counts[0], 0, directed=True, other_labels=_RELATION_LABELS)
        self.first_mode = sum(counts[1:]) % max(counts[0], 1)  # 0 unless the network has two modes
        self.by_relation = (source.options.label_name or "").lower() in _RELATION_LABELS
        self.names: dict[int, str] = {}
        self.relations: dict[str, str] = {}
        self.section, self.relation, self.cells = "vertices", "", 0

    def begin(self, section: str, rest: str, line: int) -> None:
        self._check_matrix()
        relation = _RELATION.match(rest)
        self.section, self.relation, self.cells, self.line = section, relation[1] if relation else "", 0, line
        if relation and relation[2]:
            self.relations[relation[1]] = relation[2]

    def take(self, words: list[str], line: int) -> None:
        relation = words.pop(0)[:-1] if len(words) > 1 and re.fullmatch(r"\d+:", words[0]) else self.relation
        if self.section == "vertices":
            self._vertex(words, line)
        elif self.section == "matrix":
            self._row(words, line)
        elif self.section.endswith("list"):
            for other in words[1:]:
                self._edge(words[0].lstrip("-"), other.lstrip("-"), None, relation, line)
        elif len(words) < 2:
            raise self.source.error("expected an edge: two vertex numbers, and perhaps a weight", line)
        else:
            self._edge(words[0], words[1], words[2] if words[2:] and is_number(words[2]) else None, relation, line)

    def to_map(self) -> SymmetricMap:
        self._check_matrix()
        graph, notes = self.graph, self.source.notes
        if len(self.relations) > 1 and self.source.options.label is None:
            notes.remark("Its relations were all read as edges; ", Option("label"), " takes the word relation.")
        if not any(self.names.values()) or self.source.options.column_names[:1] == ["id"]:
            return graph.to_map()
        names = [self.names.get(index) or str(index + graph.first) for index in range(graph.size)]
        if len(set(names)) == len(names):
            return graph.to_map(names)
        notes.remark("The labels do not tell all vertices apart, so their numbers name them.")
        return graph.to_map()

    def _vertex(self, words: list[str], line: int) -> None:
        if words[0] == "0" and not self.names:
            self.graph.first = 0  # as some programs number them
        index = counts_in(self.source, words[:1], line, "the number of a vertex")[0] - self.graph.first
        if not 0 <= index < self.graph.size or index in self.names:
            fault = "is listed twice; is *Edges missing?" if index in self.names else "is not among those declared"
            raise self.source.error(f"the vertex {words[0]} {fault}", line)
        self.names[index] = words[1].strip('"').strip() if words[1:] else ""

    def _edge(self, x: int | str, y: int | str, weight: str | None, relation: str, line: int) -> None:
        is_arc = self.section.startswith("arcs") or (self.section == "matrix" and not self.first_mode)
        for u, v in [(x, y)] if is_arc or x == y else [(x, y), (y, x)]:
            if not self.by_relation:
                self.graph.add_edge(u, v, weight, line)
            elif relation:
                self.graph.add(*self.graph.ends(u, v, line), self.relations.get(relation, relation), line)
            else:
                raise self.source.error("the edge is in no relation to use as its label", line)

    @property
    def _shape(self) -> tuple[int, int]:
        return self.first_mode or self.graph.size, self.graph.size - self.first_mode

    def _row(self, words: list[str], line: int) -> None:
        """The cells run on, whatever the lines."""
        (rows, columns), first = self._shape, self.graph.first
        if self.cells + len(words) > rows * columns:
            raise self.source.error(f"the matrix has more cells than {rows:,} by {columns:,}", line)
        for place, word in enumerate(words, self.cells):
            if word.strip("0.+-") or "0" not in word:
                row, column = divmod(place, columns)
                self._edge(first + row, first + self.first_mode + column, word, self.relation, line)
        self.cells += len(words)

    def _check_matrix(self) -> None:
        rows, columns = self._shape
        if self.section == "matrix" and self.cells < rows * columns:
            message = f"the matrix has {self.cells:,} cells, not {rows:,} by {columns:,}; is it cut short?"
            raise self.source.error(message, self.line)

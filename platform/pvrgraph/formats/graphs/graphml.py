"""GraphML, as a stream: a map per top-level graph, with the nodes of nested graphs taken in.

The reader of networkx holds the whole document, expands entities, and knows no line numbers.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...core.maps.symmetric_map import SymmetricMap
from ..text.source import Source
from ..text.xml_events import START, TEXT, events, has_root
from .attributed import AttributedGraph

_GENERATED_ID = re.compile(r"(n\d+::)*n\d+")  # as igraph and yEd number their nodes
_YED_LABELS = ("NodeLabel", "EdgeLabel", "Label", "Label.Text")
_WITH_TEXT = ("data", "default", *_YED_LABELS)
_OF_CYTOSCAPE = {"SUID", "shared name"}  # keys that it gives all nodes, whose ids are then its internal numbers


@dataclass(slots=True)
class _Open:
    """An XML element that has not ended yet."""

    tag: str
    attributes: dict[str, str]
    line: int
    data: dict[str, str] = field(default_factory=dict)
    text: list[str] = field(default_factory=list)
    drawn_label: str = ""


def recognize(source: Source) -> bool:
    return has_root(source, "graphml")


def read(source: Source) -> Iterator[SymmetricMap]:
    reader = _Reader(source)
    for kind, text, attributes, line in events(source, with_text=True):
        if kind == START:
            reader.start(_Open(text, attributes, line))
        elif kind == TEXT:
            if reader.path[-1].tag in _WITH_TEXT:
                reader.path[-1].text.append(text)
        elif m := reader.end():
            yield m


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.path = [_Open("", {}, 0)]
        self.key_names: dict[str, str] = {}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.directed: list[bool] = []  # the default of each open graph
        self.graph = AttributedGraph(source, _GENERATED_ID.fullmatch)

    def start(self, element: _Open) -> None:
        self.path.append(element)
        if element.tag == "graph":
            self.directed.append(element.attributes.get("edgedefault", "").strip().lower() == "directed")
        elif element.tag == "hyperedge":
            raise self.source.error("a hyperedge is not a pair", element.line)
        elif element.tag == "Arrows" and (edge := self._owner()):
            source, target = (element.attributes.get(end, "none") != "none" for end in ("source", "target"))
            if source == target:  # yEd calls every graph directed, and draws no arrow, or two, where it is not
                edge.attributes.setdefault("directed", "false")

    def end(self) -> SymmetricMap | None:
        element = self.path.pop()
        tag, get, parent = element.tag, element.attributes.get, self.path[-1]
        if tag in ("data", "default"):
            if text := "".join(element.text).strip():
                parent.data[self.key_names.get(get("key", ""), get("key", ""))] = text
        elif tag in _YED_LABELS:
            if (text := " ".join((get("Text") or "".join(element.text)).split())) and (owner := self._owner()):
                owner.drawn_label = owner.drawn_label or text
        elif tag == "key":
            name = self.key_names[get("id", "")] = get("attr.name") or get("id", "")
            for kind, defaults in self.defaults.items():
                if "" in element.data and get("for", "all") in (kind, "all"):
                    defaults[name] = element.data[""]
        elif tag == "node" and parent.tag == "graph":
            if not _OF_CYTOSCAPE.isdisjoint(element.data):
                self.graph.is_anonymous = str.isdecimal
            self.graph.add_node(get("id"), self._attributes(element), element.line)
        elif tag == "edge" and parent.tag == "graph":
            directed = get("directed", str(self.directed[-1])).strip().lower() in ("true", "1")
            self.graph.add_edge(get("source"), get("target"), self._attributes(element), element.line, not directed)
        elif tag == "graph":
            self.directed.pop()
            if not self.directed:
                graph, self.graph = self.graph, AttributedGraph(self.source, _GENERATED_ID.fullmatch)
                return graph.to_map(directed=True).replace(name=get("id"))
        return None

    def _attributes(self, element: _Open) -> dict[str, str]:
        is_named = element.tag == "node" and "name" in element.data
        drawn = {"label": element.drawn_label} if element.drawn_label and not is_named else {}
        return self.defaults[element.tag] | drawn | element.data

    def _owner(self) -> _Open | None:
        """Return the node or edge whose picture is being read."""
        return next((element for element in self.path[:-12:-1] if element.tag in ("node", "edge")), None)

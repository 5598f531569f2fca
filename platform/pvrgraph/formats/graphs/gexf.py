"""GEXF, as a stream, with nested nodes taken in. The reader of networkx holds the whole document and knows no lines."""

from __future__ import annotations

from collections.abc import Iterator

from ...core.maps.symmetric_map import SymmetricMap
from ..text.source import Source
from ..text.xml_events import has_root, results
from .attributed import AttributedGraph

_OWN = ("label", "weight", "kind")  # attributes that stand in the tag of a node or edge


def recognize(source: Source) -> bool:
    return has_root(source, "gexf")


def read(source: Source) -> Iterator[SymmetricMap]:
    return results(source, _Reader(source))


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source, self.graph = source, AttributedGraph(source, bool)
        self._edge_type = self._owner = self._title = ""
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._open: list[tuple[str, dict[str, str], dict[str, str], int]] = []  # tag, its attributes, values, line
        if source.options.label_name == "weight":
            self._defaults["edge"]["weight"] = "1"  # which Gephi leaves out

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        get = attributes.get
        if tag == "graph":
            self._edge_type = get("defaultedgetype", "")
            if get("mode") == "dynamic":
                self.source.notes.remark("The graph changes in time; all its nodes and edges were read together.")
        elif tag == "attributes":
            self._owner = get("class", "")
        elif tag == "attribute":
            self._title = self._titles[self._owner, get("id", "")] = get("title") or get("id", "")
        elif tag in self._defaults:
            own = {key: attributes[key].strip() for key in _OWN if get(key, "").strip()}
            self._open.append((tag, attributes, self._defaults[tag] | own, line))
        elif tag == "attvalue" and self._open:
            owner, _, values, _ = self._open[-1]
            key = get("for") or get("id", "")  # the first version says id
            values[self._titles.get((owner, key), key)] = get("value", "").strip()

    def end(self, tag: str, text: str) -> SymmetricMap | None:
        if tag == "default" and self._owner in self._defaults:
            self._defaults[self._owner][self._title] = text
        elif tag in self._defaults:
            _, attributes, values, line = self._open.pop()
            if tag == "node":
                self.graph.add_node(attributes.get("id"), values, line)
            else:
                directed = attributes.get("type", self._edge_type).strip().lower() in ("directed", "dir")
                self.graph.add_edge(attributes.get("source"), attributes.get("target"), values, line, not directed)
        elif tag == "graph":
            graph, self.graph = self.graph, AttributedGraph(self.source, bool)
            return graph.to_map(directed=True)
        return None

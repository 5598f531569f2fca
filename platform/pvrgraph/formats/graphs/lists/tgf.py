"""The Trivial Graph Format: nodes as `id label`, a line `#`, and edges as `id id label`."""

from __future__ import annotations

from collections.abc import Iterator

from ....core.maps.symmetric_map import SymmetricMap
from ...text.source import Source
from ..attributed import AttributedGraph
from .name_rows import head_lines


def recognize(source: Source) -> bool:
    """The nodes above the `#` are all different, and the edges below it join them."""
    rows = [line.split() for line in head_lines(source)]
    if ["#"] not in rows:
        return not source.head_is_whole and _counts_up_to_the_mark(source)
    mark = rows.index(["#"])
    nodes = {row[0] for row in rows[:mark]}
    is_plain = len(nodes) == mark > 0 and not any(node.startswith("#") for node in nodes)
    edges = rows[mark + 1 :]
    return is_plain and bool(edges) and all(len(row) > 1 and nodes.issuperset(row[:2]) for row in edges)


def _counts_up_to_the_mark(source: Source) -> bool:
    if not source.head.startswith(("0", "1")):
        return False
    for number, (_, words) in enumerate(source.words(""), int(source.head[0])):
        if words[0] != str(number):
            return words == ["#"]
    return False


def read(source: Source) -> Iterator[SymmetricMap]:
    graph, in_edges = AttributedGraph(source, bool), False
    for line, text in source.lines():
        words = text.strip().split(maxsplit=1 + in_edges)
        if words[:1] == ["#"]:
            in_edges = True
        elif words and not in_edges:
            graph.add_node(words[0], {"label": words[1].strip('"')} if words[1:] else {}, line)
        elif words:
            attributes = {"label": words[2].strip('"')} if words[2:] else {}
            graph.add_edge(words[0], words[1] if words[1:] else None, attributes, line, both=False)
    if not in_edges:
        raise source.error("it has no line '#', which parts the nodes from the edges; is it cut short?")
    yield graph.to_map(directed=False)

"""The pvr graph as GraphML, DOT or JSON, written as a stream. Each edge is listed away from the root."""

from __future__ import annotations

from collections.abc import Iterator

from ...core.maps.names import printable
from ...core.median.pvr_graph import PvrGraph
from .escaping import XML_DECLARATION, xml_text
from .vertex_records import graph_records, json_lines

_NODE_KEYS = {
    "kind": "string",
    "label": "string",
    "element": "string",
    "species": "string",
    "first": "int",
    "last": "int",
}
_SHAPES = {"element": "plaintext", "complete": "ellipse", "prime": "box", "grid": "ellipse"}


def graphml_lines(graph: PvrGraph) -> Iterator[str]:
    yield f'{XML_DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for owner, keys in (("graph", {"name": "string", "root": "string"}), ("node", _NODE_KEYS)):
        for key, kind in keys.items():
            yield f'<key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>\n'
    yield f'<graph edgedefault="undirected">\n{_data("name", graph.map.name or "")}{_data("root", graph.root)}\n'
    for record in graph_records(graph):
        yield f'<node id="{record.pop("id")}">{"".join(map(_data, record, record.values()))}</node>\n'
    yield from (f'<edge source="{tail}" target="{head}"/>\n' for tail, head in graph.arcs())
    yield "</graph>\n</graphml>\n"


def _data(key: str, value: object) -> str:
    return f'<data key="{key}">{xml_text(str(value))}</data>'


def dot_lines(graph: PvrGraph) -> Iterator[str]:
    yield f"digraph {_dot_text(graph.map.name or 'pvr')} {{\n"
    for record in graph_records(graph):
        text = record.get("element", record.get("label"))
        shape = "point" if text is None else _SHAPES[record["kind"]]
        yield f"  {record['id']} [label={_dot_text(text or '')}, shape={shape}, kind={record['kind']}];\n"
    yield from (f"  {tail} -> {head};\n" for tail, head in graph.arcs())
    yield "}\n"


def _dot_text(text: str) -> str:
    """Graphviz reads backslash escapes and HTML entities in a quoted label."""
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'


def graph_json_lines(graph: PvrGraph) -> Iterator[str]:
    """Write the node-link form that `networkx.node_link_graph` and D3 read."""
    fields = {"directed": False, "multigraph": False, "graph": {"name": graph.map.name, "root": graph.root}}
    edges = ({"source": tail, "target": head} for tail, head in graph.arcs())
    return json_lines(fields, nodes=graph_records(graph), edges=edges)

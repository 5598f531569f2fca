"""Results as py2neo objects, for code that is built on py2neo. It is an extra, and imported only here."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ...core.checks import described
from ...core.errors import MapError, PvrError
from ...core.maps.names import distinct_texts, text_of
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.tree import DecompositionTree
from ...core.median.pvr_graph import PvrGraph
from .vertex_records import Record, graph_records, quotient_pairs, tree_records

_NODE_LABELS = {
    "element": ("Element",),
    "complete": ("Module", "Complete"),
    "prime": ("Module", "Prime"),
    "grid": ("Grid",),
}

Link = tuple[int, str, int, dict[str, str]]  # start, type, end, properties


def to_subgraph(result: SymmetricMap | DecompositionTree | PvrGraph) -> Any:
    """Return a new `py2neo.Subgraph` with the node labels and relationship types that the store uses.

    A map gives PAIR relationships, a tree CHILD and QUOTIENT, and a pvr graph ARC. Nothing is written to a database.

    >>> from pvrgraph import SymmetricMap, decompose
    >>> subgraph = to_subgraph(decompose(SymmetricMap.from_pairs([("a", "b", "edge")])))
    >>> len(subgraph.nodes), sorted(subgraph.types())
    (3, ['CHILD'])
    """
    try:
        from py2neo import Node, Relationship, Subgraph
    except ImportError:
        raise PvrError("py2neo is not installed; install pvrgraph with its extra: pvrgraph[py2neo]") from None
    records, links = _parts(result)
    nodes = {}
    for record in records:
        number, labels = record.pop("id"), _NODE_LABELS[record.pop("kind")]
        nodes[number] = Node("Vertex", *labels, name=record.pop("element", None), **record)
    relationships = [Relationship(nodes[start], kind, nodes[end], **values) for start, kind, end, values in links]
    return Subgraph(nodes.values(), relationships)


def _parts(result: SymmetricMap | DecompositionTree | PvrGraph) -> tuple[Iterable[Record], Iterable[Link]]:
    if isinstance(result, PvrGraph):
        return graph_records(result), ((tail, "ARC", head, {}) for tail, head in result.arcs())
    if isinstance(result, DecompositionTree):
        return _tree_parts(result)
    if not isinstance(result, SymmetricMap):
        raise MapError(f"a map, a tree or a pvr graph can become a subgraph, not {described(result)}")
    m, names = result, distinct_texts(result.element_table, "elements")
    records = (
        {"id": index, "kind": "element", "element": name, "species": m.species.get(m.element_table[index])}
        for index, name in enumerate(names)
    )
    return records, ((m.index(x), "PAIR", m.index(y), {"label": text_of(label)}) for x, y, label in m.pairs(m.default))


def _tree_parts(tree: DecompositionTree) -> tuple[list[Record], list[Link]]:
    records = list(tree_records(tree))
    links: list[Link] = [(parent, "CHILD", child, {}) for child, parent in enumerate(tree.parent.tolist()) if child]
    for prime in tree.primes():
        records[prime.vertex]["default_label"], pairs = quotient_pairs(prime)
        links += [(u, "QUOTIENT", v, {"label": label}) for u, v, label in pairs]
    return records, links

"""The map that a labelled rooted median graph explains.

A graph is a `PvrGraph`, or a networkx graph with `graph["root"]` and the node attributes "label" and "element". If no
node has an "element", its leaves are the elements. A directed graph with one source needs no "root".
"""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from ..errors import MapError
from ..maps.symmetric_map import SymmetricMap
from ..mdt.blocks import codes_of_blocks
from ..median.explicit import ExplicitReplacement
from ..median.graph_arguments import AnyGraph, AnyMap, map_of, networkx_of
from ..median.recognition import find_offending_triple
from ..median.replacement import UNLABELLED
from ..median.rooted import RootedGraph

__all__ = ["explained_map", "explains", "map_of_tree"]


def explained_map(graph: AnyGraph) -> SymmetricMap:
    """Return the map that gives each pair of elements the label of its median with the root.

    Raises `MapError` if the graph is not a median graph or a median has no label. Beyond `is_median_graph`, the cost
    is linear in the medians and in the pairs that do not have the commonest label.

    >>> import networkx as nx
    >>> square = nx.Graph({"r": "uv", "u": "wa", "v": "wc", "w": "b"}, root="r")
    >>> nx.set_node_attributes(square, {"r": "red", "u": "blue", "v": "green"}, "label")
    >>> sorted(explained_map(square).pairs())
    [('a', 'b', 'blue'), ('a', 'c', 'red'), ('b', 'c', 'green')]
    """
    rooted = median_graph_of(graph)
    return _map_under(rooted, rooted.labels)


def map_of_tree(tree: AnyGraph) -> SymmetricMap:
    """Return the symbolic ultrametric that gives each pair of leaves the label of its last common ancestor, in O(n²).

    >>> import networkx as nx
    >>> tree = nx.DiGraph([(1, 2), (1, "c"), (2, "a"), (2, "b")])
    >>> nx.set_node_attributes(tree, {1: "speciation", 2: "duplication"}, "label")
    >>> map_of_tree(tree).label("a", "c")
    'speciation'
    """
    graph = networkx_of(tree)
    if graph.number_of_edges() != len(graph) - 1:
        raise MapError("the graph is not a tree; explained_map takes any rooted median graph")
    return explained_map(graph)


def explains(graph: AnyGraph, m: AnyMap) -> bool:
    """Return whether `graph` is a median graph in which the median of the root, x and y has the label of {x, y}.

    For a graph with no label at all, return whether some labelling does that. The cost is that of `explained_map`.

    >>> from pvrgraph import half_grid
    >>> from pvrgraph.examples import five_point_map, four_point_map
    >>> explains(half_grid(four_point_map()), four_point_map()), explains(half_grid(four_point_map()), five_point_map())
    (True, False)
    """
    m, simple = map_of(m), networkx_of(graph)
    rooted = RootedGraph.of(simple)
    return find_offending_triple(simple) is None and _fault(rooted, m) is None


def median_graph_of(graph: AnyGraph) -> RootedGraph:
    simple = networkx_of(graph)
    rooted = RootedGraph.of(simple)
    if triple := find_offending_triple(simple):
        raise MapError("the graph is not a median graph: {!r}, {!r} and {!r} have no single median".format(*triple))
    return rooted


def explanation_of(graph: AnyGraph, m: AnyMap | None) -> tuple[RootedGraph, SymmetricMap]:
    """Return a graph whose elements are leaves, and its map. Raise `MapError` if that is not `m`."""
    rooted = median_graph_of(graph)
    if m is not None and (fault := _fault(rooted, map_of(m))):
        raise MapError(f"the graph does not explain the map: {fault}")
    inner = {parent for above in rooted.parents for parent in above}
    for vertex, x in rooted.elements.items():
        if vertex in inner or len(rooted.parents[vertex]) > 1:
            raise MapError(f"the element {x!r} must be a leaf of the graph")
    return rooted, _map_under(rooted, rooted.labels) if m is None else map_of(m)


def required_codes(rooted: RootedGraph, m: SymmetricMap) -> np.ndarray:
    """Return for each vertex the code in `m` of a pair whose median it is, or `UNLABELLED`."""
    index, meetings = np.array([m.index(x) for x in rooted.order]), rooted.meetings
    codes = np.full(len(rooted.nodes), UNLABELLED)
    codes[meetings.code] = m.codes.lookup(index[meetings.top], index[meetings.left])
    return codes


def replacement_of(graph: AnyGraph, quotient: SymmetricMap, kind: str) -> ExplicitReplacement:
    """Return the graph as a prime's replacement, or raise `MapError` if it does not explain `quotient`."""
    rooted, _ = explanation_of(graph, quotient)
    inner = [vertex for vertex in range(len(rooted.nodes)) if vertex not in rooted.elements]
    number = {vertex: place for place, vertex in enumerate(inner)}
    number |= {vertex: len(inner) + quotient.index(x) for vertex, x in rooted.elements.items()}
    arcs = np.array([(number[u], number[v]) for v, above in enumerate(rooted.parents) for u in above])
    return ExplicitReplacement(len(quotient), arcs[:, 0], arcs[:, 1], required_codes(rooted, quotient)[inner], kind)


def _fault(rooted: RootedGraph, m: SymmetricMap) -> str | None:
    if set(rooted.elements.values()) != set(m.element_table):
        return "their elements differ"
    labels = rooted.labels
    if all(label is None for label in labels):
        labels = [None if code == UNLABELLED else m.label_table[code] for code in required_codes(rooted, m).tolist()]
    if any(labels[vertex] is None for vertex in rooted.meetings.code.tolist()):
        return "a median has no label"
    return None if _map_under(rooted, labels) == m else "some pair has another label than its median"


def _map_under(rooted: RootedGraph, labels: list[Hashable | None]) -> SymmetricMap:
    if not rooted.elements:
        raise MapError('the graph has no leaf, and no node with the attribute "element"')
    blocks, code_of = rooted.meetings, dict[Hashable, int]()
    codes = np.zeros(len(labels), np.int64)
    for vertex in np.unique(blocks.code).tolist():
        if labels[vertex] is None:
            raise MapError(f'the vertex {rooted.nodes[vertex]!r} is the median of a pair, but has no "label"')
        codes[vertex] = code_of.setdefault(labels[vertex], len(code_of))
    if not code_of:
        return SymmetricMap.from_pairs([], elements=rooted.order)
    blocks = blocks._replace(code=codes[blocks.code])
    commonest = np.bincount(blocks.code, (blocks.bottom - blocks.top + 1) * (blocks.right - blocks.left + 1)).argmax()
    held = codes_of_blocks(len(rooted.order), blocks, len(code_of), int(commonest))
    unsorted = SymmetricMap(tuple(rooted.order), tuple(code_of), held)
    return unsorted.take(np.argsort(unsorted.ranks))

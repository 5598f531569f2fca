"""The map that a labelled rooted median graph explains.

A graph is a `PvrGraph`, or a networkx graph with `graph["root"]` and the node attributes "label" and "element". If no
node has an "element", its leaves are the elements. A directed graph with one source needs no "root".
"""

from __future__ import annotations

from ..errors import MapError
from ..maps.symmetric_map import SymmetricMap
from ..mdt.map_arguments import AnyMap, map_of
from ..median.explanations import fault_of, map_under, median_graph_of
from ..median.graph_arguments import AnyGraph, networkx_of
from ..median.recognition import find_offending_triple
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
    return map_under(rooted, rooted.labels)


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
    return find_offending_triple(simple) is None and fault_of(rooted, m) is None

"""Turns what a caller passes into the graph that a function needs, or says what is wrong with it."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, TypeAlias

from ..errors import MapError, NotFoundError
from .pvr_graph import PvrGraph

if TYPE_CHECKING:
    import networkx as nx

AnyGraph: TypeAlias = "PvrGraph | nx.Graph"


def networkx_of(graph: AnyGraph) -> nx.Graph:
    """Return a simple undirected graph. Directions and repeated edges are ignored, and loops are refused."""
    import networkx as nx

    if isinstance(graph, PvrGraph):
        return graph.to_networkx()
    if not isinstance(graph, nx.Graph):
        raise MapError(f"expected a PvrGraph or a networkx graph, not a {type(graph).__name__}")
    for vertex in nx.nodes_with_selfloops(graph):
        raise MapError(f"the graph must be simple, but has a loop at {vertex!r}")
    if not len(graph):
        raise MapError("the graph has no vertex")
    if not graph.is_directed() and not graph.is_multigraph():
        return graph
    simple: nx.Graph = nx.Graph(graph)
    sources = [vertex for vertex, degree in graph.in_degree if not degree] if isinstance(graph, nx.DiGraph) else []
    if len(sources) == 1:
        simple.graph.setdefault("root", sources[0])
    return simple


def require_vertex(graph: nx.Graph, vertex: Hashable) -> None:
    if vertex not in graph:
        raise NotFoundError(f"the graph has no vertex {vertex!r}")

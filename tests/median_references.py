"""Medians, median graphs and explanations judged by distances alone."""

from itertools import combinations

import networkx as nx
import numpy as np


def betweenness(graph):
    """Return `on[x, y, v]`: whether v lies on a shortest path from x to y, with vertices in the graph's order."""
    d = nx.floyd_warshall_numpy(graph, weight=None)
    return (d[:, None, :] + d[None, :, :] == d[:, :, None]) & np.isfinite(d)[:, :, None]


def medians_definition(graph, *triple):
    nodes, on = list(graph), betweenness(graph)
    x, y, z = map(nodes.index, triple)
    return [nodes[v] for v in np.flatnonzero(on[x, y] & on[x, z] & on[y, z])]


def is_median_graph_definition(graph):
    on = betweenness(graph)
    return all(((row[:, None] & row[None, :] & on).sum(axis=2) == 1).all() for row in on)


def pair_medians(graph):
    """Return {(x, y): the median of the root and these two elements}, which must be unique."""
    leaves = {x: vertex for vertex, x in graph.nodes(data="element") if x is not None}
    distance = {v: nx.single_source_shortest_path_length(graph, v) for v in (graph.graph["root"], *leaves.values())}
    medians = {}
    for x, y in combinations(leaves, 2):
        sides = list(combinations((graph.graph["root"], leaves[x], leaves[y]), 2))
        (medians[x, y],) = (
            v for v in graph if all(distance[a][v] + distance[b][v] == distance[a][b] for a, b in sides)
        )
    return medians


def can_explain_definition(graph, m):
    """Return whether some labelling makes the graph explain `m`."""
    labels = {}
    return is_median_graph_definition(graph) and all(
        labels.setdefault(median, m.label(*pair)) == m.label(*pair) for pair, median in pair_medians(graph).items()
    )


def assert_explains(pvr, m):
    """Hold a PvrGraph to the definitions: a median graph, the elements as its leaves, labels on just the medians."""
    graph = pvr.to_networkx()
    assert (len(graph), graph.number_of_edges()) == (pvr.vertex_count, pvr.edge_count)
    assert is_median_graph_definition(graph)
    leaves = nx.get_node_attributes(graph, "element")
    assert len(leaves) == len(m) and set(leaves.values()) == set(m.elements)
    assert len(m) == 1 or set(leaves) == {v for v, degree in graph.degree if degree == 1 and v != pvr.root}
    medians = pair_medians(graph)
    assert set(nx.get_node_attributes(graph, "label")) == set(medians.values())
    for (x, y), median in medians.items():
        assert pvr.median(x, y) == median
        assert graph.nodes[median]["label"] == pvr.median_label(x, y) == m.label(x, y)
    xs, ys = ([pair[side] for pair in medians] for side in (0, 1))
    assert pvr.median_labels(xs, ys).tolist() == [graph.nodes[median]["label"] for median in medians.values()]

"""Least-resolved and minimal explanations against brute force that shares none of their reasoning."""

import random
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

import pvrgraph
from benchmarks.open_questions import smaller_than_the_mdt, symbolic_ultrametrics
from pvrgraph import LimitError, MapError, SymmetricMap, is_least_resolved, least_resolved, minimal_explanation
from pvrgraph.examples import five_point_map, four_point_map
from tests.median_references import assert_explains, betweenness, can_explain_definition, is_median_graph_definition
from tests.references import random_map


def contraction_sizes_definition(graph, m):
    """Return the sizes of the explanations that contracting a set of inner edges gives, the empty set included."""
    leaves = nx.get_node_attributes(graph, "element")
    inner = [edge for edge in graph.edges if not leaves.keys() & edge]
    subsets = (subset for size in range(len(inner) + 1) for subset in combinations(inner, size))
    sizes = set()
    for parts in {frozenset(map(frozenset, nx.connected_components(nx.Graph(subset)))) for subset in subsets}:
        contracted = nx.relabel_nodes(graph, {v: min(part) for part in parts for v in part})
        contracted.remove_edges_from(list(nx.selfloop_edges(contracted)))
        if can_explain_definition(contracted, m):
            sizes.add(len(contracted))
    return sizes


@pytest.mark.parametrize("seed", range(12))
def test_contraction_matches_trying_every_set_of_edges(seed):
    build, size = [(pvrgraph.half_grid, 4), (pvrgraph.pvr_graph, 6), (pvrgraph.hypercube, 3)][seed % 3]
    m = random_map(seed, size, labels=2 + seed % 4, widest=3, complete=0.2)
    graph, result = build(m), least_resolved(build(m))
    sizes = contraction_sizes_definition(graph.to_networkx(), m)
    assert is_least_resolved(graph) is (sizes == {graph.vertex_count})
    assert_explains(result, m)
    assert result.vertex_count in sizes
    assert is_least_resolved(result)
    assert contraction_sizes_definition(result.to_networkx(), m) == {result.vertex_count}


def test_the_papers_contraction_of_two_edges_at_the_root_is_least_resolved():
    m = four_point_map()
    grid = pvrgraph.half_grid(m, "adcb")
    graph = nx.Graph(grid.arcs(), root=grid.root)
    nx.set_node_attributes(graph, {grid.leaf(x): x for x in m.elements}, "element")
    assert not is_least_resolved(graph, m)
    for child in list(graph[grid.root]):
        graph = nx.contracted_nodes(graph, grid.root, child, self_loops=False)
    assert len(graph) == least_resolved(grid).vertex_count == 10
    assert is_least_resolved(graph, m)


def test_trees_of_any_size_contract_to_the_discriminating_tree():
    rng, tree = random.Random(0), nx.balanced_tree(2, 7, nx.DiGraph)
    nx.set_node_attributes(tree, {v: rng.choice("SD") for v in range(127)}, "label")
    discriminating = pvrgraph.discriminating_tree(pvrgraph.map_of_tree(tree))
    assert not is_least_resolved(tree)
    assert is_least_resolved(discriminating)
    assert nx.isomorphism.tree_isomorphism(least_resolved(tree).to_networkx(), discriminating.to_networkx())


def test_a_stem_and_a_barren_square_are_contracted():
    m = SymmetricMap.from_pairs([("a", "b", "x")])
    graph = nx.Graph({0: [1], 1: ["a", "b", 2], 2: [3, 4], 5: [3, 4]}, root=0)
    assert not is_least_resolved(graph, m)
    assert least_resolved(graph, m).vertex_count == 3


def test_minimal_sizes_match_trying_every_median_graph():
    """Hang four leaves in every way from every rooted median graph of the atlas, for every map on four elements."""
    pairs = list(combinations(range(4), 2))
    a, b = np.array(pairs).T
    fewest = {}  # which pairs share a median -> the sizes of the graphs in which they do
    for graph in filter(is_median_graph_definition, filter(nx.is_bipartite, nx.graph_atlas_g()[1:])):
        on, holders = betweenness(graph), np.array(list(product(graph, repeat=4)))
        for row in on:
            medians = (row[:, None] & row[None, :] & on).argmax(axis=2)[holders[:, a], holders[:, b]]
            for pattern in set(map(tuple, (medians[:, :, None] == medians[:, None, :]).argmax(axis=2).tolist())):
                fewest.setdefault(pattern, set()).add((len(graph) + 4, graph.number_of_edges() + 4))
    patterns = {tuple(map(labels.index, labels)) for labels in product(*(range(i + 1) for i in range(6)))}
    assert len(patterns) == 203
    for labels in patterns:
        m = SymmetricMap.from_pairs((*pair, label) for pair, label in zip(pairs, labels, strict=True))
        fitting = (sizes for pattern, sizes in fewest.items() if labels == tuple(labels[i] for i in pattern))
        vertices, edges = zip(*{(12, 14)}.union(*fitting), strict=True)  # the half-grid is past the atlas
        assert minimal_explanation(m).vertex_count == min(vertices)
        assert minimal_explanation(m, by="edges").edge_count == min(edges)


@pytest.mark.parametrize("by", ["vertices", "edges"])
def test_a_minimal_explanation_explains_and_is_least_resolved(by):
    for seed in range(12):
        m = random_map(seed, 1 + seed % 6, labels=3, widest=6, complete=0.1)
        graph = minimal_explanation(m, by)
        assert_explains(graph, m)
        assert is_least_resolved(graph)


def test_all_symbolic_ultrametrics_are_listed():
    """On two labels they are the cographs, of which complements count once."""
    counts = [sum(len(m.labels) <= 2 for m in symbolic_ultrametrics(n)) for n in range(2, 8)]
    assert counts == [1, 2, 5, 12, 33, 90]


@pytest.mark.parametrize(
    ("by", "elements", "sizes"), [("vertices", 6, (10, 10, 11, 10)), ("edges", 7, (11, 11, 13, 12))]
)
def test_the_smallest_symbolic_ultrametrics_that_beat_their_mdt(by, elements, sizes):
    assert not any(any(smaller_than_the_mdt(symbolic_ultrametrics(n), by)) for n in range(2, elements))
    graph = next(smaller_than_the_mdt(symbolic_ultrametrics(elements), by))
    tree = pvrgraph.discriminating_tree(graph.map)
    assert_explains(graph, graph.map)
    assert (graph.vertex_count, graph.edge_count, tree.vertex_count, tree.edge_count) == sizes


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: minimal_explanation(random_map(0, 11)), LimitError, "limit of 10"),
        (lambda: minimal_explanation(five_point_map(), max_steps=1), LimitError, "max_steps"),
        (lambda: minimal_explanation(five_point_map(), by="squares"), MapError, '"vertices" or "edges"'),
        (lambda: least_resolved(pvrgraph.half_grid(random_map(0, 7))), LimitError, "limit of 20"),
        (lambda: is_least_resolved(pvrgraph.half_grid(four_point_map()), five_point_map()), MapError, "not explain"),
    ],
)
def test_limits_and_bad_arguments_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call()

"""Intervals, medians, the test for median graphs, and the map that a graph explains."""

import random
from itertools import combinations

import networkx as nx
import pytest

import pvrgraph
from pvrgraph import MapError, NotFoundError, SymmetricMap, explained_map, explains, is_median_graph, median
from pvrgraph.examples import five_point_map, four_point_map
from tests.median_references import is_median_graph_definition, medians_definition, pair_medians
from tests.references import random_map


def is_median_by_both(graph):
    verdict = is_median_graph(graph)
    assert verdict is is_median_graph_definition(graph)
    if not verdict:
        triple = pvrgraph.find_offending_triple(graph)
        assert len(set(triple)) == min(3, len(graph))
        assert len(medians_definition(graph, *triple)) != 1
    return verdict


def test_is_median_graph_agrees_with_all_triples_on_the_atlas():
    sizes = [len(graph) for graph in nx.graph_atlas_g()[1:] if is_median_by_both(graph)]
    assert [sizes.count(n) for n in range(1, 8)] == [1, 1, 1, 3, 4, 11, 23]


def test_is_median_graph_agrees_on_parts_of_cubes_and_grids():
    """The atlas is too small for most ways to lack the corner of a cube."""
    rng, verdicts = random.Random(0), []
    wholes = [nx.hypercube_graph(3), nx.hypercube_graph(4), nx.grid_graph([3, 3, 2]), nx.grid_graph([3, 4], True)]
    for whole in wholes * 100:
        graph = nx.Graph()
        graph.add_nodes_from(rng.sample(sorted(whole), len(whole) - rng.randrange(6)))
        graph.add_edges_from(whole.subgraph(graph).edges)
        verdicts.append(is_median_by_both(graph))
    assert 50 < sum(verdicts) < 350


def test_a_bridge_joins_two_median_graphs_into_one():
    for other, expected in (nx.hypercube_graph(3), True), (nx.cycle_graph(6), False):
        graph = nx.disjoint_union(nx.grid_2d_graph(3, 3), other)
        graph.add_edge(4, 9)
        assert is_median_graph(graph) is expected


def test_a_large_grid_is_median_until_a_hole_is_cut():
    grid = nx.grid_2d_graph(80, 80)
    assert is_median_graph(grid)
    grid.remove_node((40, 40))
    with pytest.raises(MapError, match="no medians"):
        median(grid, *pvrgraph.find_offending_triple(grid))


def test_intervals_and_medians_match_the_definition():
    for graph in nx.graph_atlas_g()[60:200:7]:
        for x, y in combinations(graph, 2):
            paths = nx.all_shortest_paths(graph, x, y) if nx.has_path(graph, x, y) else []
            assert pvrgraph.interval(graph, x, y) == set().union(*paths)
        for triple in combinations(graph, 3):
            if len(expected := medians_definition(graph, *triple)) == 1:
                assert [median(graph, *triple)] == expected
            else:
                with pytest.raises(MapError, match="medians"):
                    median(graph, *triple)


def test_in_a_tree_the_median_is_the_last_common_ancestor():
    tree = nx.bfs_tree(nx.random_labeled_tree(12, seed=1), 0)
    for (x, y), ancestor in nx.tree_all_pairs_lowest_common_ancestor(tree):
        assert median(tree, 0, x, y) == ancestor


@pytest.mark.parametrize("seed", range(30))
def test_the_explained_map_of_any_labelled_median_graph(seed):
    """Pieces are glued at vertices and by bridges, and any vertex may be the root or an element."""
    rng, graph = random.Random(seed), nx.empty_graph(1)
    for _ in range(5):
        here, there = rng.choice(list(graph)), len(graph)
        graph = nx.disjoint_union(graph, nx.grid_graph(rng.choice([[1], [3], [2, 2], [2, 3], [2, 2, 2]])))
        graph.add_edge(here, there)
        if rng.random() < 0.4:
            graph = nx.convert_node_labels_to_integers(nx.contracted_nodes(graph, here, there, self_loops=False))
    graph.graph["root"] = rng.choice(list(graph))
    nx.set_node_attributes(graph, {v: rng.randrange(3) for v in graph}, "label")
    nx.set_node_attributes(graph, {v: f"x{v}" for v in rng.sample(list(graph), len(graph) // 2)}, "element")
    expected = SymmetricMap.from_pairs((*pair, graph.nodes[v]["label"]) for pair, v in pair_medians(graph).items())
    assert explained_map(graph) == expected
    assert explains(graph, expected)


def test_a_large_sparse_map_is_explained_without_its_matrix():
    m = SymmetricMap.from_networkx(nx.disjoint_union_all([nx.path_graph(4)] * 300))
    explained = explained_map(pvrgraph.pvr_graph(m))
    assert explained == m
    assert len(explained.codes.partners) == 2 * 900


def test_explains_notices_each_fault():
    m = four_point_map()
    pvr = pvrgraph.half_grid(m)
    assert explains(pvr, m) and not explains(pvr, five_point_map())
    meeting = median(pvr, pvr.root, pvr.leaf("b"), pvr.leaf("c"))
    assert meeting == pvr.median("b", "c")
    for damage in (
        lambda graph: graph.nodes[meeting].update(label="blue"),
        lambda graph: graph.nodes[meeting].pop("label"),
        lambda graph: graph.add_edge(pvr.root, meeting),
        lambda graph: graph.add_node("apart"),
        lambda graph: graph.graph.update(root=meeting),
    ):
        damage(graph := pvr.to_networkx())
        assert not explains(graph, m)


def test_a_graph_without_labels_explains_if_some_labelling_does():
    square = nx.Graph({"r": "uv", "u": ["w", "x0"], "v": ["w", "x2"], "w": ["x1"]}, root="r")
    star = nx.Graph({"r": ["x0", "x1", "x2"]}, root="r")
    for seed in range(10):
        m = random_map(seed, 3, labels=3)
        assert explains(square, m)
        assert explains(star, m) is (len(m.labels) == 1)


def _with(graph, name, values):
    nx.set_node_attributes(graph, values, name)
    return graph


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: is_median_graph([(0, 1)]), MapError, "not a list"),
        (lambda: is_median_graph(nx.Graph()), MapError, "no vertex"),
        (lambda: is_median_graph(nx.Graph([(0, 0)])), MapError, "loop at 0"),
        (lambda: pvrgraph.interval(nx.path_graph(3), 0, [5]), NotFoundError, "no vertex"),
        (lambda: explained_map(nx.path_graph(3)), MapError, "no root"),
        (lambda: explained_map(nx.Graph([(0, 1)], root=7)), NotFoundError, "no vertex 7"),
        (lambda: explained_map(nx.Graph(nx.cycle_graph(6), root=0)), MapError, "not a median graph"),
        (lambda: explained_map(nx.Graph(nx.cycle_graph(4), root=0)), MapError, "no leaf"),
        (lambda: explained_map(nx.Graph({0: "ab"}, root=0)), MapError, 'has no "label"'),
        (lambda: explained_map(_with(nx.Graph({0: "ab"}, root=0), "element", "x")), MapError, "same element"),
        (lambda: explained_map(_with(nx.Graph({0: "ab"}, root=0), "label", {0: []})), MapError, "hashable"),
    ],
)
def test_bad_arguments_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call()

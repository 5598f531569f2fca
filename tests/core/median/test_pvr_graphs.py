"""Half-grids, hypercubes and pvr graphs against the definitions."""

import pickle
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pytest

import pvrgraph
from pvrgraph import LimitError, MapError, NotFoundError, SymmetricMap, decompose, half_grid, hypercube, pvr_graph
from pvrgraph.core.median.constructions import CONSTRUCTIONS
from pvrgraph.core.median.explicit import ExplicitReplacement
from pvrgraph.core.median.replacement import HalfGrid
from pvrgraph.examples import five_point_map, four_point_map
from tests.median_references import assert_explains, pair_medians
from tests.references import as_sparse, random_map, strong_modules


def small_maps(kind, count=30):
    largest = 6 if kind == "hypercube" else 11
    for seed in range(count):
        m = random_map(seed, 1 + seed % largest, labels=1 + seed // 2 % 6, widest=5, complete=0.2)
        yield as_sparse(m) if seed % 3 == 0 else m


def test_the_four_point_map_takes_20_12_and_10_vertices():
    m = four_point_map()
    graphs = hypercube(m), half_grid(m), pvrgraph.least_resolved(half_grid(m))
    assert [graph.vertex_count for graph in graphs] == [20, 12, 10]
    for graph in graphs:
        assert_explains(graph, m)


def test_the_five_point_map_gets_one_square():
    graph = pvr_graph(five_point_map())
    assert (graph.vertex_count, graph.edge_count) == (11, 11)
    assert_explains(graph, five_point_map())


@pytest.mark.parametrize("kind", CONSTRUCTIONS)
def test_every_kind_is_a_median_graph_that_explains_its_map(kind):
    for m in small_maps(kind):
        assert_explains(CONSTRUCTIONS[kind](m), m)


@pytest.mark.parametrize("kind", CONSTRUCTIONS)
def test_root_paths_and_median_paths_are_shortest(kind):
    for m in small_maps(kind, 22):
        pvr = CONSTRUCTIONS[kind](m)
        graph = pvr.to_networkx()
        distance = dict(nx.all_pairs_shortest_path_length(graph))
        paths = [(pvr.root_path(x), pvr.root, pvr.leaf(x)) for x in m.elements]
        for x, y in permutations(m.elements, 2):
            down, to_x, to_y = pvr.median_paths(x, y)
            assert down[-1] == to_x[0] == to_y[0] == pvr.median(x, y)
            paths += [(down + to_x[1:], pvr.root, pvr.leaf(x)), (to_x[::-1] + to_y[1:], pvr.leaf(x), pvr.leaf(y))]
        for path, start, end in paths:
            assert nx.is_path(graph, path)
            assert (path[0], path[-1], len(path) - 1) == (start, end, distance[start][end])


@pytest.mark.parametrize("kind", CONSTRUCTIONS)
def test_arcs_lead_away_from_the_root_and_vertices_span_their_leaves(kind):
    for m in small_maps(kind, 22):
        pvr = CONSTRUCTIONS[kind](m)
        arcs = nx.DiGraph(list(pvr.arcs()))
        arcs.add_node(pvr.root)
        depth = nx.single_source_shortest_path_length(arcs.to_undirected(), pvr.root)
        assert all(depth[head] == depth[tail] + 1 for tail, head in arcs.edges)
        vertices = list(pvr.vertices())
        assert vertices == [pvr.vertex(number) for number in range(pvr.vertex_count)]
        for vertex in vertices:
            below = [vertices[v] for v in (vertex.number, *nx.descendants(arcs, vertex.number))]
            if positions := [leaf.first for leaf in below if leaf.kind == "element"]:
                assert (vertex.first, vertex.last) == (min(positions), max(positions))


@pytest.mark.parametrize("width", range(3, 9))
def test_the_half_grid_is_the_papers(width):
    n = width - 1
    paper = nx.grid_2d_graph(range(1, n + 1), range(1, n + 1))
    paper.remove_nodes_from([(i, j) for i, j in paper if i >= j + 2])
    paper.add_edges_from([(1, (1, 1)), (n + 1, (n, n)), *((j, (j, j - 1)) for j in range(2, n + 1))])
    grid = half_grid(SymmetricMap.from_networkx(nx.path_graph(range(1, width + 1))))
    name = {v.number: v.element or (v.first + 1, v.last) for v in grid.vertices()}
    assert nx.utils.edges_equal(nx.relabel_nodes(grid.to_networkx(), name).edges, paper.edges)
    assert name[grid.root] == (1, n)
    assert all(name[grid.median(i, j)] == (i, j - 1) for i, j in combinations(range(1, width + 1), 2))


def test_the_hypercube_gives_each_pair_its_own_median():
    graph = hypercube(random_map(0, 5)).to_networkx()
    assert len(set(pair_medians(graph).values())) == 10
    graph.remove_nodes_from(nx.get_node_attributes(graph, "element"))
    assert nx.is_isomorphic(graph, nx.hypercube_graph(5))


def test_a_half_grid_takes_any_order():
    m = four_point_map()
    for order in permutations("abcd"):
        grid = half_grid(m, order)
        assert grid.tree.root.elements == order
        assert_explains(grid, m)


@pytest.mark.parametrize("kind", ["pvr", "compact", "pvr-hypercube"])
def test_the_pvr_graph_of_a_symbolic_ultrametric_is_its_mdt(kind):
    for seed in range(10):
        m = random_map(seed, 15, labels=3, complete=1)
        graph, tree = CONSTRUCTIONS[kind](m), pvrgraph.decompose(m)
        assert set(graph.arcs()) == {(module.vertex, c.vertex) for module in tree.modules() for c in module.children}
        inner = (vertex for vertex in graph.vertices() if vertex.element is None)
        assert {frozenset(tree.root.elements[v.first : v.last + 1]): v.label for v in inner} == strong_modules(tree)


def test_every_path_from_the_root_visits_the_strong_modules_above_a_leaf():
    pvr = pvr_graph(random_map(3, 20, labels=3, complete=0.2))
    graph = pvr.to_networkx()
    for x in pvr.map.elements:
        for module in pvr.tree.root_path(x)[1:-1]:
            assert not nx.has_path(nx.restricted_view(graph, [module.vertex], []), pvr.root, pvr.leaf(x))


@pytest.mark.parametrize(
    "own",
    [
        pvrgraph.minimal_explanation,
        lambda quotient: half_grid(quotient, quotient.elements[::-1]).to_networkx(),
        lambda quotient: pvrgraph.least_resolved(half_grid(quotient)),
    ],
)
def test_a_prime_takes_the_callers_own_graph(own):
    kinds = set()
    for seed in range(6):
        m = random_map(seed, 12, labels=3, widest=4, complete=0.1)
        graph = pvr_graph(m, replace=own)
        kinds |= {replacement.kind for replacement in graph.replacements.values()}
        assert_explains(graph, m)
    assert kinds == {"custom"}


def test_a_wide_half_grid_stays_implicit():
    graph = pvr_graph(SymmetricMap.from_networkx(nx.path_graph(20_000)), compact=True)
    assert isinstance(graph.replacements[0], HalfGrid)
    assert (graph.median_label(7, 8), graph.median_label(7, 19_999)) == ("edge", "non-edge")
    assert graph.median_labels([7, 7], [8, 9]).tolist() == ["edge", "non-edge"]
    with pytest.raises(LimitError, match="spelled-out"):
        graph.to_networkx()


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda m: hypercube(random_map(0, 17)), LimitError, "limit is 16"),
        (lambda m: half_grid(m, "abc"), MapError, "each of the 4 elements once"),
        (lambda m: half_grid(m, "abcc"), MapError, "each of the 4 elements once"),
        (lambda m: half_grid(m, "abcz"), NotFoundError, "no element 'z'"),
        (lambda m: pvr_graph(nx.path_graph(4)), MapError, "expected a SymmetricMap"),
        (lambda m: pvr_graph(m, replace="cube"), MapError, "one of 'half-grid'"),
        (lambda m: pvr_graph(m, compact=True, replace="hypercube"), MapError, "either"),
        (lambda m: pvr_graph(m, compact=True, effort=float("nan")), MapError, "effort"),
        (lambda m: pvr_graph(m, compact=True, seed=-1), MapError, "seed"),
        (lambda m: pvr_graph(m, replace=lambda q: None), MapError, "expected a PvrGraph"),
        (lambda m: pvr_graph(m, replace=lambda q: nx.Graph({0: "abcd"}, root=0)), MapError, "does not explain"),
        (lambda m: pvr_graph(m).median("a", "a"), MapError, "two different"),
        (lambda m: pvr_graph(m).vertex(12), NotFoundError, "0 to 11"),
        (lambda m: pvr_graph(m).root_path("a", pvr_graph(m).median("c", "d")), MapError, "no shortest path"),
        (lambda m: hypercube(m).root_path("a", hypercube(m).median("c", "d")), MapError, "no shortest path"),
        (lambda m: ExplicitReplacement(2, [0], [1], [0]), MapError, "to each vertex"),
        (lambda m: ExplicitReplacement(2, [0, 1], [1, 2], [0]), MapError, "from an inner vertex"),
    ],
)
def test_bad_arguments_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call(four_point_map())


def test_trees_and_graphs_compare_by_value():
    m = random_map(3, 6, labels=3)
    assert decompose(m) == decompose(as_sparse(m).restrict(m.elements[::-1])) != decompose(random_map(4, 6, labels=3))
    assert {decompose(m).root: "found"}[decompose(m).root] == "found"
    assert decompose(m) != half_grid(m, m.elements[::-1]).tree
    path = SymmetricMap.from_networkx(nx.path_graph(5))
    graphs = [pvr_graph(path), pvr_graph(path, compact=True), pvr_graph(path, replace="hypercube")]
    copies = pickle.loads(pickle.dumps(graphs))
    assert [[a == b for a in graphs] for b in copies] == np.eye(3, dtype=bool).tolist()
    assert len({*graphs, *copies}) == 3

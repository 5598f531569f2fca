"""The templates that return paths for Neo4j Browser to draw."""

from itertools import combinations, pairwise

import networkx as nx
import pytest

from tests.templates.zoo import MAPS, WAYS, tree_of

each_dataset = pytest.mark.parametrize("name", MAPS)


def numbers(path):
    """A path comes back as a list: node, type, node, ..."""
    return [node["number"] for node in path[::2]]


def drawable_arcs(graph, name):
    """Return the pvr graph as {(tail, head): type}, with CHILD below each prime that is past the budget."""
    arcs = dict.fromkeys(zip(*(ends.tolist() for ends in graph.tree_arcs()), strict=True), "ARC")
    for prime in graph.tree.primes():
        if prime.width > WAYS.get(MAPS[name].collection, {}).get("max_width", prime.width):
            arcs |= {(prime.vertex, child.vertex): "CHILD" for child in prime.children}
        else:
            patch = graph.patch(prime.vertex)
            arcs |= dict.fromkeys(zip(patch.tails.tolist(), patch.heads.tolist(), strict=True), "ARC")
    return arcs


@each_dataset
def test_median_paths(zoo, name):
    m, graph = MAPS[name], zoo.graph(name)
    arcs = drawable_arcs(graph, name)
    distance = dict(nx.all_pairs_shortest_path_length(nx.Graph(list(arcs))))
    for x, y in list(combinations(m.elements, 2))[::7]:
        rows = zoo.query("median_paths", dataset=name, x=x, y=y)
        median = graph.median(x, y) if graph.median(x, y) in distance else graph.tree.smallest_module(x, y).vertex
        ends = {"root": (0, median), "x": (median, graph.tree.leaf(x).vertex), "y": (median, graph.tree.leaf(y).vertex)}
        assert [row["part"] for row in rows] == list(ends)
        for row in rows:
            path, (top, bottom) = numbers(row["path"]), ends[row["part"]]
            assert (path[0], path[-1], row["label"]) == (top, bottom, m.label(x, y))
            assert row["length"] == len(path) - 1 == distance[top][bottom]
            assert row["path"][1::2] == [arcs[arc] for arc in pairwise(path)]


def drawn(zoo, **parameters):
    paths = [row["path"] for row in zoo.query("module_graph", **parameters)]
    edges = {tuple(numbers(path)): path[1] for path in paths}
    assert len(edges) == len(paths)
    return edges


@each_dataset
def test_module_graph_draws_the_whole_dataset(zoo, name):
    m, tree = MAPS[name], tree_of(name)
    children = {(module.vertex, child.vertex): "CHILD" for module in tree.modules() for child in module.children}
    assert drawn(zoo, dataset=name) == children
    assert drawn(zoo, dataset=name, edges="pvr") == drawable_arcs(zoo.graph(name), name)

    quotients = {frozenset(ends) for ends in drawn(zoo, dataset=name, edges="quotients").keys() - children.keys()}
    stored = zoo.describe(name)
    assert all(tree.parent[a] == tree.parent[b] for a, b in quotients)
    assert bool(quotients) != stored["tree_like"]

    listed = m.pairs(skip=stored.get("default_label")) if stored["pairs_stored"] else ()
    pairs = {frozenset([tree.leaf(x).vertex, tree.leaf(y).vertex]) for x, y, _ in listed}
    assert set(map(frozenset, drawn(zoo, dataset=name, edges="pairs"))) == pairs


@pytest.mark.parametrize(("max_size", "elements"), [(1, {"x6", "x9"}), (10, {"x5", "x6", "x9"})])
def test_module_graph_takes_the_largest_module_that_fits(zoo, max_size, elements):
    rows = zoo.query("module_graph", dataset="plain/families", x="x6", max_size=max_size)
    assert {row["path"][-1].get("name") for row in rows} - {None} == elements


def test_module_graph_is_cut_off_below(zoo):
    edges = drawn(zoo, dataset="plain/two-labels", edges="pvr", limit=9)
    assert len(edges) == 9
    assert nx.descendants(nx.DiGraph(list(edges)), 0) == {head for _, head in edges}

"""What is drawn is the graph, or a faithful part of it."""

import math
import random
import re
from itertools import combinations, pairwise

import networkx as nx
import pytest

import pvrgraph
from pvrgraph.core.median.constructions import CONSTRUCTIONS
from pvrgraph.core.median.replacement import UNLABELLED
from pvrgraph.examples import five_point_map, four_point_map
from pvrgraph.views.layout import drawn_patches
from pvrgraph.views.layout.diagram import lay_out
from pvrgraph.views.layout.folding import fold
from pvrgraph.views.layout.selection import select
from tests.references import as_sparse, random_map
from tests.views.samples import graph_map, threshold_map

PITCH = 20


def diagram_of(graph, **choices):
    return lay_out(select(graph, ["graph"], **choices).graph_outline, graph.replacements, PITCH)


def elements_of(diagram):
    return {spot.node.module.elements[0]: n for n, spot in enumerate(diagram.spots) if spot.kind == "element"}


def label_at(diagram, spot, m):
    code = diagram.spots[spot].code
    return None if code == UNLABELLED else m.label_table[code]


def assert_medians_explain(diagram, m):
    for (x, a), (y, b) in combinations(elements_of(diagram).items(), 2):
        median, arcs = diagram.median_paths(a, b)
        assert label_at(diagram, median, m) == m.label(x, y)
        paths = nx.DiGraph([arc[:2] for arc in arcs])
        assert nx.is_arborescence(paths) and paths.in_degree(0) == 0
        assert {spot: count for spot, count in paths.out_degree if count != 1} == {median: 2, a: 0, b: 0}


def assert_no_vertices_touch(diagram):
    assert min(math.dist(a[:2], b[:2]) for a, b in combinations(diagram.spots, 2)) > PITCH / 2
    assert all(0 < spot.x < diagram.width for spot in diagram.spots)


@pytest.mark.parametrize("kind", CONSTRUCTIONS)
@pytest.mark.parametrize("m", [four_point_map(), five_point_map(), random_map(3, 6, 3), random_map(8, 7, 2)])
def test_each_kind_of_graph_is_drawn_whole(kind, m):
    graph = CONSTRUCTIONS[kind](m)
    diagram = diagram_of(graph)
    drawn = nx.Graph(arc[:2] for arc in diagram.arcs)

    def description(g, root, leaves, label):
        """A vertex of a median graph is known by its distances to the root and the leaves."""
        distances = [nx.shortest_path_length(g, end) for end in (root, *(leaves[x] for x in m.elements))]
        key = {vertex: (*(distance[vertex] for distance in distances), str(label(vertex))) for vertex in g}
        return sorted(key.values()), sorted(sorted(map(key.get, edge)) for edge in g.edges)

    real = graph.to_networkx()
    real_leaves = {x: vertex for vertex, x in real.nodes(data="element")}
    expected = description(real, 0, real_leaves, lambda vertex: real.nodes[vertex].get("label"))
    assert description(drawn, 0, elements_of(diagram), lambda spot: label_at(diagram, spot, m)) == expected
    assert not any(arc.dotted for arc in diagram.arcs)
    assert_medians_explain(diagram, m)
    assert_no_vertices_touch(diagram)


def test_a_half_grid_is_a_square_grid_whatever_hangs_from_it():
    diagram = diagram_of(pvrgraph.pvr_graph(graph_map(nx.karate_club_graph())))
    grid = range(29 * 30 // 2 - 2)
    arcs = [arc.points for arc in diagram.arcs if arc.head in grid]
    steps = {(round(abs(end[0] - start[0]), 6), round(end[1] - start[1], 6)) for start, end in arcs}
    ((across, down),) = steps
    assert across == down > 0


def crossings(diagram):
    def side(a, b, c):
        return round((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]), 6)

    pieces = [piece for arc in diagram.arcs for piece in pairwise(arc.points)]
    pairs = combinations(pieces, 2)
    return sum(side(*p, q[0]) * side(*p, q[1]) < 0 and side(*q, p[0]) * side(*q, p[1]) < 0 for p, q in pairs)


@pytest.mark.parametrize("seed", range(4))
def test_trees_and_half_grids_have_no_crossings(seed):
    graph = pvrgraph.pvr_graph(random_map(seed, 40, 3, widest=7))
    assert crossings(diagram_of(graph)) == 0
    assert crossings(diagram_of(graph, max_leaves=15)) == 0


def test_a_planar_graph_of_the_callers_is_untangled():
    """Each edge of a path is a cluster. The names are shuffled, so the order of the leaves must be found."""
    names = random.Random(0).sample(range(8), 8)

    def by_edges(_quotient):
        graph = nx.Graph(root="root")
        graph.add_node("root", label="non-edge")
        graph.add_nodes_from(pairwise(names), label="edge")
        graph.add_nodes_from((x, {"element": x}) for x in names)
        for edge in pairwise(names):
            ends = [x if x in (names[0], names[-1]) else ("above", x) for x in edge]
            graph.add_edges_from((edge, other) for other in ("root", *ends))
        graph.add_edges_from((("above", x), x) for x in names[1:-1])
        return graph

    m = graph_map(nx.path_graph(names))
    diagram = diagram_of(pvrgraph.pvr_graph(m, replace=by_edges))
    assert crossings(diagram) == 0
    assert_medians_explain(diagram, m)


@pytest.mark.parametrize("seed", range(25))
def test_a_folded_picture_keeps_its_budget_its_pair_and_its_medians(seed):
    rng = random.Random(seed)
    m = random_map(seed, rng.randint(30, 150), rng.randint(2, 4), widest=rng.choice([3, 6, 40]))
    m = as_sparse(m) if seed % 2 else m
    graph, pair, budget = pvrgraph.pvr_graph(m), rng.sample(m.elements, 2), rng.randint(24, 29)
    diagram = diagram_of(graph, pair=pair, max_leaves=budget)
    assert sum(spot.node is not None for spot in diagram.spots) <= budget
    assert set(pair) <= set(elements_of(diagram))
    assert_medians_explain(diagram, m)
    assert_no_vertices_touch(diagram)


@pytest.mark.parametrize("seed", range(10))
def test_the_caption_accounts_for_every_element(seed):
    tree = pvrgraph.decompose(random_map(seed, 120, 2, widest=12))
    outline = fold(tree.root, 10 + seed, [seed])
    counts = re.findall(r"(\d+) (?:of 120|are in|are under)", outline.omissions())
    assert int(counts[0]) == sum(tip.module.is_leaf for tip in outline.tips)
    assert sum(map(int, counts)) == 120
    assert fold(tree.root, 120).omissions() == ""


def test_a_tree_3000_deep_skips_levels_on_the_way_to_a_pair():
    m = threshold_map(3000)
    diagram = diagram_of(pvrgraph.pvr_graph(m), pair=(3, 1500))
    _, arcs = diagram.median_paths(*map(elements_of(diagram).get, (3, 1500)))
    assert len(diagram.spots) < 100
    assert sum(1 + arc.skipped for arc in arcs) == 2997 + 1  # down to element 3, and one step aside to 1500
    assert_medians_explain(diagram, m)


def test_a_prime_of_width_20000_shows_related_children_and_its_true_root():
    m = graph_map(nx.relabel_nodes(nx.cycle_graph(20_000), lambda x: x * 7919 % 20_000))
    graph = pvrgraph.pvr_graph(m)
    diagram = diagram_of(graph, pair=(5, 12_345))
    shown = elements_of(diagram)
    assert {5, 12_345} <= set(shown) and len(shown) <= 48
    assert m.restrict(shown).label_counts()["edge"] > len(shown) / 2
    assert label_at(diagram, 0, m) == graph.vertex(0).label
    assert_medians_explain(diagram, m)


@pytest.mark.parametrize("choices", [{}, {"max_leaves": 8, "pair": (4, 7)}])
def test_of_a_large_hypercube_the_medians_are_drawn(choices):
    m = graph_map(nx.path_graph(11))
    graph = pvrgraph.hypercube(m)
    diagram = diagram_of(graph, **choices)
    assert len(diagram.spots) <= 1 + 55 + 11
    assert all(arc.dotted for arc in diagram.arcs)
    assert_medians_explain(diagram, m)
    assert "only its root and its medians" in pvrgraph.draw(graph, **choices).omissions


def test_a_tangled_compact_graph_is_drawn_by_its_medians_unless_the_picture_is_sized(monkeypatch):
    graph = pvrgraph.pvr_graph(graph_map(nx.florentine_families_graph()), compact=True, effort=0.05)
    monkeypatch.setattr(drawn_patches, "MOST_READABLE", 20)
    assert len(diagram_of(graph).spots) < len(diagram_of(graph, max_leaves=15).spots) == graph.vertex_count
    assert_medians_explain(diagram_of(graph), graph.map)


def test_too_many_medians_are_refused(monkeypatch):
    monkeypatch.setattr(drawn_patches, "MAX_MEDIANS", 50)
    with pytest.raises(pvrgraph.LimitError, match="56 medians"):
        diagram_of(pvrgraph.hypercube(graph_map(nx.path_graph(11))))


@pytest.mark.parametrize(
    ("choices", "elements"),
    [
        ({"around": ["c"]}, "ce"),
        ({"around": ["d", "e"]}, "ced"),
        ({"around": ["c"], "up": 1}, "ced"),
        ({"around": ["c"], "up": 9}, "abced"),
        ({"around": ["c"], "pair": ("d", "e")}, "ced"),
    ],
)
def test_the_module_around_elements(choices, elements):
    assert "".join(select(five_point_map(), **choices).top.elements) == elements


def test_the_tree_beside_a_half_grid_of_the_whole_map_is_still_the_mdt():
    selection = select(pvrgraph.half_grid(five_point_map()))
    assert [node.module.size for node in selection.outline.nodes if node.children] == [5, 3, 2]
    assert [node.module.size for node in selection.graph_outline.nodes if node.children] == [5]

"""Two maps share a shape exactly when they are isomorphic with labels kept."""

from collections import Counter
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pytest

from pvrgraph.core.maps.symmetric_map import SymmetricMap
from pvrgraph.core.mdt.shapes import MAX_SHAPE_WIDTH, shape_of
from pvrgraph.examples import atlas, four_point_map


def shape(graph):
    return shape_of(SymmetricMap.from_networkx(nx.convert_node_labels_to_integers(graph)))


def shuffled(m, seed):
    return m.take(np.random.default_rng(seed).permutation(len(m)))


def graph_where(vertices, adjacent):
    return nx.Graph(pair for pair in combinations(vertices, 2) if adjacent(*pair))


def rook(side):
    return graph_where(product(range(side), repeat=2), lambda a, b: a[0] == b[0] or a[1] == b[1])


def shrikhande():
    steps = {(0, 1), (0, 3), (1, 0), (3, 0), (1, 1), (3, 3)}
    return graph_where(product(range(4), repeat=2), lambda a, b: ((a[0] - b[0]) % 4, (a[1] - b[1]) % 4) in steps)


def chang(switched):
    """The line graph of K8, switched at the edges of a graph on 0..7: strongly regular with (28, 12, 6, 4)."""
    return graph_where(
        combinations(range(8), 2), lambda a, b: bool({*a} & {*b}) ^ switched.has_edge(*a) ^ switched.has_edge(*b)
    )


def cai_furer_immerman(base, twisted):
    """A vertex for each even set of edges at a base vertex; one twisted edge gives a graph that refines alike."""
    edges_at = {v: [frozenset(edge) for edge in base.edges(v)] for v in base}
    twist = edges_at[0][0] if twisted else None
    vertices = [(v, chosen) for v in base for size in (0, 2) for chosen in combinations(edges_at[v], size)]

    def adjacent(a, b):
        edge = frozenset([a[0], b[0]])
        return base.has_edge(a[0], b[0]) and ((edge in a[1]) == (edge in b[1])) ^ (edge == twist)

    return graph_where(vertices, adjacent)


def spider(legs):
    return nx.compose(nx.complete_graph(legs), nx.Graph((leg, legs + leg) for leg in range(legs)))


SYMMETRIC = {
    "crown": nx.tensor_product(nx.complete_graph(32), nx.complete_graph(2)),
    "spider": spider(32),
    "rook": rook(8),
    "cube": nx.hypercube_graph(6),
    "paley": nx.Graph(nx.paley_graph(61)),
    "hoffman-singleton": nx.hoffman_singleton_graph(),
    "cai-furer-immerman": cai_furer_immerman(nx.moebius_kantor_graph(), twisted=True),
    "look-alike parts": nx.disjoint_union_all([rook(4), shrikhande(), rook(4), shrikhande()]),
    "cycles": nx.disjoint_union_all(map(nx.cycle_graph, [3, 3, 3, 4, 4, 5, 5, 6, 6])),
    "rigid parts": nx.disjoint_union_all([nx.frucht_graph()] * 5),
}


def test_all_small_graphs_have_different_shapes_whatever_their_order():
    shapes = [(shape_of(m), shape_of(shuffled(m, seed))) for seed, m in enumerate(atlas())]
    assert all(one == other for one, other in shapes)
    assert len(set(shapes)) == 1252


def test_shapes_of_three_labels_are_the_isomorphism_classes():
    pairs = list(combinations(range(4), 2))

    def least_relabelling(labels):
        label_of = dict(zip(map(frozenset, pairs), labels, strict=True))
        return min([label_of[frozenset([to[a], to[b]])] for a, b in pairs] for to in permutations(range(4)))

    found = set()
    for labels in product("rgb", repeat=len(pairs)):
        m = SymmetricMap.from_pairs([(*pair, label) for pair, label in zip(pairs, labels, strict=True)])
        found.add(("".join(least_relabelling(labels)), shape_of(m)))
    assert len(found) == len({form for form, _ in found}) == len({name for _, name in found}) == 66


def test_strongly_regular_graphs_with_equal_parameters_differ():
    assert shape(rook(4)) != shape(shrikhande())
    switches = [
        nx.empty_graph(8),
        nx.Graph([(0, 1), (2, 3), (4, 5), (6, 7)]),
        nx.cycle_graph(8),
        nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(5)),
    ]
    graphs = [chang(switch) for switch in switches]
    assert all(map(nx.is_strongly_regular, graphs))
    assert len(set(map(shape, graphs))) == 4


def test_a_twist_that_refinement_cannot_see_changes_the_shape():
    assert len({shape(cai_furer_immerman(nx.petersen_graph(), twisted)) for twisted in (False, True)}) == 2


@pytest.mark.parametrize("name", SYMMETRIC)
def test_symmetric_graphs_keep_their_shape_in_any_order(name):
    m = SymmetricMap.from_networkx(nx.convert_node_labels_to_integers(SYMMETRIC[name]))
    shapes = {shape_of(shuffled(m, seed)) for seed in range(5)}
    assert len(shapes) == 1 and None not in shapes


def test_labels_count_by_their_text_alone():
    def triangle(*labels, **options):
        return SymmetricMap.from_pairs(zip("aab", "bcc", labels, strict=False), **options)

    assert shape_of(triangle(1, 2, 10)) == shape_of(triangle("10", "1", "2")) == shape_of(triangle(2, 10, default=1))
    assert shape_of(triangle(1, 2, 10)) != shape_of(triangle(1, 2, 11))


def test_the_widest_shape_may_have_a_label_for_each_pair():
    pairs = combinations(range(MAX_SHAPE_WIDTH), 2)
    m = SymmetricMap.from_pairs([(*pair, label) for label, pair in enumerate(pairs)])
    assert shape_of(m) == shape_of(shuffled(m, 0)) is not None
    assert shape(nx.path_graph(MAX_SHAPE_WIDTH + 1)) is None


def test_shapes_never_change():
    """Stores that were filled by different releases must agree."""
    assert shape_of(four_point_map()) == "2d7ac01d09f8f870056f0a005bbe1147"
    assert shape(nx.path_graph(4)) == "6bf5028e3d03769e6d2861e237bf685a"
    assert shape(shrikhande()) == "f7d1ff5cd4f380c9a63a7f62f105bffe"
    assert shape(SYMMETRIC["look-alike parts"]) == "25137a4b65f7f4e8cc4b07635295d711"


def test_the_atlas_has_291_prime_shapes(store):
    store.put(atlas(), max_width=3, max_pairs=0)
    rows = store.query("prime_shapes", collection="atlas")
    assert Counter(row["width"] for row in rows) == {4: 1, 5: 4, 6: 26, 7: 260}
    assert len({row["shape"] for row in rows}) == 291

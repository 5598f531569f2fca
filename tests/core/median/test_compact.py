"""The search for compact pvr graphs. `benchmarks/sizes.py` measures it at full effort."""

import random

import networkx as nx
import numpy as np
import pytest

from pvrgraph import SymmetricMap, decompose, explains, pvr_graph
from pvrgraph.core.kernels.median.annealing import anneal
from pvrgraph.core.median.clusters import buneman_graph
from pvrgraph.core.median.compact import compact_replacement
from pvrgraph.examples import four_point_map
from tests.median_references import assert_explains, pair_medians
from tests.references import as_sparse, random_map


@pytest.mark.parametrize(
    ("m", "half_grid", "at_most"),
    [
        (four_point_map(), 8, 6),
        (SymmetricMap.from_networkx(nx.path_graph(30)), 463, 58),
        (SymmetricMap.from_networkx(nx.cycle_graph(12)), 76, 25),
        (SymmetricMap.from_networkx(nx.florentine_families_graph()), 118, 54),
        (SymmetricMap.from_networkx(nx.karate_club_graph()), 435, 216),
        (SymmetricMap.from_networkx(nx.davis_southern_women_graph()), 465, 237),
        (SymmetricMap.from_networkx(nx.les_miserables_graph()), 1386, 868),
    ],
    ids=["four-point", "path", "cycle", "florentine", "karate", "davis", "les-miserables"],
)
def test_sizes_at_a_tenth_of_the_effort(m, half_grid, at_most):
    compact = pvr_graph(m, compact=True, effort=0.1)
    assert compact.inner_vertex_count <= at_most
    assert pvr_graph(m).inner_vertex_count == half_grid
    assert explains(compact, m)
    graph = compact.to_networkx()
    assert all(graph.nodes[median]["label"] == m.label(*pair) for pair, median in pair_medians(graph).items())


@pytest.mark.parametrize("effort", [0, 1e-9, 0.01, 1])
def test_no_prime_grows_and_each_is_a_labelled_median(effort):
    for seed in range(12):
        m = random_map(seed, 13, labels=[2, 3, 6, 200][seed % 4], widest=8, complete=0)
        tree = decompose(m)
        compact, plain = pvr_graph(tree, compact=True, effort=effort, seed=seed), pvr_graph(tree)
        assert compact.tree is tree
        assert_explains(compact, m)
        for prime, replacement in compact.replacements.items():
            assert replacement.size <= plain.replacements[prime].size
            assert compact.vertex(prime).label is not None


def test_the_same_map_gives_the_same_graph_in_any_form():
    def spelled_out(m, seed=0):
        graph = pvr_graph(m, compact=True, seed=seed)
        return list(graph.vertices()), list(graph.arcs())

    m = random_map(1, 16, labels=3, widest=10, complete=0)
    rows = [(y, x, label) for x, y, label in m.pairs()]
    random.Random(0).shuffle(rows)
    forms = [
        as_sparse(m, default=2),
        SymmetricMap.from_pairs(rows, elements=m.elements[::-1]),
        SymmetricMap.from_pairs([row for row in rows if row[2] != "l1"], default="l1"),
    ]
    assert all(spelled_out(form) == spelled_out(m) for form in forms)
    assert spelled_out(m, seed=1) != spelled_out(m)


def test_clusters_that_span_several_words():
    m = SymmetricMap.from_networkx(nx.cycle_graph(130))
    graph = pvr_graph(m, compact=True, effort=0.01)
    assert graph.inner_vertex_count <= 261  # with the edges as clusters
    assert explains(graph, m)


def test_the_annealer_keeps_count_of_the_true_size():
    labels = nx.to_numpy_array(nx.petersen_graph(), dtype=np.int64)
    for seed in range(5):
        size, clusters = anneal(labels, [], 1_000_000, 1.0, np.random.default_rng(seed))
        assert buneman_graph(clusters, labels, "compact").size == size


def test_past_the_widest_prime_the_half_grid_stays():
    assert compact_replacement(SymmetricMap.from_networkx(nx.path_graph(501))).kind == "half-grid"

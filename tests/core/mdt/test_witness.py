"""Each witness is one, is the same for equal maps, and is missing only where there is none."""

from itertools import chain, combinations, pairwise, permutations

import networkx as nx
import numpy as np
import pytest

from pvrgraph import MapError, SymmetricMap, decompose, examples, find_witness, half_grid, is_symbolic_ultrametric
from pvrgraph.core.mdt.witness import prime_witness
from tests.references import as_sparse, is_witness, random_map, sparse_graph


def witnesses(m):
    return [prime_witness(prime) for prime in decompose(m).primes()]


@pytest.mark.parametrize("labels", range(1, 7))
def test_there_is_a_witness_exactly_when_a_search_of_all_finds_one(labels):
    for seed in range(40):
        m = random_map(seed, 1 + seed % 6, labels, widest=6)
        exists = any(is_witness(m, some) for some in chain(combinations(m.elements, 3), permutations(m.elements, 4)))
        assert is_symbolic_ultrametric(m) == (not exists)
        assert is_witness(m, find_witness(m)) if exists else find_witness(m) is None


@pytest.mark.parametrize("labels", range(2, 7))
def test_each_prime_has_a_witness_in_distinct_children(labels):
    primes = [prime for seed in range(40) for prime in decompose(random_map(seed, 50, labels, 3 + seed)).primes()]
    assert len(primes) > 50
    for prime in primes:
        assert is_witness(prime.quotient, prime_witness(prime))


def test_equal_maps_give_the_same_witnesses():
    for seed in range(90):
        labels = 2 + seed % 3
        m = random_map(seed, 40, labels, widest=12)
        rows = list(m.pairs())
        np.random.default_rng(seed).shuffle(rows)  # so that the labels get other codes
        others = [SymmetricMap.from_pairs(rows, elements=m.elements[::-1]), *(as_sparse(m, c) for c in range(labels))]
        assert all(witnesses(other) == witnesses(m) for other in others), seed


def test_the_path_in_a_graph_runs_along_its_edges():
    found = [(m, path) for m in examples.atlas() if (path := find_witness(m))]
    assert len(found) == 1252 - 287
    for m, path in found:
        assert is_witness(m, path)
        assert {m.label(x, y) for x, y in pairwise(path)} == {"edge"}


@pytest.mark.parametrize(("edge", "gap"), [(1, 0), (True, False), (1.0, 0.0), ("ortholog", "non-ortholog")])
def test_the_path_avoids_labels_that_mean_absence(edge, gap):
    matrix = np.where(nx.to_numpy_array(nx.path_graph(4)), edge, gap)
    assert find_witness(SymmetricMap.from_matrix(matrix)) == (0, 1, 2, 3)


def test_a_tree_serves_as_well_as_its_map():
    tree = decompose(examples.five_point_map())
    assert find_witness(tree) == ("a", "b", "c")
    assert not is_symbolic_ultrametric(tree)


def test_a_wide_sparse_prime():
    path = np.random.default_rng(0).permutation(200_000)
    m = sparse_graph(len(path), path[:-1], path[1:])
    assert is_witness(m, find_witness(m))


def test_only_a_prime_has_a_witness():
    with pytest.raises(MapError, match="only a prime"):
        prime_witness(decompose(examples.five_point_map()).smallest_module("c", "e"))


@pytest.mark.parametrize("graph", [nx.complete_graph(4), nx.path_graph(3)])
def test_a_vertex_that_is_only_treated_as_prime_is_refused(graph):
    with pytest.raises(MapError, match="treated as a prime"):
        find_witness(half_grid(SymmetricMap.from_networkx(graph)).tree)

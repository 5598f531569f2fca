"""Modules, quotients and discriminating trees against the paper's definitions."""

from itertools import combinations

import networkx as nx
import pytest

import pvrgraph
from pvrgraph import MapError, NotFoundError, SymmetricMap, is_module, is_strong_module, quotient_map
from pvrgraph.examples import five_point_map
from tests.median_references import assert_explains
from tests.references import random_map, strong_modules_definition


@pytest.mark.parametrize("seed", range(14))
def test_modules_and_strong_modules_match_the_definition(seed):
    m = random_map(seed, 1 + seed % 7, labels=1 + seed % 3)
    tree, strong = pvrgraph.decompose(m), strong_modules_definition(m)
    for size in range(len(m) + 1):
        for subset in map(frozenset, combinations(m.elements, size)):
            outside = set(m.elements) - subset
            assert is_module(tree, subset) == all(len({m.label(x, z) for x in subset}) <= 1 for z in outside)
            assert is_strong_module(tree, subset) == (size == 1 or subset in strong)


def test_the_papers_partition_and_quotient():
    m = five_point_map()
    a, b, rest = pvrgraph.maximal_strong_partition(m)
    assert (a, b, rest) == ({"a"}, {"b"}, {"c", "d", "e"})
    assert quotient_map(m) == SymmetricMap.from_pairs([(a, b, "blue"), (a, rest, "purple"), (b, rest, "red")])
    assert quotient_map(m, ["a", "b", "ce", "d"]).label(frozenset("ce"), frozenset("d")) == "green"


@pytest.mark.parametrize("seed", range(12))
def test_a_quotient_is_complete_or_prime(seed):
    m = random_map(seed, 1 + seed, labels=3)
    quotient = quotient_map(m)
    assert all(m.label(x, y) == label for xs, ys, label in quotient.pairs() for x in xs for y in ys)
    tree = pvrgraph.decompose(quotient)
    proper = (subset for size in range(2, len(quotient)) for subset in combinations(quotient.elements, size))
    assert len(quotient.labels) <= 1 or not any(is_module(tree, subset) for subset in proper)


@pytest.mark.parametrize("seed", range(10))
def test_the_discriminating_tree_and_the_map_of_a_tree_are_inverse(seed):
    m = random_map(seed, 1 + 2 * seed, labels=3, complete=1)
    tree = pvrgraph.discriminating_tree(m)
    assert_explains(tree, m)
    assert nx.is_tree(tree.to_networkx())
    assert all(tree.vertex(u).label != tree.vertex(v).label for u, v in tree.arcs())
    assert pvrgraph.map_of_tree(tree) == m


def test_a_deep_tree_with_equal_neighbours_is_discriminated():
    tree = nx.DiGraph([(v, child) for v in range(1500) for child in (v + 1, f"x{v}")])
    nx.set_node_attributes(tree, {v: v // 2 % 2 for v in range(1500)}, "label")
    assert pvrgraph.discriminating_tree(pvrgraph.map_of_tree(tree)).inner_vertex_count == 750


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda m: is_module(m, ["a", "z"]), NotFoundError, "no element 'z'"),
        (lambda m: is_strong_module(m, 3), MapError, "collection of elements"),
        (lambda m: quotient_map(m, ["ab", "cde"]), MapError, "not a module"),
        (lambda m: quotient_map(m, ["a", "cde"]), MapError, "each element once"),
        (lambda m: quotient_map(m, ["a", "b", "c", "cde"]), MapError, "each element once"),
        (lambda m: pvrgraph.discriminating_tree(m), MapError, "no tree explains 'a', 'b', 'c'"),
        (lambda m: pvrgraph.map_of_tree(pvrgraph.pvr_graph(m)), MapError, "not a tree"),
    ],
)
def test_bad_arguments_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call(five_point_map())

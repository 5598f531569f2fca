"""Repair against brute force, and against the optima that are known."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from pvrgraph import SymmetricMap, families, is_symbolic_ultrametric, read_map, repair
from pvrgraph.repairs import solving
from tests.references import random_map
from tests.repair_references import optima_definition, random_calls


def small_maps(count):
    for seed in range(count):
        labels, size = 2 + seed % 4, 4 + seed // 4 % 4
        yield random_calls(seed, size, labels, *[(0, 0), (3, 0), (4, 1), (5, 3), (6, 0)][seed % 5])


def check_against_brute_force(m, add_cost):
    """Return the certainty of each edit, once it is shown to be true."""
    r = repair(m, add_cost=add_cost)
    cost, given = optima_definition(m, add_cost)
    assert r.cost == r.lower_bound == pytest.approx(cost)
    assert is_symbolic_ultrametric(r.map)
    changed = {pair for pair in combinations(m.elements, 2) if r.map.label(*pair) != m.label(*pair)}
    known = {pair for pair in changed if frozenset(map(m.species.get, pair)) not in m.uncompared}
    assert {(edit.x, edit.y) for edit in r.edits} == known
    assert r.summary()["filled"] == len(changed - known)
    for edit in r.edits:
        assert (edit.old, edit.new) == (m.label(edit.x, edit.y), r.map.label(edit.x, edit.y))
        assert edit.new in given[frozenset((edit.x, edit.y))]
        assert edit.certain in (None, given[frozenset((edit.x, edit.y))] == {edit.new})
    return [edit.certain for edit in r.edits]


@pytest.mark.parametrize("add_cost", [1, 0.5, 7 / 3])
def test_small_maps_equal_brute_force(add_cost):
    certainties = {certain for m in small_maps(160) for certain in check_against_brute_force(m, add_cost)}
    assert certainties == {True, False}


@pytest.mark.parametrize("add_cost", [1, 0.5])
def test_search_and_bounds_equal_brute_force(add_cost, monkeypatch):
    monkeypatch.setattr(solving, "is_small", lambda piece, steps: False)
    certainties = {certain for m in small_maps(80) for certain in check_against_brute_force(m, add_cost)}
    assert certainties >= {True, False}


def test_search_and_bounds_equal_the_programme_over_subsets(monkeypatch):
    maps = [random_calls(seed, 9 + seed % 3, 2 + seed % 2, 6 * (seed % 3), seed % 4) for seed in range(12)]
    exact = [repair(m) for m in maps]
    monkeypatch.setattr(solving, "is_small", lambda piece, steps: False)
    for m, best in zip(maps, exact, strict=True):
        r = repair(m, effort=0.3)
        assert r.lower_bound <= best.cost == r.cost
        certain = {edit[:4] for edit in best.edits if edit.certain}
        assert all(edit.certain in (None, edit[:4] in certain) for edit in r.edits)


def test_the_optimum_may_break_a_module():
    edges = "01 03 04 05 06 07 13 14 15 16 17 23 45 46 47 56 57 26 27"
    m = SymmetricMap.from_pairs([(*edge, "edge") for edge in edges.split()], default="non-edge")
    r = repair(m.replace(species=dict(zip("01234567", "abcdcdee", strict=True))), add_cost=1)
    assert r.cost == r.lower_bound == 2


@pytest.mark.parametrize(
    ("graph", "edits"),
    [
        (nx.florentine_families_graph, 7),
        (nx.karate_club_graph, 20),
        (nx.les_miserables_graph, 60),
        (nx.davis_southern_women_graph, 43),
    ],
)
def test_named_graphs(graph, edits):
    r = repair(SymmetricMap.from_networkx(graph()))
    assert r.lower_bound <= len(r.edits) == r.cost <= edits
    assert is_symbolic_ultrametric(r.map)


@pytest.mark.parametrize(
    ("name", "edits", "without_species"),
    [("erwinia", 61, 53), ("five-proteomes", 110, 106), ("five-refseq-bacteria", 64, 62)],
)
def test_real_runs_are_proved(corpus, name, edits, without_species):
    m = read_map(corpus / "proteinortho" / f"{name}.proteinortho-graph")
    for run, cost in ((m, edits), (m.replace(species=None), without_species)):
        r = repair(run, add_cost=1)
        assert r.cost == r.lower_bound == cost
        assert not families(r.map).conflicts


@pytest.mark.parametrize("labels", [2, 6, 300])
def test_a_few_wrong_pairs_in_a_large_map_are_found(labels):
    m = random_map(labels, 120, labels, complete=1)
    cells = m.codes.matrix().copy()
    for x, y in np.random.default_rng(0).choice(120, (5, 2), replace=False):
        cells[x, y] = cells[y, x] = (cells[x, y] + 1) % labels
    r = repair(SymmetricMap.from_matrix(cells))
    assert 0 < r.lower_bound == r.cost <= 5
    assert is_symbolic_ultrametric(r.map)


def test_a_map_whose_pairs_all_differ_keeps_one_pair_for_each_vertex():
    cells = np.triu(np.arange(400).reshape(20, 20), 1)
    r = repair(SymmetricMap.from_matrix(cells + cells.T))
    assert is_symbolic_ultrametric(r.map)
    assert r.lower_bound <= 190 - 19 <= r.cost < 190 - 10

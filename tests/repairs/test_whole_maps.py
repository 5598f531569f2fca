"""What holds for the repair of any map: its accounts, its independence of order and threads, and its limits."""

import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from pvrgraph import PvrError, SymmetricMap, families, is_symbolic_ultrametric, read_map, repair
from pvrgraph.repairs import fewest_edits, rough_cut
from pvrgraph.simulation import write_run
from tests.references import as_sparse, random_matrix
from tests.repair_references import random_calls


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    path = tmp_path_factory.mktemp("repair") / "run.proteinortho-graph"
    write_run(path, families=80, species=14, missed=0.06, invented=0.05)
    return read_map(path)


@pytest.fixture(scope="module")
def repaired(run):
    return repair(run)


def test_only_conflicts_are_edited_and_the_accounts_add_up(run, repaired):
    before = families(run)
    assert {edit.family for edit in repaired.edits} == set(before.conflicts)
    assert is_symbolic_ultrametric(repaired.map)
    for family, proof in zip(before, repaired.families, strict=True):
        edits = repaired.edits.of_family(family.id)
        assert (proof.size, proof.was_conflict, proof.edits) == (len(family), family.is_conflict, len(edits))
        assert proof.cost == sum(0.5 if edit.old == run.default else 1 for edit in edits)
        assert {gene for edit in edits for gene in edit[:2]} <= set(family.elements)
    assert repaired.cost == sum(proof.cost for proof in repaired.families) == repaired.lower_bound
    assert all(run.species[x] != run.species[y] for x, y, _ in repaired.map.pairs(run.default))
    assert not repair(repaired.map).edits


def test_an_edit_shows_the_score_that_its_pair_loses(run, repaired):
    removed = [edit for edit in repaired.edits if edit.new == run.default]
    assert removed and all(edit.score == run.score(edit.x, edit.y) > 0 for edit in removed)
    assert all(repaired.map.score(edit.x, edit.y) is None for edit in repaired.edits)
    assert len(repaired.map.scores) == len(run.scores) - len(removed)


def test_either_numbering_of_families_leads_to_the_other():
    calls = [(*pair, "edge") for group in ("abc", "xyz", "cx", "pqrs") for pair in combinations(group, 2)]
    r = repair(SymmetricMap.from_pairs(calls, default="non-edge"))
    assert list(r.edits) == [("c", "x", "edge", "non-edge", 1, True, None)]
    assert (r.parts_of(1), r.parts_of(2), r.source_ids.tolist()) == ([2, 3], [1], [2, 1, 1])
    assert (r.repaired_ids(r.edits.u).tolist(), r.repaired_ids(r.edits.v).tolist()) == ([2], [3])
    assert [m.label("c", "x") for m in r.before_and_after(1)] == ["edge", "non-edge"]


def test_the_result_owes_nothing_to_order_form_or_threads(run, repaired):
    rows, genes = [(y, x, label) for x, y, label in run.pairs(run.default)], list(run.elements)
    random.Random(0).shuffle(rows)
    random.Random(0).shuffle(genes)
    shuffled = SymmetricMap.from_pairs(rows, run.default, genes).replace(species=run.species, scores=dict(run.scores))
    assert repair(shuffled, jobs=1).edits == repaired.edits
    with ThreadPoolExecutor(3) as pool:
        assert repair(run, executor=pool).edits == repaired.edits
    m = random_calls(0, 22, 3, 8, 6)
    mirrored = SymmetricMap.from_pairs(list(m.pairs())[::-1], m.default, m.elements[::-1])
    forms = m, mirrored.replace(species=m.species, uncompared=m.uncompared), as_sparse(m, m.code_of(m.default))
    first, *others = (repair(form, effort=0.02) for form in forms)
    assert all((r.edits, r.map, r.lower_bound) == (first.edits, first.map, first.lower_bound) for r in others)


def test_a_dask_cluster_gives_the_same(run, repaired):
    distributed = pytest.importorskip("distributed")
    seen = []
    with distributed.Client(processes=False, n_workers=1, dashboard_address=None, set_as_default=False) as client:
        r = repair(run, executor=client, progress=lambda done, count: seen.append(count - done))
    assert (r.edits, seen[-1]) == (repaired.edits, 0)


def test_a_repair_can_be_pickled(repaired):
    assert pickle.loads(pickle.dumps(repaired)).edits == repaired.edits


def test_uncompared_pairs_are_filled_only_where_they_must_be():
    calls = [(*pair, "ortholog") for pair in ("Hm", "hm", "Hr", "hf", "Hf", "xy", "xz")]
    species = dict(zip("Hhxmyrzf", ["man"] * 3 + ["mouse"] * 2 + ["rat"] * 2 + ["fly"], strict=True))
    m = SymmetricMap.from_pairs(calls, default="non-ortholog")
    m = m.replace(species=species, uncompared=combinations(("mouse", "rat", "fly"), 2))
    r = repair(m)
    assert (len(r.edits), r.cost, r.map.uncompared) == (0, 0, m.uncompared)
    assert set(r.map.pairs(m.default)) - set(m.pairs(m.default)) == {("m", "r", "ortholog"), ("f", "r", "ortholog")}
    assert [(family.id, family.filled, family.was_conflict) for family in r.families.changed] == [(1, 2, False)]


def test_a_gap_is_told_and_its_edits_claim_no_certainty():
    r = repair(SymmetricMap.from_networkx(nx.gnp_random_graph(30, 0.5, seed=0)), effort=0)
    assert (r.families[0].status, r.is_proved, {edit.certain for edit in r.edits}) == ("gap", False, {None})
    assert r.families[0].gap == r.cost - r.lower_bound > 0


def test_a_piece_too_large_to_search_is_cut_along_its_clusters(monkeypatch):
    monkeypatch.setattr(fewest_edits, "MAX_SEARCHED_ELEMENTS", 150)
    r = repair(SymmetricMap.from_networkx(nx.ring_of_cliques(60, 6)))
    assert is_symbolic_ultrametric(r.map)
    assert (r.families[0].status, len(r.edits), r.summary()["certainty_unknown"]) == ("rough", 60, 60)
    assert 40 < r.lower_bound < 60


@pytest.mark.parametrize("species", [0, 40])
def test_a_large_prime_with_few_children_is_repaired_on_its_quotient(species, monkeypatch):
    monkeypatch.setattr(fewest_edits, "MAX_SEARCHED_ELEMENTS", 100)
    truth = random_matrix(1, 400, complete=1)
    wrong = np.random.default_rng(0).choice(400, (4, 2), replace=False)
    cells = truth.copy()
    cells[wrong[:, 0], wrong[:, 1]] = cells[wrong[:, 1], wrong[:, 0]] = 1 - truth[wrong[:, 0], wrong[:, 1]]
    m = SymmetricMap.from_matrix(cells)
    if species:
        m = m.replace(species={x: x % species for x in range(400)}, uncompared=[(0, 1), (2, 3)])
    r = repair(m)
    assert is_symbolic_ultrametric(r.map)
    assert r.lower_bound <= min(4, r.cost) and r.cost <= 8


@pytest.mark.parametrize(("density", "species"), [(0.03, 5), (0.9, 40), (0.9, 1)])
def test_a_rough_repair_makes_no_orthologs_within_a_species(density, species, monkeypatch):
    monkeypatch.setattr(fewest_edits, "MAX_SEARCHED_ELEMENTS", 200)
    monkeypatch.setattr(rough_cut, "_LARGEST_LIMIT", 128)
    size = 250
    cells = np.triu(np.random.default_rng(0).random((size, size)) < density, 1)
    m = SymmetricMap.from_matrix((cells + cells.T).astype(int)).replace(species={x: x % species for x in range(size)})
    r = repair(m, effort=0)
    assert is_symbolic_ultrametric(r.map) and r.families[0].is_rough
    assert not ((r.edits.new == m.code_of(1)) & (r.edits.u % species == r.edits.v % species)).any()


@pytest.mark.parametrize("elements", ["a", "ab"])
def test_tiny_maps_need_nothing(elements):
    r = repair(SymmetricMap.from_pairs([], default="none", elements=elements))
    assert (r.cost, r.is_proved, list(r.edits), r.map) == (0, True, [], r.source)


def test_without_a_default_label_every_change_costs_one():
    r = repair(SymmetricMap.from_pairs([("a", "b", "red"), ("b", "c", "blue"), ("a", "c", "green")]), add_cost=0.1)
    assert (r.cost, r.settings.add_cost) == (1, 1)
    assert "no default label" in r.notes[0]


@pytest.mark.parametrize(
    "settings",
    [
        *({"add_cost": cost} for cost in (0, -1, 1e9, float("nan"), "1", True)),
        *({"event_cost": cost} for cost in (-1, 1e-9, float("inf"), None)),
        *({"effort": effort} for effort in (-1, 1e12, None)),
        *({"seed": seed} for seed in (-1, 0.5, "x")),
        {"jobs": 0},
        {"executor": "tcp://localhost"},
        {"progress": True},
        {"outgroup": "fly"},
    ],
    ids=lambda settings: str(settings)[:30],
)
def test_absurd_settings_are_refused_by_name(settings):
    with pytest.raises(PvrError, match=next(iter(settings))):
        repair(SymmetricMap.from_networkx(nx.path_graph(4)), **settings)

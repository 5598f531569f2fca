"""Repair with duplications and losses in the cost, against brute force and against `reconcile`."""

from itertools import combinations

import pytest

from pvrgraph import InputError, MapError, SymmetricMap, families, is_symbolic_ultrametric, read_map, reconcile, repair
from pvrgraph.core.maps.symmetric_map import Origin
from pvrgraph.repairs import fewest_events, gene_tree_search
from pvrgraph.simulation import write_run
from tests.repair_references import cost_with_events_definition, random_calls

BINARY = "(((s0,s1),s2),((s3,absent),s4));"
CLADES = ["0", "1", "2", "3", "4", "01", "012", "34", "01234"]
POLYTOMIES = "((s0,s1,s2),s3,(absent,s4));"


def calls_of(m):
    return {frozenset(row[:2]) for row in m.pairs(m.default)}


def of_calls(calls, species):
    m = SymmetricMap.from_pairs([(*pair, "ortholog") for pair in calls.split()], default="non-ortholog")
    return m.replace(species=species)


def agrees(r, tree):
    h = reconcile(r.map.replace(uncompared=None), tree)
    return is_symbolic_ultrametric(r.map) and not h.contradicting


@pytest.mark.parametrize("by_search", [False, True])
@pytest.mark.parametrize(("add_cost", "event_cost"), [(0.5, 1), (1, 0.25), (1, 0)])
def test_small_families_equal_brute_force(add_cost, event_cost, by_search, monkeypatch):
    if by_search:
        monkeypatch.setattr(gene_tree_search, "is_small", lambda piece, steps: False)
    for seed in range(30):
        m = random_calls(seed, 4 + seed % 3, 2 + (seed % 5 == 0), 5, seed % 4 // 2)
        present = set(m.species.values())
        clades = {frozenset(present & {f"s{digit}" for digit in clade}) for clade in CLADES} - {frozenset()}
        r = repair(m, BINARY, add_cost, event_cost)
        cost = sum(cost_with_events_definition(family.map, clades, add_cost, event_cost) for family in families(m))
        assert r.lower_bound <= r.cost == cost
        assert r.is_proved or by_search
        assert agrees(r, BINARY)


@pytest.mark.parametrize("tree", [BINARY, POLYTOMIES, "(s0,s1,s2,s3,s4);"])
def test_the_cost_is_that_of_the_edits_and_of_the_events_that_reconcile_finds(tree):
    whole = 0
    for seed in range(24):
        m = random_calls(seed, 4 + seed * 2 // 3, 2, 5, seed % 3)
        r = repair(m, tree, add_cost=1, event_cost=2)
        assert agrees(r, tree)
        assert r.lower_bound <= min(r.cost, repair(m, tree, add_cost=1, event_cost=2, seed=1).cost)
        if len(r.repaired_families) == len(r.families):
            h, whole = reconcile(r.map, tree), whole + 1
            assert r.cost == len(r.edits) + 2 * (h.duplications + h.losses)
    assert whole > 5


def test_a_polytomy_allows_what_some_resolution_of_it_does():
    m = of_calls("ab AB ac bc Ac Bc", {"a": "x", "A": "x", "b": "y", "B": "y", "c": "z"})
    assert not repair(m, "(x,y,z);", event_cost=0.25).edits
    assert repair(m, "(x,(y,z));", event_cost=0).edits


def test_a_family_is_not_cut_to_save_losses():
    m = of_calls("af bc de", {gene: gene for gene in "abcdef"})
    r = repair(m, "(((a,b),c),(d,(e,f)));")
    assert (len(r.edits), r.cost, r.lower_bound) == (0, 6, 6)


def test_orthologs_within_a_species_are_removed():
    m = SymmetricMap.from_pairs([(*pair, "ortholog") for pair in combinations("abc", 2)])
    r = repair(m.replace(species={"a": "fly", "b": "fly", "c": "man"}), "(fly,man);")
    assert [edit[:4] for edit in r.edits] == [("a", "b", "ortholog", "non-ortholog")]


def test_families_without_conflict_are_counted_apart_and_calls_from_trees_get_a_warning():
    m = of_calls("ab bc pq qr rs", dict(zip("abcpqrs", "xyzwxyz", strict=True)))
    r = repair(m, "(w,((x,y),z));")
    assert (r.summary()["conflicts"], r.summary()["changed_without_conflict"], r.notes) == (1, 1, ())
    from_trees = m.replace(origin=Origin("orthofinder", from_trees=True))
    assert "can make them worse" in repair(from_trees, "(w,((x,y),z));").notes[0]
    assert not repair(from_trees).notes


def test_most_wrong_calls_of_a_simulated_run_are_put_right(tmp_path):
    write_run(tmp_path / "true.proteinortho-graph", families=60, species=16, missed=0, invented=0)
    write_run(tmp_path / "run.proteinortho-graph", families=60, species=16, missed=0.05, invented=0.05)
    truth, m = (read_map(tmp_path / f"{name}.proteinortho-graph") for name in ("true", "run"))
    r = repair(m, tmp_path / "run.nwk")
    assert len(calls_of(r.map) ^ calls_of(truth)) < 0.1 * len(calls_of(m) ^ calls_of(truth))
    assert r.edits == repair(m, tmp_path / "run.nwk", jobs=1).edits


def test_a_family_too_large_to_search_stays_if_it_agrees_and_is_cut_if_not(monkeypatch):
    monkeypatch.setattr(fewest_events, "MAX_SEARCHED_ELEMENTS", 200)
    species = {gene: f"s{gene % 5}" for gene in range(300)}
    chain = SymmetricMap.from_pairs([(gene, gene + 1, "ortholog") for gene in range(299)], default="non-ortholog")
    r = repair(chain.replace(species=species), BINARY)
    assert agrees(r, BINARY)
    assert (r.families[0].status, {edit.certain for edit in r.edits}) == ("rough", {None})
    star = SymmetricMap.from_pairs([(0, gene, "ortholog") for gene in range(1, 300)], default="non-ortholog")
    assert not repair(star.replace(species={gene: "s1" if gene else "s0" for gene in range(300)}), BINARY).edits


def test_what_has_no_gene_trees_is_refused():
    m = of_calls("ab", {"a": "fly", "b": "man"})
    with pytest.raises(MapError, match="species"):
        repair(m.replace(species=None), "(fly,man);")
    with pytest.raises(InputError, match="man"):
        repair(m, "(fly,mouse);")
    inverted = SymmetricMap.from_pairs([("a", "b", "paralog")], default="ortholog").replace(species=m.species)
    with pytest.raises(MapError, match="needs the orthologs listed"):
        repair(inverted, "(fly,man);")

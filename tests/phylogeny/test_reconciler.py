import pickle
from itertools import combinations
from random import Random

import networkx as nx
import numpy as np
import pytest

from pvrgraph import LimitError, MapError, NotFoundError, PvrError, SymmetricMap, decompose, read_map, reconcile
from pvrgraph.phylogeny import reconciler
from tests.phylogeny_references import (
    ORTHOLOG,
    calls_of,
    calls_of_hogs,
    events_of_pairs,
    evolved_run,
    fewest_events,
    leaves,
    newick,
    random_family,
    random_species_tree,
    run_of,
)

ABC = (("A", "B"), "C")


def family(calls, species_tree):
    calls = [pair.split("-") for pair in calls.split()]
    return run_of(sorted({x for pair in calls for x in pair}), calls, species_tree)


def groups(h, level):
    return sorted(" ".join(hog.elements) for hog in h.hogs(level))


def with_uncompared(m, pairs):
    """Return the run as it is if these pairs of species were never compared."""
    calls = [(x, y, ORTHOLOG) for x, y in calls_of(m) if {x[0], y[0]} not in map(set, pairs)]
    return SymmetricMap.from_pairs(calls, m.default, m.elements).replace(species=m.species, uncompared=pairs)


def assert_keeps_calls(h):
    m = h.map
    for id in {own.id for own in h.families} - set(h.conflicts):
        events = events_of_pairs(h, id)
        assert events.keys() == set(map(frozenset, combinations(h.families.numbered(id).elements, 2)))
        for (x, y), event in events.items():
            if (m.species[x], m.species[y]) not in m.uncompared:
                assert (event != "duplication") == (m.label(x, y) == ORTHOLOG)


def test_events_equal_brute_force():
    rng, contradicting = Random(1), 0
    for _ in range(400):
        tree = random_species_tree(rng, rng.randint(2, 7))
        genes, m = random_family(rng, tree, rng.randint(2, 7))
        h = reconcile(m, newick(tree))
        cost, fits = fewest_events(m, genes, tree)
        assert (h.duplications + h.losses, h.duplications) == cost
        assert h.contradicting == (() if fits else (1,))
        assert_keeps_calls(h)
        contradicting += not fits
    assert 50 < contradicting < 350


@pytest.mark.parametrize("widest", [2, 4])
def test_true_calls_contradict_nothing_and_come_back_from_the_hogs(widest):
    rng = Random(2)
    for _ in range(8):
        tree = random_species_tree(rng, rng.randint(3, 12), widest)
        m = evolved_run(rng, tree, 20)
        h = reconcile(m, newick(tree))
        assert h.contradicting == h.conflicts == () and h.duplications and h.losses
        assert calls_of_hogs(h) == calls_of(m)
        genes = {row["branch"]: row["genes"] for row in h.events()} | {None: 0}
        for row in h.events():
            assert row["genes"] == len(h.hogs(row["branch"]))
            assert row["genes"] == genes[row["parent"]] + row["new_families"] + row["duplications"] - row["losses"]


def test_a_polytomy_contradicts_none_of_its_resolutions():
    rng = Random(3)

    def collapsed(clade):
        if isinstance(clade, str):
            return clade
        children = map(collapsed, clade)
        return tuple(x for child in children for x in (child if rng.random() < 0.6 else [child]))

    for _ in range(10):
        tree = random_species_tree(rng, 9)
        m = evolved_run(rng, tree, 15)
        h = reconcile(m, newick(collapsed(tree)))
        assert h.contradicting == () and h.duplications == reconcile(m, newick(tree)).duplications
        assert_keeps_calls(h)


@pytest.mark.parametrize(
    ("calls", "duplications", "lost", "hogs"),
    [
        ("A1-B1", 0, ["C", "D"], ["A1 B1"]),
        ("A1-B1 A2-B2 A1-C1 A2-C1 B1-C1 B2-C1", 1, ["D"], ["A1 A2 B1 B2 C1"]),
        ("A1-B1 A1-C1 A2-C1 B1-C1", 1, ["B", "D"], ["A1 A2 B1 C1"]),
    ],
)
def test_losses_at_a_polytomy(calls, duplications, lost, hogs):
    h = reconcile(family(calls, tuple("ABCD")), "(A,B,C,D);")
    assert sorted(name for row in h.gene_tree(1) for name in row["losses"]) == lost
    assert (h.duplications, h.dubious, groups(h, "N0")) == (duplications, 0, hogs)


def test_random_families_on_polytomies_keep_their_calls():
    rng = Random(4)
    for _ in range(150):
        tree = random_species_tree(rng, rng.randint(3, 8), 5)
        genes, m = random_family(rng, tree, rng.randint(2, 9))
        h = reconcile(m, newick(tree))
        assert_keeps_calls(h)
        if any(m.label(x, y) == ORTHOLOG for x, y in combinations(genes, 2) if x[0] == y[0]):
            assert h.contradicting == (1,)


def test_a_contradiction_is_a_dubious_duplication():
    h = reconcile(family("A1-B1 B1-C1", ABC), newick(ABC))  # A1 and C1 part after both have parted from B1
    assert (h.duplications, h.dubious, h.losses, h.contradicting) == (2, 1, 5, (1,))
    assert groups(h, "N0") == ["A1", "B1", "C1"]


def test_orthologs_within_one_species_are_dubious():
    h = reconcile(family("A1-A2 A1-B1 A2-B1", ABC), newick(ABC))
    assert [(row["branch"], row["dubious"]) for row in h.events() if row["duplications"]] == [("A", 1)]
    assert (h.losses, groups(h, "A+B"), groups(h, "N0")) == (0, ["A1 A2 B1"], [])


def test_species_that_the_run_lacks_lose_nothing():
    h = reconcile(family("A1-C1", ABC), "(((A,X),(B,Y)),(C,Z));")
    assert [row["branch"] for row in h.events() if row["losses"]] == ["B"]


def test_conflicts_are_left_out_with_a_pointer_to_repair():
    h = reconcile(family("A1-B1 B1-A2 A2-B2 A3-C3", ABC), newick(ABC))
    assert h.conflicts == (1,) and groups(h, "N0") == ["A3 C3"]
    assert any("pvrgraph.repair" in note for note in h.notes)
    with pytest.raises(NotFoundError, match="conflict"):
        h.gene_tree(1)


@pytest.mark.parametrize("uncompared", [[], [("A", "C")]])
def test_a_run_of_conflicts_alone(uncompared):
    m = SymmetricMap.from_networkx(nx.path_graph(5)).replace(species=dict(enumerate("ABABC")))
    h = reconcile(m.replace(uncompared=uncompared), newick(ABC))
    assert (h.conflicts, h.duplications, h.losses, h.hogs("N0"), h.summary()["hogs"]) == ((1,), 0, 0, [], 0)


def test_uncompared_pairs_contradict_only_if_every_filling_does():
    rng, outcomes = Random(5), set()
    for _ in range(300):
        tree = random_species_tree(rng, rng.randint(3, 5))
        _, whole = random_family(rng, tree, rng.randint(3, 7))
        pairs = list(combinations(sorted(leaves(tree)), 2))
        m = with_uncompared(whole, rng.sample(pairs, rng.randint(1, len(pairs) - 1)))
        h = reconcile(m, newick(tree))
        assert h.conflicts == ()
        assert_keeps_calls(h)
        results = {own.id: fewest_events(m, own.elements, tree) for own in h.families}
        assert h.contradicting == tuple(id for id, (_, fits) in results.items() if not fits)
        assert h.duplications + h.losses >= sum(cost[0] for cost, _ in results.values())
        outcomes.add((bool(h.contradicting), any(decompose(m).primes())))
    assert len(outcomes) == 4


def test_a_run_against_one_genome_has_no_false_duplications():
    tree = (("A", "B"), ("C", "D"))
    m = with_uncompared(family("A1-B1 A1-C1 A1-D1", tree), list(combinations("BCD", 2)))
    h = reconcile(m, newick(tree))
    assert (h.duplications, h.losses, groups(h, "C+D")) == (0, 0, ["C1 D1"])


def test_a_filling_in_the_map_stays_if_it_needs_fewer_events():
    m = family("A1-B1 A2-B2 A1-C1 A2-C1 B1-C1 B2-C1", ABC)
    assert reconcile(with_uncompared(m, [("A", "B")]), newick(ABC)).duplications == 2
    assert reconcile(m.replace(uncompared=[("A", "B")]), newick(ABC)).duplications == 1


@pytest.mark.parametrize("uncompared", [[], [("A", "B"), ("C", "E")]])
def test_the_result_depends_on_no_order(uncompared):
    rng = Random(6)
    tree = ((("A", "B"), "C"), ("D", "E", "F"))
    for _ in range(20):
        m = with_uncompared(random_family(rng, tree, 12)[1], uncompared)
        shuffled = m.take(np.array(rng.sample(range(len(m)), len(m))))
        one, other = reconcile(m, newick(tree)), reconcile(decompose(shuffled), "((F,E,D),(C,(B,A)));")
        assert all(one.gene_tree(own.id) == other.gene_tree(own.id) for own in one.families)


def test_gene_trees_with_no_default_label(tmp_path):
    path = tmp_path / "tree.nhx"
    path.write_text("((a1[&&NHX:S=A],b1[&&NHX:S=B])[&&NHX:D=N],(a2[&&NHX:S=A],c2[&&NHX:S=C])[&&NHX:D=N])[&&NHX:D=Y];")
    h = reconcile(read_map(path), newick(ABC))
    assert (h.duplications, h.losses, groups(h, "N0"), h.notes) == (1, 2, ["a1 b1", "a2 c2"], ())


def test_three_labels_keep_paralogs_in_one_family():
    rows = [("A1", "B1", "ortholog"), ("A2", "A1", "paralog"), ("A2", "B1", "paralog"), ("A3", "B3", "xenolog")]
    m = SymmetricMap.from_pairs(rows, default="unrelated")
    h = reconcile(m.replace(species={x: x[0] for x in m.elements}), "(A,B);")
    assert (len(h.roots), h.duplications, h.losses, groups(h, "N0")) == (2, 2, 3, ["A1 B1", "A2", "A3", "B3"])
    assert h.notes == ("Duplications between genes that the map calls 'xenolog': 1",)


def test_paralogs_alone_and_one_species():
    m = SymmetricMap.from_pairs([("x", "y", "paralog")]).replace(species={"x": "A", "y": "A"})
    h = reconcile(m, newick(ABC))
    assert (h.duplications, h.losses, groups(h, None)) == (1, 0, ["x", "y"])


def test_paralogs_alone_with_uncompared_species():
    m = SymmetricMap.from_pairs([(*pair, "paralog") for pair in ("AB", "BC", "CD")], default="non-ortholog")
    m = m.replace(species={x: x for x in "ABCD"}, uncompared=[("A", "C"), ("B", "D")])
    h = reconcile(m, "((A,B),(C,D));")
    assert (h.summary()["genes"], h.duplications, h.dubious) == (4, 3, 0)


def test_edges_and_ones_are_orthologs():
    species = dict(enumerate("ABAC"))
    graph = nx.Graph([(0, 1), (2, 3)])
    assert reconcile(SymmetricMap.from_networkx(graph).replace(species=species), newick(ABC)).duplications == 0
    h = reconcile(SymmetricMap.from_matrix(nx.to_numpy_array(graph, dtype=int)).replace(species=species), newick(ABC))
    assert h.duplications == 1 and "default_label" in h.notes[0]


def test_thousands_of_copies_and_a_deep_species_tree():
    species = [f"s{number}" for number in range(1500)]
    ladder = "(" * (len(species) - 1) + species[0] + "".join(f",{name})" for name in species[1:]) + ";"
    genes = {f"{name}.{copy}": name for name in species[1:] for copy in range(2)} | {"hub": species[0]}
    m = SymmetricMap.from_pairs([("hub", x, ORTHOLOG) for x in genes if x != "hub"], default="paralog")
    m = m.replace(species=genes, uncompared=m.uncompared.all_but(species, [(species[0], x) for x in species[1:]]))
    h = reconcile(m, ladder)
    assert (h.duplications, h.losses, len(h.hogs("N0")[0])) == (1499, 0, len(genes))


def test_too_many_events_are_refused(monkeypatch):
    monkeypatch.setattr(reconciler, "MAX_EVENTS", 5)
    with pytest.raises(LimitError):
        reconcile(family("A1-C1", ABC), newick(ABC))


def test_a_result_survives_pickling():
    h = reconcile(family("A1-B1", ABC), newick(ABC))
    again, hog = pickle.loads(pickle.dumps((h, h.hogs("A+B")[0])))
    assert again.events() == h.events() and (hog.id, hog.level, hog.family) == ("N1.HOG0000000", "N1", 1)


def test_what_is_refused():
    m = family("A1-B1", ABC)
    with pytest.raises(MapError, match=r"replace\(species="):
        reconcile(m.replace(species={}), newick(ABC))
    with pytest.raises(MapError, match="'B1'"):
        reconcile(m.replace(species={x: name for x, name in m.species.items() if x != "B1"}), newick(ABC))
    with pytest.raises(MapError, match="'near'"):
        reconcile(SymmetricMap.from_pairs([(1, 2, "near")]).replace(species={1: "A", 2: "B"}), newick(ABC))
    h = reconcile(m, "((A,B)Mammalia,C);")
    with pytest.raises(NotFoundError, match="'Mammalia'"):
        h.hogs("Mamalia")
    for mistake in (
        lambda: reconcile(newick(ABC), m),
        lambda: reconcile(m, None),
        lambda: reconcile(m, ABC),
        lambda: reconcile(m, newick(ABC), outgroup=5),
        lambda: reconcile(m, newick(ABC), species_names=5),
        lambda: h.hogs(2.5),
        lambda: h.hogs([]),
        lambda: h.hogs(np.array(5)),
        lambda: reconcile(m, newick(ABC), outgroup=np.array(5)),
        lambda: h.gene_tree("1"),
    ):
        with pytest.raises(PvrError):
            mistake()

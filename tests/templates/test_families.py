"""The templates on families and species, against the maps themselves."""

from collections import Counter, defaultdict
from itertools import combinations, combinations_with_replacement, permutations, product
from random import Random

import pytest

from pvrgraph import NotFoundError, SymmetricMap, families, read_map
from pvrgraph.core.mdt.conflicts import is_conflict
from pvrgraph.simulation import write_run
from pvrgraph.store.query.templates import ParameterError
from tests.templates.zoo import MAPS, RUNS, calls_of, columns, names_in, tree_of

NAMES = [*RUNS, *names_in(collection="bare")]
each_dataset = pytest.mark.parametrize("name", NAMES)


def expected_families(name):
    m = MAPS[name]
    for family in families(m):
        copies = Counter(m.species[x] for x in family.elements if x in m.species)
        yield {
            **{"id": family.id, "genes": len(family), "species": len(copies), "is_conflict": family.is_conflict},
            "calls": sum(x in family.elements and y in family.elements for x, y in calls_of(m)),
            **{"witness": family.witness and list(family.witness), "copies": sorted(map(list, copies.items()))},
            **{"first": family.module.first, "last": family.module.last},
        }


@each_dataset
def test_families_and_their_copy_numbers(zoo, name):
    expected = list(expected_families(name))
    assert zoo.query("families", dataset=name) == expected
    copies = [(row["id"], *item) for row in expected for item in row["copies"]]
    assert columns(zoo.query("copy_numbers", dataset=name), "family", "species", "copies") == copies


@pytest.mark.parametrize(
    ("filters", "ids"),
    [
        ({"conflicts": True}, [2, 5]),
        ({"conflicts": False, "max_size": 4}, [4, 6, 7, 8]),
        ({"conflicts": True, "descending": True}, [5, 2]),
        ({"min_size": 4, "max_size": 5}, [2, 3, 4, 5]),
        ({"species": "worm", "skip": 1, "limit": 3}, [2, 4, 5]),
        ({"min_species": 4}, [1, 2, 4, 5]),
        ({"single_copy": True}, [4, 5]),
        ({"single_copy": True, "min_species": 2}, [4, 5, 7]),
        ({"family": 3}, [3]),
        ({"family": 3, "conflicts": True}, []),
        ({"limit": 0}, []),
    ],
)
def test_family_filters(zoo, filters, ids):
    assert [row["id"] for row in zoo.query("families", dataset="run", **filters)] == ids


@pytest.mark.parametrize(
    ("sort", "descending"), list(product(["id", "genes", "species", "calls", "is_conflict"], "ny"))
)
def test_pages_of_sorted_families(zoo, sort, descending):
    expected = sorted(expected_families("run"), key=lambda row: row[sort], reverse=descending == "y")
    order = {"dataset": "run", "sort": sort, "descending": descending == "y", "limit": 3}
    assert [row for skip in (0, 3, 6, 9) for row in zoo.query("families", **order, skip=skip)] == expected


@each_dataset
def test_family_members(zoo, name):
    m = MAPS[name]
    for family in families(m):
        expected = [(family.id, x, m.species.get(x), x in (family.witness or ())) for x in family.elements]
        expected.sort(key=lambda row: (row[2] is None, row[2], row[1]))
        for pick in ({"family": family.id}, {"x": family.elements[-1]}):
            rows = zoo.query("family_members", dataset=name, **pick)
            assert columns(rows, "family", "element", "species", "in_witness") == expected


@pytest.mark.parametrize(
    ("template", "parameters", "error", "message"),
    [
        ("family_members", {"family": 9}, NotFoundError, "families of 'run' are 1 to 8, not 9"),
        ("family_members", {"family": 1, "x": "H1"}, NotFoundError, "no element 'H1'"),
        ("family_members", {}, ParameterError, "needs family or x"),
        ("orthologs", {"family": 0}, NotFoundError, "1 to 8, not 0"),
        ("families", {"family": "h1"}, ParameterError, "the id of a family"),
        ("families", {"sort": "size"}, ParameterError, "one of id, genes, species"),
        ("families", {"skip": -1}, ParameterError, "0 or more"),
        ("families", {"species": "Fly"}, NotFoundError, "no species 'Fly'.*'fly'"),
    ],
)
def test_mistakes_are_named(zoo, template, parameters, error, message):
    with pytest.raises(error, match=message):
        zoo.query(template, dataset="run", **parameters)


def test_primes_say_whether_they_are_conflicts(zoo):
    found = families(MAPS["partial-run"])
    expected = {(found.holding(p.elements[0]).id, p.size, is_conflict(p)) for p in found.tree.primes()}
    assert {row[2] for row in expected} == {True, False}
    for wanted in (None, True, False):
        rows = zoo.query("prime_modules", dataset="partial-run", conflicts=wanted)
        assert set(columns(rows, "family", "size", "is_conflict")) == {r for r in expected if wanted in (None, r[2])}
    hot = zoo.query("conflict_hotspots", dataset="partial-run", conflicts=True)
    in_conflicts = {x for p in found.tree.primes() if is_conflict(p) for x in p.elements}
    assert {row["name"] for row in hot if row["kind"] == "element"} == in_conflicts


def calls_by_species(name):
    """Return {two species: for each call between them, whether it clashes}."""
    m, by_pair = MAPS[name], defaultdict(list)
    for x, y in calls_of(m):
        if x in m.species and y in m.species:
            module = tree_of(name).smallest_module(x, y)
            by_pair[tuple(sorted([m.species[x], m.species[y]]))].append(module.is_prime and is_conflict(module))
    return by_pair


def witnessed(m):
    """Return {two species: the number of conflicts whose witness has a gene of each}."""
    species = (sorted(m.species[x] for x in family.witness or () if x in m.species) for family in families(m))
    return Counter(pair for names in species for pair in set(combinations(names, 2)))


@each_dataset
def test_species_pairs(zoo, name):
    m, by_pair, expected = MAPS[name], calls_by_species(name), []
    for pair in combinations_with_replacement(sorted(set(m.species.values())), 2):
        calls, clashing = len(by_pair[pair]), sum(by_pair[pair])
        conflicts = witnessed(m)[pair]
        if calls or pair[0] != pair[1]:
            expected.append(
                (*pair, pair in m.uncompared, calls, conflicts, conflicts / calls if calls else None, clashing)
            )

    def found(**parameters):
        return [tuple(row.values()) for row in zoo.query("species_pairs", dataset=name, **parameters)]

    assert found() == expected
    assert found(sort="rate") == sorted(expected, key=lambda row: 1 if row[5] is None else -row[5])
    for species in sorted(set(m.species.values()))[1:2]:
        assert found(species=species) == [row for row in expected if species in row[:2]]


@each_dataset
def test_species_summary(zoo, name):
    m, by_pair, expected = MAPS[name], calls_by_species(name), []
    for species, genes in sorted(Counter(m.species.values()).items()):
        own = [family for family in families(m) if species in map(m.species.get, family.elements)]
        calls = [clashes for pair, found in by_pair.items() if species in pair for clashes in found]
        clashing = sum(calls)
        conflicts = sum(count for pair, count in witnessed(m).items() if pair.count(species) == 1)
        expected.append(
            (
                *(species, genes, len(own), sum(family.is_conflict for family in own), len(calls)),
                *(conflicts / len(calls) if calls else None, clashing),
                *(clashing / len(calls) if calls else None, sum(species in pair for pair in m.uncompared)),
            )
        )
    assert [tuple(row.values()) for row in zoo.query("species_summary", dataset=name)] == expected


def test_a_bad_proteome_leads_both_tables(zoo, tmp_path):
    m = read_map(write_run(tmp_path / "sim.proteinortho-graph", families=100, species=6, missed=0.01).path)
    calls, random = m.pairs(skip=m.default), Random(0)
    kept = [(x, y, label) for x, y, label in calls if "C" not in (x[0], y[0]) or random.random() > 0.3]
    zoo.put(SymmetricMap.from_pairs(kept, m.default, name="bad").replace(species=m.species))
    try:
        species, pairs = (
            zoo.query("species_summary", dataset="bad"),
            zoo.query("species_pairs", dataset="bad", sort="rate"),
        )
    finally:
        zoo.delete("bad")
    assert max(species, key=lambda row: row["rate"])["species"] == "sim_C"
    assert all("sim_C" in (row["species_a"], row["species_b"]) for row in pairs[:3])


@pytest.mark.parametrize(("x", "collection"), [("h8", None), ("x3", None), ("x3", "bare")])
def test_element_families(zoo, x, collection):
    expected = []
    for name in names_in(collection=collection):
        if x in MAPS[name]:
            family = families(MAPS[name]).holding(x)
            facts = (family.id, len(family), family.is_conflict, x in (family.witness or ()))
            expected.append((name, MAPS[name].species.get(x), *facts))
    assert [tuple(row.values()) for row in zoo.query("element_families", x=x, collection=collection)] == expected


@pytest.mark.parametrize(("text", "dataset"), [("H1", None), ("X1", "alone"), ("É", None), ("</", None), ("1", None)])
def test_search_elements(zoo, text, dataset):
    expected = [
        (x, name, MAPS[name].species.get(x), family.id, family.is_conflict)
        for name in names_in(dataset)
        for family in families(MAPS[name])
        for x in family.elements
        if x.lower().startswith(text.lower())
    ]
    rows = zoo.query("search_elements", text=text, dataset=dataset)
    assert [tuple(row.values()) for row in rows] == sorted(expected, key=lambda row: row[0])


def test_a_gene_is_also_found_by_its_id(zoo):
    m = SymmetricMap.from_pairs([("yak:Q1", "yak:y2", "ortholog"), ("yak:Q1", "q2", "ortholog")], "no", name="ids")
    zoo.put(m.replace(species={"yak:Q1": "yak", "yak:y2": "yak"}))
    try:
        found = [[row["element"] for row in zoo.query("search_elements", text=text)] for text in "QY"]
    finally:
        zoo.delete("ids")
    assert found == [["q2", "yak:Q1"], ["yak:Q1", "yak:y2"]]


@pytest.mark.parametrize(
    ("a", "b"), [*permutations(["run", "partial-run"]), ("plain/families", "bare/families"), ("bare/families", "alone")]
)
def test_two_runs_by_family(zoo, a, b):
    rows_a, rows_b, theirs = list(expected_families(a)), list(expected_families(b)), families(MAPS[b])
    same_genes, expected = 0, []
    for family, row in zip(families(MAPS[a]), rows_a, strict=True):
        parts = Counter(theirs.holding(x).id for x in family.elements if x in MAPS[b])
        best = min(parts, key=lambda id_: (-parts[id_], id_), default=None)
        other = rows_b[best - 1] if best else {"genes": 0, "calls": 0, "is_conflict": None}
        is_same = parts[best] == row["genes"] == other["genes"]
        same_genes += is_same
        if not is_same or any(MAPS[a].label(*p) != MAPS[b].label(*p) for p in combinations(family.elements, 2)):
            sizes = (row["genes"], other["genes"], parts[best], len(parts))
            expected.append(
                (family.id, best, *sizes, row["calls"], other["calls"], family.is_conflict, other["is_conflict"])
            )
    expected.sort(key=lambda row: (2 * row[4] - row[2] - row[3], -abs(row[6] - row[7])))
    assert [tuple(row.values()) for row in zoo.query("family_differences", a=a, b=b)] == expected
    (agreement,) = zoo.query("family_agreement", a=a, b=b)
    assert tuple(agreement.values()) == (len(rows_a), len(rows_b), same_genes, len(rows_a) - len(expected))

    genes_a, genes_b = (set(MAPS[name].elements) for name in (a, b))
    calls_a, calls_b = (
        {(frozenset(pair), MAPS[name].label(*pair)) for pair in calls_of(MAPS[name])} for name in (a, b)
    )
    counts = [len(part) for x, y in [(genes_a, genes_b), (calls_a, calls_b)] for part in (x & y, x - y, y - x)]
    assert list(zoo.query("call_agreement", a=a, b=b)[0].values()) == counts


@each_dataset
def test_family_graph(zoo, name):
    m = MAPS[name]
    for family in families(m):
        rows, witness = zoo.query("family_graph", dataset=name, x=family.elements[0]), set(family.witness or ())
        expected = [(sorted(pair), m.label(*pair)) for pair in calls_of(m) if set(pair) <= set(family.elements)]
        assert sorted((sorted([row["x"], row["y"]]), row["label"]) for row in rows) == sorted(expected)
        assert all(end["in_witness"] == (end["name"] in witness) for row in rows for end in row["ends"])


def test_family_graph_has_paths_for_browser(zoo):
    rows = zoo.query("family_graph", dataset="plain/families", family=1)
    assert [(row["path"][0]["name"], row["path"][1], row["path"][2]["name"]) for row in rows] == [
        (row["x"], "PAIR", row["y"]) for row in rows
    ]
    assert len(rows) == 3

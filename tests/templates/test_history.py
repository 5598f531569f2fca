"""The templates on repairs and gene trees, against the objects that were stored."""

from collections import Counter
from itertools import combinations

import pytest

from pvrgraph import NotFoundError, families
from tests.templates.zoo import columns

pytestmark = pytest.mark.usefixtures("history")
EDIT = ("family", "x", "y", "old", "new", "certain", "score")


def ask(zoo, template, **parameters):
    return zoo.query(template, dataset="sim-repaired", **parameters)


def test_edits(zoo, history):
    m, expected = history.repair.map, [tuple(getattr(edit, key) for key in EDIT) for edit in history.repair.edits]
    rows, found = ask(zoo, "edits"), families(m)
    assert columns(rows, *EDIT) == expected
    for end in "xy":
        facts = [(m.species[row[end]], found.holding(row[end]).id) for row in rows]
        assert columns(rows, f"{end}_species", f"{end}_family") == facts
    assert [] != ask(zoo, "edits", certain=True) == [row for row in rows if row["certain"]] != rows
    assert ask(zoo, "edits", skip=2, limit=3) == rows[2:5]
    assert ask(zoo, "edits", family=rows[0]["family"]) == [row for row in rows if row["family"] == rows[0]["family"]]


def test_the_edits_of_a_repaired_family_are_found_with_or_without_the_source(zoo, history):
    rows, sources = ask(zoo, "edits"), history.repair.source_ids.tolist()[:12]
    expected = [[row for row in rows if row["family"] == source] for source in sources]
    assert any(expected) and not all(expected)
    assert [ask(zoo, "edits", repaired_family=id_) for id_ in range(1, 13)] == expected
    assert ask(zoo, "dataset_facts")[0]["source_stands"] is True
    zoo.delete("sim")
    try:
        assert [ask(zoo, "edits", repaired_family=id_) for id_ in range(1, 13)] == expected
        assert ask(zoo, "dataset_facts")[0]["source_stands"] is False
    finally:
        zoo.put(history.repair.source)


def test_repairs_and_their_proofs(zoo, history):
    r = history.repair
    assert [tuple(row.values()) for row in zoo.query("repairs", dataset="sim")] == [
        ("sim-repaired", len(r.edits), r.cost, r.lower_bound, 0.5, False, True)
    ]
    expected = [(f.id, f.size, True, f.edits, f.cost, f.lower_bound, f.status) for f in r.families if f.was_conflict]
    assert [tuple(row.values()) for row in ask(zoo, "repair_proofs", proved=True)] == expected
    assert ask(zoo, "repair_proofs", proved=False) == []


def test_dataset_facts_and_store_state(zoo, history):
    (facts,), m, h = ask(zoo, "dataset_facts"), history.repair.map, history.trees
    expected = {"elements": len(m), "species": 5, "conflicts": 0, "calls": m.label_counts()["ortholog"]}
    expected |= {"repair_of": "sim", "duplications": h.duplications, "losses": h.losses}
    assert {key: facts[key] for key in expected} == expected
    (before,) = zoo.query("store_state")
    zoo.rename("alone", "away")
    zoo.rename("away", "alone")
    assert zoo.query("store_state") == [
        {"generation": before["generation"] + 2, "datasets": len(zoo.query("datasets"))}
    ]


def test_events(zoo, history):
    assert ask(zoo, "events") == history.trees.events()


def test_hogs_at_every_level(zoo, history):
    h = history.trees
    for level in h.species_tree.names:
        expected = [
            (name, level, hog.family, len(hog), len(set(map(h.map.species.get, hog))), sorted(hog))
            for hog in h.hogs(level)
            for name in [hog.elements[0] if level in h.species_tree.species else hog.id]
        ]
        rows = ask(zoo, "hogs", ancestor=level)
        assert [tuple(row.values()) for row in rows] == sorted(expected, key=lambda row: (row[2], row[0]))
        assert ask(zoo, "hogs", ancestor=level, x=rows[1]["members"][-1]) == rows[1:2]
        assert ask(zoo, "hogs", ancestor=level, skip=2, limit=2) == rows[2:4]
    assert ask(zoo, "hogs") == ask(zoo, "hogs", ancestor="sim_A+sim_E") == ask(zoo, "hogs", ancestor="N0")


def lineages(rows):
    """Return for each gene the events above it, from the root down."""
    paths = {None: []}
    for row in rows:
        paths[row["gene"] or row["vertex"]] = [*paths[row["parent"]], row]
    return {row["gene"]: paths[row["gene"]][:-1] for row in rows if row["gene"]}


def partings(rows):
    """Return the event and the ancestor at which each two genes parted."""
    paths = lineages(rows)
    last = {(x, y): [row for row in paths[x] if row in paths[y]][-1] for x, y in combinations(sorted(paths), 2)}
    return {pair: (row["event"], row["ancestor"]) for pair, row in last.items()}


def test_gene_trees(zoo, history):
    h = history.trees
    for family in [*h.families[:6], h.families[-1], h.families.numbered(h.contradicting[0])]:
        rows, expected = ask(zoo, "gene_tree", family=family.id), h.gene_tree(family.id)
        assert set(lineages(rows)) == set(family.elements) and partings(rows) == partings(expected)
        losses = Counter(row["ancestor"] for row in rows if row["event"] == "loss")
        assert losses == Counter(name for row in expected for name in row["losses"])
        assert ask(zoo, "gene_tree", x=family.elements[0]) == rows


def test_in_paralogs_share_a_hog_and_out_paralogs_do_not(zoo, history):
    h, seen = history.trees, Counter()
    parted = {pair: event for family in h.families for pair, event in partings(h.gene_tree(family.id)).items()}
    for level in h.species_tree.ancestors:
        hog_of = {x: hog.id for hog in h.hogs(level) for x in hog}
        for row in zoo.stream("paralogs", dataset="sim-repaired", ancestor=level):
            x, y = sorted([row["x"], row["y"]])
            assert row["duplicated_in"] == parted[x, y][1]
            if x in hog_of and y in hog_of:
                assert row["type"] == ("in-paralog" if hog_of[x] == hog_of[y] else "out-paralog")
            seen[row["type"]] += 1
    assert seen.keys() == {"in-paralog", "out-paralog", None}


@pytest.mark.parametrize(
    ("template", "parameters", "message"),
    [
        ("edits", {"dataset": "sim"}, "'sim' is not a repair; ask about its repair 'sim-repaired'"),
        ("edits", {"dataset": "run"}, "make one with `pvrgraph.repair`"),
        ("events", {"dataset": "sim"}, "has no gene trees"),
        ("paralogs", {"dataset": "sim", "ancestor": "N0"}, "has no gene trees"),
        ("hogs", {"dataset": "sim-repaired", "ancestor": "N9"}, "no ancestor or species 'N9'"),
    ],
)
def test_what_a_dataset_lacks_is_named(zoo, template, parameters, message):
    with pytest.raises(NotFoundError, match=message):
        zoo.query(template, **parameters)

"""Putting, getting, replacing, renaming and deleting datasets, and the graph that they leave in Neo4j."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest

import pvrgraph
from pvrgraph import SymmetricMap
from pvrgraph.examples import five_point_map, four_point_map
from pvrgraph.store.write import batch_writer, loading
from tests.references import as_sparse, random_map
from tests.store_fixtures import node_count


def test_the_graph_of_the_five_point_map(store):
    store.put(five_point_map())
    nodes = store.cypher("MATCH (v:Vertex) RETURN labels(v) AS labels, v.label AS label, v.first AS f, v.last AS l")
    assert Counter((":".join(sorted(n["labels"])), n["label"], n["f"], n["l"]) for n in nodes) == Counter(
        [
            ("Module:Prime:Vertex", "purple", 0, 4),
            ("Grid:Vertex", "blue", 0, 1),
            ("Grid:Vertex", "red", 1, 4),
            ("Grid:Vertex", None, 1, 1),
            ("Complete:Module:Vertex", "green", 2, 4),
            ("Complete:Module:Vertex", "purple", 2, 3),
            *[("Element:Vertex", None, position, position) for position in range(5)],
        ]
    )
    assert {(row["i"], row["j"]) for row in store.cypher("MATCH (g:Grid) RETURN g.i AS i, g.j AS j")} == {
        (1, 1),
        (2, 2),
        (2, 1),
    }
    types = {row["type"]: row["n"] for row in store.cypher("MATCH ()-[r]->() RETURN type(r) AS type, count(*) AS n")}
    assert types == {"ROOT": 1, "MODULE": 1, "CHILD": 7, "ARC": 11, "PAIR": 6, "QUOTIENT": 2}
    pairs = store.cypher("MATCH (x)-[p:PAIR]->(y) RETURN x.name AS x, y.name AS y, p.label AS label")
    default = store.describe("paper-5")["default_label"]
    assert SymmetricMap.from_pairs([tuple(row.values()) for row in pairs], default) == five_point_map()


@pytest.mark.parametrize("options", [{}, {"max_width": 4, "max_pairs": 10}, {"compact": True}], ids=str)
def test_maps_come_back_whole(store, options):
    maps = [random_map(seed, 1 + seed, 1 + seed % 6, widest=7, name=f"m{seed}") for seed in range(20)]
    maps += [as_sparse(m).replace(name=f"sparse-{m.name}") for m in maps[::3]]
    assert {outcome.status for outcome in store.put(maps, **options)} == {"stored"}
    assert all(store.get(m.name) == m for m in maps)
    assert [row["problems"] for row in store.verify()] == [[]] * len(maps)


def test_a_dataset_that_spans_many_transactions(store, monkeypatch):
    monkeypatch.setattr(batch_writer, "PART_RECORDS", 150)
    m = SymmetricMap.from_networkx(nx.les_miserables_graph(), name="big")
    store.put([m, five_point_map()])
    assert all(row["ok"] for row in store.verify())
    assert node_count(store) == 4 + 11 + pvrgraph.pvr_graph(m).vertex_count


def test_values_become_text_and_metadata_is_kept(store):
    m = SymmetricMap.from_matrix(np.array([[0, 1, 2], [1, 0, 2], [2, 2, 0]]), name="n")
    store.put(m.replace(species={0: "mouse"}, collection="c", source="n.npy"))
    back = store.get("n")
    assert (back.elements, back.labels, back.label("0", "2")) == (("0", "1", "2"), ("1", "2"), "2")
    assert (back.species, back.collection, back.source) == ({"0": "mouse"}, "c", "n.npy")
    assert store.query("median_label", dataset="n", x=0, y=1)[0]["label"] == "1"


def test_names_stay_text(store):
    names = ["'}) DETACH DELETE n //", "`$x`", '"\\', "</script>", "\x1b[2J", "é漢🧬", "a\nb", "x" * 2000]
    m = SymmetricMap.from_pairs(zip(names, names[1:], names, strict=False), default=names[-1], name=names[0])
    store.put(m)
    assert store.get(names[0]) == m
    assert store.query("median_label", dataset=names[0], x=names[4], y=names[5])[0]["label"] == names[4]


@pytest.mark.parametrize(
    ("m", "message"),
    [
        (SymmetricMap.from_pairs([(1, "1", "x")], name="d"), "would both become the text '1'"),
        (SymmetricMap.from_pairs([("a", "b", 1), ("b", "c", "1")], default=0, name="d"), "would both become"),
        (SymmetricMap.from_pairs([("a" * 2001, "b", "x")], name="d"), "2,001 bytes, past the limit"),
        (SymmetricMap.from_pairs([("\udcff", "b", "x")], name="d"), "not valid Unicode"),
        (SymmetricMap.from_pairs([("a", "b", "x")]), "needs a name"),
        ("file.csv", "only a SymmetricMap"),
    ],
)
def test_what_cannot_be_stored_leaves_nothing(store, m, message):
    with pytest.raises(pvrgraph.PvrError, match=message):
        store.put(m)
    assert node_count(store) == 0


def test_the_same_map_again_changes_nothing(store):
    m = random_map(1, 12, 3, name="d")
    store.put(m)
    before = store.describe("d")
    shuffled = SymmetricMap.from_pairs(list(m.pairs())[::-1], elements=m.elements[::-1], name="d")
    assert [outcome.status for outcome in store.put([m, shuffled, as_sparse(m, 2)])] == ["unchanged"] * 3
    assert store.describe("d") == before


def test_a_taken_name_needs_replace(store):
    store.put(four_point_map().replace(name="d", collection="old"))
    other = five_point_map().replace(name="d")
    with pytest.raises(pvrgraph.StoreError, match="a different map is stored as 'd'; pass replace=True"):
        store.put([other, four_point_map()])
    assert store.get("d") == store.get("paper-4") == four_point_map()
    assert [outcome.status for outcome in store.put(other, replace=True)] == ["replaced"]
    assert (store.get("d"), store.get("d").collection) == (other, None)
    assert node_count(store) == 4 + 11 + 12


def test_new_species_for_a_stored_map_are_not_dropped(store):
    m = five_point_map().replace(species={"a": "cat", "b": "dog"})
    store.put(m)
    assert [outcome.status for outcome in store.put([m, five_point_map()])] == ["unchanged"] * 2
    for species in ({"a": "dog"}, {"c": "cat"}):
        with pytest.raises(pvrgraph.StoreError, match="stored as 'paper-5' with other species; pass replace=True"):
            store.put(m.replace(species=species))
    assert store.get("paper-5").species == m.species


def test_the_last_map_of_a_name_wins_a_replace(store):
    maps = [random_map(seed, 6, name="d") for seed in range(4)]
    store.put(maps, replace=True)
    assert store.get("d") == maps[-1]


def test_maps_before_a_failing_source_are_stored(store):
    def source():
        yield four_point_map()
        raise pvrgraph.InputError("bad row")

    with pytest.raises(pvrgraph.InputError):
        store.put(source())
    assert "paper-4" in store


def test_budgets(store):
    store.put(four_point_map(), max_width=3, max_pairs=2)
    assert store.describe("paper-4")["pairs_stored"] is False
    assert store.cypher("MATCH (p:Prime) RETURN p.grid_stored AS stored") == [{"stored": False}]
    assert store.cypher("MATCH ()-[r:PAIR|ARC]->() RETURN r") == store.cypher("MATCH (g:Grid) RETURN g") == []


def test_rename_and_delete(store):
    store.put([four_point_map(), five_point_map()])
    with pytest.raises(pvrgraph.StoreError, match="already"):
        store.rename("paper-4", "paper-5")
    store.rename("paper-4", "four")
    assert store.get("four") == four_point_map()
    for action in (
        store.get,
        store.delete,
        lambda name: store.rename(name, "x"),
        lambda name: store.delete("four", name),
    ):
        with pytest.raises(pvrgraph.NotFoundError, match="no dataset 'paper-4'"):
            action("paper-4")
    store.delete("four", "paper-5")
    assert node_count(store) == 0


def test_a_load_longer_than_a_run_keeps_its_order(store, monkeypatch):
    monkeypatch.setattr(loading, "_RUN_MAPS", 2)
    outcomes = store.put(five_point_map().replace(name=name) for name in "abcda")
    assert [(o.name, o.status) for o in outcomes] == [*((name, "stored") for name in "abcd"), ("a", "unchanged")]


def test_a_big_map_is_stored_before_the_next_is_read(store, monkeypatch):
    monkeypatch.setattr(loading, "_BIG_MAP_RECORDS", loading._estimated_records(five_point_map()))

    def maps():
        yield from (four_point_map(), five_point_map())
        yield four_point_map().replace(name=f"after-{'paper-4' in store}-{'paper-5' in store}")

    assert [outcome.name for outcome in store.put(maps())] == ["paper-4", "paper-5", "after-True-True"]


def test_a_threshold_graph_of_3000_vertices(store):
    steps = np.arange(3000)
    store.put(SymmetricMap.from_matrix(np.maximum.outer(steps, steps) % 2, name="deep"))
    assert store.describe("deep")["pairs_stored"] is False
    for x, y in ((0, 1), (0, 2998), (2999, 7)):
        for template in ("median_label", "median_by_definition"):
            assert store.query(template, dataset="deep", x=x, y=y)[0]["label"] == str(max(x, y) % 2)
    assert len(store.query("pvr_root_path", dataset="deep", x=0)) == 3000
    assert store.verify("deep")[0]["ok"]


def test_other_peoples_nodes_are_neither_changed_nor_counted(store):
    store.cypher(
        "CREATE (:Dataset {name: 'paper-5', id: 1})-[:ROOT]->(:Vertex:Module:Prime {dataset_id: 1, width: 9})"
        "-[:CHILD]->(:Vertex:Element {name: 'c', dataset_id: 1}), (:Dataset {name: 'paper-5'}), (:Element {name: 'e'})",
        write=True,
    )
    everything = "MATCH (n) WHERE NOT n:PvrStore RETURN labels(n), n, [(n)-[r]->(m) | m] ORDER BY elementId(n)"
    before = store.cypher(everything)
    assert store.query("datasets") == store.query("prime_modules") == []
    store.put(five_point_map())
    store.put(five_point_map(), replace=True)
    for template, parameters in (("datasets", {}), ("prime_modules", {}), ("root_paths", {"x": "c"})):
        assert len(store.query(template, **parameters)) == 1
    assert store.verify() == [{"dataset": "paper-5", "ok": True, "problems": []}]
    store.rename("paper-5", "mine")
    store.delete("mine")
    store.clean()
    assert store.cypher(everything) == before

"""`verify` catches each kind of damage, and `get` never returns a wrong map."""

import networkx as nx
import pytest

import pvrgraph
from pvrgraph.examples import five_point_map
from tests.references import random_map
from tests.store_fixtures import emptied

DAMAGE = {
    "deleted element": ("MATCH (v:Element {name: 'c'}) DETACH DELETE v", "MDT cannot be read"),
    "deleted grid vertex": ("MATCH (v:Grid {i: 2, j: 1}) DETACH DELETE v", "Grid missing: 1"),
    "extra arc": ("MATCH (a:Prime), (b:Grid {i: 2, j: 1}) CREATE (a)-[:ARC]->(b)", "ARC not expected: 1"),
    "doubled arc": ("MATCH (a:Prime)-[:ARC]->(b {i: 1}) CREATE (a)-[:ARC]->(b)", "ARC not expected: 1"),
    "arc back up": ("MATCH (a:Prime)-[:ARC]->(b {i: 1}) CREATE (b)-[:ARC]->(a)", "ARC not expected: 1"),
    "arc from outside": ("MATCH (b:Prime) CREATE (:Other)-[:ARC]->(b)", "cross its border"),
    "grid label": ("MATCH (v:Grid {label: 'red'}) SET v.label = 'blue'", "pvr graph gives does not match"),
    "module label": ("MATCH (v:Complete {label: 'green'}) SET v.label = 'red'", "MDT gives does not match"),
    "quotient label": ("MATCH ()-[q:QUOTIENT]->() SET q.label = 'grey'", "MDT gives does not match"),
    "pair label": ("MATCH ()-[p:PAIR {label: 'blue'}]->() SET p.label = 'red'", "PAIR missing: 1"),
    "renamed element": ("MATCH (v:Element {name: 'd'}) SET v.name = 'z'", "does not match its checksum"),
    "position": ("MATCH (v:Complete {label: 'green'}) SET v.first = 1", "Complete missing: 1"),
    "odd value": ("MATCH (v:Element {name: 'd'}) SET v.number = [1]", "cannot be read"),
    "witness": ("MATCH (p:Prime) SET p.witness = ['c', 'd', 'e']", "witness"),
    "summary": ("MATCH (d:Dataset) SET d.tree_like = true", "tree_like is True"),
    "root": ("MATCH ()-[r:ROOT]->() DELETE r", "ROOT"),
    "all vertices": ("MATCH (v:Vertex) DETACH DELETE v", "cannot be read"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_is_found_and_a_replace_mends_it(store, damage):
    statement, expected = DAMAGE[damage]
    store.put(five_point_map())
    store.cypher(statement, write=True)
    (row,) = store.verify()
    assert not row["ok"] and expected in "\n".join(row["problems"])
    try:
        assert store.get("paper-5") == five_point_map()
    except pvrgraph.StoreError as error:
        assert "is damaged" in str(error)
    store.put(five_point_map(), replace=True)
    assert store.verify()[0]["ok"]


@pytest.mark.parametrize(
    "statement",
    [
        "MATCH (a:Prime)-[:ARC]->()-[:ARC]->(b:Grid) WITH a, b LIMIT 1 CREATE (a)-[:ARC]->(b)",
        "MATCH (a:Prime)-[:ARC]->(b:Grid) WITH a, b LIMIT 1 CREATE (a)-[:ARC]->(b)",
        "MATCH (v:Grid) WITH v ORDER BY v.number DESC LIMIT 1 DETACH DELETE v",
        "MATCH (v:Grid {label: 'edge'}) WITH v LIMIT 1 SET v.label = 'non-edge'",
        "MATCH (v:Grid) SET v.label = coalesce(v.label, 'edge')",
    ],
)
def test_damage_to_a_compact_graph_is_found(store, statement):
    store.put(pvrgraph.SymmetricMap.from_networkx(nx.petersen_graph(), name="petersen"), compact=True)
    assert store.verify()[0]["ok"]
    store.cypher(statement, write=True)
    assert not store.verify()[0]["ok"]


def test_a_batch_look_up_does_not_pass_over_a_missing_median(store):
    store.put(five_point_map())
    store.cypher("MATCH (:Element {name: 'a'})<-[r:CHILD]-() DELETE r", write=True)
    with pytest.raises(pvrgraph.StoreError, match="no median for 'a', 'b'"):
        store.median_labels("paper-5", "ca", "eb")


def test_every_compact_graph_is_whole_and_keeps_its_order_through_a_backup(store, tmp_path):
    """Some have a corner with no child below it, as that of the karate club has."""
    graphs = [nx.gnp_random_graph(6 + seed % 5, 0.2 + seed % 7 / 10, seed) for seed in range(40)]
    maps = [pvrgraph.SymmetricMap.from_networkx(graph, name=f"g{n}") for n, graph in enumerate(graphs)]
    maps += [random_map(seed, 7, 3, widest=7, complete=0, name=f"m{seed}") for seed in range(10)]
    store.put(maps, compact=True)
    assert store.cypher("MATCH (g:Grid) WHERE NOT (g)-[:ARC]->() RETURN g LIMIT 1")
    assert [row for row in store.verify() if not row["ok"]] == []
    arcs = "MATCH (d:PvrDataset), (a {dataset_id: d.id})-[:ARC]->(b) RETURN d.name AS d, a.number AS a, b.number AS b"
    before = store.cypher(f"{arcs} ORDER BY d, a, b")
    store.backup(tmp_path / "b")
    emptied(store).restore(tmp_path / "b")
    assert store.cypher(f"{arcs} ORDER BY d, a, b") == before

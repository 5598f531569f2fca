"""A big dataset is read family by family, as columns. Here every dataset counts as big."""

import networkx as nx
import pytest

import pvrgraph
from pvrgraph.store.admin import verification
from pvrgraph.store.read import fetching
from tests.references import random_map
from tests.store.runs import details, small_run
from tests.store_fixtures import emptied

RUN = small_run(3, uncompared=[("s1", "s2")])


@pytest.fixture(autouse=True)
def _all_are_big(monkeypatch):
    monkeypatch.setattr(fetching, "VERTICES_AT_ONCE", 1)


def test_columns_give_the_same_maps_and_suffice_to_verify_them(store, monkeypatch, tmp_path):
    dense = [random_map(seed, 14, 3, name=f"m{seed}") for seed in range(12)]
    maps = [RUN, *(m for m in dense if not pvrgraph.decompose(m).root.is_prime)]
    store.put(maps[::2])
    store.put(maps[1::2], max_width=3, max_pairs=0)
    monkeypatch.setattr(fetching, "_FETCH", "not Cypher")
    store.backup(tmp_path / "b")
    emptied(store).restore(tmp_path / "b")
    assert len(maps) > 3 and [details(store.get(m.name)) for m in maps] == [details(m) for m in maps]
    assert details(store.get("run", scores=False)) == details(RUN.replace(scores=None))
    assert all(row["ok"] for row in store.verify())


def test_a_prime_root_or_a_compact_graph_is_read_vertex_by_vertex(store):
    graphs = {"prime": nx.path_graph(5), "compact": nx.disjoint_union(nx.cycle_graph(7), nx.path_graph(2))}
    store.put((pvrgraph.SymmetricMap.from_networkx(g, name=name) for name, g in graphs.items()), compact=True)
    assert [store.graph(name).vertex_count for name in graphs] == [store.describe(n)["pvr_vertices"] for n in graphs]
    assert all(row["ok"] for row in store.verify())


@pytest.mark.parametrize(
    "statement",
    [
        "MATCH (n:Grid) %s SET n.first = n.first + 1",
        "MATCH (n:Element) %s SET n.depth = 9",
        "MATCH (n:Complete) %s REMOVE n.number",
        "MATCH (n:Prime) %s SET n.witness = n.witness[1..]",
        "MATCH (:Grid)-[n:ARC]->() %s DELETE n",
        "MATCH ()-[n:PAIR]->() %s SET n.label = 'paralog'",
        "MATCH (n:Grid) %s CREATE (:Other)-[:ARC]->(n)",
        "MATCH (n:Grid) %s CREATE (:Vertex:Grid {dataset_id: n.dataset_id})",
        "MATCH (n:Element) WHERE size(n.scores) > 0 %s SET n.scores = [1.0] + n.scores[1..]",
        "MATCH (n:PvrFamily) %s SET n.size = 0",
    ],
)
def test_the_digests_miss_no_damage(store, statement, monkeypatch):
    store.put(RUN)
    store.cypher(statement % "WITH n LIMIT 1", write=True)
    (found,) = store.verify()
    monkeypatch.setattr(verification, "_has_the_right_digests", lambda *_: False)
    assert not found["ok"] and store.verify() == [found]

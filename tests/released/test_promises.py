"""Programs written against a release keep working, and data stored by a release opens whole."""

import json
from itertools import combinations

import pytest

import pvrgraph
from tests.released.freeze import HERE, SURFACE, samples, surface


def test_no_public_name_flag_or_column_is_gone():
    assert set(SURFACE.read_text().splitlines()) - surface() == set()


def assert_holds_the_samples(store):
    assert {row["dataset"]: row["problems"] for row in store.verify()} == {name: [] for name in samples()}
    for name, (m, _) in samples().items():
        back = store.get(name)
        assert (back, back.species, back.collection) == (m, m.species, m.collection)
        for x, y in combinations(m.elements, 2):
            assert store.query("median_label", dataset=name, x=x, y=y)[0]["label"] == m.label(x, y)
        assert store.put(m)[0].status == "unchanged"
    assert store.cypher("MATCH (p:Prime {replacement: 'compact'}) RETURN p.width AS width") == [{"width": 6}]


@pytest.mark.parametrize("version", [path.stem[-1] for path in sorted(HERE.glob("backup-*"))])
def test_each_backup_format_restores(store, version):
    store.restore(HERE / f"backup-{version}.pvrbackup")
    assert_holds_the_samples(store)


@pytest.mark.parametrize("version", [path.stem[-1] for path in sorted(HERE.glob("store-*"))])
def test_each_store_format_opens(store, neo4j_server, version):
    rows = [json.loads(line) for line in (HERE / f"store-{version}.jsonl").read_text().splitlines()]
    store.cypher(
        "UNWIND $nodes AS row CREATE (n:$(row.labels)) "
        "SET n = row.properties, n.created = datetime(row.properties.created) WITH collect(n) AS nodes "
        "UNWIND $links AS row WITH row, nodes[row.tail] AS a, nodes[row.head] AS b "
        "CREATE (a)-[r:$(row.type)]->(b) SET r = row.properties",
        {"nodes": [row for row in rows if "labels" in row], "links": [row for row in rows if "type" in row]},
        write=True,
    )
    with pvrgraph.connect(neo4j_server.uri, neo4j_server.username, neo4j_server.password) as opened:
        assert_holds_the_samples(opened)

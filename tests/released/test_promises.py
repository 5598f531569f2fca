"""Programs written against a release keep working, and data stored by a release opens whole."""

import json
from itertools import combinations

import pytest

import pvrgraph
from tests.durability.faults import run_killed
from tests.released.freeze import HERE, SURFACE, samples, surface
from tests.released.sample_run import NAMES, assert_holds_the_run


def test_no_public_name_flag_or_column_is_gone():
    assert set(SURFACE.read_text().splitlines()) - surface() == set()


def assert_holds_the_samples(store, other_names):
    problems = {row["dataset"]: row["problems"] for row in store.verify()}
    assert problems == {name: [] for name in (*samples(), *other_names)}
    for name, (m, _) in samples().items():
        back = store.get(name)
        assert (back, back.species, back.collection) == (m, m.species, m.collection)
        for x, y in combinations(m.elements, 2):
            assert store.query("median_label", dataset=name, x=x, y=y)[0]["label"] == m.label(x, y)
        assert store.put(m)[0].status == "unchanged"
    assert store.cypher("MATCH (p:Prime {replacement: 'compact'}) RETURN p.width AS width") == [{"width": 6}]


def assert_answers_as_released(store):
    """`answers-1.jsonl` has what the release of format 1 answered on its store. Rows may have gained columns."""
    for line in (HERE / "answers-1.jsonl").read_text().splitlines():
        parameters, released, name = json.loads(line).values()
        rows = store.query(name, **parameters)
        assert len(rows) == len(released), (name, parameters)
        assert [{key: row[key] for key in old} for row, old in zip(rows, released, strict=True)] == released, name


def write_recorded_store(store, version):
    rows = [json.loads(line) for line in (HERE / f"store-{version}.jsonl").read_text().splitlines()]
    store.cypher(
        "UNWIND $nodes AS row CREATE (n:$(row.labels)) "
        "SET n = row.properties, n.created = datetime(row.properties.created) WITH collect(n) AS nodes "
        "UNWIND $links AS row WITH row, nodes[row.tail] AS a, nodes[row.head] AS b "
        "CREATE (a)-[r:$(row.type)]->(b) SET r = row.properties",
        {"nodes": [row for row in rows if "labels" in row], "links": [row for row in rows if "type" in row]},
        write=True,
    )


def assert_holds_format(store, version):
    assert_holds_the_samples(store, NAMES if version > 1 else ())
    if version == 1:
        assert_answers_as_released(store)
    else:
        assert_holds_the_run(store)


@pytest.mark.parametrize("version", [int(path.stem[-1]) for path in sorted(HERE.glob("backup-*"))])
def test_each_backup_format_restores(store, version):
    store.restore(HERE / f"backup-{version}.pvrbackup")
    assert_holds_format(store, version)


@pytest.mark.parametrize("version", [int(path.stem[-1]) for path in sorted(HERE.glob("store-*"))])
def test_each_store_format_opens(store, version):
    write_recorded_store(store, version)
    with pvrgraph.Store(store.address) as opened:
        assert_holds_format(opened, version)


def test_a_store_whose_migration_was_killed_opens(store, neo4j_server):
    write_recorded_store(store, 1)
    run_killed(neo4j_server, "open", "", at=3)
    assert store.cypher("MATCH (s:PvrStore) RETURN s.migrating AS migrating") == [{"migrating": True}]
    with pvrgraph.Store(store.address) as opened:
        assert_holds_format(opened, 1)

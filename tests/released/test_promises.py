"""Programs written against a release keep working, and data stored by a release opens whole."""

import json
from itertools import combinations

import pytest

import pvrgraph
from tests.durability.faults import run_killed
from tests.released.freeze import HERE, SURFACE, samples, surface
from tests.released.sample_run import NAMES, assert_holds_the_run
from tests.store.runs import NEW_IN_VERTICES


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
        keys = list(released[0]) if released else []
        if name == "median_paths" and parameters["dataset"] == "set/compact":
            keys.remove("path")  # that release took any of the shortest paths
        answers = store.query(name, **parameters), released
        new, old = ([[comparable(row[key]) for key in keys] for row in rows] for rows in answers)
        if name == "module_graph":  # whose rows have no order
            new, old = sorted(new, key=repr), sorted(old, key=repr)
        assert new == old, (name, parameters)


def comparable(value):
    """Leave out what nodes have gained, and their dataset's id, which a restore changes."""
    if isinstance(value, dict):
        return {key: comparable(value[key]) for key in sorted(value.keys() - {"dataset_id", *NEW_IN_VERTICES})}
    return list(map(comparable, value)) if isinstance(value, list) else value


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

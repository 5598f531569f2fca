"""A store of format 1 becomes what a fresh load would have written, and gets its scores from the same file."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import networkx as nx
import pytest

import pvrgraph
from pvrgraph.examples import five_point_map
from pvrgraph.store.write import amending
from tests.store.runs import details, small_run, turn_into_format_1
from tests.store_fixtures import emptied

RUN = small_run(3, uncompared=[("s1", "s2"), ("s1", "s3"), ("s2", "s3")])
AS_RELEASED = RUN.replace(scores=None, uncompared=(), origin=None)


@pytest.fixture
def old_store(store, monkeypatch):
    """A `Store` that was opened before its database became one of format 1."""
    monkeypatch.setattr(amending, "ROWS_AT_ONCE", 10)
    store.put([AS_RELEASED, five_point_map()], max_pairs=10)
    store.put(pvrgraph.SymmetricMap.from_networkx(nx.cycle_graph(8), name="compact"), compact=True)
    store.cypher("MATCH (e:Element {name: 'G0.0'}) SET e.mine = 1 CREATE (:Note)-[:ABOUT]->(e)", write=True)
    turn_into_format_1(store)
    return store


def reopen(store, on_progress=lambda done, total: None):
    @contextmanager
    def watcher(_description, _unit, total):
        steps = []
        on_progress(0, total)
        yield lambda amount: steps.append(amount) or on_progress(sum(steps), total)

    pvrgraph.Store(store.address, watcher).close()


def assert_whole(store):
    assert [row["problems"] for row in store.verify()] == [[]] * 3
    assert store.cypher("MATCH (:Note)-[:ABOUT]->(e) RETURN e.mine AS mine") == [{"mine": 1}]
    assert [row["status"] for row in store.health()] == ["ok"] * 3


def test_first_contact_migrates_in_place_and_reports_progress(old_store):
    before, steps = old_store.describe("run"), []
    reopen(old_store, lambda done, total: steps.append((done, total)))
    assert_whole(old_store)
    assert before.items() < old_store.describe("run").items()
    assert steps == sorted(steps) and len(set(steps)) > 3 and steps[-1] == (len(RUN) + 13,) * 2
    reopen(old_store, lambda *_: pytest.fail("migrated twice"))


def test_two_clients_migrate_at_once(old_store):
    barrier, waited = threading.Barrier(2, timeout=60), threading.local()

    def wait_once(*_):
        waited.index = getattr(waited, "index", None) or 1 + barrier.wait()

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(reopen, [old_store] * 2, [wait_once] * 2))
    assert_whole(old_store)


def test_a_dataset_that_is_deleted_during_the_migration_leaves_nothing(old_store):
    def delete(done, _):
        if done and "run" in old_store:
            old_store.delete("run")

    reopen(old_store, delete)
    assert [row["problems"] for row in old_store.verify()] == [[]] * 2
    assert old_store.cypher("MATCH (n:PvrFamily|PvrSpecies) RETURN count(n) AS n") == [{"n": 2}]


def test_a_damaged_dataset_does_not_lock_the_others_in(old_store, caplog):
    old_store.cypher("MATCH (v:Complete {label: 'green'}) SET v.label = 'red'", write=True)
    reopen(old_store)
    assert "'paper-5' is damaged" in caplog.text and old_store.health()[0]["status"] == "warning"
    assert [row["dataset"] for row in old_store.verify() if not row["ok"]] == ["paper-5"]
    old_store.cypher("MATCH (v:Complete {label: 'red'}) SET v.label = 'green'", write=True)
    old_store.clean()
    assert_whole(old_store)


def test_the_same_map_adds_what_the_release_did_not_keep(old_store, tmp_path):
    reopen(old_store)
    before = old_store.describe("run")
    old_store.backup(tmp_path / "b")
    (outcome,) = old_store.put(RUN)
    assert (outcome.status, outcome.added) == ("unchanged", ("scores", "uncompared species"))
    assert outcome.dataset["conflicts"] == len(pvrgraph.families(RUN).conflicts) < before["conflicts"]
    assert details(old_store.get("run")) == details(RUN)
    assert [outcome.dataset[key] for key in ("id", "created", "pairs_stored")] == [
        before["id"],
        before["created"],
        False,
    ]
    assert_whole(old_store)
    assert old_store.put(RUN)[0].added == ()
    with pytest.raises(pvrgraph.StoreError, match="other scores"):
        old_store.put(RUN.replace(scores=dict.fromkeys(RUN.scores, 1)))
    emptied(old_store).restore(tmp_path / "b")
    assert old_store.put(RUN)[0].added == ("scores", "uncompared species")

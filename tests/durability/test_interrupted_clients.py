"""A loader that is killed, loses its connection or is interrupted, at each commit of a write."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

import pvrgraph
from pvrgraph.store import connection, stages
from tests.durability import faults
from tests.durability.faults import OLD, OTHER_RUN, Relay, assert_sound, held, perform, prepare, state
from tests.durability.soak import OPERATIONS


@pytest.fixture(autouse=True)
def _small_transactions(monkeypatch):
    faults.use_small_transactions(monkeypatch.setattr)


@pytest.mark.parametrize("operation", OPERATIONS)
def test_a_killed_client_leaves_the_whole_old_or_the_whole_new(store, neo4j_server, operation):
    seen = []
    for at in count(1):
        allowed = prepare(store, operation, "d")
        commits = faults.run_killed(neo4j_server, operation, "d", at)
        with pvrgraph.Store(store.address) as reopened:  # which finishes a migration
            seen.append(allowed.index(state(reopened, "d")))
            assert_sound(reopened)
        if commits < at:
            break
    assert len(seen) > 3 and seen == sorted(seen) and allowed[seen[-1]] == allowed[1]


@pytest.mark.parametrize(
    ("operation", "deliver"),
    [("load", False), ("load", True), ("replace", True), ("delete", True), ("reconcile", True)],
)
def test_a_dropped_connection_is_retried_and_writes_nothing_twice(store, neo4j_server, operation, deliver):
    for at in count(1):
        wanted = prepare(store, operation, "d")[1]
        with Relay(neo4j_server.uri, at, deliver) as relay:
            perform(operation, "d", relay.uri, neo4j_server.password)
        assert state(store, "d") == wanted
        assert store.clean() == 0
        assert_sound(store)
        if not relay.struck.is_set():
            break
    assert at > 3


@pytest.fixture
def paused_load(store, neo4j_server):
    """A load that has committed some parts and waits. Calling the fixture lets it go on, and returns its future."""
    store.put(OLD.replace(name="other"))
    resume = threading.Event()
    with Relay(neo4j_server.uri, 3, True, resume.wait) as relay, ThreadPoolExecutor(1) as pool:
        future = pool.submit(perform, "load", "d", relay.uri, neo4j_server.password)
        relay.struck.wait(60)
        yield lambda: resume.set() or future
        resume.set()


def test_cleaning_does_not_harm_a_running_load(store, paused_load):
    assert store.clean() == 0
    assert "d" not in store
    assert [row["dataset"] for row in store.query("root_paths", x="x1")] == ["other"]
    paused_load().result()
    assert held(store, "d") == OTHER_RUN
    assert_sound(store)


def test_a_load_wrongly_taken_for_dead_fails_and_publishes_nothing(store, paused_load):
    silent = "MATCH (s:PvrStage) SET s.host = 'elsewhere', s.beat = timestamp() - $ms"
    store.cypher(silent, {"ms": 1000}, write=True)
    assert store.clean() == 0
    for _ in range(10):  # a part that was under way may still renew the heartbeat
        store.cypher(silent, {"ms": stages.SILENT_SECONDS * 1001}, write=True)
        if store.clean():
            break
    with pytest.raises(pvrgraph.StoreError, match="cleared it away"):
        paused_load().result()
    assert "d" not in store
    assert_sound(store)


def test_a_frozen_client_does_not_block_the_others_for_ever(store, neo4j_server, monkeypatch):
    store.put([OLD.replace(name="d"), OLD.replace(name="other")])
    monkeypatch.setattr(connection, "WRITE_SECONDS", 2)
    monkeypatch.setenv("PVR_QUERY_TIMEOUT", "2")
    thaw = threading.Event()
    with Relay(neo4j_server.uri, 1, False, thaw.wait) as relay, ThreadPoolExecutor(1) as pool:
        frozen = pool.submit(perform, "delete", "d", relay.uri, neo4j_server.password)
        try:
            assert relay.struck.wait(60)  # it holds the lock that every rename needs
            store.rename("other", "renamed")
            assert held(store, "d") == OLD
        finally:
            thaw.set()
        frozen.result()
    assert [row["name"] for row in store.query("datasets")] == ["renamed"]
    assert_sound(store)


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_ctrl_c_is_clean(store, neo4j_server, pvr_env, tmp_path):
    store.put(OLD.replace(name="d"))
    (tmp_path / "d.tsv").write_text("".join(f"g{i}\tg{i + 1}\n" for i in range(250)))
    with Relay(neo4j_server.uri, 2, True, lambda: loader.send_signal(signal.SIGINT)) as relay:
        loader = subprocess.Popen(
            [sys.executable, "-m", "pvrgraph", "load", tmp_path / "d.tsv", "--replace"],
            env={**os.environ, **pvr_env, "NEO4J_URI": relay.uri},
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
        )
        messages = loader.communicate()[1]
    assert loader.returncode == 130
    assert "Interrupted" in messages and "Traceback" not in messages
    assert store.clean() == 0
    assert held(store, "d") == OLD
    assert_sound(store)

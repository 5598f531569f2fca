"""A server that is killed, short of memory, or out of disk. These tests have one of their own."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import networkx as nx
import psutil
import pytest

import pvrgraph
from pvrgraph.store import connection
from pvrgraph.store.write import batch_writer
from tests.durability import faults
from tests.durability.faults import NEW, OLD, Relay, assert_sound, held, perform, prepare, state
from tests.server_fixtures import throwaway_server


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with throwaway_server(tmp_path_factory.mktemp("failing"), {"db.memory.transaction.max": "4m"}) as server:
        yield server


def connect(server):
    running = server.start()
    return pvrgraph.connect(running.uri, running.username, running.password)


def kill(server):
    process = psutil.Process(server.start().pid)
    process.kill()
    process.wait(60)


def test_a_transaction_that_runs_out_of_memory_is_made_smaller_or_explained(server, monkeypatch):
    monkeypatch.setattr(connection, "RETRY_SECONDS", 0.1)  # the driver retries a commit that runs out of memory
    m = pvrgraph.SymmetricMap.from_networkx(nx.path_graph(120), name="wide")
    with connect(server) as store:
        with monkeypatch.context() as patch, pytest.raises(pvrgraph.StoreError, match="ran out of memory; give"):
            patch.setattr(batch_writer, "_FEWEST_RECORDS", batch_writer.PART_RECORDS)
            store.put(m)
        assert store.query("datasets") == []
        store.put(m)
        assert store.query("median_label", dataset="wide", x=7, y=8)[0]["label"] == "edge"
        assert_sound(store)
        store.delete("wide")
        assert_sound(store)


def test_a_killed_server_keeps_the_whole_old_or_the_whole_new(server, monkeypatch):
    """Many writes are each brought to another commit and held there, so that one kill strikes them all."""
    faults.use_small_transactions(monkeypatch.setattr)
    points = {"load": (1, 2, 4, 6), "replace": (2, 5, 8, 9, 10), "delete": (1, 2), "reconcile": (2, 4)}
    cases = [(operation, f"{operation}-{at}", at) for operation in points for at in points[operation]]
    with connect(server) as store:
        allowed = {name: prepare(store, operation, name) for operation, name, _ in cases}
    running, killed = server.start(), threading.Event()
    with ExitStack() as stack:
        pool, writes = stack.enter_context(ThreadPoolExecutor(len(cases))), []
        stack.callback(killed.set)
        for operation, name, at in cases:
            relay = stack.enter_context(Relay(running.uri, at, True, killed.wait))
            writes.append(pool.submit(perform, operation, name, relay.uri, running.password))
            assert relay.struck.wait(60)
        kill(server)
        killed.set()
        assert all("cannot reach Neo4j" in str(write.exception()) for write in writes)
    with connect(server) as store:
        states = {name: both.index(state(store, name)) for name, both in allowed.items()}
        assert {states[name] for operation, name, _ in cases if operation == "replace"} == {0, 1}
        assert store.health()[-1]["status"] == "warning"
        assert_sound(store)


@pytest.mark.skipif(not hasattr(psutil, "RLIMIT_FSIZE"), reason="needs a limit on another process's file size")
def test_a_full_disk_is_explained_and_loses_nothing(server, monkeypatch):
    monkeypatch.setattr(connection, "RETRY_SECONDS", 1)
    with connect(server) as store:
        store.put(OLD.replace(name="d"))
        psutil.Process(server.start().pid).rlimit(psutil.RLIMIT_FSIZE, (1, 1))  # every write to a file now fails
        with pytest.raises(pvrgraph.StoreError, match="cannot write: its disk"):
            store.put(NEW.replace(name="d"), replace=True)
    kill(server)
    with connect(server) as store:
        assert held(store, "d") == OLD
        assert_sound(store)

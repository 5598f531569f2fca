"""Loads whose batches run on other processes, which may die or outlive their caller."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import Executor, Future
from functools import partial

import psutil
import pytest

import pvrgraph
from tests.durability.faults import OLD, Relay, assert_sound
from tests.references import random_map
from tests.store_fixtures import node_count


@pytest.fixture(scope="module")
def client():
    from distributed import Client, LocalCluster

    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture
def pairs(tmp_path):
    (tmp_path / "pairs.tsv").write_text("a\tb\nb\tc\nc\td\n")
    return tmp_path / "pairs.tsv"


def test_the_workers_of_a_load_that_was_stopped_publish_nothing(store):
    """As with Dask, a batch that a worker has begun counts as cancelled, and runs on."""
    begun = []

    class FarAway(Executor):
        def submit(self, function, *arguments):
            if begun:
                raise KeyboardInterrupt
            begun.append(partial(function, *arguments))
            return Future()

    with pytest.raises(KeyboardInterrupt):
        store.put([OLD.replace(name=f"m{number}") for number in range(600)], executor=FarAway())
    with pytest.raises(pvrgraph.StoreError, match="was stopped"):
        begun[0]()
    assert node_count(store) == 0


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_after_ctrl_c_a_worker_takes_back_what_it_wrote(store, client, pairs, neo4j_server, pvr_env):
    def interrupt():
        """The worker is held in a commit until its caller has gone."""
        loader.send_signal(signal.SIGINT)
        loader.wait(60)

    def is_busy():
        return any(client.run(lambda dask_worker: dask_worker.state.executing_count).values())

    with Relay(neo4j_server.uri, 2, True, interrupt) as relay:
        loader = subprocess.Popen(
            [sys.executable, "-m", "pvrgraph", "load", pairs, "--scheduler", client.cluster.scheduler_address],
            env={**os.environ, **pvr_env, "NEO4J_URI": relay.uri},
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
        )
        messages = loader.communicate()[1]
        assert is_busy() and node_count(store) > 0
        while is_busy():
            time.sleep(0.05)
    assert loader.returncode == 130 and "Traceback" not in messages
    assert node_count(store) == 0


def test_a_cluster_loses_a_worker_and_a_rerun_skips_what_is_stored(store, client, pairs, pvr, pvr_env):
    maps = [random_map(seed, 5 + seed % 3, 3, name=f"m{seed}") for seed in range(1200)]
    statuses = []
    for outcome in store.load(maps, executor=client):
        if not statuses:
            psutil.Process(next(iter(client.cluster.workers.values())).pid).kill()
        statuses.append(outcome.status)
    assert len(statuses) == len(maps) and set(statuses) <= {"stored", "unchanged"}
    assert all(store.get(m.name) == m for m in maps[::100])
    assert {outcome.status for outcome in store.put(maps, executor=client)} == {"unchanged"}

    result = pvr("load", pairs, "--scheduler", client.cluster.scheduler_address, "--json", env=pvr_env)
    assert [(row["status"], row["prime_modules"]) for row in result.rows] == [("stored", 1)]
    assert len(store.query("datasets")) == len(maps) + 1
    assert_sound(store)

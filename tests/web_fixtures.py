"""The real `pvr web`, on the test server."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

import networkx as nx
import pytest
import requests

import pvrgraph
from pvrgraph.examples import five_point_map
from pvrgraph.simulation import write_run
from tests.store_fixtures import emptied

HOSTILE = "<img src=x onerror=alert(1)>\"'&"
ODD_NAMES = ["a/b?c#d%2F e", "x/families/1", "..", HOSTILE, "é\nz"]


class App:
    def __init__(self, process):
        self.process = process
        self.address = process.stdout.readline().strip()
        assert self.address, process.stderr.read()
        parts = urlsplit(self.address)
        self.root, self.port, self.token = f"http://{parts.netloc}", parts.port, parts.query.removeprefix("token=")

    def get(self, path, status=200, headers=None, **parameters):
        with requests.Session() as session:
            session.trust_env = False
            headers = {"Authorization": f"Bearer {self.token}"} if headers is None else headers
            answer = session.get(self.root + path, params=parameters, headers=headers, timeout=120)
        assert answer.status_code == status, answer.text
        return answer


@contextmanager
def running_app(env):
    """Start the app. After the block, Ctrl-C must end it cleanly, and it must have logged no fault."""
    command = [sys.executable, "-m", "pvrgraph", "web", "--port", "0", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, env={**os.environ, **env}, text=True, **pipes) as process:
        try:
            yield App(process)
        finally:
            process.send_signal(signal.SIGINT)
            messages = process.communicate(timeout=60)[1]
    assert process.returncode == 0 and "Traceback" not in messages, messages


@pytest.fixture(scope="module")
def web_app(pvr_env):
    with running_app(pvr_env) as app:
        yield app


@pytest.fixture(scope="module")
def simulated(shared_store, tmp_path_factory):
    """Store the run "sim", its reconciled repair, a graph, a collection and some odd names. Return the run's map."""
    store = emptied(shared_store)
    run = write_run(tmp_path_factory.mktemp("run") / "sim.proteinortho-graph", families=70, missed=0.05)
    m = pvrgraph.read_map(run.path)
    karate = pvrgraph.SymmetricMap.from_networkx(nx.karate_club_graph(), name="karate")
    odd = pvrgraph.SymmetricMap.from_networkx(nx.path_graph([HOSTILE, "=1+1", "a/b#c", "d"]))
    odd = odd.replace(species={HOSTILE: HOSTILE, "d": "e"})
    many = [five_point_map().replace(name=f"set/{number}", collection="set") for number in range(1, 61)]
    store.put([m, karate, *many, *(odd.replace(name=name) for name in ODD_NAMES)])
    repaired = store.put_repair(pvrgraph.repair(store.get("sim")), "sim").name
    store.put_reconciliation(repaired, pvrgraph.reconcile(store.get(repaired), run.species_tree))
    return m

"""A throwaway Neo4j: a container where Docker runs, else the managed server in a temporary home."""

import secrets
import shutil
import subprocess
import sys
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from pvrgraph.server.managed import ManagedServer
from pvrgraph.server.ports import LOOPBACK
from pvrgraph.server.releases import choose_release
from pvrgraph.server.settings import CLOSED

_ANY_PORTS = (0, 0)
# A test server lives for minutes, so optimising and verifying Neo4j's code would cost more than it saves. Most of its
# time goes into planning queries, which it would do again each time that a test has emptied the store.
_SHORT_LIVED = {
    "server.jvm.additional": "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m -XX:-UseG1GC -XX:+UseSerialGC "
    "-XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote",
    "dbms.cypher.min_replan_interval": "1h",
}
# The planner then takes every index for empty, as just after a first load, and no plan depends on the clock.
_UNSAMPLED = {"db.index_sampling.background_enabled": "false"}

# The server is made to outlive its starter. Should the tests be killed, this reads an end of file and stops it.
_WATCHDOG = """import sys; sys.stdin.read()
from pvrgraph.server.managed import ManagedServer; ManagedServer(sys.argv[1]).stop()"""


@pytest.fixture(scope="session")
def neo4j_server(tmp_path_factory):
    """Has uri, username, password, database and browser_url. PVR_NEO4J_SERIES chooses the series."""
    if _docker_runs():
        with _container() as running:
            yield running
    else:
        with throwaway_server(tmp_path_factory.mktemp("neo4j-home"), _UNSAMPLED) as server:
            yield server.start()


@contextmanager
def throwaway_server(home, settings=None):
    """Give a managed server that is not yet started and keeps off the usual ports. Stop it and delete it after."""
    server = ManagedServer(home, _SHORT_LIVED | (settings or {}), ports=_ANY_PORTS)
    watchdog = subprocess.Popen(
        [sys.executable, "-c", _WATCHDOG, server.home.path], stdin=subprocess.PIPE, start_new_session=True
    )
    try:
        yield server
    finally:
        server.stop()
        watchdog.kill()
        watchdog.communicate()
        shutil.rmtree(server.home.neo4j, ignore_errors=True)


def as_docker_variables(settings):
    return {"NEO4J_" + name.replace("_", "__").replace(".", "_"): value for name, value in settings.items()}


def _docker_runs():
    """Only an engine on this machine counts, since the container listens on its loopback."""
    import docker

    try:
        client = docker.from_env(timeout=5)
        return client.api.base_url.startswith("http+docker://local") and client.info()["OSType"] == "linux"
    except (docker.errors.DockerException, OSError):
        return False


@contextmanager
def _container():
    from testcontainers.community.neo4j import Neo4jContainer
    from testcontainers.core.config import testcontainers_config

    testcontainers_config.ryuk_disabled = True  # that helper container would listen on all interfaces
    release, password = choose_release(), secrets.token_hex(16)
    container = Neo4jContainer(f"neo4j:{release.version}-community", username="neo4j", password=password)
    container.ports = dict.fromkeys((7687, 7474), (LOOPBACK, None))
    for name, value in as_docker_variables({**CLOSED, **release.settings, **_UNSAMPLED}).items():
        container.with_env(name, value)
    with container:
        yield SimpleNamespace(
            uri=f"bolt://{LOOPBACK}:{container.get_exposed_port(7687)}",
            username="neo4j",
            password=password,
            database="neo4j",
            browser_url=f"http://{LOOPBACK}:{container.get_exposed_port(7474)}/browser/",
        )

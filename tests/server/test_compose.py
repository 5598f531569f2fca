"""What can be checked of docker-compose.yml without a Docker engine."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from pvrgraph.server.jars import class_path
from pvrgraph.server.releases import RELEASES
from pvrgraph.server.runtimes import choose_runtime, java_environment
from pvrgraph.server.settings import CLOSED
from tests.server_fixtures import as_docker_variables

ROOT = Path(__file__).parent.parent.parent
FILE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(FILE.read_text())["services"]
VERSION = RELEASES["5.26"].version


def test_it_follows_the_compose_specification():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "compose-spec", FILE]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def test_it_is_on_loopback_and_has_no_default_password():
    assert all(port.startswith("127.0.0.1:") for service in SERVICES.values() for port in service["ports"])
    assert SERVICES["neo4j"]["environment"]["FIRST_PASSWORD"].startswith("${NEO4J_PASSWORD:?")
    assert "NEO4J_PASSWORD=" in (ROOT / ".env.example").read_text().splitlines()


def test_it_runs_the_same_neo4j_as_the_managed_server_and_as_closed():
    assert as_docker_variables(CLOSED).items() <= SERVICES["neo4j"]["environment"].items()
    assert SERVICES["neo4j"]["image"] == f"neo4j:{VERSION}-community"


def test_neodash_is_optional_and_points_at_this_machine_without_a_login():
    environment = SERVICES["neodash"]["environment"]
    assert SERVICES["neodash"]["profiles"]
    assert (environment["standalone"], environment["standaloneHost"]) == ("true", "127.0.0.1")
    assert not {"standaloneUsername", "standalonePassword"} & set(environment)


@pytest.mark.skipif(sys.platform != "linux", reason="the script runs in a Linux container")
def test_the_entry_point_sets_the_password_and_hands_over_without_it(tmp_path):
    for folder in ("lib", "conf", "data", "logs"):
        (tmp_path / folder).mkdir()
    for number, jar in enumerate(class_path(VERSION)):
        (tmp_path / "lib" / f"{number}.jar").symlink_to(jar)
    password = """-a "b" \\c $d 'e' %s #f"""
    path = f"{choose_runtime(RELEASES['5.26']).program.parent}:{os.environ['PATH']}"
    environment = {**java_environment(), "PATH": path, "NEO4J_HOME": str(tmp_path), "FIRST_PASSWORD": password}
    shell = [word.replace("$$", "$") for word in SERVICES["neo4j"]["entrypoint"][3:-1]]
    handed_over = subprocess.check_output([*shell, "env", "STARTED=yes"], env=environment, text=True)
    assert "STARTED=yes" in handed_over and "FIRST_PASSWORD" not in handed_over
    assert is_stored_hash_of(password, (tmp_path / "data" / "dbms" / "auth.ini").read_text())


def is_stored_hash_of(password, record):
    """Neo4j keeps `user:SHA-256,digest,salt,rounds:`."""
    _, digest, salt, rounds = record.split(":")[1].split(",")
    value = bytes.fromhex(salt) + password.encode()
    for _ in range(int(rounds)):
        value = hashlib.sha256(value).digest()
    return value == bytes.fromhex(digest)

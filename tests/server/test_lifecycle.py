"""A start of Neo4j takes ten seconds, so each one here meets several mishaps, and the tests share one home."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from types import SimpleNamespace

import neo4j
import psutil
import pytest
import requests

from pvrgraph import ServerError
from pvrgraph.server import jars, java
from pvrgraph.server.findings import check_server
from pvrgraph.server.home import State
from pvrgraph.server.jars import cache_folder, fetch, jars_of
from pvrgraph.server.managed import ManagedServer
from pvrgraph.server.ports import free_ports
from pvrgraph.server.releases import choose_release
from pvrgraph.store.admin.diagnosis import diagnose
from tests.server.mirror import Mirror
from tests.server_fixtures import throwaway_server

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals or modes")


def ask(server, query, **options):
    with neo4j.GraphDatabase.driver(server.uri, auth=(server.username, server.password), **options) as driver:
        return [tuple(record) for record in driver.execute_query(query, database_=server.database).records]


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def command_lines(*commands):
    lines = set()
    for command in commands:
        with suppress(psutil.Error):
            lines |= {" ".join(child.cmdline()) for child in psutil.Process(command.pid).children()}
    return lines


@pytest.fixture(scope="module")
def bystander():
    """A process that is not Neo4j, for a stale pid file to name."""
    with subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=subprocess.PIPE) as process:
        yield process


@pytest.fixture(scope="module")
def first(tmp_path_factory, bystander):
    """Three commands start a new home at once, and the terminal of the one that launches Neo4j gets a Ctrl-C.

    Home and cache have blanks and accents, the locale is C, the pid file is stale, and a jar is half there.
    """
    folder = tmp_path_factory.mktemp("lifecycle") / "Zoë's données #1"
    needed = jars_of(choose_release().version)
    fetch(needed)
    with (
        Mirror(cache_folder()) as mirror,
        pytest.MonkeyPatch.context() as patch,
        throwaway_server(folder / "my home") as server,
    ):
        shutil.copytree(cache_folder(), folder / "jars")
        for name, value in {**mirror.environment, "PVR_CACHE": folder, "PVR_HOME": server.home.path}.items():
            patch.setenv(name, str(value))
        os.truncate(needed[0].path, needed[0].size // 2)
        server.home.create()
        server.home.save(State(bystander.pid, *free_ports(), choose_release().series, ready=True))

        def start():
            command = [sys.executable, "-m", "pvrgraph", "server", "start"]
            environment = {**os.environ, "LC_ALL": "C", "JAVA_TOOL_OPTIONS": "-Xnonsense"}
            return subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True, start_new_session=True)

        seen, commands = set(), [start(), start(), start()]

        def launched():
            seen.update(command_lines(*commands))
            return server.home.state().pid != bystander.pid or all(c.poll() is not None for c in commands)

        wait_until(launched)
        pid = server.home.state().pid
        launcher = psutil.Process(pid).ppid()
        if sys.platform != "win32" and launcher in [command.pid for command in commands]:
            os.killpg(launcher, signal.SIGINT)
        messages = "".join(command.communicate()[1] for command in commands)
        statuses = [command.returncode for command in commands if command.pid != launcher]
        yield SimpleNamespace(
            server=server, pid=pid, messages=messages, statuses=statuses, seen=seen, jar=needed[0], mirror=mirror
        )


def test_commands_that_start_at_once_share_one_server_that_outlives_them(first, bystander):
    assert first.statuses == [0, 0], first.messages
    assert first.messages.count("It runs until `pvr server stop`") == 1 and "Traceback" not in first.messages
    assert first.server.start().pid == first.pid and bystander.poll() is None
    assert ask(first.server.running(), "RETURN 1") == [(1,)]


def test_all_files_are_in_the_home_as_it_is_spelled(first):
    home = first.server.home
    assert (home.data / "databases" / "neo4j").is_dir() and home.debug_log.is_file()
    assert list(home.path.parent.parent.iterdir()) == [home.path.parent]


def test_only_the_half_downloaded_jar_is_fetched_again(first):
    assert {path.rpartition("/")[2] for path in first.mirror.requested if path.endswith(".jar")} == {
        first.jar.path.name
    }
    assert first.jar.is_intact()


def test_the_password_is_in_no_process_list_log_or_message(first):
    running, home = first.server.running(), first.server.home
    assert any("admin.args" in line for line in first.seen)
    assert running.password not in " ".join([*first.seen, *psutil.Process(running.pid).cmdline(), first.messages])
    assert running.password not in repr(running)
    files = [path for path in home.path.rglob("*") if path.is_file()]
    assert [path for path in files if running.password.encode() in path.read_bytes()] == [home.password_file]


@posix_only
def test_only_the_owner_can_read_the_password(first):
    home = first.server.home
    assert (home.neo4j.stat().st_mode & 0o777, home.password_file.stat().st_mode & 0o777) == (0o700, 0o600)


def test_it_is_closed_by_default(first):
    running = first.server.running()
    links = psutil.Process(running.pid).net_connections()
    assert {link.laddr.ip for link in links} == {"127.0.0.1"}
    assert {link.laddr.port for link in links} == set(first.server.home.state().ports)
    with pytest.raises(neo4j.exceptions.AuthError):
        ask(SimpleNamespace(**{**vars(running), "password": "neo4j"}), "RETURN 1")
    settings = dict(ask(running, "SHOW SETTINGS YIELD name, value"))
    reporting = {name: value for name, value in settings.items() if re.search("telemetry|usage_report", name)}
    assert len(reporting) >= 3 and set(reporting.values()) == {"false"}
    with pytest.raises(neo4j.exceptions.ClientError, match="Couldn't load"):
        ask(running, f"LOAD CSV FROM '{first.server.home.state_file.as_uri()}' AS line RETURN line")


def test_memory_and_transaction_logs_are_bounded(first):
    running = first.server.running()
    settings = dict(ask(running, "SHOW SETTINGS YIELD name, value"))
    assert settings["server.memory.pagecache.size"] == "512.00MiB"
    assert settings["dbms.memory.transaction.total.max"] == "716.80MiB"  # 70% of the heap
    assert (settings["db.tx_log.rotation.retention_policy"], settings["db.checkpoint"]) == ("keep_none", "VOLUME")


def test_it_serves_neo4j_browser_and_keeps_it_on_this_machine(first):
    with requests.Session() as session:
        session.trust_env = False
        page = session.get(first.server.running().browser_url)
    assert "<title>Neo4j Browser</title>" in page.text
    policy = page.headers["Content-Security-Policy"]
    sources = {source for directive in policy.split(";") for source in directive.split()[1:]}
    assert policy.startswith("default-src 'self';")
    assert all(re.fullmatch(r"'[\w-]+'|data:|\w+://(127\.0\.0\.1|localhost):\*", source) for source in sources)


def test_two_homes_run_side_by_side(first, neo4j_server):
    running = first.server.running()
    assert running.uri != neo4j_server.uri and running.password != neo4j_server.password
    assert ask(running, "CALL db.info() YIELD id") != ask(neo4j_server, "CALL db.info() YIELD id")


def test_status_env_and_logs(first, pvr):
    running = first.server.running()
    [row] = pvr("server", "status", "--json").rows
    assert (row["running"], row["pid"], row["uri"]) == (True, running.pid, running.uri)
    assert running.password not in row.values()
    assert pvr("server", "env").stdout.splitlines() == [
        f"NEO4J_URI={running.uri}",
        "NEO4J_USERNAME=neo4j",
        f"NEO4J_PASSWORD={running.password}",
        "NEO4J_DATABASE=neo4j",
    ]
    assert "Started." in pvr("server", "logs").stdout


def test_doctor_passes_a_sound_server_and_knows_the_remedy_for_a_changed_password(first):
    home, password = first.server.home, first.server.running().password
    rows = {row["check"]: row for row in diagnose()}
    assert {rows[check]["status"] for check in ("java", "jars", "server", "ports", "login", "schema")} == {"ok"}
    assert password not in str(rows)
    home.password_file.write_text("not the password")
    try:
        login = diagnose()[-1]
    finally:
        home.password_file.write_text(password)
    assert (login["check"], login["status"]) == ("login", "problem") and "delete that file" in login["remedy"]


def test_a_copy_of_a_home_does_not_own_the_server_of_the_original(first, tmp_path):
    copy = ManagedServer(tmp_path)
    shutil.copytree(first.server.home.neo4j, copy.home.neo4j, ignore=shutil.ignore_patterns("data"))
    assert copy.running() is None and not copy.stop()
    assert first.server.running().pid == first.pid


@pytest.mark.parametrize(("name", "message"), [("node-2", "was started on the machine"), (None, "in a container")])
def test_another_machine_leaves_the_server_alone(first, monkeypatch, name, message):
    """The other machine sees the files, but not the process. It may even have the same name."""
    home, running = first.server.home, first.server.running()
    before = [file.read_bytes() for file in (home.state_file, home.host_file, home.password_file)]
    with monkeypatch.context() as elsewhere:
        elsewhere.setattr(java, "server_process", lambda home, pid: None)
        if name:
            elsewhere.setattr(socket, "gethostname", lambda: name)
        for action in (first.server.start, first.server.stop):
            with pytest.raises(ServerError, match=f"{message}.*PVR_HOME of its own"):
                action()
        assert {row["check"]: row["status"] for row in check_server(home)}["server"] == "problem"
    assert [file.read_bytes() for file in (home.state_file, home.host_file, home.password_file)] == before
    assert first.server.running() == running and ask(running, "RETURN 1") == [(1,)]


def test_data_survives_a_kill_a_lost_password_and_taken_ports_offline(first):
    server, old = first.server, first.server.running()
    ask(old, "CREATE (:Kept {name: 'é'})")
    process, old_ports = psutil.Process(old.pid), server.home.state().ports
    process.kill()
    wait_until(lambda: not java.is_alive(process))
    assert server.running() is None
    server.home.password_file.unlink()
    first.mirror.server_close()
    with socket.create_server(("127.0.0.1", old_ports.http)), ThreadPoolExecutor() as pool:
        starting = pool.submit(server.start)
        wait_until(lambda: server.home.state().pid != old.pid or starting.done())
        assert server.home.state().bolt_port == old_ports.bolt
        with socket.create_server(("127.0.0.1", old_ports.bolt)):  # it was free when Neo4j was launched
            new = starting.result()
    assert not set(old_ports) & set(server.home.state().ports) and new.password != old.password
    assert ask(new, "MATCH (kept:Kept) RETURN kept.name") == [("é",)]


def test_stop_finds_the_server_without_its_pid_file_and_shuts_it_down_cleanly(first, pvr):
    process = psutil.Process(first.server.start().pid)
    first.server.home.state_file.write_text("{")
    assert "has stopped" in pvr("server", "stop").stderr
    assert not java.is_alive(process) and not first.server.home.host_file.exists()
    assert sys.platform == "win32" or "Stopped." in first.server.home.console_log.read_text()


def test_a_setting_that_neo4j_refuses_is_named(first):
    first.server.stop()
    first.server.home.own_settings.write_text("# mine\ndb.transaction.timeout = soon\n")
    try:
        with pytest.raises(ServerError, match=r"did not start.*db\.transaction\.timeout"):
            first.server.start()
    finally:
        first.server.home.own_settings.unlink()
    assert java.find_server_process(first.server.home) is None


def test_a_failed_start_of_a_later_series_does_not_bind_the_home_to_it(first, monkeypatch):
    home = first.server.home
    first.server.stop()
    home.save(State(0, *free_ports(), "5.26"))
    monkeypatch.setenv("PVR_NEO4J_SERIES", "2026")
    monkeypatch.setattr(jars, "class_path", lambda version, progress: [home.path / "nothing.jar"])
    with pytest.raises(ServerError, match="did not start"):
        first.server.start()
    monkeypatch.delenv("PVR_NEO4J_SERIES")
    assert (home.state().series, choose_release(home.data_series()).series) == ("2026", "5.26")
    home.console_log.write_text("2026-01-01 INFO  Started.\n")  # as if only its starter had been interrupted
    assert home.data_series() == "2026"


def test_a_stale_pid_is_never_signalled(bystander, tmp_path):
    server = ManagedServer(tmp_path)
    server.home.create()
    server.home.password_file.write_text("a password")
    server.home.save(State(bystander.pid, 7687, 7474, "5.26", ready=True))
    assert server.running() is None and not server.stop()
    assert bystander.poll() is None


def test_looking_at_a_new_home_creates_nothing(pvr, tmp_path):
    env = {"PVR_HOME": str(tmp_path / "new")}
    assert pvr("server", "status", "--json", env=env).rows[0]["pid"] is None
    assert "not running" in pvr("server", "stop", env=env).stderr
    assert "There is no log" in pvr("server", "logs", env=env, status=1).stderr
    assert list(tmp_path.iterdir()) == []


def test_a_home_that_is_a_file_is_refused(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(ServerError, match="file"):
        ManagedServer(tmp_path / "file").start()

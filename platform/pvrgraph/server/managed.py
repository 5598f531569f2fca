"""Start, find and stop the Neo4j of one PVR_HOME."""

from __future__ import annotations

import logging
import os
import re
import secrets
import shutil
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.errors import ServerError
from . import hosts, java
from .home import STARTED, Home, State, read_log, write_private
from .memory import server_memory
from .ports import LOOPBACK, USUAL_PORTS, Ports, free_ports
from .releases import RELEASES, choose_release
from .runtimes import Runtime, choose_runtime
from .settings import write_settings

if TYPE_CHECKING:
    import psutil

    from .jars import Progress

__all__ = ["ManagedServer", "Running"]

log = logging.getLogger("pvrgraph")

START_SECONDS = 300
STOP_SECONDS = 120
_LAUNCHES = 3
_THROWN = re.compile(r'(?:Exception in thread "main" |Caused by: )?(?:\w+\.)+[\w$]+: (.+)')


@dataclass(frozen=True)
class Running:
    """How to reach a server that is up."""

    uri: str
    username: str
    password: str = field(repr=False)
    database: str
    browser_url: str
    pid: int
    version: str


class _PortTakenError(ServerError):
    """Another program took a port after it was found free."""


class ManagedServer:
    """The Neo4j whose data is in `home` (default: PVR_HOME, else the user's data directory).

    `settings` are added to neo4j.conf whenever this object launches the server. `ports` are those to try if the ones
    of the last start are taken, or if there was none; 0 stands for any.
    """

    def __init__(
        self,
        home: str | os.PathLike[str] | None = None,
        settings: Mapping[str, str] | None = None,
        ports: tuple[int, int] = USUAL_PORTS,
    ) -> None:
        self.home = Home(home)
        self._settings = dict(settings or {})
        self._ports = Ports(*ports)

    def running(self) -> Running | None:
        """Return the server if it is up. This reads two small files, and changes nothing."""
        state = self.home.state()
        if not (state and state.ready and java.server_process(self.home, state.pid)):
            return None
        password = self.home.password()
        return _running(state, password) if password else None

    def start(self, progress: Progress | None = None) -> Running:
        """Return the server, after fetching and starting it if need be. Any number of processes may call at once."""
        if running := self.running():
            return running
        with self._alone():
            return self.running() or self._resume() or self._launch(progress)

    def stop(self) -> bool:
        """Stop the server and wait for it to end. Return whether there was one."""
        if not self.home.neo4j.is_dir() and not java.find_server_process(self.home):
            return False
        with self._alone():
            process = java.find_server_process(self.home)
            if process:
                self._end(process)
            else:
                hosts.require_no_other_host(self.home)
                hosts.release(self.home)
            return process is not None

    @contextmanager
    def _alone(self) -> Iterator[None]:
        from filelock import FileLock, Timeout

        lock = FileLock(self.home.lock_file)
        try:
            self.home.create()
            try:
                lock.acquire(timeout=1)
            except Timeout:
                log.info("Waiting for another command that is starting or stopping Neo4j.")
                lock.acquire()
            yield
        except OSError as error:
            place = f"{error.filename or self.home.path}: {error.strerror or error}"
            raise ServerError(f"{place}. The managed Neo4j needs it; `pvr doctor` may say more.") from error
        finally:
            lock.release()

    def _resume(self) -> Running | None:
        """Wait for a server whose starter was interrupted. End one whose ports or password are lost."""
        process, state, password = java.find_server_process(self.home), self.home.state(), self.home.password()
        if process is None:
            return None
        if state and state.pid == process.pid and password and not self.home.has_logged("shutdown initiated"):
            log.info("Waiting for Neo4j to finish starting.")
            return self._await(process, state, password)
        self._end(process)
        return None

    def _launch(self, progress: Progress | None) -> Running:
        from . import jars

        hosts.require_no_other_host(self.home)
        last, data_series = self.home.state(), self.home.data_series()
        release, memory = choose_release(data_series), server_memory()
        runtime = choose_runtime(release)
        class_path = jars.class_path(release.version, progress)
        log.info(f"Starting Neo4j {release.version} in {self.home.path}. It runs until `pvr server stop`.")
        wanted = [last.ports, self._ports] if last else [self._ports]
        for _ in range(_LAUNCHES):
            ports = free_ports(*wanted)
            if last and ports != last.ports:
                log.warning("A port of the last start is taken, so the address changes: see `pvr server status`.")
            options = write_settings(self.home, release, ports, memory, self._settings)
            password = self._settled_password(runtime, class_path)
            hosts.claim(self.home)
            process = java.launch(self.home, release, runtime, class_path, [f"-Xmx{memory.heap_mb}m", *options])
            state = State(process.pid, *ports, release.series, came_up=False, series_before=data_series)
            self.home.save(state)
            try:
                return self._await(process, state, password)
            except _PortTakenError:
                wanted = []
        raise ServerError("Other programs keep taking the ports that Neo4j is about to open. Try again.")

    def _settled_password(self, runtime: Runtime, class_path: list[Path]) -> str:
        """Return the password, after seeing to it that Neo4j has that one and not its default.

        Neo4j takes a first password only while it has no system database, which holds the logins and no datasets.
        """
        password, has_logins = self.home.password(), (self.home.data / "databases" / "system").exists()
        if password and has_logins:
            return password
        if has_logins:
            log.warning("The password file is gone, so Neo4j's logins are reset. The datasets stay.")
            for folder in list(self.home.data.glob("*/system")):
                shutil.rmtree(folder)
        password = password or secrets.token_hex(16)
        java.set_initial_password(self.home, runtime, class_path, password)
        write_private(self.home.password_file, f"{password}\n".encode())
        return password

    def _await(self, process: psutil.Process, state: State, password: str) -> Running:
        """Watch the server's own output. A port that answers could be another program's."""
        deadline = time.monotonic() + START_SECONDS
        while java.is_alive(process):
            if self.home.has_logged(STARTED):
                self.home.save(state._replace(ready=True, came_up=True))
                return _running(state, password)
            if time.monotonic() > deadline:
                raise ServerError(f"Neo4j is still starting after {START_SECONDS} s. See `pvr server logs`.")
            time.sleep(0.1)
        hosts.release(self.home)
        if self.home.has_logged("already in use"):
            raise _PortTakenError("Another program took Neo4j's port while it started. Try again.")
        raise ServerError(f"Neo4j did not start: {_cause(read_log(self.home.console_log))}\nSee `pvr server logs`.")

    def _end(self, process: psutil.Process) -> None:
        if state := self.home.state():
            with suppress(OSError):  # a full disk must not keep the server from stopping
                self.home.save(state._replace(ready=False))
        java.end(process, STOP_SECONDS)
        hosts.release(self.home)


def _running(state: State, password: str) -> Running:
    release = RELEASES.get(state.series)
    return Running(
        uri=f"bolt://{LOOPBACK}:{state.bolt_port}",
        username="neo4j",
        password=password,
        database="neo4j",
        browser_url=f"http://{LOOPBACK}:{state.http_port}/browser/",
        pid=state.pid,
        version=release.version if release else state.series,
    )


def _cause(lines: list[str]) -> str:
    """Return what tells most in a failed start's output: the two deepest causes of a Java stack trace, or an error."""
    thrown = [match[1] for line in lines if (match := _THROWN.match(line))]
    if thrown:
        outer, root = (thrown[-2:] * 2)[:2]
        return outer if root in outer else f"{outer} ({root})"
    errors = [line for line in lines if "error" in line.lower()]
    return (errors[:1] or lines[-1:] or ["it ended without a word"])[0].strip()

"""Running Neo4j's programs on Java, and knowing the server's process again later."""

from __future__ import annotations

import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from ..core.errors import ServerError
from .home import Home, write_private
from .releases import RELEASES, Release
from .runtimes import Runtime, java_environment

_OPTIONS = [
    *(f"--add-opens=java.base/{p}=ALL-UNNAMED" for p in ("java.nio", "java.io", "sun.nio.ch", "java.util.concurrent")),
    "--enable-native-access=ALL-UNNAMED",
    "-XX:-UsePerfData",  # or `jps` would list the arguments, and so the first password
    "-Dfile.encoding=UTF-8",
    "-Dstdout.encoding=UTF-8",
    "-Dstderr.encoding=UTF-8",
    "-Djava.awt.headless=true",
]
_SERVER_OPTIONS = [
    "-XX:+UseG1GC",
    "-XX:G1PeriodicGCInterval=300000",  # an idle server hands its memory back
    "-XX:+ExitOnOutOfMemoryError",  # the next command then starts a sound one
    "-Djava.net.preferIPv4Stack=true",
]


def set_initial_password(home: Home, runtime: Runtime, class_path: Sequence[Path], password: str) -> None:
    """Hand the password to Neo4j's admin tool in a private file, so that no process list shows it."""
    tool = ["-XX:TieredStopAtLevel=1", "org.neo4j.cli.AdminTool", "dbms", "set-initial-password", "--", password]
    file = home.conf / "admin.args"
    environment = {**java_environment(), "NEO4J_HOME": str(home.neo4j), "NEO4J_CONF": str(home.conf)}
    try:
        command = _command(file, runtime, class_path, tool)
        result = subprocess.run(command, cwd=home.neo4j, env=environment, stdin=subprocess.DEVNULL, capture_output=True)
    finally:
        file.unlink(missing_ok=True)
    if result.returncode:
        output = (result.stderr + result.stdout).decode(errors="replace").replace(password, "...")
        raise ServerError("\n".join(["Neo4j cannot be set up:", *output.strip().splitlines()[:5]]))


def launch(
    home: Home, release: Release, runtime: Runtime, class_path: Sequence[Path], options: Sequence[str]
) -> psutil.Process:
    """Start the server apart from this process and its terminal, so that it outlives both and gets no Ctrl-C."""
    command = _command(home.conf / "server.args", runtime, class_path, [*_SERVER_OPTIONS, *options])
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP}
    with home.console_log.open("wb") as log:
        child = subprocess.Popen(
            command + _signature(home, release),
            cwd=home.neo4j,
            env=java_environment(),
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            **apart,
        )
    process = psutil.Process(child.pid)
    threading.Thread(target=child.wait, daemon=True).start()  # leaves no zombie in a long-lived program
    return process


def _command(file: Path, runtime: Runtime, class_path: Sequence[Path], arguments: Sequence[str]) -> list[str]:
    """Put the arguments in a file for Java to read: the class path alone is near Windows' limit for a command."""
    unsafe = ["--sun-misc-unsafe-memory-access=allow"] if runtime.major >= 23 else []  # older ones refuse the option
    words = [*_OPTIONS, *unsafe, "-cp", os.pathsep.join(map(str, class_path)), *arguments]
    quoted = ('"' + word.replace("\\", "\\\\").replace('"', '\\"') + '"\n' for word in words)
    write_private(file, "".join(quoted).encode("mbcs") if sys.platform == "win32" else os.fsencode("".join(quoted)))
    return [str(runtime.program), f"@{file}"]


def _signature(home: Home, release: Release) -> list[str]:
    return [release.main_class, "--console-mode", f"--home-dir={home.neo4j}", f"--config-dir={home.conf}"]


def server_process(home: Home, pid: int) -> psutil.Process | None:
    """Return the process `pid` only if it is this home's server: by now the number may be anyone's."""
    with suppress(psutil.Error, ValueError, OverflowError):
        process = psutil.Process(pid)
        if process.cmdline()[2:] in (_signature(home, release) for release in RELEASES.values()):
            return process
    return None


def find_server_process(home: Home) -> psutil.Process | None:
    """Look through all processes, which finds the server even if its recorded pid is lost."""
    return next(filter(None, (server_process(home, pid) for pid in psutil.pids())), None)


def is_alive(process: psutil.Process) -> bool:
    """A zombie counts as long as it has other threads, since those still hold its ports and locks."""
    try:
        return process.is_running() and (process.status() != psutil.STATUS_ZOMBIE or process.num_threads() > 1)
    except psutil.NoSuchProcess:
        return False


def end(process: psutil.Process, patience: float) -> None:
    """Ask the server to shut down, and after `patience` seconds kill it. Windows can only kill.

    Either way no committed transaction is lost: Neo4j replays its log at the next start.
    """
    for send in (process.terminate, process.kill):
        try:
            send()
        except psutil.NoSuchProcess:
            return
        except psutil.AccessDenied:
            raise ServerError(f"Neo4j (pid {process.pid}) was started by another user, who must stop it.") from None
        deadline = time.monotonic() + patience
        while is_alive(process) and time.monotonic() < deadline:
            time.sleep(0.05)
        if not is_alive(process):
            return
    raise ServerError(f"Neo4j (pid {process.pid}) does not end, even when killed. Is its disk still there?")

"""The time and memory of whole commands, and a server of their own for them."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from pvrgraph.server.managed import ManagedServer


class Cost(NamedTuple):
    seconds: float
    peak_bytes: int = 0  # if the work had no process of its own

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s" + (f", {self.peak_bytes / 1e6:,.0f} MB" if self.peak_bytes else "")


def pvr(*arguments: object, **variables: str) -> Cost:
    return python("-m", "pvrgraph", *arguments, **variables)


def python(*arguments: object, **variables: str) -> Cost:
    """Return the wall time and the peak memory of a process."""
    command, start = [sys.executable, *map(str, arguments)], time.perf_counter()
    with tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors, env=os.environ | variables)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            raise SystemExit(f"{' '.join(command)} failed: {errors.read()}")
    return Cost(time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))


@contextmanager
def fresh_server(folder: Path) -> Iterator[None]:
    """Point the NEO4J_* variables at a new server, whose home is in `folder`."""
    server = ManagedServer(folder / "home", ports=(0, 0))
    try:
        running = server.start()
        os.environ |= {"NEO4J_URI": running.uri, "NEO4J_DATABASE": running.database}
        os.environ |= {"NEO4J_USERNAME": running.username, "NEO4J_PASSWORD": running.password}
        yield
    finally:
        server.stop()
        os.environ.pop("NEO4J_URI", None)

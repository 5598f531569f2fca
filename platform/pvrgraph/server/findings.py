"""What `pvr doctor` finds out about the managed server. Nothing here changes a file or starts the server."""

from __future__ import annotations

import ipaddress
import os
import re
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import psutil

from ..core.errors import PvrError, ServerError
from . import hosts, java
from .home import Home
from .jars import jars_of
from .memory import server_memory
from .ports import USUAL_PORTS, is_free
from .releases import Release, choose_release
from .runtimes import choose_runtime
from .settings import own_settings

LEAST_FREE_BYTES = 200 * 10**6
AMPLE_FREE_BYTES = 2 * 10**9


class Finding(NamedTuple):
    status: str
    """One of "ok", "warning" (pvrgraph works all the same), "problem" and "skipped"."""
    detail: str
    remedy: str = ""

    @classmethod
    def of(cls, error: PvrError) -> Finding:
        """An error's message names the cause, and then the remedy."""
        return cls("problem", *re.split(r"[.;] ", str(error).removesuffix("."), maxsplit=1))

    def row(self, check: str) -> dict[str, str]:
        return {"check": check, **self._asdict()}


def check_server(home: Home) -> list[dict[str, str]]:
    """Return a row for each check, with the keys check, status, detail and remedy."""
    checks: dict[str, Callable[[Home], Finding]] = {
        "java": _java,
        "jars": _jars,
        "home": _home,
        "disk": _disk,
        "settings": _settings,
        "password": _password,
        "server": _server,
        "ports": _ports,
    }
    return [_attempt(check, home).row(name) for name, check in checks.items()]


def _attempt(check: Callable[[Home], Finding], home: Home) -> Finding:
    try:
        return check(home)
    except ServerError as error:
        return Finding.of(error)
    except OSError as error:
        return Finding("problem", f"{error.filename}: {error.strerror}", "mend its permissions, or change PVR_HOME")


def _release(home: Home) -> Release:
    return choose_release(home.data_series())


def _java(home: Home) -> Finding:
    return Finding("ok", choose_runtime(_release(home)).description)


def _jars(home: Home) -> Finding:
    version = _release(home).version
    jars = jars_of(version)
    lacking = [jar for jar in jars if not jar.is_intact()]
    if damaged := [jar.path.name for jar in lacking if jar.path.exists()]:
        detail = f"{len(damaged)} of {len(jars)} damaged, such as {damaged[0]}"
        return Finding("problem", detail, "run `pvr server stop`, then `pvr server start` to fetch anew")
    if lacking:
        detail = f"{len(lacking)} of {len(jars)} not yet fetched ({sum(jar.size for jar in lacking) / 1e6:.0f} MB)"
        return Finding("warning", detail, "run `pvr server start`, which needs the network once")
    return Finding("ok", f"all {len(jars)} of Neo4j {version} match their sums")


def _home(home: Home) -> Finding:
    existing = _nearest_existing(home.neo4j)
    if not (existing.is_dir() and os.access(existing, os.W_OK | os.X_OK)):
        return Finding("problem", f"{existing} is not a folder that you can write to", "mend that, or change PVR_HOME")
    return Finding("ok", str(home.path))


def _disk(home: Home) -> Finding:
    free = shutil.disk_usage(_nearest_existing(home.data)).free
    detail = f"{free / 1e9:,.1f} GB free"
    if free >= AMPLE_FREE_BYTES:
        return Finding("ok", detail)
    remedy = "make room, or stop the server and move PVR_HOME to a larger disk"
    return Finding("problem" if free < LEAST_FREE_BYTES else "warning", detail, remedy)


def _nearest_existing(path: Path) -> Path:
    return next(place for place in [path, *path.parents] if place.exists())


def _settings(home: Home) -> Finding:
    memory, own = server_memory(), own_settings(home)
    detail = f"heap up to {memory.heap_mb:,} MB, page cache {memory.page_cache_mb:,} MB"
    return Finding("ok", detail + (f"; {len(own)} more in {home.own_settings}" if own else ""))


def _password(home: Home) -> Finding:
    if home.password() is None:
        if not home.data.exists():
            return Finding("ok", "the first start makes one")
        return Finding("problem", f"{home.password_file} is lost", "run `pvr server start` for a new one")
    if sys.platform != "win32" and home.password_file.stat().st_mode & 0o077:
        return Finding("problem", "its file is not private", f'chmod 600 "{home.password_file}"')
    return Finding("ok", f"in {home.password_file}")


def _server(home: Home) -> Finding:
    state, process = home.state(), java.find_server_process(home)
    if process and state and state.ready and state.pid == process.pid:
        return Finding("ok", f"running, pid {process.pid}")
    if process:
        return Finding("warning", f"pid {process.pid} is starting or stopping", "run `pvr server start` to wait for it")
    hosts.require_no_other_host(home)
    if state and state.ready:
        remedy = "unless the machine was restarted, read `pvr server logs`; then run `pvr server start`"
        return Finding("warning", f"pid {state.pid} ended without `pvr server stop`", remedy)
    return Finding("ok", "not running; it starts when a command needs it")


def _ports(home: Home) -> Finding:
    if process := java.find_server_process(home):
        return _open_ports(process, home)
    state = home.state()
    ports = state.ports if state else USUAL_PORTS
    if taken := [str(port) for port in ports if not is_free(port)]:
        remedy = "none is needed: the next start takes others, which `pvr server status` shows"
        return Finding("warning", f"another program has {' and '.join(taken)}", remedy)
    return Finding("ok", f"{ports.bolt} and {ports.http} are free")


def _open_ports(process: psutil.Process, home: Home) -> Finding:
    try:
        addresses = sorted(link.laddr for link in process.net_connections() if link.status == psutil.CONN_LISTEN)
    except psutil.Error:
        return Finding("skipped", "the server's ports cannot be listed")
    detail = "listens on " + (", ".join(f"{ip}:{port}" for ip, port in addresses) or "none yet")
    if all(ipaddress.ip_address(ip).is_loopback for ip, _ in addresses):
        return Finding("ok", detail)
    return Finding("problem", detail, f"other machines can reach it; mend {home.own_settings} and restart it")

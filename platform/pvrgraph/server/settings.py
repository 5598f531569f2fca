"""The neo4j.conf that is written at each start."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ..core.errors import ServerError
from .home import Home, write_private
from .memory import Memory
from .ports import LOOPBACK, Ports
from .releases import Release

CLOSED = {
    "dbms.usage_report.enabled": "false",
    "client.allow_telemetry": "false",
    "server.bolt.telemetry.enabled": "false",
    # Even with telemetry off, Neo4j Browser would load scripts and fonts from other hosts, and report to them.
    "dbms.security.http_static_content_security_policy_header": (
        "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; font-src 'self' data:; "
        "base-uri 'none'; object-src 'none'; frame-ancestors 'none'; "
        "connect-src 'self' ws://127.0.0.1:* ws://localhost:* http://127.0.0.1:* http://localhost:*"
    ),
    "server.directories.import": "import",  # or LOAD CSV could read any file of the user's
}

# Neo4j's own defaults keep 2 GB of transaction logs, and reserve 256 MB for each. A log is dropped only at a
# checkpoint, so those follow the volume written and not the clock.
_SMALL_ON_DISK = {
    "db.tx_log.rotation.retention_policy": "keep_none",
    "db.tx_log.rotation.size": "64MiB",
    "db.tx_log.preallocate": "false",
    "db.checkpoint": "volume",
    "db.checkpoint.interval.volume": "256MiB",
}


def write_settings(home: Home, release: Release, ports: Ports, memory: Memory, extra: Mapping[str, str]) -> list[str]:
    """Write the file, and return the options for Java that it names, since Neo4j leaves those to its launcher."""
    settings = {
        **CLOSED,
        **_SMALL_ON_DISK,
        **release.settings,
        "server.memory.pagecache.size": f"{memory.page_cache_mb}MiB",
        **own_settings(home),
        **extra,
        **_addresses(ports),
    }
    lines = [f"# Written anew at each start. Put your own settings in PVR_HOME/{home.own_settings.name}."]
    lines += [f"{name}={_escaped(str(value))}" for name, value in settings.items()]
    write_private(home.conf / "neo4j.conf", "\n".join([*lines, ""]).encode())
    return settings.get("server.jvm.additional", "").split()


def _addresses(ports: Ports) -> dict[str, str]:
    return {
        "server.default_listen_address": LOOPBACK,
        "server.default_advertised_address": LOOPBACK,
        "server.http.enabled": "true",
        "server.bolt.enabled": "true",
        **{
            f"server.{protocol}.{kind}_address": f"{LOOPBACK}:{port}"
            for protocol, port in ports._asdict().items()
            for kind in ("listen", "advertised")
        },
    }


def own_settings(home: Home) -> dict[str, str]:
    path = home.own_settings
    lines = path.read_text(encoding="utf-8-sig", errors="replace").splitlines() if path.exists() else []
    settings = {}
    for number, line in enumerate(map(str.strip, lines), start=1):
        if match := re.fullmatch(r"([\w.]+)\s*=\s*(.*)", line):
            settings[match[1]] = match[2]
        elif line and not line.startswith("#"):
            raise ServerError(f"{path}, line {number}: this is not a setting. Write it as name=value.")
    return settings


def _escaped(value: str) -> str:
    r"""Return a value as Java's property files hold it, whatever encoding they are read in.

    >>> print(_escaped("C:\\é"))
    C:\u005c\u00e9
    """
    return re.sub(
        r"[^ -~]|\\", lambda match: "\\u" + match[0].encode("utf-16-be").hex(" ", 2).replace(" ", "\\u"), value
    )

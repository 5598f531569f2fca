"""The releases of Neo4j that the managed server runs. Each has a list of jars in `jar_lists/`."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import NamedTuple

from ..core.errors import ServerError

SERIES_VARIABLE = "PVR_NEO4J_SERIES"


class Release(NamedTuple):
    series: str
    version: str
    main_class: str
    javas: tuple[int, ...]
    """The releases of Java that it runs on."""
    settings: Mapping[str, str]
    """Those that the other series would refuse."""


_QUIET_PERIOD = "internal.dbms.bolt.netty_server_shutdown_quiet_period"  # left alone, a stop idles for ten seconds

_OLDEST_FIRST = [
    Release("5.26", "5.26.30", "org.neo4j.server.CommunityEntryPoint", (17, 21, 25), {_QUIET_PERIOD: "0"}),
    Release(
        "2026",
        "2026.08.1",
        "org.neo4j.server.Neo4jCommunity",
        (21, 25),
        {
            f"{_QUIET_PERIOD}_duration": "0s",
            "db.query.default_language": "CYPHER_25",  # as Neo4j's own packages of this series have it
            "dbms.fleet_manager.enabled": "false",
            "server.fleet_discovery.enabled": "false",
            "server.http.x_forward.enabled": "false",
        },
    ),
]
RELEASES = {release.series: release for release in _OLDEST_FIRST}


def choose_release(last_series: str | None = None) -> Release:
    """Return the release that the environment asks for, else the one that last ran on the data, else the LTS."""
    order = list(RELEASES)
    if last_series is not None and last_series not in RELEASES:
        raise ServerError(f"The data in this PVR_HOME is from Neo4j {last_series}. Upgrade pvrgraph to open it.")
    series = os.environ.get(SERIES_VARIABLE) or last_series or order[0]
    if series not in RELEASES:
        raise ServerError(f"{SERIES_VARIABLE} is {series!r}. Set it to {' or '.join(order)}, or unset it.")
    if last_series and order.index(series) < order.index(last_series):
        raise ServerError(
            f"The data in this PVR_HOME is from Neo4j {last_series}, which {series} cannot open. Unset "
            f"{SERIES_VARIABLE}, or move the data to another PVR_HOME with `pvr backup` and `pvr restore`."
        )
    return RELEASES[series]

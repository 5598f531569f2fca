"""Ports on loopback: the wanted ones if they are free, else any."""

from __future__ import annotations

import random
import socket
import sys
from typing import NamedTuple

from ..core.errors import ServerError

LOOPBACK = "127.0.0.1"
_SPARE = range(20_000, 30_000)  # below those that systems give to outgoing connections


class Ports(NamedTuple):
    bolt: int
    http: int


USUAL_PORTS = Ports(bolt=7687, http=7474)


def is_free(port: int) -> bool:
    with socket.socket() as probe:
        # As the server does on Linux, take a port whose closed connections linger. Elsewhere the same option would
        # also take a port on which another program listens.
        if sys.platform == "linux":
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, port))
        except (OSError, OverflowError):
            return False
    return port > 0


def free_ports(*wanted: Ports) -> Ports:
    """Return for each protocol the first wanted port that is free, or else a spare one."""
    bolt = _first_free([ports.bolt for ports in wanted], but=0)
    return Ports(bolt, _first_free([ports.http for ports in wanted], but=bolt))


def _first_free(wanted: list[int], but: int) -> int:
    for port in [*wanted, *random.SystemRandom().sample(_SPARE, 50)]:
        if port != but and is_free(port):
            return port
    raise ServerError(f"No port on {LOOPBACK} can be opened. To use a Neo4j elsewhere, set NEO4J_URI.")

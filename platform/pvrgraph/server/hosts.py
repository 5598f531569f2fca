"""Keeps a second machine away from a home whose server runs on the first, as on a cluster with shared home folders."""

from __future__ import annotations

import socket
import sys

from ..core.errors import ServerError
from .home import Home, write_private

_REMEDY = "Work there, or stop it there with `pvr server stop`, or give this machine a PVR_HOME of its own"


def claim(home: Home) -> None:
    write_private(home.host_file, f"{socket.gethostname()}\n".encode())


def release(home: Home) -> None:
    home.host_file.unlink(missing_ok=True)


def require_no_other_host(home: Home) -> None:
    """Raise `ServerError` if the home's server may be running elsewhere. Ask only if it does not run here."""
    try:
        host = home.host_file.read_text(encoding="utf-8", errors="replace").strip()
    except (FileNotFoundError, NotADirectoryError):
        host = ""
    if host and host != socket.gethostname():
        raise ServerError(
            f"The Neo4j of {home.path} was started on the machine {host!r}, and has not been stopped. {_REMEDY}. "
            f"If you are sure that it no longer runs there, delete {home.host_file}."
        )
    if _is_store_locked(home):
        raise ServerError(f"A Neo4j on another machine or in a container is using {home.path}. {_REMEDY}.")


def _is_store_locked(home: Home) -> bool:
    """Neo4j's own lock also tells of a server with this host's name, and of one that an earlier pvrgraph started."""
    if sys.platform == "win32":
        return False
    import fcntl

    try:
        with (home.data / "databases" / "store_lock").open("rb") as file:
            fcntl.lockf(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False

"""All checks of `pvr doctor`: the managed server's if that is the one in use, then the login, then the store's."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import closing

from ...core.errors import StoreError
from ...server.findings import Finding, check_server
from ...server.managed import ManagedServer
from ..address import Address, resolve
from ..connection import Connection, Row
from ..driver_errors import UnreachableError
from ..schema import FORMAT, stored_format
from .health import health

OLDEST_NEO4J = (5, 26)
_ENCRYPTED_OR_LOCAL = re.compile(r"\w+(\+|://(localhost|127\.[\d.]+|\[::1\])([:/?]|$))", re.IGNORECASE)


def diagnose() -> list[Row]:
    """Return a row for each check, with the keys check, status, detail and remedy. Change and start nothing."""
    if os.environ.get("NEO4J_URI"):
        return _named_server()
    server = ManagedServer()
    rows = check_server(server.home)
    try:
        running = server.running()
    except OSError:  # the check of the password has said why
        running = None
    if running is None:
        remedy = "to check it and the store, run `pvr server start` first"
        return [*rows, Finding("skipped", "the server is not up", remedy).row("login")]
    address = Address(running.uri, running.username, running.password, running.database, managed=True)
    return [*rows, *_store(address)]


def _named_server() -> list[Row]:
    try:
        address = resolve(None, None, None, None)
    except StoreError as error:
        return [Finding.of(error).row("address")]
    if _ENCRYPTED_OR_LOCAL.match(address.uri):
        finding = Finding("ok", f"{address}, from NEO4J_URI")
    else:
        finding = Finding("warning", f"{address} is not encrypted", "use neo4j+s:// if the server offers it")
    return [finding.row("address"), *_store(address)]


def _store(address: Address) -> Iterator[Row]:
    """A bare connection, since opening a `Store` would migrate an old one."""
    check = "login"
    try:
        with closing(Connection(address)) as connection:
            version = _version(connection)
            yield Finding("ok", f"as {address.username}").row(check)
            yield version.row("version")
            check = "schema"
            if (found := stored_format(connection) or FORMAT) > FORMAT:
                yield Finding("problem", f"format {found} is newer than {FORMAT}", "upgrade pvrgraph").row(check)
            elif version.status == "ok":
                yield from health(connection)
    except StoreError as error:
        finding = Finding.of(error)
        if address.managed and check == "login":
            finding = finding._replace(remedy=_managed_remedy(error))
        yield finding.row(check)


def _version(connection: Connection) -> Finding:
    kernel = connection.read("CALL dbms.components()")[0]
    version = kernel["versions"][0]
    detail = f"Neo4j {version} {kernel['edition']}"
    if tuple(map(int, re.findall(r"\d+", version)[:2])) < OLDEST_NEO4J:
        return Finding("problem", detail, "upgrade it to {}.{} or later".format(*OLDEST_NEO4J))
    return Finding("ok", detail)


def _managed_remedy(error: StoreError) -> str:
    if isinstance(error, UnreachableError) or "password" not in str(error):
        return "read `pvr server logs --debug`, then run `pvr server stop` and `pvr server start`"
    return "if you changed the password, put it in its file; else delete that file and run `pvr server start`"

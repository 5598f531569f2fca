"""Which Neo4j to use: the arguments, else the NEO4J_* variables, else the managed server."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field
from typing import Any

from ..core.errors import StoreError
from ..core.messages import Message, Option
from ..server.managed import ManagedServer

_BOLT_ADDRESS = re.compile(r"(bolt|neo4j)(\+s|\+ssc)?://([\w.-]+|\[[\w:.%]+\])(:\d{1,5})?/?(\?.*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Address:
    uri: str
    username: str
    password: str | None = field(repr=False)
    database: str | None
    managed: bool = False
    browser_url: str | None = None

    def __str__(self) -> str:
        return self.uri if self.database is None else f"{self.uri} (database {self.database})"


def resolve(uri: Any, username: str | None, password: str | None, database: str | None) -> Address:
    """Return where to connect, and start the managed server if that is the place. `uri` may be a `py2neo.Graph`."""
    for name, value in (("username", username), ("password", password), ("database", database)):
        if value is not None and not isinstance(value, str):  # the message must not repeat a password
            raise StoreError(Message(Option(name), f" takes a string, not {type(value).__name__}"))
    if not (uri is None or isinstance(uri, str) or hasattr(uri, "service")):
        raise StoreError(Message(Option("uri"), f" takes an address or a py2neo Graph, not {type(uri).__name__}"))
    if hasattr(uri, "service"):
        profile = uri.service.profile
        scheme = "neo4j" if getattr(profile, "routing", False) else "bolt"
        security = ("+s" if profile.verify else "+ssc") if profile.secure else ""
        if profile.protocol != "bolt":
            raise StoreError("the py2neo Graph connects over HTTP; open it with a bolt:// address")
        username, password, database = username or profile.user, password or profile.password, database or uri.name
        uri = f"{scheme}{security}://{profile.address}"
    uri = uri or os.environ.get("NEO4J_URI")
    if not uri:
        server = ManagedServer().start()
        return Address(server.uri, server.username, server.password, server.database, True, server.browser_url)
    if "@" in uri:  # the message must not repeat it
        raise StoreError("the Neo4j address holds a login; give that in NEO4J_USERNAME and NEO4J_PASSWORD instead")
    if not _BOLT_ADDRESS.fullmatch(uri):
        raise StoreError(f"{uri!r} is not a Neo4j address; it should look like bolt://localhost:7687 or neo4j+s://host")
    return Address(
        uri,
        username or os.environ.get("NEO4J_USERNAME") or "neo4j",
        password or os.environ.get("NEO4J_PASSWORD") or None,
        database or os.environ.get("NEO4J_DATABASE") or None,
    )

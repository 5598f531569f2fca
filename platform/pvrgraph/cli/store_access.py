"""Open the store for a command."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from .output import say
from .server_start import start_server

if TYPE_CHECKING:
    from ..store.api import Store


@contextmanager
def open_store(write: bool = False) -> Iterator[Store]:
    """A command that is about to write to a server named by NEO4J_URI says which server that is."""
    from ..store.api import connect

    if not os.environ.get("NEO4J_URI"):
        start_server()  # connect would too, but without a progress bar
    with connect() as store:
        if write and not store.address.managed:
            say(f"Writing to Neo4j at {store.address}, from NEO4J_URI.")
        yield store

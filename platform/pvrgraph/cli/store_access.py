"""Open the store for a command."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import TYPE_CHECKING

from .output import progress_bar, say
from .server_start import start_server

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

    from ..store.api import Store


@contextmanager
def open_store(write: bool = False) -> Iterator[Store]:
    """A command that is about to write to a server named by NEO4J_URI says which server that is."""
    from ..store.address import resolve
    from ..store.api import Store

    if not os.environ.get("NEO4J_URI"):
        start_server()  # resolve would too, but without a progress bar
    with _migration_bar() as on_migration:
        store = Store(resolve(None, None, None, None), on_migration)
    with store:
        if write and not store.address.managed:
            say(f"Writing to Neo4j at {store.address}, from NEO4J_URI.")
        yield store


@contextmanager
def _migration_bar() -> Iterator[Callable[[int, int], None]]:
    """Give a function that shows the progress of a migration. Nothing is shown unless it is called."""
    with ExitStack() as stack:

        @cache
        def bar() -> tuple[Progress, TaskID]:
            say("An earlier pvrgraph wrote this store. Migrating it once; if that is stopped, it goes on next time.")
            progress = stack.enter_context(progress_bar("elements"))
            return progress, progress.add_task("Migrating")

        def show(done: int, total: int) -> None:
            progress, task = bar()
            progress.update(task, completed=done, total=total)

        yield show

"""Open the store for a command."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from ..core.maps.names import printable
from ..store.tasks import Advance, unwatched
from .output import messages, progress_bar, say
from .server_start import start_server

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

    from ..store.api import Store


_PATIENCE = 1.0  # seconds before a task is shown


@contextmanager
def open_store(write: bool = False) -> Iterator[Store]:
    """Open the store, whose long tasks then show their progress on a terminal.

    A command that is about to write to a server named by NEO4J_URI says which server that is.
    """
    from ..store.address import resolve
    from ..store.api import Store

    if not os.environ.get("NEO4J_URI"):
        start_server()  # resolve would too, but without a progress bar
    with Store(resolve(None, None, None, None), _Tasks().show if messages.is_terminal else unwatched) as store:
        if write and not store.address.managed:
            say(f"Writing to Neo4j at {store.address}, from NEO4J_URI.")
        yield store


class _Tasks:
    """Shows the tasks that last, from any thread. Its bar is there only while one does."""

    def __init__(self) -> None:
        self._bar: Progress | None = None
        self._own, self._lock = ExitStack(), threading.Lock()

    @contextmanager
    def show(self, description: str, unit: str, total: int | None) -> Iterator[Advance]:
        task: TaskID | None = None
        done, is_over = 0, False

        def appear() -> None:
            nonlocal task
            with self._lock:
                if not is_over:
                    self._bar = self._bar or self._own.enter_context(progress_bar())
                    task = self._bar.add_task(printable(description), total=total, completed=done, unit=unit)

        def advance(amount: int) -> None:
            nonlocal done
            with self._lock:
                done += amount
                if self._bar and task is not None:
                    self._bar.update(task, completed=done)

        timer = threading.Timer(_PATIENCE, appear)
        timer.daemon = True
        timer.start()
        try:
            yield advance
        finally:
            timer.cancel()
            with self._lock:
                is_over = True
                if self._bar and task is not None:
                    self._bar.remove_task(task)
                    task = None
                    if not self._bar.tasks:
                        self._own.close()
                        self._bar = None

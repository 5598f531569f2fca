"""Starting the managed server from a command, with a progress bar."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .output import progress_bar

if TYPE_CHECKING:
    from ..server.managed import Running


def start_server() -> Running:
    """Return the managed server. If it runs already, this is quick and says nothing."""
    from ..server.managed import ManagedServer

    server = ManagedServer()
    if running := server.running():
        return running
    with progress_bar("MB") as bar:
        columns = bar.columns
        waiting = bar.add_task("Starting Neo4j", total=None)
        spinner_only = (columns[0], columns[1], columns[-1])
        bar.columns = spinner_only

        def show(done: int, total: int) -> None:
            fetching = done < total
            bar.columns = columns if fetching else spinner_only
            description = f"Fetching {total / 1e6:.0f} MB" if fetching else "Starting Neo4j"
            bar.update(waiting, description=description, completed=done / 1e6, total=total / 1e6 + (not fetching))

        return server.start(show)

"""`pvr server`: the managed Neo4j."""

from __future__ import annotations

import os
import shlex
from typing import Annotated

import typer

from ...core.errors import ServerError
from ...core.maps.names import printable
from ..output import Csv, Json, print_rows, say
from ..server_start import start_server

app = typer.Typer()
server = typer.Typer(no_args_is_help=True)
app.add_typer(
    server,
    name="server",
    help="Run the local Neo4j, whose data lives in PVR_HOME.\n\nExample: pvr server status",
    rich_help_panel="Care of the store",
)


@server.command()
def start() -> None:
    """Start the local Neo4j, and fetch it first if need be. Commands that need it do so by themselves.

    Example: PVR_SERVER_MEMORY=4g pvr server start
    """
    running = start_server()
    say(f"Neo4j {running.version} is running at {running.uri}.")
    say(f"Neo4j Browser is at {running.browser_url} and `pvr server env` prints the login.")
    _mention_other_server()


@server.command()
def stop() -> None:
    """Stop the local Neo4j. Its data stays.

    Example: pvr server stop
    """
    from ...server.managed import ManagedServer

    say("Neo4j has stopped." if ManagedServer().stop() else "Neo4j is not running.")


@server.command()
def status(as_json: Json = False, as_csv: Csv = False) -> None:
    """Say whether the local Neo4j runs, and where.

    Example: pvr server status --json
    """
    from ...server.managed import ManagedServer

    managed = ManagedServer()
    running = managed.running()
    details = {name: getattr(running, name, None) for name in ("pid", "version", "uri", "browser_url")}
    print_rows([{"running": running is not None, **details, "home": str(managed.home.path)}], as_json, as_csv)
    _mention_other_server()


@server.command()
def env(
    export: Annotated[bool, typer.Option("--export", help="Put `export` before each line, for a shell.")] = False,
) -> None:
    """Print the NEO4J_* lines, password included, with which any program reaches the local Neo4j.

    Example: eval "$(pvr server env --export)"
    """
    running = start_server()
    for name in ("uri", "username", "password", "database"):
        print(f"{'export ' if export else ''}NEO4J_{name.upper()}={shlex.quote(getattr(running, name))}")


@server.command()
def logs(
    lines: Annotated[int, typer.Option("--lines", "-n", min=1, help="How many lines, from the end.")] = 50,
    debug: Annotated[bool, typer.Option("--debug", help="Print Neo4j's detailed log instead.")] = False,
) -> None:
    """Print what the local Neo4j has logged since it was last started.

    Example: pvr server logs -n 200
    """
    from ...server.home import Home, read_log

    home = Home()
    path = home.debug_log if debug else home.console_log
    if not path.exists():
        raise ServerError(f"There is no log, since Neo4j has not run in {home.path}. `pvr server start` starts it.")
    for line in read_log(path)[-lines:]:
        print(printable(line.expandtabs(4)))


def _mention_other_server() -> None:
    if os.environ.get("NEO4J_URI"):
        say("NEO4J_URI is set, so other commands use the server that it names.", style="yellow")

"""`pvr dashboard`: install or write the dashboards, and say what to open."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from urllib.parse import urlencode

import typer

from ...core.errors import InputError
from ..output import say
from ..store_access import open_store

if TYPE_CHECKING:
    from ...store.address import Address

app = typer.Typer()

Folder = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FOLDER", help="Only write the files; needs no database.")
]
Dataset = Annotated[
    str | None, typer.Option(metavar="D", help="The dataset to open on. By default the one with the most conflicts.")
]
Remove = Annotated[bool, typer.Option("--remove", help="Delete the installed NeoDash dashboard.")]
Force = Annotated[bool, typer.Option("--force", help="Give up changes to it that were saved in NeoDash.")]


@app.command(rich_help_panel="Pictures and files")
def dashboard(folder: Folder = None, dataset: Dataset = None, remove: Remove = False, force: Force = False) -> None:
    """Set up Neo4j Browser and NeoDash to show the store, and say what to open.

    It installs the NeoDash dashboard in the database, and writes a style sheet and saved queries for Browser.

    Example: pvr dashboard --dataset les-miserables
    """
    if folder and (dataset or remove or force):
        raise typer.BadParameter("--output uses no database, so it goes with no other option")
    from ...dashboards import installation
    from ...server.home import Home

    if folder:
        _write(folder, installation.dashboard_files())
        _say_what_to_open(folder, None)
        return
    with open_store(write=True) as store:
        if remove:
            removed = installation.remove_dashboard(store, force)
            say("Removed the dashboard." if removed else "The dashboard is not installed.")
            return
        start, folder = installation.starting_point(store, dataset), Home().path / "dashboards"
        _write(folder, installation.dashboard_files(start))
        installation.install_dashboard(store, start, force)
        _say_what_to_open(folder, store.address)


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    from ...formats.text.files import atomic_output

    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be made a folder: {error.strerror}", str(folder)) from None
    for name, content in files.items():
        with atomic_output(folder / name) as file:
            file.write(content)


def _say_what_to_open(folder: Path, address: Address | None) -> None:
    from ...dashboards.installation import NEODASH_FILE, QUERIES_FILE, STYLE_FILE
    from ...dashboards.neodash import TITLE

    say("For a dashboard that needs no set-up, run `pvr web`.")
    say("Neo4j Browser", style="bold")
    if address and address.browser_url:
        say(f"  Open {address.browser_url}?{urlencode({'dbms': address.uri}, safe=':/')}")
        say("  and log in with what `pvr server env` prints.")
    else:
        say("  Open your server's Browser and log in.")
    say("  Drop these two files on the page, one after the other:")
    say(f"    {folder / STYLE_FILE}\n    {folder / QUERIES_FILE}")
    say("  Under Favorites, in the folder pvrgraph, run 1 and 2, and then any query.")
    say("NeoDash 2.4, if you run one: pvrgraph does not serve it, and it is no longer maintained", style="bold")
    if address:
        say(f"  The dashboard {TITLE!r} is installed. Connect NeoDash to {address} and pick it from the list.")
    else:
        say(f"  Connect NeoDash to your server, and import {folder / NEODASH_FILE}")

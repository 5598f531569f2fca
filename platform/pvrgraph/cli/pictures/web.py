"""`pvr web`: the store in a browser."""

from __future__ import annotations

import os
import sys
import threading
from contextlib import closing
from typing import Annotated

import typer

from ..output import say
from ..store_access import open_store

app = typer.Typer()


@app.command(rich_help_panel="Start here")
def web(
    port: Annotated[
        int | None,
        typer.Option(min=0, max=65535, help="The port; 0 takes a free one.", show_default="8474, or else a free one"),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Show the store in a browser: search for a gene, and see its family, its conflict and its repair.

    It listens on this machine only, changes nothing, and runs until Ctrl-C. The address that it prints holds a token.

    Example: pvr web
    """
    from ...web.serving import listening_socket, serve
    from ...web.store_reader import StoreReader

    def announce(address: str) -> None:
        print(address, flush=True)
        say("Open that address in a browser. Ctrl-C ends the app.")
        if not no_browser and _has_a_screen():
            import webbrowser

            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    with listening_socket(port) as listening:
        with open_store() as store:  # which starts the managed server, and migrates an older store
            address = store.address
        with closing(StoreReader(address)) as reader:
            serve(reader, listening, announce)


def _has_a_screen() -> bool:
    """Without one, Python would open a text browser in the terminal."""
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))

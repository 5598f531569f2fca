"""`pvr formats`: what can be read."""

from __future__ import annotations

import typer

from ..output import Csv, Json, print_rows, say

app = typer.Typer()


@app.command(rich_help_panel="Pictures and files")
def formats(as_json: Json = False, as_csv: Csv = False) -> None:
    """List the formats that load and analyze read. `pvr export --help` has those that are written.

    Example: pvr formats
    """
    from ...formats.registry import FORMATS

    rows = [{"format": f.name, "description": f.description, "suffixes": f.suffixes.split()} for f in FORMATS]
    print_rows(rows, as_json, as_csv)
    say("The format is found from content and name; --format overrides it. Any may be packed with gzip, bzip2 or xz.")

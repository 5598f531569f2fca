"""`pvr report`: one HTML file about the whole store, a collection or a dataset."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from ...formats.text.files import atomic_output
from ...views.picture_options import DRAWN_PRIMES, MAX_DRAWN_PRIMES
from ..output import say, working
from ..store_access import open_store

app = typer.Typer()


@app.command(rich_help_panel="Pictures and files")
def report(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The .html file to write.")],
    collection: Annotated[str | None, typer.Option(metavar="NAME", help="Only this collection.")] = None,
    dataset: Annotated[str | None, typer.Option(metavar="NAME", help="Only this dataset.")] = None,
    primes: Annotated[
        int, typer.Option(metavar="N", min=0, max=MAX_DRAWN_PRIMES, help="How many of the widest conflicts to draw.")
    ] = DRAWN_PRIMES,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The heading of the page.")] = None,
    examples: Annotated[
        bool, typer.Option("--examples", help="Include the examples of pvr demo beside your own datasets.")
    ] = False,
) -> None:
    """Write a report to send to a colleague: the families and conflicts of each run, and how tree-like each graph is.

    It is one file that needs no network.

    Example: pvr report --collection atlas -o report.html
    """
    if output.suffix.lower() not in (".html", ".htm"):
        raise typer.BadParameter("a report is an HTML page, so its name must end in .html")
    if collection and dataset:
        raise typer.BadParameter("give --collection or --dataset, not both")
    from ...dashboards.report_page import report_of

    with open_store() as store, working("Making the report"):
        page = report_of(store, title, collection=collection, dataset=dataset, primes=primes, with_examples=examples)
    with atomic_output(output) as file:
        file.write(page.encode())
    say(f"Wrote {output}.")

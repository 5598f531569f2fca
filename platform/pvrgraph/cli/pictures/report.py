"""`pvr report`: one HTML file about the whole store, a collection or a dataset."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from ...core.errors import NotFoundError
from ...formats.text.files import atomic_output
from ...views.picture_options import DRAWN_PRIMES, MAX_DRAWN_PRIMES
from ..output import say
from ..store_access import open_store

app = typer.Typer()


@app.command(rich_help_panel="Pictures and files")
def report(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The .html file to write.")],
    collection: Annotated[str | None, typer.Option(metavar="NAME", help="Only this collection.")] = None,
    dataset: Annotated[str | None, typer.Option(metavar="NAME", help="Only this dataset.")] = None,
    primes: Annotated[
        int, typer.Option(metavar="N", min=0, max=MAX_DRAWN_PRIMES, help="How many of the widest primes to draw.")
    ] = DRAWN_PRIMES,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The heading of the page.")] = None,
) -> None:
    """Write a report to send to a colleague: how tree-like the datasets are, and where they are not.

    It is one file that needs no network.

    Example: pvr report --collection atlas -o report.html
    """
    if output.suffix.lower() not in (".html", ".htm"):
        raise typer.BadParameter("a report is an HTML page, so its name must end in .html")
    if collection and dataset:
        raise typer.BadParameter("give --collection or --dataset, not both")
    from ...dashboards.report_page import report_text
    from ...dashboards.report_primes import worst_primes

    with open_store() as store:
        scope = {"collection": collection, "dataset": dataset}
        prime_rows = store.query("prime_modules", **scope)
        datasets = [store.describe(dataset)] if dataset else store.query("datasets", collection=collection)
        if not datasets:
            raise NotFoundError("the store has no datasets to report on. Try `pvr demo` or `pvr load FILE`.")
        page = report_text(
            title or collection or dataset or "All datasets",
            datasets=datasets,
            collections=[] if collection or dataset else store.query("collection_summary"),
            primes=prime_rows,
            hotspots=store.query("conflict_hotspots", top=10, **scope),
            worst=worst_primes(store, prime_rows, primes),
        )
    with atomic_output(output) as file:
        file.write(page.encode())
    say(f"Wrote {output}.")

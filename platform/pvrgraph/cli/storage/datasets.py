"""Commands on stored datasets as wholes."""

from __future__ import annotations

import sys
from typing import Annotated

import typer

from ..arguments import Collection, Dataset
from ..output import Csv, Json, print_rows, say
from ..store_access import open_store
from .collection_rows import print_datasets
from .show import print_dataset, shown_properties

app = typer.Typer()

_PANEL = "Datasets"


@app.command("list", rich_help_panel=_PANEL)
def list_datasets(collection: Collection = None, as_json: Json = False, as_csv: Csv = False) -> None:
    """List the stored datasets with their summaries.

    Example: pvr list --collection atlas
    """
    with open_store() as store:
        rows = store.query("datasets", collection=collection)
    if rows or as_json or as_csv:
        print_datasets(rows, as_json, as_csv, fold=collection is None)
    else:
        say("The store is empty. Try `pvr load FILE` or `pvr demo`.")


@app.command(rich_help_panel=_PANEL)
def show(
    dataset: Dataset,
    whole: Annotated[bool, typer.Option("--all", help="Draw the whole tree, however large.")] = False,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Describe a dataset, and draw its decomposition tree.

    Of a large run it draws the largest families, conflicts first.

    Example: pvr show les-miserables
    """
    with open_store() as store:
        properties = store.describe(dataset)
        if as_json or as_csv:
            print_rows([shown_properties(properties)], as_json, as_csv)
        else:
            print_dataset(store, properties, whole)


@app.command(rich_help_panel=_PANEL)
def rename(dataset: Dataset, new: Annotated[str, typer.Argument(help="Its new name.")]) -> None:
    """Give a dataset another name.

    Example: pvr rename karate zachary
    """
    with open_store(write=True) as store:
        store.rename(dataset, new)
    say(f"Renamed {dataset!r} to {new!r}.")


@app.command(rich_help_panel=_PANEL)
def delete(
    datasets: Annotated[list[str] | None, typer.Argument(help="The datasets.", show_default=False)] = None,
    collection: Annotated[str | None, typer.Option(help="Delete every dataset of this collection.")] = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask.")] = False,
) -> None:
    """Delete datasets.

    Example: pvr delete karate --yes
    """
    if not datasets and collection is None:
        raise typer.BadParameter("name a dataset, or give --collection")
    with open_store(write=True) as store:
        names = [store.describe(name)["name"] for name in datasets or ()]
        if collection is not None:
            names += [row["name"] for row in store.query("datasets", collection=collection)]
        what = repr(names[0]) if len(names) == 1 else f"{len(names):,} datasets"
        if not yes and not _confirmed(f"Delete {what}?"):
            say("Nothing was deleted. Pass --yes to delete without being asked.")
            raise typer.Exit(1)
        store.delete(*names)
    say(f"Deleted {what}.")


def _confirmed(question: str) -> bool:
    print(question, "[y/N]", end=" ", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")

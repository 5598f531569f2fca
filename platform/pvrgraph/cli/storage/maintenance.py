"""Commands that check, copy and tidy the store."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from ...core.errors import PvrError
from ..arguments import AnyDataset
from ..output import Csv, Json, check_one_format, complain, print_rows, say, working
from ..store_access import open_store

app = typer.Typer()

_PANEL = "Care of the store"

BackupFile = Annotated[Path, typer.Argument(help="The backup file.", show_default=False)]


@app.command(rich_help_panel=_PANEL)
def verify(dataset: AnyDataset = None, as_json: Json = False, as_csv: Csv = False) -> None:
    """Check that datasets are as they were written.

    The map is rebuilt from the stored tree and from the stored pvr graph, and both are held against its checksum.
    Then every node and relationship is compared with what that map should have.

    Example: pvr verify karate
    """
    check_one_format(as_json, as_csv)
    with open_store() as store:
        rows = store.verify() if dataset is None else store.verify(dataset)
    damaged = [row for row in rows if not row["ok"]]
    if as_json or as_csv:
        print_rows(rows, as_json, as_csv, ("dataset", "ok", "problems"))
    elif damaged:
        print_rows(
            [{"dataset": row["dataset"], "problem": p} for row in damaged for p in row["problems"]], False, False
        )
    if damaged:
        complain(f"{len(damaged):,} of {len(rows):,} datasets are damaged; load or restore them with --replace")
        raise typer.Exit(1)
    say(f"{dataset!r} is whole." if dataset is not None else f"All {len(rows):,} datasets are whole.", style="green")


@app.command(rich_help_panel=_PANEL)
def backup(file: BackupFile) -> None:
    """Write all datasets to one file, which restores into any Neo4j.

    Example: pvr backup lab.pvrbackup
    """
    damaged: list[PvrError] = []
    with open_store() as store:
        count = store.backup(file, on_error=damaged.append)
    for error in damaged:
        complain(f"left out: {error}")
    say(f"Datasets written to {file}: {count:,}.")
    if damaged:
        raise typer.Exit(1)


@app.command(rich_help_panel=_PANEL)
def restore(
    file: BackupFile,
    replace: Annotated[bool, typer.Option("--replace", help="Overwrite datasets of the same name.")] = False,
) -> None:
    """Add the datasets of a backup to the store. A damaged backup is refused before anything changes.

    Example: pvr restore lab.pvrbackup
    """
    with open_store(write=True) as store, working("Restoring"):
        counts = Counter(outcome.status for outcome in store.restore(file, replace))
    say(f"Datasets: {', '.join(f'{count:,} {status}' for status, count in counts.items()) or 'none'}.")


@app.command(rich_help_panel=_PANEL)
def clean() -> None:
    """Delete what interrupted loads and deletes left behind. Loads that still run are not harmed.

    Example: pvr clean
    """
    with open_store(write=True) as store:
        cleared = store.clean()
    say(f"Interrupted loads or deletes cleared: {cleared:,}." if cleared else "There was nothing to clear.")

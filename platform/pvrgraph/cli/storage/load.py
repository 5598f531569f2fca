"""`pvr load`."""

from __future__ import annotations

import os
import signal
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import chain, islice
from typing import Annotated, Any

import typer

from ...store.contents.budgets import MAX_PAIRS, MAX_WIDTH
from ..cluster import cluster
from ..inputs import Paths, ReadReport, with_read_options
from ..output import Csv, Json, check_one_format, messages, progress_bar, say
from ..store_access import open_store
from .collection_rows import print_datasets
from .load_summary import LoadSummary

app = typer.Typer()


def _option(help_text: str, *flags: str, **settings: Any) -> Any:
    return typer.Option(*flags, help=help_text, rich_help_panel="Storing", **settings)


@app.command(rich_help_panel="Start here")
@with_read_options
def load(
    paths: Paths,
    reading: dict[str, Any],
    replace: Annotated[bool, _option("Overwrite datasets of the same name.", "--replace")] = False,
    compact: Annotated[bool, _option("Search for smaller median graphs than half-grids.", "--compact")] = False,
    max_width: Annotated[int, _option("Store a wider prime without its half-grid.", min=0)] = MAX_WIDTH,
    max_pairs: Annotated[int, _option("Store a map with more listed pairs without PAIR.", min=0)] = MAX_PAIRS,
    jobs: Annotated[int | None, _option("Batches written at a time.", min=1, show_default="cores, 2 to 8")] = None,
    scheduler: Annotated[str | None, _option("Compute and write on this Dask cluster.", metavar="ADDRESS")] = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Store each map with its decomposition tree and its pvr graph.

    Loading the same map again changes nothing. A bad file is reported, and the others are stored.

    Example: pvr load run.proteinortho-graph --name run
    """
    check_one_format(as_json, as_csv)
    report = ReadReport()
    with closing(LoadSummary()) as summary:
        with progress_bar("datasets") as progress:
            maps = report.read(paths, reading, progress)
            head = list(islice(maps, 1))
        if head:  # bad input alone starts no server
            with cluster(scheduler) as executor, open_store(write=True) as store, progress:
                outcomes = store.load(
                    chain(head, maps),
                    replace,
                    compact=compact,
                    max_width=max_width,
                    max_pairs=max_pairs,
                    jobs=jobs,
                    executor=executor,
                )
                with _interruptible(), closing(outcomes):
                    for outcome in progress.track(outcomes, description="Loading"):
                        if outcome.error:
                            report.fail(outcome.error)
                        else:
                            summary.add(outcome)
        report.say_what_was_read()
        if summary.statuses or as_json:
            print_datasets(summary.rows(), as_json, as_csv)
    summary.say(has_options=compact or (max_width, max_pairs) != (MAX_WIDTH, MAX_PAIRS))
    if summary.statuses and not (as_json or as_csv):
        say("To look at it in a browser: pvr web")
    report.finish()


@contextmanager
def _interruptible() -> Iterator[None]:
    """A first Ctrl-C lets the load tidy up. A second ends it at once, which is as safe as any crash."""

    def first(*_: object) -> None:
        signal.signal(signal.SIGINT, second)
        raise KeyboardInterrupt

    def second(*_: object) -> None:
        messages.show_cursor()
        os._exit(130)

    before = signal.getsignal(signal.SIGINT)
    if before is signal.default_int_handler:
        signal.signal(signal.SIGINT, first)
    try:
        yield
    except KeyboardInterrupt:
        say("Interrupted. Each dataset is stored whole or not at all; run the load again to go on.", style="yellow")
        raise
    finally:
        signal.signal(signal.SIGINT, before)

"""`pvr analyze`: the summary of each map in some files, without a database."""

from __future__ import annotations

from typing import Any

import typer

from ..inputs import Paths, ReadReport, with_read_options
from ..output import Csv, Json, check_one_format, print_rows, progress_bar, say

app = typer.Typer()


@app.command(rich_help_panel="Start here")
@with_read_options
def analyze(paths: Paths, reading: dict[str, Any], as_json: Json = False, as_csv: Csv = False) -> None:
    """Sum up each map in the files. Needs no database.

    A map that is not tree-like gets a witness: three or four elements that no labelled tree explains.

    Example: pvr analyze run.proteinortho-graph --split --csv
    """
    from ...core.mdt.decomposition import decompose
    from ...core.mdt.witness import find_witness
    from ...core.summary import summarize

    check_one_format(as_json, as_csv)
    report = ReadReport()
    rows: list[dict[str, Any]] = []
    with progress_bar("maps") as progress:
        task = progress.add_task("Analyzing", total=None)
        for m in report.read(paths, reading):
            tree = decompose(m)
            witness = find_witness(tree)
            rows.append({"name": m.name, **summarize(tree), "witness": witness and list(witness)})
            progress.advance(task)
    if rows or as_json:
        print_rows(rows, as_json, as_csv)
    if len(rows) > 1:
        say(f"{len(rows):,} maps, {sum(row['tree_like'] for row in rows):,} of them tree-like.")
    report.finish()

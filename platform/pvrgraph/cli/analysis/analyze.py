"""`pvr analyze`: the summary of each map in some files, without a database."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import typer

from ..inputs import Paths, ReadReport, with_read_options
from ..output import Csv, Json, check_one_format, print_rows, progress_bar, say

if TYPE_CHECKING:
    from ...core.maps.symmetric_map import SymmetricMap

app = typer.Typer()

_ADDED = ("families", "conflicts", "species", "conflict_witness")  # they follow the others, whose places are fixed
_OF_A_RUN = {  # heading -> key
    **{"name": "name", "families": "families", "conflicts": "conflicts", "genes": "elements", "species": "species"},
    **{"prime_modules": "prime_modules", "widest_prime": "widest_prime", "witness": "conflict_witness"},
}


@app.command(rich_help_panel="Start here")
@with_read_options
def analyze(paths: Paths, reading: dict[str, Any], as_json: Json = False, as_csv: Csv = False) -> None:
    """Sum up each map in the files. Needs no database.

    A map that is not tree-like gets a witness: a few elements that no labelled tree explains. For a run with species,
    the table counts its families and those that are conflicts, and shows the witness of the first conflict.

    Example: pvr analyze run.proteinortho-graph --split --csv
    """
    check_one_format(as_json, as_csv)
    report = ReadReport()
    rows: list[dict[str, Any]] = []
    with progress_bar("maps") as progress:
        task = progress.add_task("Analyzing", total=None)
        for m in report.read(paths, reading, progress):
            rows.append(_row(m))
            progress.advance(task)
    report.say_what_was_read()
    is_run = any(row["species"] for row in rows)
    if as_json or (as_csv and rows):
        print_rows(rows, as_json, as_csv)
    elif rows:
        columns = _OF_A_RUN if is_run else {key: key for key in rows[0] if key not in _ADDED}
        print_rows(({heading: row[key] for heading, key in columns.items()} for row in rows), False, False)
    if len(rows) > 1:
        conflicts = f" Families that are conflicts: {sum(row['conflicts'] for row in rows):,}." if is_run else ""
        say(f"{len(rows):,} maps, {sum(row['tree_like'] for row in rows):,} of them tree-like.{conflicts}")
    report.finish()


def _row(m: SymmetricMap) -> dict[str, Any]:
    from ...core.mdt.decomposition import decompose
    from ...core.mdt.families import Families
    from ...core.mdt.witness import find_witness
    from ...core.summary import summarize

    tree = decompose(m)
    families, witness = Families(tree), find_witness(tree)
    first = families.numbered(min(families.conflicts)).witness if families.conflicts else None
    row = {
        "name": m.name,
        **summarize(tree, families),
        "witness": witness and list(witness),
        "species": len(set(m.species.values())),
        "conflict_witness": first and list(first),
    }
    return {key: row[key] for key in sorted(row, key=lambda key: key in _ADDED)}

"""`pvr simulate`: a made-up run to try things on."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from ..output import say, working

app = typer.Typer()


@app.command(rich_help_panel="Start here")
def simulate(
    output: Annotated[Path, typer.Option("--output", "-o", help="The file to write.")] = Path(
        "simulated.proteinortho-graph"
    ),
    families: Annotated[int, typer.Option(help="How many gene families evolve.")] = 300,
    species: Annotated[int, typer.Option(help="How many species there are.")] = 6,
    missed: Annotated[float, typer.Option(help="The chance that a pair of orthologs is not called.")] = 0.02,
    invented: Annotated[float, typer.Option(help="The chance that a pair of paralogs is called.")] = 0.01,
    seed: Annotated[int, typer.Option(help="The same seed gives the same run.")] = 0,
) -> None:
    """Write a simulated orthology run with some wrong calls, and its species tree beside it.

    Example: pvr simulate -o simulated.proteinortho-graph
    """
    from ...simulation import write_run

    with working("Simulating"):
        run = write_run(output, families=families, species=species, missed=missed, invented=invented, seed=seed)
    say(
        f"Wrote the simulated run {run.path} and its species tree {run.species_tree}. "
        f"Calls: {run.true_calls:,} true, {run.invented_calls:,} invented, {run.missed_calls:,} missed."
    )

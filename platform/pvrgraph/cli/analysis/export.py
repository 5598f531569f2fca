"""`pvr export`: write a map, its tree or its pvr graph to a file."""

from __future__ import annotations

import os
from typing import Annotated, Any, Literal

import typer

from ...core.errors import InputError
from ..inputs import GraphKind, Target, graph_from, map_from, with_read_options
from ..output import say

app = typer.Typer()

Output = Annotated[str, typer.Option("--output", "-o", metavar="FILE", help="The file to write; - is standard output.")]
What = Annotated[
    Literal["pairs", "matrix", "tree", "graph"] | None,
    typer.Option(metavar="WHAT", help="pairs, matrix, tree or graph, if the suffix does not say."),
]
To = Annotated[
    str | None,
    typer.Option(metavar="FORM", help="csv, tsv, nhx, newick, json, graphml or dot, if the suffix does not say."),
]


@app.command(rich_help_panel="Pictures and files")
@with_read_options
def export(
    target: Target, output: Output, reading: dict[str, Any], what: What = None, to: To = None, graph: GraphKind = None
) -> None:
    """Write a map, its decomposition tree or its pvr graph for other tools.

    \b
    .csv .tsv        the map as pairs, or with --what matrix as a matrix
    .nhx .nwk        the tree
    .json            the tree with quotients, or with --what graph the graph
    .graphml .dot    the pvr graph

    A further suffix .gz, .bz2 or .xz packs the file. An exported map loads back equal.

    Example: pvr export karate -o karate.graphml --graph compact
    """
    from ...formats.export import writing

    if graph and what not in (None, "graph"):
        raise typer.BadParameter(f"--graph picks a median graph, and does not go with --what {what}")
    try:
        chosen, form = writing.choose(output, "graph" if graph else what, to)
    except InputError as error:
        raise typer.BadParameter(str(error)) from None
    if os.path.isfile(output) and os.path.isfile(target) and os.path.samefile(output, target):
        raise typer.BadParameter("the output would replace the input; give it another name")
    result = graph_from(target, graph, reading) if chosen == "graph" else map_from(target, reading)
    writing.export(result, output, chosen, form)
    if output != "-":
        say(f"Wrote the {chosen} to {output}.")

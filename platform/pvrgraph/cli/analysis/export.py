"""`pvr export`: write a map, its tree, its pvr graph or its gene trees to a file."""

from __future__ import annotations

import os
import shlex
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from ...core.errors import InputError, NotFoundError
from ..inputs import GraphKind, Target, graph_from, is_file, map_from, with_read_options
from ..output import say
from ..store_access import open_store
from ..wording import worded

if TYPE_CHECKING:
    from ...phylogeny.reconciliation import Reconciliation

app = typer.Typer()

Output = Annotated[str, typer.Option("--output", "-o", metavar="FILE", help="The file to write; - is standard output.")]
What = Annotated[
    Literal["pairs", "matrix", "tree", "graph", "hogs", "gene-trees", "events", "species-tree"] | None,
    typer.Option(
        metavar="WHAT",
        help="pairs, matrix, tree or graph, if the suffix does not say. "
        "After pvr reconcile also hogs, gene-trees, events or species-tree.",
    ),
]
To = Annotated[
    str | None,
    typer.Option(
        metavar="FORM",
        help="csv, tsv, nhx, newick, json, graphml, dot, orthoxml or recphyloxml, if the suffix does not say.",
    ),
]
Level = Annotated[
    str | None,
    typer.Option(metavar="ANCESTOR", help="The ancestor for a table of HOGs: its name, or species joined by +."),
]

_FORM_NAMES = {"orthoxml": "OrthoXML", "recphyloxml": "recPhyloXML", "nhx": "NHX", "newick": "Newick"}


@app.command(rich_help_panel="Pictures and files")
@with_read_options
def export(
    target: Target,
    output: Output,
    reading: dict[str, Any],
    what: What = None,
    to: To = None,
    graph: GraphKind = None,
    level: Level = None,
) -> None:
    """Write a map, its decomposition tree or its pvr graph for other tools.

    \b
    .csv .tsv        the map as pairs, or with --what matrix as a matrix
    .nhx .nwk        the tree
    .json            the tree with quotients, or with --what graph the graph
    .graphml .dot    the pvr graph
    .orthoxml        the HOGs of a reconciled dataset
    .recphyloxml     its gene trees

    A further suffix .gz, .bz2 or .xz packs the file. An exported map loads back equal.

    Example: pvr export karate -o karate.graphml --graph compact
    """
    from ...formats.export import writing

    if graph and what not in (None, "graph"):
        raise typer.BadParameter(f"--graph picks a median graph, and does not go with --what {what}")
    asked = "graph" if graph else what or (None if level is None else "hogs")
    kinds = writing.OF_RECONCILIATION if writing.needs_reconciliation(output, asked, to) else writing.OF_MAP
    chosen, form = check_output(output, asked, to, kinds, [target])
    if level is not None and not writing.is_hog_table(chosen, form):
        raise typer.BadParameter("--level goes with a table of HOGs, as .tsv or .csv")
    if chosen in writing.OF_RECONCILIATION:
        write_reconciliation(_stored_reconciliation(target, reading), output, chosen, form, level)
        return
    result = graph_from(target, graph, reading) if chosen == "graph" else map_from(target, reading)
    writing.export(result, output, chosen, form)
    if output != "-":
        say(f"Wrote the {chosen} to {output}.")


def check_output(
    path: str, what: str | None, to: str | None, kinds: Sequence[str], inputs: Iterable[str | None]
) -> tuple[str, str]:
    """Return what goes into a file and in which form. Refuse a name that does not say, or that is an input's."""
    from ...formats.export.writing import choose

    if os.path.isfile(path) and any(name and os.path.isfile(name) and os.path.samefile(path, name) for name in inputs):
        raise typer.BadParameter("the output would replace the input; give it another name")
    try:
        return choose(path, what, to, kinds)
    except InputError as error:
        raise typer.BadParameter(worded(error)) from None


def write_reconciliation(h: Reconciliation, path: str, what: str, form: str, level: str | None) -> None:
    from ...formats.export import writing

    writing.export(h, path, what, form, level=level)
    if path == "-":
        return
    if writing.is_hog_table(what, form):
        ancestor = writing.table_level(h, path, level)
        younger = int(h.branches.new_families[ancestor + 1 : h.species_tree.end[ancestor]].sum())
        rest = f" Families that arose later, and so have none there: {younger:,}." if younger else ""
        say(f"Wrote the {h.branches.genes[ancestor]:,} HOGs of {h.species_tree.names[ancestor]} to {path}.{rest}")
    else:
        subject = "HOGs" if what == "hogs" else what.replace("-", " ")
        say(f"Wrote the {subject} to {path}, as {_FORM_NAMES.get(form, form.upper())}.")


def _stored_reconciliation(target: str, reading: dict[str, Any]) -> Reconciliation:
    from ...phylogeny.reconciler import reconciled

    advice = f"Run: pvr reconcile {shlex.quote(target)} --species-tree FILE -o FILE"
    if is_file(target, reading):
        raise InputError(f"gene trees and HOGs need a species tree. {advice}", target)
    with open_store() as store:
        if (tree := store.species_tree(target)) is None:
            raise NotFoundError(f"the dataset {target!r} has no gene trees. {advice}")
        return reconciled(store.get(target), tree)

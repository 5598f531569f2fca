"""`pvr reconcile`: gene trees, duplications, losses and HOGs from a run and its species tree."""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...core.maps.names import printable
from ...core.messages import Message
from ..inputs import Target, is_file, map_from, with_read_options
from ..output import Csv, Json, check_one_format, print_rows, say, working
from ..store_access import open_store
from .export import Level, check_output, write_reconciliation
from .species_options import Outgroup, SpeciesNames, SpeciesTreeFile, species_tree_from

if TYPE_CHECKING:
    from ...phylogeny.reconciliation import Reconciliation

app = typer.Typer()

Outputs = Annotated[
    list[str] | None,
    typer.Option("--output", "-o", metavar="FILE", help="A file to write, as its name says. Give it again for more."),
]
To = Annotated[
    str | None,
    typer.Option(metavar="FORM", help="orthoxml, tsv, csv, nhx, newick or recphyloxml, if the suffix does not say."),
]

_IDS_SHOWN = 12


@app.command(rich_help_panel="Families, repair and gene trees")
@with_read_options
def reconcile(
    target: Target,
    species_tree: SpeciesTreeFile,
    reading: dict[str, Any],
    outgroup: Outgroup = None,
    species_names: SpeciesNames = None,
    outputs: Outputs = None,
    to: To = None,
    level: Level = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Give each family its gene tree, with duplications and losses, and find the HOGs. No call changes.

    A stored dataset keeps the result, for the queries hogs and events. With -o it goes to files:

    \b
    .orthoxml        the HOGs of all ancestors
    .tsv .csv        the HOGs of one ancestor, like OrthoFinder's N0.tsv
    .nhx .nwk        the gene trees
    .recphyloxml     the gene trees with their losses
    .events.tsv      duplications, losses and new families on each branch
    .species.nwk     the species tree with the names of its ancestors

    Example: pvr reconcile run.proteinortho-graph --species-tree species.nwk -o hogs.orthoxml
    """
    from ...formats.export.writing import OF_RECONCILIATION, is_hog_table
    from ...phylogeny.reconciler import reconciled

    check_one_format(as_json, as_csv)
    inputs = (target, species_tree, species_names)
    chosen = {path: check_output(path, None, to, OF_RECONCILIATION, inputs) for path in outputs or ()}
    if "-" in chosen and (as_json or as_csv):
        raise typer.BadParameter("-o - and the summary as --json or --csv cannot both go to standard output")
    if level is not None and not any(is_hog_table(*choice) for choice in chosen.values()):
        raise typer.BadParameter("--level picks the ancestor for a table of HOGs: add one, as in -o hogs.tsv")
    m = map_from(target, reading)
    tree = species_tree_from(species_tree, m, outgroup, species_names)
    assert tree is not None
    if level is not None:
        tree.vertex(level)  # a wrong name is refused before anything is written
    with working("Reconciling"):
        h = reconciled(m, tree)
    for note in h.notes[len(tree.notes) :]:
        say(Message("Note: ", note), style="yellow")
    if as_json or as_csv:
        print_rows([{"name": m.name, **h.summary()}], as_json, as_csv)
    elif "-" in chosen:
        say("\n".join(_summary_lines(h)))
    else:
        print("\n".join(map(printable, _summary_lines(h))), flush=True)
    for path, (what, form) in chosen.items():
        write_reconciliation(h, path, what, form, level if is_hog_table(what, form) else None)
    if not is_file(target, reading):
        with open_store(write=True) as store, working("Storing"):
            store.put_reconciliation(target, h)
        say(f"Stored with the dataset. Try: pvr query events dataset={shlex.quote(target)}")
    elif not chosen:
        say("Nothing was written. Add -o hogs.orthoxml, -o trees.nhx or -o N0.tsv; --help lists all.")


def _summary_lines(h: Reconciliation) -> Iterator[str]:
    totals, tree = h.summary(), h.species_tree
    dubious = f", of which {h.dubious:,} dubious" if h.dubious else ""
    rows = {
        "Species": f"{totals['species']:,}",
        "Gene trees": f"{totals['gene_trees']:,} of {totals['families']:,} families, with {totals['genes']:,} genes",
        "Conflicts": f"{totals['conflicts']:,}" + ", left out" * bool(h.conflicts),
        "Duplications": f"{h.duplications:,}{dubious}",
        "Losses": f"{h.losses:,}",
        "HOGs": f"{h.branches.genes[0]:,} at the root {tree.names[0]}, {totals['hogs']:,} at all ancestors",
    }
    yield from (f"{title:<14}{text}" for title, text in rows.items())
    if ids := h.contradicting:
        more = f" and {len(ids) - _IDS_SHOWN:,} more (--json lists all)" if len(ids) > _IDS_SHOWN else ""
        yield f"Families that contradict the species tree: {', '.join(map(str, ids[:_IDS_SHOWN]))}{more}."
        yield "Their dubious duplications lie between genes that are called orthologs. See pvr repair --species-tree."

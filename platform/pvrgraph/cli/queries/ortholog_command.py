"""Commands on the calls of a stored run: pair by pair, and counted by species."""

from __future__ import annotations

from itertools import chain, islice
from typing import Annotated, Any

import typer

from ...core.errors import MapError
from ..arguments import Dataset
from ..output import Csv, Json, Row, check_one_format, say
from ..store_access import open_store
from .answers import check_question, print_answer
from .run_facts import require_species, say_uncompared

app = typer.Typer()

_PANEL = "Questions"


@app.command(rich_help_panel=_PANEL)
def orthologs(
    dataset: Dataset,
    gene: Annotated[str | None, typer.Argument(help="A gene.", show_default="all")] = None,
    species: Annotated[str | None, typer.Option(metavar="NAME", help="Only pairs with this species.")] = None,
    family: Annotated[int | None, typer.Option(metavar="N", help="Only the pairs of this family.")] = None,
    paralogs: Annotated[
        bool, typer.Option("--paralogs", help="List paralogs instead: genes of one family that are not orthologs.")
    ] = False,
    ancestor: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="List paralogs, as in- or out-paralogs for this ancestor of a species tree."),
    ] = None,
    label: Annotated[str | None, typer.Option(help="The label of a call, if it is no word for ortholog.")] = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """List the orthologs of a gene or of a whole run, with species, score and type: 1:1, 1:many or many:many.

    Example: pvr orthologs les-miserables Cosette
    """
    name = "paralogs" if paralogs or ancestor is not None else "orthologs"
    if name == "paralogs" and label is not None:
        raise typer.BadParameter("--label names the orthologs, so it does not go with --paralogs or --ancestor")
    parameters: dict[str, Any] = {"dataset": dataset, "x": gene, "species": species, "family": family}
    parameters |= {"label": label} if name == "orthologs" else {"ancestor": ancestor}
    check_question(name, parameters, as_json, as_csv)
    with open_store() as store:
        run = store.describe(dataset)
        if species is not None:
            require_species(run)
        if name == "orthologs" and (label is not None or not run.get("ortholog_label")):
            _require_label(run, label, [row["label"] for row in store.query("labels", dataset=dataset)])
        rows = store.stream(name, **parameters)
        first = list(islice(rows, 1))
        if first or as_json or as_csv:
            print_answer(name, chain(first, rows), as_json, as_csv, _idle_columns(run, name, ancestor))
        else:
            say(f"No {name}.")
    if not (as_json or as_csv):
        say_uncompared(run)


def _require_label(run: Row, label: str | None, labels: list[str]) -> None:
    if label not in labels and (labels or label is not None):
        fault = "no label that means ortholog" if label is None else f"no label {label!r}"
        known = ", ".join(map(repr, labels[:10])) or "none"
        raise MapError(f"the dataset {run['name']!r} has {fault}; give --label with one of its labels: {known}")


def _idle_columns(run: Row, name: str, ancestor: str | None) -> list[str]:
    has_species = run["species_count"]
    tells = {
        **{
            "x_species": has_species,
            "y_species": has_species,
            "type": has_species if name == "orthologs" else ancestor,
        },
        **{
            "score": run["scored_pairs"],
            "in_conflict": run["conflicts"],
            "duplicated_in": run.get("reconciliation_id"),
        },
    }
    return ["label", *(column for column, something in tells.items() if not something)]


@app.command(rich_help_panel=_PANEL)
def species(
    dataset: Dataset,
    pairs: Annotated[
        bool, typer.Option("--pairs", help="List each pair of species, with the highest rate of conflicts first.")
    ] = False,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Count the genes, calls and conflicts of each species. A bad proteome stands out by its rate of conflicts.

    Example: pvr species my-run --pairs
    """
    from ...store.query.templates import MAX_ROWS

    check_one_format(as_json, as_csv)
    name, parameters = ("species_pairs", {"sort": "rate", "limit": MAX_ROWS}) if pairs else ("species_summary", {})
    with open_store() as store:
        run = store.describe(dataset)
        require_species(run)
        rows = store.query(name, dataset=dataset, **parameters)
    print_answer(name, rows, as_json, as_csv, idle=[] if run["uncompared_pairs"] else ["uncompared"])
    if not (as_json or as_csv):
        say_uncompared(run)

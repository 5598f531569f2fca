"""Commands on the families of a stored run."""

from __future__ import annotations

import shlex
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from ...core.errors import NotFoundError
from ...core.maps.names import printable
from ...views.layout.lettering import counted
from ..arguments import Dataset
from ..output import Csv, Json, Row, check_one_format, print_rows, say
from ..store_access import open_store
from .answers import check_question, print_answer
from .run_facts import require_species, say_uncompared

if TYPE_CHECKING:
    from ...store.api import Store

app = typer.Typer()

_PANEL = "Questions"


@app.command(rich_help_panel=_PANEL)
def families(
    dataset: Dataset,
    conflicts: Annotated[bool, typer.Option("--conflicts", help="Only the families that fit no tree.")] = False,
    species: Annotated[str | None, typer.Option(metavar="NAME", help="Only those with a gene of this species.")] = None,
    min_size: Annotated[int | None, typer.Option(metavar="N", help="Only those with at least N genes.")] = None,
    max_size: Annotated[int | None, typer.Option(metavar="N", help="Only those with at most N genes.")] = None,
    min_species: Annotated[int | None, typer.Option(metavar="N", help="Only those in at least N species.")] = None,
    single_copy: Annotated[
        bool,
        typer.Option(
            "--single-copy", help="Only those with one gene in every species; with --min-species, some may have none."
        ),
    ] = False,
    copies: Annotated[
        bool, typer.Option("--copies", help="Print the copy numbers: a column for each species.")
    ] = False,
    limit: Annotated[int | None, typer.Option(metavar="N", help="Only the N largest.")] = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """List the families of a dataset, largest first, with a witness for each conflict.

    Example: pvr families les-miserables --conflicts
    """
    parameters = {
        **{"dataset": dataset, "conflicts": conflicts or None, "species": species, "single_copy": single_copy},
        **{"min_size": min_size, "max_size": max_size, "min_species": min_species, "skip": 0, "limit": limit},
    }
    check_question("families", parameters, as_json, as_csv)
    with open_store() as store:
        run = store.describe(dataset)
        if copies or single_copy or species is not None or min_species is not None:
            require_species(run)
        rows = store.query("families", **parameters)
        names = [row["species"] for row in store.query("species_summary", dataset=dataset)] if copies else []
    if copies and (rows or as_json or as_csv):
        _print_copy_numbers(rows, names, as_json, as_csv)
    elif rows or as_json or as_csv:
        print_answer("families", rows, as_json, as_csv, idle=[] if run["species_count"] else ["species"])
    if not (as_json or as_csv):
        total = f"{counted(run['families'], 'family', 'families')}, with {counted(run['conflicts'], 'conflict')}"
        say(f"{total}." if len(rows) == run["families"] else f"Listed: {len(rows):,} of {total}.", style="dim")
        say_uncompared(run)


def _print_copy_numbers(rows: Iterable[Row], species: list[str], as_json: bool, as_csv: bool) -> None:
    key = "family"
    while key in species:
        key += "_id"

    def lines() -> Iterator[Row]:
        none = dict.fromkeys(species, 0)
        return ({key: row["id"], **none, **dict(row["copies"])} for row in rows)

    print_rows(lines(), as_json, as_csv, [key, *species])


@app.command(rich_help_panel=_PANEL)
def family(
    dataset: Dataset,
    which: Annotated[
        str, typer.Argument(metavar="N|GENE", help="The id of a family, or one of its genes.", show_default=False)
    ],
    gene: Annotated[bool, typer.Option("--gene", help="Take a number as the name of a gene, not as an id.")] = False,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Show one family: its genes and, if it is a conflict, which calls clash.

    Example: pvr family les-miserables Valjean
    """
    check_one_format(as_json, as_csv)
    with open_store() as store:
        run = store.describe(dataset)
        members = store.query("family_members", dataset=dataset, **_choice(store, run, which, gene))
        if as_json or as_csv:
            print_answer("family_members", members, as_json, as_csv)
            return
        (row,) = store.query("families", dataset=dataset, family=members[0]["family"])
        words = _conflict_in_words(store, dataset, row) if row["is_conflict"] else []
    print(printable(_headline(run, row)), end="\n\n")
    idle = ["family", *([] if row["species"] else ["species"]), *([] if words else ["in_witness"])]
    print_answer("family_members", members, False, False, idle)
    if words:
        print("", *map(printable, words), sep="\n")
    say(f"\nSee it with `pvr draw {shlex.quote(dataset)} --family {row['id']} -o family.svg`.", style="dim")


def _choice(store: Store, run: Row, which: str, is_gene: bool) -> Row:
    """A number is the id of a family if there is one with that id, and else the name of a gene."""
    if is_gene or not (which.isascii() and which.isdigit()) or len(which) > 18:
        return {"x": which}
    is_id, holder = which == str(int(which)) and 1 <= int(which) <= run["families"], _family_of(store, run, which)
    if holder is None and not is_id:
        ids = f"its families are 1 to {run['families']:,}"
        raise NotFoundError(f"the dataset {run['name']!r} has no family {which} and no element of that name; {ids}")
    if is_id and holder not in (None, int(which)):
        say(f"This is family {which}. The gene named {which} is in family {holder}; --gene shows that.", style="yellow")
    return {"family": int(which)} if is_id else {"x": which}


def _family_of(store: Store, run: Row, name: str) -> int | None:
    """`Store.query` would search the whole run for the closest names, only for that to be thrown away."""
    from ...store.query.templates import template

    members = template("family_members")
    rows = store.cypher(members.body, members.bind({"dataset": run["name"], "x": name}))
    return rows[0]["family"] if rows else None


def _headline(run: Row, row: Row) -> str:
    if row["species"]:
        size = f"{counted(row['genes'], 'gene')} in {counted(row['species'], 'species', 'species')}"
        size += f", with {counted(row['calls'], 'call')}"
    else:
        size = counted(row["genes"], "element")
    verdict = "It is a conflict." if row["is_conflict"] else "It is no conflict."
    return f"Family {row['id']} of {run['name']}: {size}. {verdict}"


def _conflict_in_words(store: Store, dataset: str, row: Row) -> list[str]:
    from ...core.mdt.conflict_words import conflict_in_words

    return conflict_in_words(store.family(dataset, row["id"]).map, row["witness"])

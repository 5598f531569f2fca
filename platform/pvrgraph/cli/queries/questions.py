"""Commands that run templates, or any Cypher."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from ..arguments import AnyDataset, Collection, Dataset
from ..output import Csv, Json, check_one_format, print_rows, say
from ..store_access import open_store
from . import family_commands, ortholog_command
from .answers import check_question, print_answer

app = typer.Typer()
app.add_typer(family_commands.app)
app.add_typer(ortholog_command.app)

_PANEL = "Questions"


def _run(name: str, parameters: dict[str, Any], as_json: bool, as_csv: bool) -> None:
    check_question(name, parameters, as_json, as_csv)
    with open_store() as store:
        rows = store.query(name, **parameters)
    print_answer(name, rows, as_json, as_csv)


@app.command(rich_help_panel=_PANEL)
def median(
    dataset: Dataset,
    x: Annotated[str | None, typer.Argument(help="One element.", show_default=False)] = None,
    y: Annotated[str | None, typer.Argument(help="Another element.", show_default=False)] = None,
    pairs: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Look up the pair in the first two columns of each row.")
    ] = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Print the label of a pair: that of the median of the root, X and Y.

    Example: pvr median les-miserables Valjean Javert
    """
    if (pairs is None and y is None) or (pairs is not None and x is not None):
        raise typer.BadParameter("give two elements, or --pairs FILE")
    if pairs is None:
        _run("median_label", {"dataset": dataset, "x": x, "y": y}, as_json, as_csv)
        return
    from .pair_file import look_up_pairs

    with open_store() as store:
        rows, error = look_up_pairs(store, dataset, pairs)
    print_rows(rows, as_json, as_csv, ("x", "y", "label"))
    if error:
        raise error


@app.command(rich_help_panel=_PANEL)
def primes(
    dataset: AnyDataset = None,
    collection: Collection = None,
    min_width: Annotated[int, typer.Option(help="Only primes with at least so many children.")] = 3,
    conflicts: Annotated[bool, typer.Option("--conflicts", help="Only the primes that are conflicts.")] = False,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """List the prime modules, where a map is not tree-like, each with a witness.

    Example: pvr primes les-miserables
    """
    parameters = {"dataset": dataset, "collection": collection, "min_width": min_width, "conflicts": conflicts or None}
    check_question("prime_modules", parameters, as_json, as_csv)
    with open_store() as store:
        rows = store.query("prime_modules", **parameters)
    if not (rows or as_json or as_csv):
        say("None is that wide." if min_width > 3 else "No conflicts." if conflicts else "No prime modules.")
        return
    print_answer("prime_modules", rows, as_json, as_csv)
    if not (as_json or as_csv) and (harmless := sum(not row["is_conflict"] for row in rows)):
        cause = "They are primes only because some species were never compared; --conflicts leaves them out."
        say(f"Primes that are no conflict: {harmless:,} of {len(rows):,}. {cause}", style="yellow")


@app.command(rich_help_panel=_PANEL)
def path(
    dataset: Dataset,
    x: Annotated[str, typer.Argument(help="An element.", show_default=False)],
    pvr: Annotated[bool, typer.Option("--pvr", help="Walk the pvr graph, not the tree.")] = False,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Print the path from the root down to an element.

    Example: pvr path paper-5 e
    """
    _run("pvr_root_path" if pvr else "root_path", {"dataset": dataset, "x": x}, as_json, as_csv)


def _template_names(incomplete: str) -> list[str]:
    from ...store.query.templates import template_names

    return [name for name in template_names() if name.startswith(incomplete)]


@app.command(rich_help_panel=_PANEL)
def query(
    name: Annotated[
        str | None, typer.Argument(help="A template.", show_default="list them", autocompletion=_template_names)
    ] = None,
    parameters: Annotated[list[str] | None, typer.Argument(help="As key=value.", show_default=False)] = None,
    show: Annotated[
        bool, typer.Option("--show", help="Print the template with its header, and do not run it.")
    ] = False,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Run a query template, or list them all.

    Example: pvr query smallest_module dataset=paper-5 x=c y=d
    """
    from ...store.query.templates import all_templates, template

    if name is None:
        rows = [{"name": t.name, "parameters": t.usage, "purpose": t.summary} for t in all_templates()]
        if as_json or as_csv:
            print_rows(rows, as_json, as_csv)
        else:
            print(*(f"{row['name']} {row['parameters']}\n    {row['purpose']}" for row in rows), sep="\n")
            say("\n`pvr query NAME --show` tells more.", style="dim")
    elif show:
        print(template(name).text, end="")
    else:
        _run(name, _assignments(parameters), as_json, as_csv)


@app.command(rich_help_panel=_PANEL)
def cypher(
    text: Annotated[str, typer.Argument(help="One Cypher statement.", show_default=False)],
    parameters: Annotated[
        list[str] | None, typer.Argument(help="As key=value: JSON, or else text.", show_default=False)
    ] = None,
    write: Annotated[bool, typer.Option("--write", help="Let the statement change the database.")] = False,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Run a Cypher statement of your own. It cannot write without --write.

    Example: pvr cypher 'MATCH (p:Prime) RETURN p.width AS width, count(*) AS primes ORDER BY width'
    """
    check_one_format(as_json, as_csv)
    values = {key: _json_or_text(value) for key, value in _assignments(parameters).items()}
    with open_store(write) as store:
        print_rows(store.cypher(text, values, write), as_json, as_csv)


def _assignments(arguments: list[str] | None) -> dict[str, Any]:
    values = {}
    for argument in arguments or ():
        key, equals, value = argument.partition("=")
        if not equals or key in values:
            raise typer.BadParameter(f"{key!r} is given twice" if equals else f"{argument!r} is not key=value")
        values[key] = value
    return values


def _json_or_text(value: str) -> Any:
    try:
        return json.loads(value)
    except ValueError:
        return value

"""`pvr repair`: the nearest tree-like map, with a proof of how near."""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from ...core.errors import MapError
from ...core.maps.names import printable
from ...core.messages import Message
from ..cluster import cluster
from ..inputs import Target, is_file, map_from, with_read_options
from ..output import Csv, Json, check_one_format, print_rows, progress_bar, say
from ..store_access import open_store
from ..wording import worded
from .export import check_output
from .species_options import OptionalSpeciesTreeFile, Outgroup, SpeciesNames, species_tree_from

if TYPE_CHECKING:
    from ...repairs.result import Repair

app = typer.Typer()

_IDS_SHOWN = 8


def _cost(help_text: str, **settings: Any) -> Any:
    return typer.Option(help=help_text, rich_help_panel="Costs and effort", **settings)


@app.command(rich_help_panel="Families, repair and gene trees")
@with_read_options
def repair(
    target: Target,
    reading: dict[str, Any],
    outputs: Annotated[
        list[str] | None,
        typer.Option("--output", "-o", metavar="FILE", help="A file to write; - is standard output. Can be repeated."),
    ] = None,
    what: Annotated[
        Literal["edits", "pairs", "matrix", "tree", "graph"] | None,
        typer.Option(metavar="WHAT", help="edits, pairs, matrix, tree or graph, if the file's name does not say."),
    ] = None,
    name: Annotated[
        str | None, typer.Option(metavar="NEW", help="Store the result under this name.", show_default="NAME-repaired")
    ] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Overwrite a dataset of that name.")] = False,
    species_tree: OptionalSpeciesTreeFile = None,
    outgroup: Outgroup = None,
    species_names: SpeciesNames = None,
    add_cost: Annotated[
        float | None,
        _cost("The cost of adding a call or an edge. Removing one costs 1.", show_default="0.5 with species, else 1"),
    ] = None,
    event_cost: Annotated[float | None, _cost("The cost of a duplication or a loss.", show_default="1")] = None,
    effort: Annotated[float, _cost("Multiplies the steps spent on large families.")] = 1,
    seed: Annotated[int, _cost("The seed of the search.")] = 0,
    jobs: Annotated[int | None, _cost("Threads to use.", min=1, show_default="all cores")] = None,
    scheduler: Annotated[str | None, _cost("Compute on this Dask cluster.", metavar="ADDRESS")] = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Find the cheapest changes of calls that leave no conflict, and prove how near to the optimum they are.

    The input never changes. The repair of a stored dataset is stored as a new one; that of a file only with --name.

    \b
    -o edits.tsv       the table of edits, for any name that ends so
    -o repaired.tsv    the repaired map, or what else pvr export writes

    Example: pvr repair run.proteinortho-graph -o edits.tsv -o repaired.tsv
    """
    from ... import repairing
    from ...formats.export.writing import OF_REPAIR, export

    check_one_format(as_json, as_csv)
    if event_cost is not None and species_tree is None:
        raise typer.BadParameter("--event-cost needs --species-tree")
    if what and not outputs:
        raise typer.BadParameter("--what says what -o writes: add -o FILE")
    if "-" in (outputs or ()) and (as_json or as_csv):
        raise typer.BadParameter("-o - takes standard output, and so do --json and --csv")
    event_cost = 1 if event_cost is None else event_cost
    try:
        repairing.check_settings(add_cost, event_cost, effort, seed)
    except MapError as error:
        raise typer.BadParameter(worded(error)) from None
    inputs = (target, species_tree, species_names)
    chosen = {
        path: check_output(path, what, "tsv" if path == "-" and what != "tree" else None, OF_REPAIR, inputs)
        for path in outputs or ()
    }
    source = None if is_file(target, reading) else target
    if name == source and source is not None:
        raise typer.BadParameter("a repair never changes its input; give --name another name")
    m = map_from(target, reading)
    tree = species_tree_from(species_tree, m, outgroup, species_names)
    with cluster(scheduler) as executor, progress_bar("pieces") as bar:
        task = bar.add_task("Repairing", total=None)

        def show(done: int, count: int) -> None:
            bar.update(task, completed=done, total=count)

        r = repairing.repair(m, tree, add_cost, event_cost, effort, seed, jobs=jobs, executor=executor, progress=show)
    for note in r.notes:
        say(Message("Warning: ", note), style="yellow")
    if as_json or as_csv:
        print_rows([{"name": name or r.map.name, "source": m.name, **r.summary()}], as_json, as_csv)
    else:
        (say if "-" in chosen else print)("\n".join(map(printable, _summary_lines(r))))
    for path, (content, form) in chosen.items():
        export(r, path, content, form)
        if path != "-":
            say(f"Wrote the {content if content == 'edits' else f'repaired {content}'} to {path}.")
    if source is not None or name is not None:
        _store(r, source, name, replace)
    elif not chosen:
        say("Nothing was written. Add -o edits.tsv or -o repaired.tsv, or --name to store the result.")


def _store(r: Repair, source: str | None, name: str | None, replace: bool) -> None:
    with open_store(write=True) as store, progress_bar() as bar:
        bar.add_task("Storing", total=None)
        outcome = store.put_repair(r, source, name, replace)
    stored = "Already stored" if outcome.status == "unchanged" else "Stored"
    say(f"{stored} as {outcome.name}. Try: pvr query edits dataset={shlex.quote(outcome.name)}")


def _summary_lines(r: Repair) -> Iterator[str]:
    totals, each = r.summary(), r.families
    edits, with_tree = totals["edits"], r.settings.species_tree is not None
    rows = {"Families": f"{totals['families']:,}"}
    rows["Conflicts"] = f"{totals['conflicts']:,}, now none" if totals["conflicts"] else "none"
    if with_tree:
        rows["Also changed"] = f"{totals['changed_without_conflict']:,} of the families that had no conflict"
    rows["Edits"] = f"{edits:,}"
    if edits and r.source.default is not None:
        relabelled = edits - totals["added"] - totals["removed"]
        rows["Edits"] += f": {totals['added']:,} added, {totals['removed']:,} removed"
        rows["Edits"] += f", {relabelled:,} relabelled" if relabelled else ""
    if edits:
        unknown = totals["certainty_unknown"]
        rows["Certain"] = f"{totals['certain']:,} (in every cheapest repair)"
        rows["Certain"] += f"; not known for {unknown:,}" if unknown else ""
    if totals["filled"]:
        rows["Filled"] = f"{totals['filled']:,} pairs that the run never compared, at no cost"
    proof = "proved to be the least" if r.is_proved else f"and no repair costs less than {r.lower_bound:,.10g}"
    rows["Cost"] = f"{r.cost:,.10g}{' with duplications and losses' * with_tree}, {proof}"
    hope = (
        "with a species tree, the bound of a large family is loose" if with_tree else "more --effort may close the gap"
    )
    for title, is_listed, words in (
        ("Not proved", ~each.is_proved & ~each.is_rough, hope),
        ("Rough", ~each.is_proved & each.is_rough, "too large to search, so a much cheaper repair may exist"),
    ):
        if ids := (is_listed.nonzero()[0] + 1).tolist():
            more = f" and {len(ids) - _IDS_SHOWN:,} more" if len(ids) > _IDS_SHOWN else ""
            noun = "family" if len(ids) == 1 else "families"
            rows[title] = f"{noun} {', '.join(map(str, ids[:_IDS_SHOWN]))}{more}: {words}"
    yield from (f"{title:<14}{text}" for title, text in rows.items())

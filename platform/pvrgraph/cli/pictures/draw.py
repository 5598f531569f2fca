"""`pvr draw`: a picture of one map, from the store or from a file."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...core.errors import PvrError
from ...core.maps.names import text_of
from ...views.picture_options import MAX_LEAVES, MIN_LEAVES, VIEWS, check_views, format_of
from ..inputs import GraphKind, Target, is_file, map_from, with_read_options
from ..output import say, working
from ..store_access import open_store

if TYPE_CHECKING:
    from ...core.maps.symmetric_map import SymmetricMap
    from ...drawing import Picture
    from ...store.api import Store
    from ...store.connection import Row
    from ...views.figures.subjects import Choices

app = typer.Typer()

Outputs = Annotated[
    list[Path], typer.Option("--output", "-o", metavar="FILE", help="An .svg, .png, .pdf or .html file. Repeatable.")
]
Views = Annotated[
    list[str] | None,
    typer.Option("--view", metavar="VIEW,...", help=f"Any of {', '.join(VIEWS)}."),
]
Family = Annotated[
    str | None, typer.Option(metavar="N|GENE", help="Draw one family: the one with this id, or that of this gene.")
]
Pair = Annotated[tuple[str, str] | None, typer.Option(metavar="X Y", help="Highlight their median and its paths.")]
Around = Annotated[
    list[str] | None,
    typer.Option(
        metavar="X", help="Draw the smallest module that holds this element, or a gene's conflict. Repeatable."
    ),
]
Up = Annotated[int, typer.Option(metavar="N", min=0, help="With --around: draw the module N levels above that one.")]
MaxLeaves = Annotated[
    int | None, typer.Option(metavar="N", min=MIN_LEAVES, max=MAX_LEAVES, help="Fold the picture to at most N columns.")
]
Title = Annotated[str | None, typer.Option(metavar="TEXT", help="In place of the map's name; '' leaves out the head.")]


@app.command(rich_help_panel="Pictures and files")
@with_read_options
def draw(
    target: Target,
    outputs: Outputs,
    reading: dict[str, Any],
    family: Family = None,
    view: Views = None,
    pair: Pair = None,
    around: Around = None,
    up: Up = 0,
    kind: GraphKind = None,
    max_leaves: MaxLeaves = None,
    title: Title = None,
) -> None:
    """Draw a family with its calls, species and conflict, or a whole map with its tree and its median graph.

    A family of a repair is drawn before and after its edits. A reconciled dataset is drawn as its species tree, and
    its families as gene trees. In an HTML file, clicking two leaves shows their median.

    Example: pvr draw paper-5 --pair b e -o picture.svg
    """
    views = tuple(name.strip().lower() for names in view or () for name in names.split(","))
    _check_usage(outputs, views, bool(around), up)
    from ...views.figures.subjects import Choices

    choices = Choices(views, family, pair, around or (), up, max_leaves, title)
    if is_file(target, reading):
        picture = _of_map(map_from(target, reading), choices, kind)
    else:
        with open_store() as store, working("Reading the dataset"):
            picture = _of_dataset(store, store.describe(target), choices, kind)
    with working("Drawing"):
        for output in outputs:
            picture.save(output)
    if picture.omissions:
        options = "--max-leaves" if family else "--family, --around or --max-leaves"
        say(f"{picture.omissions} To see more, use {options}.")
    say(f"Wrote {', '.join(map(str, outputs))}.")


def _of_map(m: SymmetricMap, choices: Choices, kind: str | None) -> Picture:
    """Only the chosen family gets its median graph, since a compact one takes a search."""
    from ...core.mdt.families import families
    from ...core.median.constructions import CONSTRUCTIONS
    from ...drawing import Picture
    from ...views.figures.subjects import map_figures
    from ...views.layout.focus import Run, require_members

    choices = replace(choices, pair=_elements(m, choices.pair or ()) or None, around=_elements(m, choices.around))
    views, run = choices.views_among((), ()), None
    if choices.family is not None:
        found, which = families(m), str(choices.family)
        gene = _elements(m, [which])[0]
        family = found.numbered(int(which)) if _is_id(which, len(found), lambda: gene in m) else found.holding(gene)
        require_members(family, [*choices.around, *(choices.pair or ())])
        m, run = family.map, Run(m.name, family.id, m.species_codes.names)
    return Picture(partial(map_figures, CONSTRUCTIONS[kind](m) if kind else m, views, choices, run=run))


def _of_dataset(store: Store, dataset: Row, choices: Choices, kind: str | None) -> Picture:
    from ...dashboards.dataset_picture import dataset_figures
    from ...drawing import Picture

    which = str(choices.family)

    def is_gene() -> bool:
        return any(row["dataset"] == dataset["name"] for row in store.query("element_families", x=which))

    if choices.family is not None and _is_id(which, dataset["families"], is_gene):
        choices = replace(choices, family=int(which))
        _point_to_renumbered(store, dataset, int(which))
    return Picture(dataset_figures(store, dataset, choices, kind))


def _point_to_renumbered(store: Store, dataset: Row, number: int) -> None:
    """Whoever comes from the source's conflicts, or from the edits, has the number that a family had before."""
    from ...dashboards.stored_figures import is_repair

    edits = store.query("edits", dataset=dataset["name"], family=number, skip=0, limit=1) if is_repair(dataset) else []
    if edits and number not in (parts := (edits[0]["x_family"], edits[0]["y_family"])):
        say(
            f"A repair numbers its families anew. For the edits of family {number} of its source, "
            f"give --family {min(parts)}.",
            style="yellow",
        )


def _is_id(which: str, families: int, is_gene: Callable[[], bool]) -> bool:
    """A number is the id of a family unless there is none with that id and there is a gene of that name."""
    is_number = which.isascii() and which.isdigit() and len(which) < 20 and which == str(int(which))
    return is_number and (1 <= int(which) <= families or not is_gene())


def _check_usage(outputs: list[Path], views: Iterable[str], has_around: bool, up: int) -> None:
    """Refuse wrong options before any file is read or any server started."""
    if up and not has_around:
        raise typer.BadParameter("--up needs --around")
    try:
        check_views(views)
        for output in outputs:
            format_of(output)
    except PvrError as error:
        raise typer.BadParameter(str(error)) from None


def _elements(m: SymmetricMap, names: Iterable[Hashable]) -> list[Hashable]:
    """Return the elements with these names. A file's elements can be numbers, but an argument is text."""
    return [name if name in m else next((x for x in m.element_table if text_of(x) == name), name) for name in names]

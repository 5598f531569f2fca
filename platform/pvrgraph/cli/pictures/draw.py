"""`pvr draw`: a picture of one map, from the store or from a file."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...core.errors import PvrError
from ...core.maps.names import text_of
from ...views.picture_options import MAX_LEAVES, MIN_LEAVES, VIEWS, check_views, format_of
from ..inputs import GraphKind, Target, graph_from, with_read_options
from ..output import say

if TYPE_CHECKING:
    from ...core.maps.symmetric_map import SymmetricMap

app = typer.Typer()

Outputs = Annotated[
    list[Path], typer.Option("--output", "-o", metavar="FILE", help="An .svg, .png, .pdf or .html file. Repeatable.")
]
Views = Annotated[
    list[str] | None,
    typer.Option("--view", metavar="VIEW,...", help=f"Any of {', '.join(VIEWS)}. By default the first three."),
]
Pair = Annotated[tuple[str, str] | None, typer.Option(metavar="X Y", help="Highlight their median and its paths.")]
Around = Annotated[
    list[str] | None, typer.Option(metavar="X", help="Draw the smallest module that holds this element. Repeatable.")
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
    view: Views = None,
    pair: Pair = None,
    around: Around = None,
    up: Up = 0,
    kind: GraphKind = None,
    max_leaves: MaxLeaves = None,
    title: Title = None,
) -> None:
    """Draw a map as a matrix, its decomposition tree and its median graph.

    In an HTML file, clicking two leaves shows their median.

    Example: pvr draw paper-5 --pair b e -o picture.svg
    """
    views = [name.strip().lower() for names in view or () for name in names.split(",")]
    _check_usage(outputs, views, bool(around), up)
    from ... import drawing

    graph = graph_from(target, kind, reading)
    ends, around_these = _elements(graph.map, pair or ()), _elements(graph.map, around or ())
    picture = drawing.draw(
        graph, views=views, pair=ends or None, around=around_these, up=up, max_leaves=max_leaves, title=title
    )
    for output in outputs:
        picture.save(output)
    if picture.omissions:
        say(f"{picture.omissions} To see more, use --around or --max-leaves.")
    say(f"Wrote {', '.join(map(str, outputs))}.")


def _check_usage(outputs: list[Path], views: list[str], has_around: bool, up: int) -> None:
    """Refuse wrong options before any file is read or any server started."""
    if up and not has_around:
        raise typer.BadParameter("--up needs --around")
    try:
        check_views(views)
        for output in outputs:
            format_of(output)
    except PvrError as error:
        raise typer.BadParameter(str(error)) from None


def _elements(m: SymmetricMap, names: Iterable[str]) -> list[Hashable]:
    """Return the elements with these names. A file's elements can be numbers, but an argument is text."""
    return [name if name in m else next((x for x in m.element_table if text_of(x) == name), name) for name in names]

"""`pvr compare`: how two maps agree."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..inputs import is_file, map_from, with_read_options
from ..output import Csv, Json, check_one_format, print_rows, say, working
from ..store_access import open_store

if TYPE_CHECKING:
    from ...core.maps.symmetric_map import SymmetricMap

app = typer.Typer()

First = Annotated[str, typer.Argument(metavar="A", help="A stored dataset, or a file with one map.")]
Second = Annotated[str, typer.Argument(metavar="B", help="Another.")]


@app.command(rich_help_panel="Questions")
@with_read_options
def compare(a: First, b: Second, reading: dict[str, Any], as_json: Json = False, as_csv: Csv = False) -> None:
    """Sum up how two datasets agree: in elements, in pairs by label against label, and in strong modules.

    A pair is only in one of them if one of its elements is.
    To list the pairs that differ: pvr query label_disagreements a=A b=B

    Example: pvr compare paper-4 paper-5
    """
    check_one_format(as_json, as_csv)
    from ...core.mdt.comparison import compare_trees
    from ...core.mdt.decomposition import decompose

    maps = [_without_scores(target, reading) for target in (a, b)]
    with working("Comparing"):
        comparison = compare_trees(*map(decompose, maps))
    if not (as_json or as_csv):
        say(f"a is {a}, and b is {b}.")
    print_rows(comparison.rows(), as_json, as_csv)
    if not comparison.shared_elements:
        say("They share no element: elements are matched by their exact names.", style="yellow")


def _without_scores(target: str, reading: dict[str, Any]) -> SymmetricMap:
    """Scores play no part in a comparison, and are most of what a run weighs."""
    if is_file(target, reading):
        return map_from(target, reading).replace(scores=None)
    with open_store() as store:
        return store.get(target, scores=False)

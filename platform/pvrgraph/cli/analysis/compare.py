"""`pvr compare`: how two maps agree."""

from __future__ import annotations

from typing import Annotated, Any

import typer

from ..inputs import map_from, with_read_options
from ..output import Csv, Json, check_one_format, print_rows, say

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

    comparison = compare_trees(decompose(map_from(a, reading)), decompose(map_from(b, reading)))
    if not (as_json or as_csv):
        say(f"a is {a}, and b is {b}.")
    print_rows(comparison.rows(), as_json, as_csv)
    if not comparison.shared_elements:
        say("They share no element: elements are matched by their exact names.", style="yellow")

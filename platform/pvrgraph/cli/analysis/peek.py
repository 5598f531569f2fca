"""`pvr peek`: how a file would be read, from its start alone."""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...core.errors import PvrError
from ...core.maps.names import printable
from ..inputs import Paths, ReadReport, with_read_options
from ..output import Json, print_rows
from ..read_summary import ReadSummary, columns_in_words
from ..wording import worded

if TYPE_CHECKING:
    from ...core.maps.symmetric_map import SymmetricMap
    from ...formats.peeking import Peek

app = typer.Typer()

PairCount = Annotated[int, typer.Option("--pairs", "-n", min=0, metavar="N", help="How many pairs to show.")]


@app.command(rich_help_panel="Start here")
@with_read_options
def peek(paths: Paths, reading: dict[str, Any], pairs: PairCount = 5, as_json: Json = False) -> None:
    """Show how a file would be read: its format, the columns taken and the first pairs.

    Of a big file only the start is read, and the counts are those of that part.

    Example: pvr peek mart_export.txt
    """
    from ...formats import peeking
    from ...formats.paths import find_inputs, remove_copies
    from ...formats.reading import check_options

    if reading.keys() & {"merge", "split"}:
        raise typer.BadParameter("peek shows each file as it is; --merge and --split are for analyze and load")
    report, options, rows = ReadReport(), check_options(reading), []
    inputs = find_inputs(paths, report.fail)
    try:
        for found in inputs:
            try:
                seen = peeking.peek(found, options)
            except PvrError as error:
                report.fail(error)
                continue
            rows.append(_row(seen, pairs))
            if not as_json:
                _show(seen, rows[-1], is_first=len(rows) == 1)
    finally:
        remove_copies(inputs)
    if as_json:
        print_rows(rows, True, False)
    report.finish()


def _row(seen: Peek, count: int) -> dict[str, Any]:
    m = seen.first
    summary = None if m is None else ReadSummary(m.origin).add(m)
    origin = summary and summary.origin
    return {
        "file": seen.source,
        "format": seen.format.name,
        "columns": [{"holds": role, "column": heading} for role, heading in (origin.columns if origin else ())],
        "whole": seen.is_whole,
        "maps": seen.maps,
        "elements": summary and summary.elements,
        "species": summary and len(summary.species),
        "pairs": summary and summary.pairs,
        "default_label": None if m is None else m.default,
        "first_pairs": [] if m is None else _first_pairs(m, count),
        "notes": list(map(worded, seen.notes)),
    }


def _first_pairs(m: SymmetricMap, count: int) -> list[dict[str, Any]]:
    return [
        {
            **{"x": x, "y": y, "label": label},
            **({"species_x": m.species.get(x), "species_y": m.species.get(y)} if m.species else {}),
            **({"score": m.score(x, y)} if m.scores else {}),
        }
        for x, y, label in islice(m.pairs(m.default), count)
    ]


def _show(seen: Peek, row: dict[str, Any], is_first: bool) -> None:
    m, facts = seen.first, [("File", seen.source), ("Format", f"{row['format']} ({seen.format.description})")]
    if m is not None:
        if m.origin and m.origin.columns:
            facts.append(("Columns", columns_in_words(m.origin.columns)))
        counts = ReadSummary(m.origin).add(m).counts()
        if seen.maps > 1:
            counts = f"{seen.maps:,}{'' if seen.is_whole else ' or more'} maps; the first has {counts}"
        facts.append(("Holds", counts if seen.is_whole or seen.maps > 1 else f"{counts} in its start alone"))
        if m.default is not None:
            facts.append(("Other pairs", str(m.default)))
    facts += [("Note", note) for note in row["notes"]]
    print(*([] if is_first else [""]), *(f"{name + ':':13}{printable(text)}" for name, text in facts), sep="\n")
    if row["first_pairs"]:
        print(flush=True)
        print_rows(row["first_pairs"], False, False)

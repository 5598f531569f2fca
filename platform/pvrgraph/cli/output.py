"""Rows go to standard output as a table, JSON or CSV; messages and progress go to standard error.

Users' text stays text: it is never read as Rich markup, a terminal escape or a spreadsheet formula.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from itertools import chain, islice
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from ..core.maps.names import printable
from ..core.row_text import Row, write_csv, write_json
from .wording import worded

if TYPE_CHECKING:
    from rich.progress import Progress

Json = Annotated[bool, typer.Option("--json", help="Print one JSON array of objects.")]
Csv = Annotated[bool, typer.Option("--csv", help="Print CSV with a header.")]

messages = Console(stderr=True, soft_wrap=True, highlight=False)

_LIST_ITEMS_SHOWN = 12
_ROWS_ALIGNED_AT_ONCE = 20_000


def say(message: str, style: str = "") -> None:
    """Write a message to standard error."""
    messages.print(Text("\n".join(map(printable, worded(message).split("\n"))), style=style))


def complain(error: object) -> None:
    say(f"Error: {worded(error)}", style="red")


@contextmanager
def progress_bar(unit: str = "") -> Iterator[Progress]:
    """Show the progress of tasks on standard error if that is a terminal. A task may have its own `unit`."""
    from rich.progress import BarColumn, Progress, ProgressColumn, SpinnerColumn, Task, TextColumn, TimeElapsedColumn

    class Count(ProgressColumn):
        def render(self, task: Task) -> Text:
            return Text(f"{task.completed:,.0f} {task.fields.get('unit', unit)}")

    columns = (
        SpinnerColumn(),
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        Count(),
        TimeElapsedColumn(),
    )
    with Progress(
        *columns, console=messages, transient=True, redirect_stdout=False, disable=not messages.is_terminal
    ) as progress:
        yield progress


def working(description: str) -> AbstractContextManager[object]:
    """Show a spinner on standard error if that is a terminal."""
    return messages.status(Text(description)) if messages.is_terminal else nullcontext()


def check_one_format(as_json: bool, as_csv: bool) -> None:
    if as_json and as_csv:
        raise typer.BadParameter("give --json or --csv, not both")


def print_rows(rows: Iterable[Row], as_json: bool, as_csv: bool, columns: Sequence[str] = ()) -> None:
    """Print `rows`, as they come if that is as JSON or CSV. `columns` gives the header when there are none."""
    check_one_format(as_json, as_csv)
    rows = iter(rows)
    first = list(islice(rows, 1))
    header, rows = list(first[0] if first else columns), chain(first, rows)
    if as_json:
        write_json(rows, sys.stdout)
    elif as_csv:
        write_csv(header, rows, sys.stdout, printable if sys.stdout.isatty() else str)
    elif first:
        _print_table(header, rows)
    else:
        say("No rows.")


def _table_cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.0f}" if 1000 <= abs(value) < 1e15 else f"{value:.4g}"
    if isinstance(value, list | tuple):
        more = [f"... ({len(value):,} in all)"] if len(value) > _LIST_ITEMS_SHOWN else []
        return ", ".join([_table_cell(item) or "-" for item in value[:_LIST_ITEMS_SHOWN]] + more)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{printable(key)}: {_table_cell(item)}" for key, item in value.items()) + "}"
    return "" if value is None else printable(str(value))


def _print_table(header: list[str], rows: Iterator[Row]) -> None:
    """Align columns by hand: a Rich table takes seconds for the rows of a big collection, and cuts names short."""
    headings = [printable(name) for name in header]
    widths = list(map(cell_len, headings))
    numeric: list[bool] = []

    def aligned(cells: list[str]) -> str:
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(cells, widths, strict=True))
        parts = (gap + cell if right else cell + gap for cell, gap, right in zip(cells, gaps, numeric, strict=True))
        return "  ".join(parts).rstrip()

    while some := list(islice(rows, _ROWS_ALIGNED_AT_ONCE)):
        lines = [[_table_cell(row[name]) for name in header] for row in some]
        widths = [max(width, *map(cell_len, column)) for width, *column in zip(widths, *lines, strict=True)]
        if not numeric:
            numeric = [all(type(row[name]) in (int, float, type(None)) for row in some) for name in header]
            Console(soft_wrap=True).print(Text(aligned(headings), style="bold"))
        print("\n".join(map(aligned, lines)))

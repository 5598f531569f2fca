"""`pvr median --pairs FILE`: look up the pair in the first two cells of each row."""

from __future__ import annotations

from itertools import dropwhile
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.errors import InputError, MapError, NotFoundError
from ...core.messages import Message
from ...formats.paths import find_inputs, raise_error
from ...formats.read_options import ReadOptions
from ...formats.text.cells import text_rows
from ...formats.text.table import Table
from ...store.query.templates import template
from ..output import Row, say

if TYPE_CHECKING:
    from ...store.api import Store


def look_up_pairs(store: Store, dataset: str, path: Path) -> tuple[list[Row], InputError | None]:
    """Return a row for each pair, and an error if some have no label."""
    store.describe(dataset)
    shown, rows = _read(path)
    data = list(dropwhile(lambda row: _is_heading(store, dataset, row[1]), rows[:3])) + rows[3:]
    if not data:
        data = rows
    elif len(data) < len(rows):
        say(f"Note on {shown}: the pairs start at line {data[0][0]}; the rows above name no element.", style="yellow")
    if short := [line for line, cells in data if len(cells) < 2]:
        raise InputError("a row needs two elements", shown, short[0])
    xs, ys = ([cells[column] for _, cells in data] for column in (0, 1))
    labels = store.median_labels(dataset, xs, ys, strict=False)
    answers: list[Row] = [{"x": x, "y": y, "label": label} for x, y, label in zip(xs, ys, labels, strict=True)]
    if None in labels:
        first = labels.index(None)
        try:
            store.median_labels(dataset, [xs[first]], [ys[first]])
        except (NotFoundError, MapError) as error:
            cause = Message(error.text, f" (rows without a label: {labels.count(None):,})")
            return answers, InputError(cause, shown, data[first][0])
    return answers, None


def _read(path: Path) -> tuple[str, list[tuple[int, list[str]]]]:
    found = find_inputs([path], raise_error)
    if len(found) != 1 or found[0].members:
        raise InputError("--pairs takes one file", str(path))
    with found[0].opened(ReadOptions()) as source:
        return source.shown, list(Table(source, text_rows(source)).rows())


def _is_heading(store: Store, dataset: str, cells: list[str]) -> bool:
    """`Store.query` would search for the names closest to each heading, only for that to be thrown away."""
    root_path = template("root_path")
    return not any(store.cypher(root_path.body, root_path.bind({"dataset": dataset, "x": x})) for x in cells[:2])

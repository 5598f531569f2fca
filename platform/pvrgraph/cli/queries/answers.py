"""Print the answer of a template: all its columns for a program, and for a person those that say something."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any

import typer

from ..output import Row, check_one_format, print_rows


def check_question(name: str, parameters: dict[str, Any], as_json: bool, as_csv: bool) -> None:
    """Refuse wrong usage before the store is opened."""
    from ...store.query.templates import ParameterError, template

    check_one_format(as_json, as_csv)
    try:
        template(name).bind(parameters)
    except ParameterError as error:
        raise typer.BadParameter(str(error)) from None


def print_answer(name: str, rows: Iterable[Row], as_json: bool, as_csv: bool, idle: Collection[str] = ()) -> None:
    """A table leaves out the template's details, and the `idle` columns, which have nothing to tell of this data."""
    from ...store.query.templates import template

    columns = list(template(name).columns)
    if not (as_json or as_csv):
        columns = [column for column in columns if column not in template(name).details and column not in idle]
        rows = ({column: row[column] for column in columns} for row in rows)
    print_rows(rows, as_json, as_csv, columns)

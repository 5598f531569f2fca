"""A template's rows as a table on a page: sorted and paged on the server, and whole as CSV and JSON."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..store.connection import Row
from ..store.query.templates import MAX_ROWS, ParameterError, template
from .links import changed_link, link
from .visit import Visit

ROWS_PER_PAGE = 50
_LIST_ITEMS_SHOWN = 12


class Column(NamedTuple):
    key: str
    heading: str
    link: Callable[[Row], str | None] | None = None
    flag: str | None = None  # for a truth value: the word that marks a true one, where a false one is blank
    optional: bool = False  # left out if no row on the page has a value
    shown: Callable[[Any], str] | None = None  # in place of `shown_value`


class Heading(NamedTuple):
    text: str
    is_number: bool
    link: str | None
    order: str | None  # "ascending" or "descending", if the table is sorted by it


class Cell(NamedTuple):
    text: str
    is_number: bool
    link: str | None
    is_flag: bool


@dataclass(frozen=True)
class RowTable:
    id: str
    caption: str
    rows: list[Row]
    headings: list[Heading]
    cells: list[list[Cell]]
    first: int  # the number of the first row shown, from 1
    previous: str | None
    next: str | None
    csv: str
    json: str


def row_table(
    visit: Visit,
    id: str,
    caption: str,
    template_name: str,
    parameters: Mapping[str, Any],
    columns: Iterable[Column],
    *,
    keep: Callable[[Row], bool] | None = None,
    sortable: Sequence[str] = (),
    remembered: bool = False,
    per_page: int = ROWS_PER_PAGE,
) -> RowTable:
    """Ask for one page of rows. The address holds the table's state as `ID_page` and `ID_sort`.

    Neo4j sorts and pages if the template can. Else all its rows are read, and `keep` and `sortable` apply to them.
    """
    known = template(template_name).parameters
    given = {name: value for name, value in parameters.items() if value is not None}
    sorts_itself = "descending" in known and "sort" not in given
    sortable = known["sort"].choices if sorts_itself else sortable
    order = visit.choice(f"{id}_sort", ["", *sortable, *(f"-{key}" for key in sortable)])
    key, descending = order.removeprefix("-"), order.startswith("-")
    page = _page_number(visit, f"{id}_page")
    start = (page - 1) * per_page
    given |= {"sort": key, "descending": descending} if key and sorts_itself else {}
    ask = visit.remembered_rows if remembered else visit.store.query
    if "skip" in known and not given.keys() & {"skip", "limit"}:
        rows = ask(template_name, **given, skip=start, limit=per_page + 1)
    else:
        rows = list(filter(keep, ask(template_name, **given)))
        if key and not sorts_itself:
            rows.sort(key=lambda row: (row[key] is not None, row[key]), reverse=descending)
        rows = rows[start : start + per_page + 1]
    has_more, rows = len(rows) > per_page, rows[:per_page]
    if "limit" in known and known["limit"].default is not None:
        given.setdefault("limit", MAX_ROWS)
    shown = [c for c in columns if not c.optional or any(row[c.key] not in (None, 0, []) for row in rows)]

    def moved(**changes: Any) -> str:
        return changed_link(visit.request, {f"{id}_{name}": value for name, value in changes.items()}) + f"#{id}"

    def heading(column: Column) -> Heading:
        is_number = any(_is_number(row[column.key]) for row in rows)
        if column.key not in sortable:
            return Heading(column.heading, is_number, None, None)
        is_sorted = column.key == key
        downwards = not descending if is_sorted else is_number or column.flag is not None
        now = ("descending" if descending else "ascending") if is_sorted else None
        return Heading(column.heading, is_number, moved(sort="-" * downwards + column.key, page=None), now)

    return RowTable(
        id,
        caption,
        rows,
        [heading(column) for column in shown],
        [[_cell(column, row) for column in shown] for row in rows],
        start + 1,
        previous=moved(page=page - 1 if page > 2 else None) if page > 1 else None,
        next=moved(page=page + 1) if has_more else None,
        csv=link(f"/api/query/{template_name}.csv", **given),
        json=link(f"/api/query/{template_name}", **given),
    )


def shown_value(value: Any) -> str:
    """Return a value as a person reads it.

    >>> [shown_value(value) for value in (12000, 0.012345, 1234.5, True, None, ["a", "b"])]
    ['12,000', '0.01235', '1,234', 'yes', '', 'a, b']
    """
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,.0f}" if isinstance(value, int) or 1000 <= abs(value) < 1e15 else f"{value:.4g}"
    if isinstance(value, list):
        more = [f"… ({len(value):,} in all)"] if len(value) > _LIST_ITEMS_SHOWN else []
        separator = "; " if value and isinstance(value[0], list) else ", "
        return separator.join([*map(shown_value, value[:_LIST_ITEMS_SHOWN]), *more])
    return "" if value is None else json.dumps(value, default=str) if isinstance(value, dict) else str(value)


def _cell(column: Column, row: Row) -> Cell:
    value = row[column.key]
    if column.shown or value is None:
        return Cell((column.shown or shown_value)(value), _is_number(value), None, False)
    if column.flag:
        return Cell(column.flag if value else "", False, None, bool(value))
    address = column.link(row) if column.link else None
    return Cell(str(value) if address else shown_value(value), _is_number(value), address, False)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)


def _page_number(visit: Visit, name: str) -> int:
    text = visit.text(name) or "1"
    if not (text.isascii() and text.isdigit() and len(text) < 8 and int(text)):
        raise ParameterError(f"{name} must be a whole number from 1, not {text!r}")
    return int(text)

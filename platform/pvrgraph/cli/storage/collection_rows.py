"""Tables of datasets in which a big collection takes one line. JSON and CSV always list every dataset."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..output import Row, print_rows, say

_LISTED_MEMBERS = 12
_SUMMED = ("elements", "complete_modules", "prime_modules", "pvr_vertices", "tree_like", "families", "conflicts")
_GREATEST = ("labels", "widest_prime", "species")
_OF_MAPS = ("elements", "labels", "complete_modules", "prime_modules", "widest_prime", "tree_like", "pvr_vertices")
_OF_RUNS = ("elements", "species", "families", "conflicts", "prime_modules", "widest_prime")


def print_datasets(rows: Iterable[Row], as_json: bool, as_csv: bool, fold: bool = True) -> None:
    partly_compared: list[Row] = []

    def noted() -> Iterator[Row]:
        for row in rows:
            if row.get("uncompared_pairs"):
                partly_compared.append(row)
            yield row

    if as_json or as_csv:
        print_rows(noted(), as_json, as_csv)
    else:
        _print_table(noted(), fold)
    if partly_compared:
        say(uncompared_in_words(partly_compared), style="yellow")


def uncompared_in_words(datasets: Sequence[Row]) -> str:
    """Say what it means that these datasets have `uncompared_pairs`."""
    if len(datasets) > 1:
        fact = f"In {len(datasets):,} datasets, such as {datasets[0]['name']!r}, some pairs of species were"
    elif (count := datasets[0]["uncompared_pairs"]) > 1:
        fact = f"In {datasets[0]['name']!r}, {count:,} pairs of species were"
    else:
        fact = f"In {datasets[0]['name']!r}, one pair of species was"
    return f"{fact} never compared. A missing call between them is no evidence, so a prime need not be a conflict."


def _print_table(rows: Iterable[Row], fold: bool) -> None:
    groups: dict[tuple[Any, ...], _Group] = defaultdict(_Group)
    for row in rows:
        groups[(row["collection"], row.get("status")) if fold and row["collection"] else (row["name"],)].add(row)
    lines = [line for group in groups.values() for line in group.lines()]
    are_runs = [bool(line["species"]) for line in lines]
    if all(are_runs):
        columns: Iterable[str] = _OF_RUNS
    else:
        columns = dict.fromkeys((*_OF_RUNS[:4], *_OF_MAPS) if any(are_runs) else _OF_MAPS)
    headings = {key: "genes" if key == "elements" and all(are_runs) else key for key in ("name", "status", *columns)}
    shown = ({heading: line[key] for key, heading in headings.items() if key in line} for line in lines)
    print_rows(shown, False, False)
    if any(group.count > _LISTED_MEMBERS for group in groups.values()):
        say("A line with /* sums up a collection; `pvr list --collection NAME` lists its datasets.", style="dim")


class _Group:
    """The first few datasets of a collection, and the totals of all."""

    def __init__(self) -> None:
        self.count = 0
        self._listed: list[Row] = []
        self._totals = dict.fromkeys(_SUMMED + _GREATEST, 0)

    def add(self, row: Row) -> None:
        self.count += 1
        if self.count <= _LISTED_MEMBERS:
            self._listed.append(row)
        for key, total in self._totals.items():
            value = row[key] or 0  # a damaged dataset may not have been migrated
            self._totals[key] = total + value if key in _SUMMED else max(total, value)

    def lines(self) -> list[Row]:
        if self.count <= _LISTED_MEMBERS:
            return self._listed
        first, tree_like = self._listed[0], f"{self._totals['tree_like']:,} of {self.count:,}"
        return [{**first, **self._totals, "name": f"{first['collection']}/*", "tree_like": tree_like}]

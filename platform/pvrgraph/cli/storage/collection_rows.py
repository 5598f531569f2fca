"""Tables of datasets in which a big collection takes one line. JSON and CSV always list every dataset."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from ..output import Row, print_rows, say

_LISTED_MEMBERS = 12
_SUMMED = ("elements", "complete_modules", "prime_modules", "pvr_vertices", "tree_like")
_GREATEST = ("labels", "widest_prime")


def print_datasets(rows: Iterable[Row], as_json: bool, as_csv: bool, fold: bool = True) -> None:
    if as_json or as_csv:
        print_rows(rows, as_json, as_csv)
        return
    groups: dict[tuple[Any, ...], _Group] = defaultdict(_Group)
    for row in rows:
        groups[(row["collection"], row.get("status")) if fold and row["collection"] else (row["name"],)].add(row)
    lines = (line for group in groups.values() for line in group.lines())
    print_rows(({key: value for key, value in line.items() if key != "collection"} for line in lines), False, False)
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
            self._totals[key] = total + row[key] if key in _SUMMED else max(total, row[key])

    def lines(self) -> list[Row]:
        if self.count <= _LISTED_MEMBERS:
            return self._listed
        first, tree_like = self._listed[0], f"{self._totals['tree_like']:,} of {self.count:,}"
        return [{**first, **self._totals, "name": f"{first['collection']}/*", "tree_like": tree_like}]

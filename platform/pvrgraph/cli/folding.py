"""Tables of datasets in which a big collection takes one line. JSON and CSV always list every dataset."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from .output import Row, print_rows, say

_LISTED_MEMBERS = 12
_SUMMED = ("elements", "complete_modules", "prime_modules", "pvr_vertices")


def print_datasets(rows: Sequence[Row], as_json: bool, as_csv: bool, fold: bool = True) -> None:
    if as_json or as_csv:
        print_rows(rows, as_json, as_csv)
        return
    groups: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
    for row in rows:
        groups[(row["collection"], row.get("status")) if fold and row["collection"] else (row["name"],)].append(row)
    lines = [line for group in groups.values() for line in (group if len(group) <= _LISTED_MEMBERS else [_sum(group)])]
    print_rows([{key: value for key, value in line.items() if key != "collection"} for line in lines], False, False)
    if len(lines) < len(rows):
        say("A line with /* sums up a collection; `pvr list --collection NAME` lists its datasets.", style="dim")


def _sum(members: list[Row]) -> Row:
    return {
        **members[0],
        **{key: sum(row[key] for row in members) for key in _SUMMED},
        **{key: max(row[key] for row in members) for key in ("labels", "widest_prime")},
        "name": f"{members[0]['collection']}/*",
        "tree_like": f"{sum(row['tree_like'] for row in members):,} of {len(members):,}",
    }

"""What `pvr load` tells at its end: a row for each dataset, their counts, and what the budgets left out."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator
from tempfile import SpooledTemporaryFile
from typing import TYPE_CHECKING

from ..output import Row, say

if TYPE_CHECKING:
    from ...store.contents.load_items import Outcome

_ROW_BYTES_IN_MEMORY = 1 << 22


class LoadSummary:
    """The rows wait in a file, so that memory does not grow with their number."""

    def __init__(self) -> None:
        from ...core.summary import Summary

        self.statuses = Counter[str]()
        self._spool = SpooledTemporaryFile(_ROW_BYTES_IN_MEMORY, "w+")  # noqa: SIM115
        self._columns = ("collection", *Summary.__annotations__)
        self._left_out = Counter[str]()  # by the budgets
        self._added = Counter[str]()  # to migrated datasets
        self._last_without: dict[str, str] = {}

    def close(self) -> None:
        self._spool.close()

    def add(self, outcome: Outcome) -> None:
        dataset, left_out = outcome.dataset, []
        row = {"name": outcome.name, "status": outcome.status, **{key: dataset.get(key) for key in self._columns}}
        row |= {"species": dataset.get("species_count"), "uncompared_pairs": dataset.get("uncompared_pairs")}
        self._added.update(outcome.added)
        self._spool.write(json.dumps(row) + "\n")
        self.statuses[outcome.status] += 1
        if dataset["widest_prime"] > dataset["max_width"]:
            left_out.append(f"the half-grids of primes wider than --max-width ({dataset['max_width']:,})")
        if not dataset["pairs_stored"]:
            left_out.append("PAIR, for more pairs than --max-pairs")
        self._left_out.update(left_out)
        self._last_without |= dict.fromkeys(left_out, outcome.name)

    def rows(self) -> Iterator[Row]:
        self._spool.seek(0)
        return map(json.loads, self._spool)

    def say(self, has_options: bool) -> None:
        if self.statuses.total() > 1:
            say(f"Datasets: {', '.join(f'{count:,} {status}' for status, count in self.statuses.items())}.")
        for what, count in self._added.items():
            which = "a dataset" if count == 1 else f"{count:,} datasets"
            say(f"Added the {what} to {which} that an earlier pvrgraph had stored without them.")
        if self.statuses["unchanged"] and has_options:
            say("An unchanged dataset stays as it was stored; pass --replace to apply these options.", style="yellow")
        for what, count in self._left_out.items():
            which = f"{self._last_without[what]!r} is" if count == 1 else f"{count:,} datasets are"
            say(f"{which} stored without {what}. Tree and quotients hold the whole map.", style="yellow")

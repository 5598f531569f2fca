"""Bring a store of format 1 to format 2, in place. Any number of clients may do so at once, and any may be killed.

The store takes the new format first, with the mark `migrating`, so that no earlier pvrgraph opens one that is half
done. Each dataset is then amended and gets its `families` last. Whoever finds the mark goes on with those that lack it.
"""

from __future__ import annotations

import logging
from collections.abc import Callable

from ...core.errors import PvrError
from ..catalog import all_datasets, find_datasets
from ..connection import Connection, Row
from ..read.fetching import batches, fetch
from ..schema import FORMAT, ensure_schema
from ..write.amending import add_families, draft_of

Progress = Callable[[int, int], None]  # gets the elements that are done, and their total


def migrate(connection: Connection, on_progress: Progress | None = None) -> None:
    """Amend every dataset that needs it. One that is damaged is left as it is, for `verify` to report."""
    connection.write(
        "MATCH (s:PvrStore) WHERE s.format < $format SET s.format = $format, s.migrating = true", format=FORMAT
    )
    ensure_schema(connection)
    waiting = _unamended(all_datasets(connection))
    done, total = 0, sum(dataset.get("elements", 0) for dataset in waiting)

    def advance(elements: int) -> None:
        nonlocal done
        done += elements
        if on_progress:
            on_progress(done, total)

    for batch in batches(waiting):
        advance(0)
        goal = done + sum(dataset.get("elements", 0) for dataset in batch)
        left = _unamended(list(find_datasets(connection, [dataset["name"] for dataset in batch]).values()))
        drafts = []
        for stored in fetch(connection, left, whole=False):
            try:
                drafts.append(draft_of(stored))
            except PvrError as error:
                logging.getLogger("pvrgraph").warning(error.text)
        if drafts:
            add_families(connection, drafts, advance)
        advance(goal - done)
    connection.write("MATCH (s:PvrStore) REMOVE s.migrating")


def _unamended(datasets: list[Row]) -> list[Row]:
    return [dataset for dataset in datasets if "families" not in dataset]

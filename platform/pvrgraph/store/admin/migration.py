"""Bring a store of format 1 to format 2, in place. Any number of clients may do so at once, and any may be killed.

The store takes the new format first, with the mark `migrating`, so that no earlier pvrgraph opens one that is half
done. Each dataset is then amended and gets its `families` last. Whoever finds the mark goes on with those that lack it.
"""

from __future__ import annotations

import logging
from contextlib import suppress

from ...core.errors import PvrError, StoreError
from ..catalog import all_datasets, find_datasets
from ..connection import Connection, Row
from ..read.fetching import batches, fetch
from ..schema import FORMAT, ensure_schema
from ..write.amending import add_families, draft_of

# These held every `:Dataset` and `:Element` by name, and so made a long name in someone else's node an error.
_DROPPED_INDEXES = ("pvr_any_dataset_name", "pvr_element_name")

log = logging.getLogger("pvrgraph")


def migrate(connection: Connection) -> None:
    """Amend every dataset that needs it. One that is damaged is left as it is, for `verify` to report."""
    connection.write(
        "MATCH (s:PvrStore) WHERE s.format < $format SET s.format = $format, s.migrating = true", format=FORMAT
    )
    for index in _DROPPED_INDEXES:
        with suppress(StoreError):  # another client is dropping it
            connection.write(f"DROP INDEX {index} IF EXISTS")
    ensure_schema(connection)
    waiting = _unamended(all_datasets(connection))
    if waiting:
        log.info("An earlier pvrgraph wrote this store. Migrating it, once; if that is stopped, it goes on next time.")
    with connection.watcher("Migrating", "elements", sum(row.get("elements", 0) for row in waiting)) as advance:
        for batch in batches(waiting):
            left = _unamended(list(find_datasets(connection, [dataset["name"] for dataset in batch]).values()))
            drafts = []
            for stored in fetch(connection, left, whole=False):
                try:
                    drafts.append(draft_of(stored))
                except PvrError as error:
                    log.warning(error.text)
            if drafts:
                add_families(connection, drafts, advance)
    connection.write("MATCH (s:PvrStore) REMOVE s.migrating")


def _unamended(datasets: list[Row]) -> list[Row]:
    return [dataset for dataset in datasets if "families" not in dataset]

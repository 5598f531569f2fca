"""Copy all datasets to a backup file, and back into any store."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from ...core.errors import InputError, PvrError
from ...core.messages import Message
from ..catalog import REPLACE, NameTakenError, all_datasets, find_datasets, kept_outcome
from ..connection import Connection, Row
from ..contents.load_items import Entry
from ..contents.run_details import checksums_of
from ..read.fetching import fetch
from ..read.rebuilding import DamagedError, Rebuilder
from ..tasks import Advance
from .backup_file import Saved, holds_datasets, read_backup, write_backup


def backup(connection: Connection, path: Path, on_error: Callable[[PvrError], None] | None) -> int:
    listed = all_datasets(connection)
    _refuse_to_overwrite(path, store_is_empty=not listed)

    def datasets(advance: Advance) -> Iterator[Saved]:
        for stored in fetch(connection, listed, whole=False, annexes=True):
            rebuilder = Rebuilder(stored)
            try:
                outline = rebuilder.from_tree()
                rebuilder.checked_map(outline, "MDT")
                yield Saved(stored.dataset, outline, rebuilder.compact_graphs(), rebuilder.annexes())
            except DamagedError as error:
                if on_error is None:
                    raise
                on_error(error)
            advance(1)

    with connection.watcher("Writing the backup", "datasets", len(listed)) as advance:
        return write_backup(path, datasets(advance))


def _refuse_to_overwrite(path: Path, store_is_empty: bool) -> None:
    """A backup replaces an earlier one, but never another file, and never data by nothing."""
    if not (os.path.isfile(path) and os.path.getsize(path)):
        return
    if (has_datasets := holds_datasets(path)) is None:
        raise InputError(
            "exists, and is not a backup that could be replaced; delete it or choose another name", str(path)
        )
    if has_datasets and store_is_empty:
        raise InputError("holds datasets, and the store is empty; did you mean to restore it?", str(path))


def restorable_entries(connection: Connection, path: Path, replace: bool) -> Iterator[Entry]:
    """Check the whole file and its names now, and return its entries, which are read as they are needed."""
    checksums = dict(map(_name_and_checksums, read_backup(path)))  # a loop would hold a dataset while the next is read
    existing = {} if replace else find_datasets(connection, list(checksums))
    if taken := [name for name, dataset in existing.items() if kept_outcome(name, checksums[name], dataset).error]:
        fault = f"the store has different maps under {len(taken):,} of the backup's names, such as {taken[0]!r}; "
        raise NameTakenError(Message(fault, "pass ", REPLACE, " to overwrite them. Nothing was restored"))
    return map(partial(_entry, path=path, replace=replace), read_backup(path))


def _name_and_checksums(saved: Saved) -> tuple[str, Row]:
    owners = [saved.dataset, *(annex.properties for annex in saved.annexes.values())]
    return saved.dataset["name"], {key: owner[key] for owner in owners for key in owner if key.endswith("checksum")}


def _entry(saved: Saved, path: Path, replace: bool) -> Entry:
    try:
        m = saved.outline.to_map(saved.dataset)
        if all(saved.dataset[key] == value for key, value in checksums_of(m).items()):
            return Entry.as_stored(m, saved.dataset, saved.compact_graphs, saved.annexes, replace)
    except (LookupError, TypeError, ValueError):
        pass
    raise InputError(f"the map {saved.dataset['name']!r} does not match its checksum", str(path))

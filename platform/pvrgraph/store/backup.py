"""Copy all datasets to a backup file, and back into any store."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path

from ..core.checksum import checksum
from ..core.errors import InputError, PvrError
from .backup_file import Saved, read_backup, write_backup
from .catalog import NameTakenError, all_datasets, find_datasets
from .connection import Connection
from .entries import Entry
from .rebuilding import DamagedError, Rebuilder
from .stored import fetch


def backup(connection: Connection, path: Path, on_error: Callable[[PvrError], None] | None) -> int:
    def datasets() -> Iterator[Saved]:
        for stored in fetch(connection, all_datasets(connection), whole=False):
            rebuilder = Rebuilder(stored)
            try:
                outline = rebuilder.from_tree()
                rebuilder.checked_map(outline, "MDT")
                yield Saved(stored.dataset, outline, rebuilder.compact_graphs())
            except DamagedError as error:
                if on_error is None:
                    raise
                on_error(error)

    return write_backup(path, datasets())


def restorable_entries(connection: Connection, path: Path, replace: bool) -> Iterator[Entry]:
    """Check the whole file and its names now, and return its entries, which are read as they are needed."""
    checksums = {saved.dataset["name"]: saved.dataset["checksum"] for saved in read_backup(path)}
    existing = {} if replace else find_datasets(connection, list(checksums))
    if taken := [name for name, dataset in existing.items() if dataset["checksum"] != checksums[name]]:
        raise NameTakenError(
            f"the store has different maps under {len(taken):,} of the backup's names, such as {taken[0]!r}; "
            "pass --replace (replace=True) to overwrite them. Nothing was restored"
        )
    return (_entry(saved, path, replace) for saved in read_backup(path))


def _entry(saved: Saved, path: Path, replace: bool) -> Entry:
    try:
        m = saved.outline.to_map(saved.dataset)
        if checksum(m) == saved.dataset["checksum"]:
            return Entry.as_stored(m, saved.dataset, saved.compact_graphs, replace)
    except (LookupError, TypeError, ValueError):
        pass
    raise InputError(f"the map {saved.dataset['name']!r} does not match its checksum", str(path))

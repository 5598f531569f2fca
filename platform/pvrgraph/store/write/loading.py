"""Stream maps into the store in batches, on threads of this process or on an executor such as a Dask cluster."""

from __future__ import annotations

import os
import secrets
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from typing import Any

from ...core.codes import SparseCodes
from ...core.errors import StoreError
from ...core.maps.symmetric_map import SymmetricMap
from ...core.throttling import Opaque, executor_of, windowed
from .. import stages
from ..address import Address
from ..connection import Connection
from ..contents.load_items import Entry, Outcome
from ..schema import ensure_schema
from .batch_writer import PART_RECORDS, Writer

_BATCH_MAPS = 500
_RUN_MAPS = 100_000  # so many names are remembered at most
_BIG_MAP_RECORDS = 5_000_000  # a map of this size takes some hundred MB while it is written


def default_jobs() -> int:
    return min(max(os.cpu_count() or 1, 2), 8)


def load(
    connection: Connection, entries: Iterable[Entry], jobs: int | None = None, executor: Any = None
) -> Generator[Outcome]:
    """Store the entries and yield their outcomes in order. Only a few batches are in memory at a time."""
    ensure_schema(connection)
    stages.sweep(connection)
    runs = _Runs(entries, ends_at_big_maps=executor is None)
    while runs.has_more:
        if executor is None:
            yield from _load_here(connection, _batches(runs), jobs or default_jobs())
        else:
            yield from _load_elsewhere(connection, _batches(runs), jobs, executor)


def _load_here(connection: Connection, batches: Iterable[tuple[list[Entry]]], jobs: int) -> Iterator[Outcome]:
    """One thread more than there are transactions, so that the next batch is computed while those run."""
    with (
        closing(Writer(connection, jobs)) as writer,
        ThreadPoolExecutor(jobs + 1, "pvr-batch") as pool,
        closing(windowed(pool, writer.store, batches, jobs + 2, writer.cancel)) as results,
    ):
        for outcomes in results:
            yield from outcomes


def _load_elsewhere(
    connection: Connection, batches: Iterable[tuple[list[Entry]]], jobs: int | None, executor: Any
) -> Iterator[Outcome]:
    executor, threads = executor_of(executor)
    token = secrets.token_hex(8)
    calls = ((connection.address, connection.bookmarks, token, Opaque(batch)) for (batch,) in batches)

    def stop() -> None:
        with suppress(StoreError):  # with Neo4j out of reach, the error that ends the load says more
            stages.stop_load(connection, token)

    with closing(windowed(executor, _store_on_worker, calls, 2 * (jobs or threads or default_jobs()), stop)) as results:
        for outcomes, bookmarks in results:
            connection.wait_for(bookmarks)
            yield from outcomes
    stages.sweep(connection)  # what killed workers left


def _store_on_worker(
    address: Address, bookmarks: list[str], load: str, batch: Opaque[list[Entry]]
) -> tuple[list[Outcome], list[str]]:
    with closing(Connection(address)) as connection, closing(Writer(connection, jobs=1, load=load)) as writer:
        connection.wait_for(bookmarks)
        return writer.store(batch.value), connection.bookmarks


class _Runs:
    """Iterating gives the entries up to the first repeated name, so that two maps of one name never race.

    It can also end with a big map, which is then stored before the next is read.
    """

    def __init__(self, entries: Iterable[Entry], ends_at_big_maps: bool) -> None:
        self._entries, self._held, self._ends_at_big_maps = iter(entries), list[Entry](), ends_at_big_maps
        self.has_more = True

    def __iter__(self) -> Iterator[Entry]:
        names: set[str] = set()
        while entry := (self._held.pop() if self._held else next(self._entries, None)):
            if entry.name in names or len(names) == _RUN_MAPS:
                self._held.append(entry)
                return
            names.add(entry.name)
            yield entry
            if self._ends_at_big_maps and _estimated_records(entry.map) >= _BIG_MAP_RECORDS:
                return
        self.has_more = False


def _batches(entries: Iterable[Entry]) -> Iterator[tuple[list[Entry]]]:
    """Group small maps so that each group makes about one transaction."""
    batch: list[Entry] = []
    weight = 0
    try:
        for entry in entries:
            batch.append(entry)
            weight += _estimated_records(entry.map)
            if weight >= PART_RECORDS or len(batch) == _BATCH_MAPS:
                yield (batch,)
                batch, weight = [], 0
    except Exception:
        yield from [(batch,)] if batch else []  # the maps before a bad one are still stored
        raise
    yield from [(batch,)] if batch else []


def _estimated_records(m: SymmetricMap) -> int:
    return 6 * len(m) + (2 * len(m.codes.partners) if isinstance(m.codes, SparseCodes) else 3 * len(m) ** 2 // 2)

"""Store one batch of maps: skip what is there, compute the rest, write it on a stage, and publish it."""

from __future__ import annotations

import secrets
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, count
from typing import Any, TypeVar

from ...core.errors import LimitError, MapError, StoreError
from ...core.maps.checksum import checksum
from ...core.messages import Message
from ...core.throttling import windowed
from .. import catalog
from ..connection import Connection, Transaction
from ..contents.annexes import RECONCILIATION, REPAIR, Annex
from ..contents.graph_columns import row_count
from ..contents.load_items import Entry, Outcome, require_dataset_name, require_storable
from ..contents.run_details import checksums_of
from ..driver_errors import OutOfMemoryError, UnreachableError
from ..read.rebuilding import DamagedError
from ..stages import CancelledError, Stage
from ..tasks import Advance
from .amending import add_run_details
from .event_parts import EventCutting
from .graph_records import Records
from .preparation import Draft
from .transactions import Cutting, Part

T = TypeVar("T")

PART_RECORDS = 25_000  # nodes and relationships in one transaction
_FEWEST_RECORDS = 300
_TIDYING_SECONDS = 30  # after a cancel; what is not taken back by then is a leftover for the next write


class _WrittenBefore(Exception):
    """Rolls back a part whose earlier attempt did commit."""


class Writer:
    """Writes batches from any number of threads, in at most `jobs` transactions at a time."""

    def __init__(self, connection: Connection, jobs: int, load: str | None = None) -> None:
        """`load` names the load that a worker writes for, whose caller may stop it from afar."""
        self._load = load
        self._connection, self._jobs, self._part_records = connection, jobs, PART_RECORDS
        self._pool = ThreadPoolExecutor(jobs, "pvr-write")
        self._cancelled_at: float | None = None

    def cancel(self) -> None:
        """Make each running batch stop after its current transaction, and take back what it wrote."""
        self._cancelled_at = time.monotonic()

    def close(self) -> None:
        self._pool.shutdown()

    def store(self, entries: Sequence[Entry]) -> list[Outcome]:
        """Return the outcome of each entry, in order. Their names are distinct."""
        outcomes: dict[str, Outcome] = {}
        for entry in entries:
            try:
                require_dataset_name(entry.name)
                require_storable([entry.map.collection or ""], "collection name")
            except (MapError, LimitError) as error:
                outcomes[entry.name] = Outcome(entry.name, "failed", error=error)
        valid = [entry for entry in entries if entry.name not in outcomes]
        existing = catalog.find_datasets(self._connection, [entry.name for entry in valid if not entry.replace])
        drafts = []
        for entry in valid:
            self._check_cancelled()
            try:
                if entry.name in existing:
                    outcomes[entry.name] = catalog.kept_outcome(entry.name, _checksums(entry), existing[entry.name])
                else:
                    drafts.append(Draft(entry, checksum(entry.map), self._check_cancelled))
            except (MapError, LimitError) as error:
                outcomes[entry.name] = Outcome(entry.name, "failed", error=_named(entry, error))
        unchanged = [(e, outcomes[e.name]) for e in valid if e.name in existing and not outcomes[e.name].error]
        outcomes |= {outcome.name: outcome for outcome in catalog.check_species(self._connection, unchanged)}
        for entry, _ in unchanged:
            outcome = outcomes[entry.name] = self._completed(entry, outcomes[entry.name])
            gene_trees = entry.annexes.get(RECONCILIATION.name)
            if gene_trees and not outcome.error and not RECONCILIATION.is_in(outcome.dataset):
                self.reconcile(outcome.dataset, gene_trees)
        if drafts:
            ready, records = [draft.entry for draft in drafts], Records(drafts)
            drafts.clear()  # frees the trees and quotients
            outcomes |= {outcome.name: outcome for outcome in self._on_a_stage(partial(self._write, ready, records))}
        return [outcomes[entry.name] for entry in entries]

    def _completed(self, entry: Entry, outcome: Outcome) -> Outcome:
        """Give a migrated dataset what its map has now, and an earlier release did not keep."""
        lacks_origin = entry.map.origin is not None and "origin_format" not in outcome.dataset
        if not (outcome.dataset.get("migrated") and (outcome.added or lacks_origin)):
            return outcome
        self._check_cancelled()
        try:
            dataset = add_run_details(self._connection, entry, dict(outcome.dataset))
        except DamagedError as error:
            return Outcome(entry.name, "failed", error=error)
        if dataset is not None:
            now = catalog.kept_outcome(entry.name, _checksums(entry), dataset)
            if not now.added:
                return now if now.error else replace(now, added=outcome.added)
        return Outcome(entry.name, "failed", error=StoreError(f"{entry.name!r} was changed meanwhile; load it again"))

    def reconcile(self, dataset: Mapping[str, Any], gene_trees: Annex) -> None:
        """Give a stored dataset these gene trees, in the place of any that it has."""

        def write(stage: Stage, size: int) -> tuple[None, bool]:
            ids = {"id": dataset["id"], "reconciliation_id": secrets.token_hex(8)}
            stage.open(self._connection, [ids["reconciliation_id"]])
            self._write_gene_trees(stage, count(), gene_trees, ids, size)
            self._check_cancelled()
            return None, catalog.publish_gene_trees(
                self._connection, stage, dataset["name"], gene_trees.properties | ids
            )

        self._on_a_stage(write)

    def _write(self, entries: Sequence[Entry], records: Records, stage: Stage, size: int) -> tuple[list[Outcome], bool]:
        records.take_new_ids()
        cutting, numbers = Cutting(records, size), count()
        stage.open(self._connection, [id_ for dataset in records.datasets for id_ in catalog.ids_of(dataset)])
        what, total = entries[0].name if len(entries) == 1 else "datasets", sum(map(row_count, records.tables.values()))
        with self._connection.watcher(f"Writing {what}", "records", total) as advance:
            keys = self._write_parts(stage, numbers, cutting.node_parts(), advance, cutting)
            self._write_parts(stage, numbers, chain(cutting.crossing_parts(keys), cutting.loose_parts()), advance)
        for entry, dataset in zip(entries, records.datasets, strict=True):
            if gene_trees := entry.annexes.get(RECONCILIATION.name):
                self._write_gene_trees(stage, numbers, gene_trees, dataset, size)
        roots = (keys[root] for root in cutting.roots.tolist())
        written = list(zip(entries, records.datasets, roots, strict=True))
        self._check_cancelled()
        return catalog.publish(self._connection, stage, written)

    def _write_gene_trees(
        self, stage: Stage, numbers: Iterator[int], gene_trees: Annex, ids: Mapping[str, Any], size: int
    ) -> None:
        cutting = EventCutting(gene_trees, ids["id"], ids["reconciliation_id"], size)
        with self._connection.watcher("Writing gene trees", "records", None) as advance:
            self._write_parts(stage, numbers, cutting.node_parts(), advance)
            self._write_parts(stage, numbers, cutting.crossing_parts(self._connection), advance)

    def _on_a_stage(self, write: Callable[[Stage, int], tuple[T, bool]]) -> T:
        """Run `write`, which gets a stage and the size of a part, and also says whether it left retired nodes there.

        If the server runs out of memory, all is taken back and written again in smaller parts.
        """
        while True:
            stage, size = Stage.new(self._load), self._part_records
            try:
                result, has_retired = write(stage, size)
            except Exception as error:
                self._give_up(stage, error)
                if not isinstance(error, OutOfMemoryError) or size // 4 < _FEWEST_RECORDS:
                    raise
                self._part_records = min(self._part_records, size // 4)
                continue
            finally:
                stage.release()
            if has_retired:
                stage.clear_retired(self._connection, self._is_out_of_time)
            return result

    def _give_up(self, stage: Stage, cause: Exception) -> None:
        """Take back what was written. What cannot be taken back now is a leftover for the next write."""
        if not isinstance(cause, UnreachableError):
            with suppress(StoreError):
                stage.retire(self._connection)
                stage.clear_retired(self._connection, self._is_out_of_time)

    def _write_parts(
        self,
        stage: Stage,
        numbers: Iterator[int],
        parts: Iterable[Part],
        advance: Advance,
        cutting: Cutting | None = None,
    ) -> dict[int, str]:
        """Return the element ids of the nodes that later transactions need. Only node parts of `cutting` have any."""
        keys: dict[int, str] = {}
        calls = ((stage, cutting, next(numbers), part, advance) for part in parts)
        for found in windowed(self._pool, self._write_part, calls, self._jobs + 1):
            keys |= found
        return keys

    def _write_part(
        self, stage: Stage, cutting: Cutting | None, number: int, part: Part, advance: Advance
    ) -> dict[int, str]:
        def work(tx: Transaction) -> list[str]:
            self._check_cancelled()
            keys = part.write(tx)
            if not stage.claim_part(tx, number):  # last, so that parts wait for each other's commits only
                raise _WrittenBefore
            return keys

        try:
            keys = self._connection.write_with(work)
        except _WrittenBefore:
            keys = self._find_keys(cutting.identify(part.wanted)) if cutting else []
        advance(part.records)
        return dict(zip(part.wanted.tolist(), keys, strict=True))

    def _find_keys(self, vertices: list[tuple[str, int]]) -> list[str]:
        rows = self._connection.write(  # a write, to reach the cluster member that has the commit
            "UNWIND $ids AS id MATCH (v:Vertex {dataset_id: id}) USING INDEX SEEK v:Vertex(dataset_id) "
            "WHERE v.number IN $numbers RETURN id, v.number AS number, elementId(v) AS key",
            ids=list({id_ for id_, _ in vertices}),
            numbers=list({number for _, number in vertices}),
        )
        keys = {(row["id"], row["number"]): row["key"] for row in rows}
        return [keys[vertex] for vertex in vertices]

    def _check_cancelled(self) -> None:
        if self._cancelled_at is not None:
            raise CancelledError

    def _is_out_of_time(self) -> bool:
        return self._cancelled_at is not None and time.monotonic() > self._cancelled_at + _TIDYING_SECONDS


def _checksums(entry: Entry) -> dict[str, Any]:
    repair = entry.annexes.get(REPAIR.name)
    return checksums_of(entry.map) | {REPAIR.checksum_key: repair and repair.properties[REPAIR.checksum_key]}


def _named(entry: Entry, error: MapError | LimitError) -> MapError | LimitError:
    return type(error)(Message(f"{entry.name}: ", error.text))

"""Transactions against one Neo4j database, retried and causally chained. Safe to share among threads."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

import neo4j
from neo4j import ManagedTransaction as Transaction
from neo4j import exceptions

from ..core.errors import StoreError
from .address import Address
from .driver_errors import LostCommitError, RaceError, explained, is_out_of_memory
from .tasks import Watcher, unwatched

T = TypeVar("T")
Row = dict[str, Any]

QUERY_SECONDS = 300  # unless PVR_QUERY_TIMEOUT says otherwise
WRITE_SECONDS = 300  # then the server takes back a transaction, so that a frozen client cannot hold its locks for ever
RETRY_SECONDS = 15
_WRITE_ATTEMPTS = 10
_RECORDS_AT_ONCE = 10_000


class Connection:
    """One driver. Its bookmarks make every read see this connection's earlier writes, on a cluster too."""

    def __init__(self, address: Address, retry_seconds: float | None = None) -> None:
        self.address = address
        self.watcher: Watcher = unwatched
        self.query_seconds = _query_seconds()
        self._bookmarks = neo4j.GraphDatabase.bookmark_manager()
        with explained(address):
            self._driver = neo4j.GraphDatabase.driver(
                address.uri,
                auth=None if address.password is None else (address.username, address.password),
                connection_timeout=10,
                max_transaction_retry_time=RETRY_SECONDS if retry_seconds is None else retry_seconds,
                initial_retry_delay=0.1,
                notifications_min_severity="OFF",
                telemetry_disabled=True,
            )
            try:
                with self._session(neo4j.READ_ACCESS) as session:  # on the named database, and never retried
                    session.run("RETURN 1").consume()
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        self._driver.close()

    def read(self, statement: str, /, **parameters: Any) -> list[Row]:
        """Run one of pvrgraph's own read statements, within the time limit."""
        query = neo4j.Query(statement, timeout=self.query_seconds)
        with explained(self.address), self._session(neo4j.READ_ACCESS) as session:
            try:
                return session.run(query, parameters).data()  # one round trip, where a managed one takes two
            except (exceptions.Neo4jError, exceptions.DriverError) as error:
                if not error.is_retryable() or (isinstance(error, exceptions.Neo4jError) and is_out_of_memory(error)):
                    raise
        return self.read_with(lambda tx: tx.run(statement, parameters).data(), self.query_seconds)

    def write(self, statement: str, /, **parameters: Any) -> list[Row]:
        """Run one write statement. It may run more than once, so it must be idempotent."""
        return self.write_with(lambda tx: tx.run(statement, parameters).data())

    def read_with(
        self, work: Callable[[Transaction], T], seconds: float | None = None, records_at_once: int = _RECORDS_AT_ONCE
    ) -> T:
        with explained(self.address), self._session(neo4j.READ_ACCESS, records_at_once) as session:
            return session.execute_read(neo4j.unit_of_work(timeout=seconds)(self._no_retry_for_memory(work)))

    def write_with(self, work: Callable[[Transaction], T]) -> T:
        """Run `work` in a transaction, again after a passing fault, a deadlock or a lost race.

        If the answer to a commit is lost, `work` runs again although it took effect, so it must be idempotent.
        """
        seconds = self.query_seconds and max(self.query_seconds, WRITE_SECONDS)
        timed = neo4j.unit_of_work(timeout=seconds)(self._no_retry_for_memory(work))
        for attempts_left in reversed(range(_WRITE_ATTEMPTS)):
            try:
                with explained(self.address), self._session(neo4j.WRITE_ACCESS) as session:
                    return session.execute_write(timed)
            except (RaceError, LostCommitError):  # the driver itself retries neither
                if not attempts_left:
                    raise
        raise AssertionError("the last attempt returns or raises")

    def run_users_statement(self, text: str, parameters: Mapping[str, Any], write: bool) -> list[Row]:
        """Return the rows of any Cypher, run once.

        Without `write`, the transaction is read-only and is rolled back. Being explicit, it also rules out
        `CALL { } IN TRANSACTIONS`, whose inner transactions would commit by themselves.
        """
        mode = neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS
        with _sendable(), explained(self.address), self._session(mode) as session:
            if write:
                return session.run(neo4j.Query(text, timeout=self.query_seconds), dict(parameters)).data()
            with session.begin_transaction(timeout=self.query_seconds) as tx:
                rows = tx.run(text, dict(parameters)).data()
                tx.rollback()
                return rows

    @property
    def bookmarks(self) -> list[str]:
        return list(self._bookmarks.get_bookmarks())

    def wait_for(self, bookmarks: Iterable[str]) -> None:
        """Make later transactions see what another connection wrote."""
        if bookmarks := list(bookmarks):
            self._bookmarks.update_bookmarks([], bookmarks)

    def _session(self, mode: str, records_at_once: int = _RECORDS_AT_ONCE) -> neo4j.Session:
        return self._driver.session(
            database=self.address.database,
            default_access_mode=mode,
            bookmark_manager=self._bookmarks,
            fetch_size=records_at_once,
        )

    def _no_retry_for_memory(self, work: Callable[[Transaction], T]) -> Callable[[Transaction], T]:
        """The driver would repeat a transaction that is too big; the caller can make it smaller instead."""

        def guarded(tx: Transaction) -> T:
            try:
                return work(tx)
            except exceptions.Neo4jError as error:
                if not is_out_of_memory(error):
                    raise
                with explained(self.address):
                    raise

        return guarded


@contextmanager
def _sendable() -> Iterator[None]:
    """The driver finds only as it packs them that a statement or its parameters cannot be sent."""
    try:
        yield
    except (TypeError, ValueError, OverflowError) as error:
        raise StoreError(f"the statement or a parameter cannot be sent to Neo4j: {error}") from None


def _query_seconds() -> float:
    text = os.environ.get("PVR_QUERY_TIMEOUT") or str(QUERY_SECONDS)
    try:
        if 0 <= (seconds := float(text)) < 1e9:
            return seconds
    except ValueError:
        pass
    raise StoreError(f"PVR_QUERY_TIMEOUT is {text!r}; it must be a number of seconds, or 0 for no limit")

"""Stages: the nodes that answer for vertices which belong to no dataset, so that a crash leaves nothing untracked.

A load opens a stage that lists the new dataset ids, writes its vertices, and publishes them in one small transaction.
What is then left on the stage (the ids that were replaced, or those of a load that failed) is *retired*, and anyone may
delete it. Each transaction of a load locks its stage and checks that it is not retired before it commits, so a load
that was wrongly taken for dead fails, and cannot publish a dataset with holes.
"""

from __future__ import annotations

import secrets
import socket
import time
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import psutil

from ..core.errors import StoreError
from .connection import Connection, Row, Transaction
from .driver_errors import OutOfMemoryError

SILENT_SECONDS = 15 * 60  # a load on another machine that commits nothing for so long is taken for dead
READER_SECONDS = 30  # how long retired vertices wait for the queries that may be reading them
_DELETED_AT_ONCE, _FEWEST_DELETED = 20_000, 200
_STOPPED_LOADS_KEPT = 100

_open_here: set[str] = set()  # the tokens of the stages that this process is writing

# What a retired id, of a dataset or of its gene trees, can own: a label, and the properties of an index on it.
_OWNED = {
    "Vertex": ("dataset_id",),
    "PvrFamily": ("dataset_id", "id"),
    "PvrSpecies": ("dataset_id", "name"),
    "PvrEdit": ("dataset_id", "family"),
    "PvrProof": ("dataset_id", "family"),
    "PvrGeneTree": ("reconciliation_id", "family"),
    "PvrEvent": ("reconciliation_id", "clade"),
    "PvrClade": ("reconciliation_id", "name"),
}


def owned_by_id(label: str) -> str:
    """Return the clause that finds as `v` the nodes with this label that belong to `id`."""
    keys = _OWNED[label]
    seek = f"MATCH (v:{label} {{{keys[0]}: id}}) USING INDEX SEEK v:{label}({', '.join(keys)})"
    return f"{seek} WHERE v.{keys[-1]} IS NOT NULL"


_DELETE_SOME = f"""
MATCH (s:PvrStage {{token: $token}})
SET s.beat = timestamp()
WITH s
CALL (s) {{
  CALL (s) {{ {" UNION ALL ".join(f"UNWIND s.ids AS id {owned_by_id(label)} RETURN v" for label in _OWNED)} }}
  WITH v LIMIT $nodes
  RETURN collect(v) AS vertices
}}
CALL (vertices) {{ UNWIND vertices AS v MATCH (v)-[r]-() WITH DISTINCT r LIMIT $relationships DELETE r
                   RETURN count(*) AS cut }}
CALL (vertices) {{ UNWIND vertices AS v WITH v WHERE NOT EXISTS {{ (v)--() }} DELETE v RETURN count(*) AS gone }}
CALL (s, vertices) {{ WITH s WHERE size(vertices) = 0 DELETE s }}
RETURN size(vertices) > 0 AS more, cut + gone AS deleted
"""


class CancelledError(StoreError):
    def __str__(self) -> str:
        return "the load was stopped"


class ClearedAwayError(StoreError):
    def __str__(self) -> str:
        return "this load was silent for so long that another one cleared it away; run it again"


@dataclass(frozen=True)
class Stage:
    token: str
    load: str | None = None  # for a worker: what its caller would give to `stop_load`

    @classmethod
    def new(cls, load: str | None = None) -> Stage:
        return cls(secrets.token_hex(8), load)

    def require_wanted(self, tx: Transaction) -> None:
        """Raise `CancelledError` if its load was stopped. Under the store's lock, that holds until `tx` ends."""
        statement = "MATCH (s:PvrStore) WHERE $load IN s.stopped_loads RETURN 1"
        if self.load and tx.run(statement, load=self.load).value():
            raise CancelledError

    def open(self, connection: Connection, ids: Sequence[str]) -> None:
        _open_here.add(self.token)
        connection.write(
            "MERGE (s:PvrStage {token: $token}) "
            "ON CREATE SET s += $owner, s.ids = $ids, s.parts = [], s.retired = false, s.beat = timestamp()",
            token=self.token,
            ids=ids,
            owner={"host": _host(), "pid": psutil.Process().pid, "since": psutil.Process().create_time()},
        )

    def claim_part(self, tx: Transaction, part: int) -> bool:
        """Lock the stage until `tx` ends, and note `part` as written. Return False if it was written before."""
        self.require_wanted(tx)
        row = tx.run(
            "MATCH (s:PvrStage {token: $token}) SET s.beat = timestamp() "
            "WITH s, $part IN s.parts AS written WHERE NOT s.retired "
            "SET s.parts = s.parts + CASE WHEN written THEN [] ELSE [$part] END RETURN written",
            token=self.token,
            part=part,
        ).single()
        if row is None:
            raise ClearedAwayError
        return not row["written"]

    def lock(self, tx: Transaction) -> bool:
        """Lock the stage until `tx` ends, and return whether it is still open."""
        statement = "MATCH (s:PvrStage {token: $token}) SET s.beat = timestamp() WITH s WHERE NOT s.retired RETURN 1"
        return tx.run(statement, token=self.token).single() is not None

    def close(self, tx: Transaction, leftover_ids: Sequence[str]) -> None:
        """Retire the stage with these ids, or drop it if there are none."""
        if leftover_ids:
            statement = "MERGE (s:PvrStage {token: $token}) SET s.ids = $ids, s.retired = true"
        else:
            statement = "MATCH (s:PvrStage {token: $token}) DELETE s"
        tx.run(statement, token=self.token, ids=leftover_ids).consume()

    def retire(self, connection: Connection) -> None:
        """Give up whatever the stage still lists. After `close` that is never a published id."""
        connection.write("MATCH (s:PvrStage {token: $token}) SET s.retired = true", token=self.token)

    def release(self) -> None:
        """Note that this process no longer writes the stage, so that a sweep can take what is left of it."""
        _open_here.discard(self.token)

    def clear_retired(self, connection: Connection, must_stop: Callable[[], bool] = lambda: False) -> bool:
        """Delete the retired vertices, then the stage. Return False if stopped, or if a query may still read them."""
        if not _outlast_readers(connection):
            return False
        size = _DELETED_AT_ONCE
        with connection.watcher("Deleting", "records", None) as advance:
            while not must_stop():
                try:
                    rows = connection.write(_DELETE_SOME, token=self.token, nodes=size // 5, relationships=size)
                except OutOfMemoryError:
                    if (size := size // 4) < _FEWEST_DELETED:
                        raise
                    continue
                if not rows or not rows[0]["more"]:
                    return True
                advance(rows[0]["deleted"])
        return False


def stop_load(connection: Connection, load: str) -> None:
    """Keep the workers of a load from publishing anything more. They cannot be reached, but they ask the store."""
    connection.write(
        "MATCH (s:PvrStore) SET s.stopped_loads = [$load] + coalesce(s.stopped_loads, [])[..$kept]",
        load=load,
        kept=_STOPPED_LOADS_KEPT,
    )


def leftovers(connection: Connection) -> list[Stage]:
    """Return the stages that are retired, or whose load is dead."""
    rows = connection.read(
        "MATCH (s:PvrStage) RETURN s {.token, .retired, .host, .pid, .since, .beat}, timestamp() AS now"
    )
    return [Stage(row["s"]["token"]) for row in rows if row["s"]["retired"] or _is_dead(row["s"], row["now"])]


def sweep(connection: Connection) -> int:
    """Delete all leftovers, and return how many stages that was."""
    cleared = 0
    for stage in leftovers(connection):
        stage.retire(connection)
        cleared += stage.clear_retired(connection)
    return cleared


def _is_dead(stage: Row, now: int) -> bool:
    if stage["host"] != _host():
        return now - stage["beat"] > SILENT_SECONDS * 1000
    if stage["pid"] == psutil.Process().pid:
        return stage["token"] not in _open_here
    try:
        process = psutil.Process(stage["pid"])
        return process.status() == psutil.STATUS_ZOMBIE or abs(process.create_time() - stage["since"]) > 10
    except psutil.NoSuchProcess:
        return True
    except psutil.AccessDenied:
        return False


def _host() -> str:
    return f"{socket.gethostname()}/{uuid.getnode():x}"


def _outlast_readers(connection: Connection) -> bool:
    """Wait for the queries of datasets that run now. Later ones cannot reach retired vertices."""
    statement = (
        "SHOW TRANSACTIONS YIELD transactionId, currentQuery "
        "WHERE currentQuery CONTAINS 'Dataset' AND NOT currentQuery STARTS WITH 'SHOW' RETURN transactionId"
    )

    def running() -> set[str]:
        return {row["transactionId"] for row in connection.read(statement)}

    deadline, readers = time.monotonic() + READER_SECONDS, running()
    while readers and time.monotonic() < deadline:
        time.sleep(0.02)
        readers &= running()
    return not readers

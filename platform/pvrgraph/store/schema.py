"""The store's format version, constraints and indexes."""

from __future__ import annotations

import re
import time

from ..core.errors import StoreError
from .connection import Connection, Transaction
from .cypher_files import CYPHER

FORMAT = 2


def statements() -> dict[str, str]:
    """Return the statement that creates each constraint and index, by its name."""
    text = (CYPHER / "schema" / "schema.cypher").read_text(encoding="utf-8")
    return {match[1]: match[0] for match in re.finditer(r"^CREATE \w+ (\w+) [^;]+", text, re.MULTILINE)}


def stored_format(connection: Connection) -> int | None:
    """Return the format of the store, or None if pvrgraph never wrote to this database."""
    rows = connection.read("MATCH (s:PvrStore) RETURN s.format AS format")
    return rows[0]["format"] if rows else None


def needs_migration(connection: Connection) -> bool:
    """Return whether the store is older than this pvrgraph, or was left half migrated. Refuse one that is newer."""
    for row in connection.read("MATCH (s:PvrStore) RETURN s.format AS format, s.migrating AS migrating"):
        if row["format"] > FORMAT:
            raise StoreError(
                f"the store at {connection.address} has format {row['format']}, and this pvrgraph reads up to format "
                f"{FORMAT}; upgrade pvrgraph. Nothing was changed"
            )
        return row["format"] < FORMAT or bool(row["migrating"])
    return False


def index_states(connection: Connection) -> dict[str, str]:
    """Return the state of each index that the schema asks for: "ONLINE", "MISSING", or as Neo4j reports it.

    An index counts under any name, since the database's owner may have made the same one first.
    """
    rows = connection.read("SHOW RANGE INDEXES YIELD labelsOrTypes, properties, state")
    found = {(*row["labelsOrTypes"], *row["properties"]): row["state"] for row in rows}
    return {
        name: found.get(tuple(re.findall(r"[:.](\w+)", statement)), "MISSING")
        for name, statement in statements().items()
    }


def ensure_schema(connection: Connection) -> None:
    """Create whatever is missing of the constraints, the indexes and the node that records the format."""
    states = index_states(connection)
    if missing := [name for name, state in states.items() if state == "MISSING"]:

        def create(tx: Transaction) -> None:
            for name in missing:
                tx.run(statements()[name]).consume()

        try:
            connection.write_with(create)
        except StoreError:  # two first loads at once: IF NOT EXISTS does not hold across transactions
            connection.write_with(create)
    if missing or "POPULATING" in states.values():
        with connection.watcher("Building indexes", "", None):
            while "POPULATING" in index_states(connection).values():  # ours only: another's may have failed
                time.sleep(0.05)
    if stored_format(connection) is None:
        connection.write(
            "MERGE (s:PvrStore {name: 'pvrgraph'}) ON CREATE SET s.format = $format, s.generation = 0", format=FORMAT
        )


def generation(connection: Connection) -> int:
    """Return a count that rises whenever a stored dataset is replaced, renamed or deleted."""
    rows = connection.read("MATCH (s:PvrStore) RETURN s.generation AS generation")
    return rows[0]["generation"] if rows else 0


def next_generation(tx: Transaction) -> None:
    """Raise that count. Its lock puts all changes to stored datasets in one order."""
    tx.run("MATCH (s:PvrStore) SET s.generation = s.generation + 1").consume()


def lock_store(tx: Transaction) -> None:
    """Take that lock, and leave the count as it is."""
    tx.run("MATCH (s:PvrStore) SET s.generation = s.generation + 0").consume()

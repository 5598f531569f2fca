"""What `pvr doctor` asks of the store. Changes nothing."""

from __future__ import annotations

from ..connection import Connection, Row
from ..schema import index_states, stored_format
from ..stages import leftovers

_MIGRATE = "run `pvr clean`, and if some remain, `pvr verify`"


def health(connection: Connection) -> list[Row]:
    found = stored_format(connection)
    if found is None:
        return [_row("schema", "nothing is stored yet; the first load creates the schema")]
    states = index_states(connection)
    bad = ", ".join(f"{name} is {state.lower()}" for name, state in states.items() if state != "ONLINE")
    stages = len(leftovers(connection))
    return [
        _row("schema", f"format {found}; datasets that are not migrated: {left:,}", "warning", _MIGRATE)
        if (left := unmigrated(connection))
        else _row("schema", f"format {found}"),
        _row("indexes", bad, "problem", "drop any failed index, then run `pvr clean`, which creates the missing ones")
        if bad
        else _row("indexes", f"all {len(states)} are online"),
        _row("leftovers", f"interrupted loads or deletes: {stages}", "warning", "run `pvr clean`")
        if stages
        else _row("leftovers", "none"),
    ]


def unmigrated(connection: Connection) -> int:
    """Return the number of datasets that are still as format 1 had them."""
    return connection.read("MATCH (d:PvrDataset) WHERE d.families IS NULL RETURN count(d) AS n")[0]["n"]


def _row(check: str, detail: str, status: str = "ok", remedy: str = "") -> Row:
    return {"check": check, "status": status, "detail": detail, "remedy": remedy}

"""Add to stored datasets what format 1 lacked. Their vertices stay, with whatever users attached to them.

Every statement may run again, and the properties of the dataset come last, so a kill loses nothing but time. Every
transaction takes the lock under which datasets are replaced and deleted, and then asks which are still to be amended.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...core.maps.scores import Scores
from ...core.maps.symmetric_map import SymmetricMap
from ..catalog import find_datasets
from ..connection import Connection, Row, Transaction
from ..contents.graph_columns import FAMILY, LOOSE_NODES, Table, as_lists, objects, row_count, runs_of, selected
from ..contents.load_items import Entry
from ..contents.run_details import origin_properties, sorted_scores
from ..read.fetching import Stored, fetch
from ..read.rebuilding import Rebuilder
from ..schema import lock_store
from ..tasks import Advance
from .graph_records import Records
from .preparation import Draft
from .transactions import assignments

ROWS_AT_ONCE = 10_000

_EACH_VERTEX = "UNWIND range(0, size(${0}.key) - 1) AS i MATCH (v) WHERE elementId(v) = ${0}.key[i] "
_COLUMNS = {
    "Element": ("name", "species", "family", "scores", "score_offsets"),
    "Prime": ("family", "is_conflict"),
    "Family": ("dataset_id", *FAMILY),
    "Species": ("dataset_id", *LOOSE_NODES["Species"]),
}
_STATEMENTS = {
    "Element": f"{_EACH_VERTEX.format('Element')} SET v += %s",
    "Prime": f"{_EACH_VERTEX.format('Prime')} SET v += %s",
    "Family": f"{_EACH_VERTEX.format('Family')} MERGE (v)<-[:MODULE]-(f:PvrFamily) SET f += %s",
    "Species": """
        UNWIND range(0, size($Species.name) - 1) AS i
        OPTIONAL MATCH (s:PvrSpecies {dataset_id: $Species.dataset_id[i], name: $Species.name[i]})
        USING INDEX SEEK s:PvrSpecies(dataset_id, name)
        CALL (s, i) { WITH s, i WHERE s IS NULL CREATE (new:PvrSpecies) RETURN new UNION ALL
                      WITH s WHERE s IS NOT NULL RETURN s AS new }
        SET new += %s""",
}
_KEYS = """
UNWIND $ids AS id MATCH (v:Vertex {dataset_id: id}) USING INDEX SEEK v:Vertex(dataset_id) WHERE NOT v:Grid
WITH id, v ORDER BY v.number RETURN id, collect(elementId(v)) AS keys
"""
_UNTOUCHED = ("name", "collection", "source", "pairs_stored", "max_width", "pvr_vertices")


def draft_of(stored: Stored, change: Callable[[SymmetricMap], SymmetricMap] = lambda m: m) -> Draft:
    """Prepare a stored dataset again, without the half-grids and pairs, which no amendment touches."""
    rebuilder = Rebuilder(stored)
    m = change(rebuilder.checked_map(rebuilder.from_tree(), "MDT"))
    entry = Entry(m, max_width=0, max_pairs=-1, replacements=rebuilder.compact_graphs())
    draft = Draft(entry, stored.dataset["checksum"])
    draft.dataset["id"] = stored.dataset["id"]
    return draft


def add_families(connection: Connection, drafts: Sequence[Draft], advance: Advance) -> None:
    """Bring datasets of format 1 to format 2. `advance` gets the number of elements that each step has done."""
    amendment = _Amendment(connection, drafts, "d.families IS NULL")
    for kind in _COLUMNS:
        for rows in amendment.runs(kind):
            amendment.write([(kind, rows)])
            advance(row_count(rows) if kind == "Element" else 0)
    amendment.write([], {"migrated": True})


def add_run_details(connection: Connection, entry: Entry, dataset: Row) -> Row | None:
    """Give a migrated dataset the scores, uncompared species and origin of the same map, and return its properties.

    Scores count only once the dataset has their checksum, so they can be written bit by bit. All else changes at once.
    """
    given = entry.map
    if given.scores is None and not given.uncompared:
        statement = "MATCH (d:PvrDataset {id: $id}) WHERE d.origin_format IS NULL SET d += $origin"
        connection.write(statement, id=dataset["id"], origin=origin_properties(given.origin))
        return dataset | origin_properties(given.origin)

    def completed(m: SymmetricMap) -> SymmetricMap:
        found = sorted_scores(given)
        scores = None if found is None else Scores(m.element_table, found.pair_keys, found.numbers)
        return replace(m, scores=scores, uncompared=given.uncompared, origin=given.origin)

    for stored in fetch(connection, [dataset], whole=False):
        if stored.dataset.get("id") == dataset["id"] and stored.dataset.get("migrated"):
            draft = draft_of(stored, completed)
            # Of two loads that bring different scores at once, the later one goes on.
            claim = draft.dataset["scores_checksum"] or "none"
            statement = "MATCH (d:PvrDataset {id: $id}) WHERE d.migrated SET d.incoming_scores = $claim"
            connection.write(statement, id=dataset["id"], claim=claim)
            amendment = _Amendment(connection, [draft], "d.migrated AND d.incoming_scores = $claim", claim=claim)
            with connection.watcher(f"Adding scores to {entry.name}", "elements", len(given)) as advance:
                for rows in amendment.runs("Element"):
                    amendment.write([("Element", rows)])
                    advance(row_count(rows))
            others = [(kind, rows) for kind in ("Prime", "Family", "Species") for rows in amendment.runs(kind)]
            amendment.write(others, {"migrated": None, "incoming_scores": None})
    return find_datasets(connection, [entry.name]).get(entry.name)


class _Amendment:
    """Writes to those of some datasets `d` for which a Cypher `condition` still holds."""

    def __init__(self, connection: Connection, drafts: Sequence[Draft], condition: str, **parameters: Any) -> None:
        self._connection, self._records = connection, Records(drafts)
        self._ids = objects(dataset["id"] for dataset in self._records.datasets)
        self._still_wanted = f"UNWIND $ids AS id MATCH (d:PvrDataset {{id: id}}) WHERE {condition} RETURN id"
        self._parameters = parameters | {"ids": self._ids.tolist()}
        self._keys = {row["id"]: row["keys"] for row in connection.read(_KEYS, ids=self._ids.tolist())}

    def runs(self, kind: str) -> Iterator[Table]:
        for rows in runs_of(self._records.tables[kind], ROWS_AT_ONCE):
            if kind == "Species":
                yield rows | {"dataset_id": self._ids[rows["owner"]]}
            else:
                places = rows["head" if kind == "Family" else "place"]
                yield rows | {"dataset_id": self._ids[np.searchsorted(self._records.roots, places, "right") - 1]}

    def write(self, tables: Sequence[tuple[str, Table]], last_properties: Row | None = None) -> None:
        """Write rows in one transaction, and with `last_properties` the properties of the datasets too."""

        def work(tx: Transaction) -> None:
            lock_store(tx)
            wanted = set(tx.run(self._still_wanted, self._parameters).value())
            for kind, table in tables:
                rows = selected(table, np.fromiter(map(wanted.__contains__, table["dataset_id"]), bool))
                columns = as_lists({key: rows[key] for key in _COLUMNS[kind]})
                if kind != "Species":
                    vertices = zip(rows["dataset_id"], rows["number"].tolist(), strict=True)
                    columns["key"] = [self._keys[id_][number] for id_, number in vertices]
                tx.run(_STATEMENTS[kind] % assignments(kind, _COLUMNS[kind]), {kind: columns}).consume()
            if last_properties is not None:
                datasets = [
                    {key: value for key, value in dataset.items() if key not in _UNTOUCHED} | last_properties
                    for dataset in self._records.datasets
                    if dataset["id"] in wanted
                ]
                tx.run("UNWIND $rows AS row MATCH (d:PvrDataset {id: row.id}) SET d += row", rows=datasets).consume()

        self._connection.write_with(work)

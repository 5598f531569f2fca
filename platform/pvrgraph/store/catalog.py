"""The `:Dataset` nodes, which are the commit points: publish, rename and delete are each one small transaction."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..core.errors import StoreError
from ..core.maps.names import text_of
from ..core.messages import Message, Option
from .connection import Connection, Row, Transaction
from .contents.annexes import LAYOUTS, REPAIR
from .contents.load_items import Entry, Outcome, require_dataset_name
from .schema import lock_store, next_generation
from .stages import ClearedAwayError, Stage
from .unknown_names import no_such_dataset

if TYPE_CHECKING:
    from ..core.maps.symmetric_map import SymmetricMap

REPLACE = Option("replace", True)

_DETAILS = {"scores_checksum": "scores", "uncompared_checksum": "uncompared species", REPAIR.checksum_key: "edits"}
# What a dataset may have and its successor may not mention.
_OPTIONAL = (
    *("origin_format", "origin_roles", "origin_columns", "from_trees", "migrated", "incoming_scores"),
    *("reconciliation_id", *(key for layout in LAYOUTS for key in layout.all_keys)),
)
_PROPERTIES = "RETURN d {.*, created: toString(d.created)} AS dataset"
_FIND = f"UNWIND $names AS name MATCH (d:PvrDataset {{name: name}}) {_PROPERTIES}"
_REPAIRS = """
UNWIND $sources AS source
MATCH (d:PvrDataset {repair_of: source.name}) USING INDEX SEEK d:PvrDataset(repair_of)
WHERE d.repair_of_checksum = source.checksum
"""
_SPECIES = """
UNWIND $ids AS id
MATCH (e:Element {dataset_id: id}) USING INDEX SEEK e:Element(dataset_id, name) WHERE e.name IS NOT NULL
WITH id, e.species AS species, collect(e.name) AS names
RETURN id, collect([species, names]) AS species
"""

# A replace keeps the node and changes its id, so that the name never leaves the index.
_PUBLISH = """
UNWIND $rows AS row
CALL (row) {
  WITH row WHERE row.status = 'stored'
  CREATE (d:Dataset:PvrDataset)
  RETURN d
  UNION ALL
  WITH row WHERE row.status = 'replaced'
  MATCH (d:PvrDataset {name: row.dataset.name})
  CALL (d) { MATCH (d)-[old:ROOT]->() DELETE old }
  RETURN d
}
MATCH (root) WHERE elementId(root) = row.root
SET d += row.dataset, d.created = coalesce(datetime(row.created), datetime())
CREATE (d)-[:ROOT]->(root)
"""


class NameTakenError(StoreError):
    """Another map is stored under that name."""


def find_datasets(connection: Connection, names: Sequence[str]) -> dict[str, Row]:
    """Return the properties of those datasets that exist, by name."""
    return {row["dataset"]["name"]: row["dataset"] for row in connection.read(_FIND, names=names)}


def find_dataset(connection: Connection, name: str) -> Row:
    """Return the properties of a dataset, or raise `NotFoundError` with the closest names."""
    if name not in (found := find_datasets(connection, [name])):
        raise no_such_dataset(connection, name)
    return found[name]


def all_datasets(connection: Connection) -> list[Row]:
    order = "ORDER BY coalesce(d.collection, d.name), size(d.name), d.name"
    return [row["dataset"] for row in connection.read(f"MATCH (d:PvrDataset) {_PROPERTIES} {order}")]


def kept_outcome(name: str, checksums: Mapping[str, Any], existing: Row) -> Outcome:
    """Return what comes of loading a map with these checksums under a taken name without `replace`.

    A map may bring less than its dataset has. It may bring more only to a migrated one, which `added` then says.
    """
    if existing["checksum"] != checksums["checksum"]:
        message = Message(f"a different map is stored as {name!r}; pass ", REPLACE, ", or use another name")
        return Outcome(name, "failed", error=NameTakenError(message))
    added = []
    for key, what in _DETAILS.items():
        if checksums.get(key) not in (None, existing.get(key)):
            if not existing.get("migrated") or key == REPAIR.checksum_key:
                return _stored_otherwise(name, what)
            added.append(what)
    return Outcome(name, "unchanged", existing, added=tuple(added))


def _stored_otherwise(name: str, what: str) -> Outcome:
    message = Message(f"this map is stored as {name!r} with other {what}; pass ", REPLACE)
    return Outcome(name, "failed", error=NameTakenError(message))


def check_species(connection: Connection, unchanged: Sequence[tuple[Entry, Outcome]]) -> Iterator[Outcome]:
    """The checksum leaves species out. Yield a failure for each entry that brings species which its dataset lacks."""
    wanted = {outcome.dataset["id"]: entry for entry, outcome in unchanged if entry.map.species}
    for row in connection.read(_SPECIES, ids=list(wanted)) if wanted else ():
        if _differ(wanted[row["id"]].map, row["species"]):
            yield _stored_otherwise(wanted[row["id"]].name, "species")


def has_other_species(connection: Connection, dataset: Row, m: SymmetricMap) -> bool:
    return any(_differ(m, row["species"]) for row in connection.read(_SPECIES, ids=[dataset["id"]]))


def _differ(m: SymmetricMap, by_species: Sequence[tuple[str | None, list[str]]]) -> bool:
    stored = {name: species for species, names in by_species for name in names}
    return any(stored.get(text_of(x)) != text_of(species) for x, species in m.species.items() if x in m)


def publish(
    connection: Connection, stage: Stage, written: Sequence[tuple[Entry, Mapping[str, Any], str]]
) -> tuple[list[Outcome], bool]:
    """Make staged datasets visible, given each one's entry, properties and the element id of its root.

    Return the outcomes, and whether the stage now holds retired vertices.
    """
    outcomes: list[Outcome] = []
    leftover_ids: list[str] = []
    superseded: list[Row] = []

    def work(tx: Transaction) -> None:
        if any(entry.replace for entry, _, _ in written):
            next_generation(tx)
        elif stage.load:
            lock_store(tx)
        is_open = stage.lock(tx)  # before the look below, so that a commit whose answer was lost has ended
        found = tx.run(_FIND, names=[entry.name for entry, _, _ in written]).value()
        if {dataset["id"] for dataset in found} & {dataset["id"] for _, dataset, _ in written}:
            return  # the last attempt did commit
        if not is_open:
            raise ClearedAwayError
        stage.require_wanted(tx)
        existing = {dataset["name"]: dataset for dataset in found}
        outcomes.clear()
        leftover_ids.clear()
        superseded.clear()
        rows = []
        for entry, dataset, root in written:
            old = existing.get(entry.name)
            if old and not entry.replace:  # another load took the name meanwhile
                outcomes.append(kept_outcome(entry.name, dataset, old))
                leftover_ids.extend(ids_of(dataset))
                continue
            outcomes.append(Outcome(entry.name, "replaced" if old else "stored", dataset))
            new = {**dict.fromkeys(_OPTIONAL), **dataset} if old else dataset
            rows.append({"status": outcomes[-1].status, "dataset": new, "root": root, "created": entry.created})
            leftover_ids.extend(ids_of(old) if old else [])
            superseded.extend([old] if old and old.get("checksum") != dataset["checksum"] else [])
        tx.run(_PUBLISH, rows=rows).consume()
        stage.close(tx, leftover_ids)

    connection.write_with(work)
    _tell_of_repairs(connection, superseded, "{} is replaced by another map")
    return outcomes, bool(leftover_ids)


def publish_gene_trees(connection: Connection, stage: Stage, name: str, properties: Mapping[str, Any]) -> bool:
    """Give the dataset with the `id` in `properties` its staged gene trees. Return whether earlier ones are retired."""

    def work(tx: Transaction) -> bool:
        next_generation(tx)
        is_open = stage.lock(tx)
        found = tx.run("MATCH (d:PvrDataset {id: $id}) RETURN d.reconciliation_id", id=properties["id"]).value()
        if found == [properties["reconciliation_id"]]:
            return True  # the last attempt did commit
        if not is_open:
            raise ClearedAwayError
        if not found:
            raise StoreError(f"the dataset {name!r} was replaced or deleted while its gene trees were being stored")
        tx.run("MATCH (d:PvrDataset {id: $new.id}) SET d += $new", new=properties).consume()
        stage.close(tx, [id_ for id_ in found if id_])
        return found != [None]

    return connection.write_with(work)


def ids_of(dataset: Mapping[str, Any]) -> list[str]:
    """Return the ids under which a dataset has nodes."""
    return [id_ for id_ in (dataset.get("id"), dataset.get("reconciliation_id")) if id_]


def repairs_of(connection: Connection, dataset: Row) -> list[Row]:
    """Return the datasets that are repairs of this one as it is now, the newest first."""
    statement = f"{_REPAIRS} {_PROPERTIES} ORDER BY d.created DESC, d.name"
    return [row["dataset"] for row in connection.read(statement, sources=[dataset])]


def _tell_of_repairs(connection: Connection, sources: Sequence[Row], event: str) -> None:
    """Say which repairs have lost their source, or follow it to a new name."""
    sources = [{"name": source["name"], "checksum": source.get("checksum")} for source in sources]
    statement = f"{_REPAIRS} RETURN d.name AS name, source.name AS source ORDER BY name"
    for row in connection.read(statement, sources=sources) if sources else ():
        logging.getLogger("pvrgraph").info(
            f"The repair {row['name']!r} stays whole, with its edits. Its source {event.format(repr(row['source']))}."
        )


def rename(connection: Connection, name: str, new_name: str) -> None:
    require_dataset_name(new_name)
    attempted: list[str] = []

    def work(tx: Transaction) -> bool:
        next_generation(tx)
        ids = {dataset["name"]: dataset["id"] for dataset in tx.run(_FIND, names=[name, new_name]).value()}
        if ids.get(new_name) in attempted or name not in ids or name == new_name:
            return name in ids or ids.get(new_name) in attempted
        if new_name in ids:
            raise NameTakenError(f"there is a dataset {new_name!r} already; delete or rename that one first")
        attempted.append(ids[name])
        renaming = "MATCH (d:PvrDataset {name: $name}) SET d.name = $new RETURN {name: $name, checksum: d.checksum}"
        sources = tx.run(renaming, name=name, new=new_name).value()
        tx.run(f"{_REPAIRS} SET d.repair_of = $new", sources=sources, new=new_name).consume()
        return True

    if not connection.write_with(work):
        raise no_such_dataset(connection, name)
    _tell_of_repairs(connection, list(find_datasets(connection, [new_name]).values()), "is now called {}")


def delete(connection: Connection, datasets: Sequence[Row]) -> None:
    """Take the datasets away at once, and then their vertices bit by bit."""
    stage, names = Stage.new(), [dataset["name"] for dataset in datasets]

    def work(tx: Transaction) -> None:
        next_generation(tx)
        ids = tx.run(
            "UNWIND $names AS name MATCH (d:PvrDataset {name: name}) WITH d, [d.id, d.reconciliation_id] AS ids "
            "DETACH DELETE d WITH ids UNWIND ids AS id WITH id WHERE id IS NOT NULL RETURN id",
            names=names,
        ).value()
        if ids:
            stage.close(tx, ids)

    connection.write_with(work)
    _tell_of_repairs(connection, datasets, "{} is deleted")
    stage.clear_retired(connection)

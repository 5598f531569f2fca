"""Errors for names that the store does not have, with the closest names that it has."""

from __future__ import annotations

from typing import Any

from ..core.errors import NotFoundError
from ..core.messages import Message, Phrase
from .connection import Connection, Row
from .stages import owned_by_id

_CANDIDATES = 100_000
_ELEMENTS = "MATCH (e:Element {dataset_id: $id}) USING INDEX SEEK e:Element(dataset_id, name)"


def no_such_dataset(connection: Connection, name: str) -> NotFoundError:
    if members := _names(connection, "MATCH (d:PvrDataset {collection: $name}) WITH d.name AS name", name=name):
        first = min(members, key=lambda member: (len(member), member))
        return NotFoundError(f"{name!r} is a collection, not a dataset; its datasets have names like {first!r}")
    if names := _names(connection, "MATCH (d:PvrDataset) WITH d.name AS name"):
        return NotFoundError.among(f"there is no dataset {name!r}", name, names)
    remedy = Phrase(python="`Store.put` stores a map", cli="Try `pvr load FILE` or `pvr demo`")
    return NotFoundError(Message(f"there is no dataset {name!r}: the store is empty. ", remedy))


def require_collection(connection: Connection, name: str) -> None:
    if not connection.read("MATCH (d:PvrDataset {collection: $name}) RETURN 1 LIMIT 1", name=name):
        names = _names(connection, "MATCH (d:PvrDataset) WITH DISTINCT d.collection AS name WHERE name IS NOT NULL")
        raise NotFoundError.among(f"there is no collection {name!r}", name, names)


def require_element(connection: Connection, dataset: Row, name: str) -> None:
    elements = f"{_ELEMENTS} WHERE e.name %s WITH e.name AS name"
    if not _names(connection, elements % "= $name", id=dataset["id"], name=name):
        names = _names(connection, elements % "ENDS WITH ':' + $name", id=dataset["id"], name=name)
        names = names or _names(connection, elements % "IS NOT NULL", id=dataset["id"])
        raise NotFoundError.among(f"the dataset {dataset['name']!r} has no element {name!r}", name, names)


def require_species(connection: Connection, dataset: Row, name: str) -> None:
    species = f"WITH $id AS id {owned_by_id('PvrSpecies')} WITH v.name AS name"
    if name not in (names := _names(connection, species, id=dataset["id"])):
        raise NotFoundError.among(f"the dataset {dataset['name']!r} has no species {name!r}", name, names)


def require_element_anywhere(connection: Connection, name: str) -> None:
    def neighbours(comparison: str, direction: str) -> list[str]:
        return _names(
            connection,
            f"MATCH (e:Element) USING INDEX SEEK e:Element(folded) WHERE e.folded {comparison} toLower($name) "
            "AND EXISTS { (:PvrDataset {id: e.dataset_id}) } "
            f"WITH DISTINCT e.folded AS folded, e.name AS name ORDER BY folded {direction} LIMIT 100",
            name=name,
        )

    if name not in (later := neighbours(">=", "ASC")):
        raise NotFoundError.among(f"no dataset has an element {name!r}", name, later + neighbours("<", "DESC"))


def _names(connection: Connection, clauses: str, /, **parameters: Any) -> list[str]:
    statement = f"{clauses} WITH name LIMIT {_CANDIDATES} RETURN collect(name) AS names"
    return connection.read(statement, **parameters)[0]["names"]

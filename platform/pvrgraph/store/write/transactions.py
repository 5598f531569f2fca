"""Cut the records of some datasets into parts that each fit one transaction, and write a part.

One statement creates a part's nodes, collects them in a list, and takes the relationships as columns of places in that
list. That is about twice as fast as looking the ends up in an index. Relationships between the nodes of different
parts come afterwards, in parts of their own, which find their ends by element id.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..connection import Transaction
from ..graph_columns import (
    FAMILY,
    FOLDED,
    LOOSE_NODES,
    NODES,
    RELATIONSHIPS,
    Table,
    as_lists,
    joined,
    row_count,
    runs_of,
    selected,
    weights_of,
)

if TYPE_CHECKING:
    from .graph_records import Records

_PLACED = (*NODES, *RELATIONSHIPS, "Family")


def assignments(kind: str, keys: Iterable[str]) -> str:
    """Return the properties that a node or relationship takes from row `i` of the table `$kind`."""
    values = [f"{key}: ${kind}.{key}[i]" for key in keys]
    if kind == "Element":
        name, species = "$Element.name[i]", "$Element.species[i]"
        values += [f"{key}: {value.format(name=name, species=species)}" for key, value in FOLDED.items()]
    return "{" + ", ".join(values) + "}"


def _statement() -> str:
    """Each table is one map of columns. Neo4j would plan the statement anew for each mix of sizes of bare lists."""
    clauses = [
        "CALL () { UNWIND $ids.known AS key MATCH (v) WHERE elementId(v) = key RETURN collect(v) AS known }",
    ]
    for kind, (labels, keys) in NODES.items():
        clauses.append(
            f"CALL () {{ UNWIND range(0, size(${kind}.number) - 1) AS i "
            f"CREATE (v:{labels} {assignments(kind, ('dataset_id', *keys))}) RETURN collect(v) AS {kind}s }}"
        )
    clauses.append(f"WITH [v IN known + {' + '.join(f'{kind}s' for kind in NODES)} | v] AS nodes")
    for kind, keys in RELATIONSHIPS.items():
        clauses.append(
            f"CALL (nodes) {{ UNWIND range(0, size(${kind}.tail) - 1) AS i "
            f"WITH i, nodes[${kind}.tail[i]] AS a, nodes[${kind}.head[i]] AS b "
            f"CREATE (a)-[:{kind} {assignments(kind, keys)}]->(b) }}"
        )
    clauses.append(
        "CALL (nodes) { UNWIND range(0, size($Family.head) - 1) AS i WITH i, nodes[$Family.head[i]] AS b "
        f"CREATE (:PvrFamily {assignments('Family', ('dataset_id', *FAMILY))})-[:MODULE]->(b) }}"
    )
    return "\n".join([*clauses, "RETURN [i IN $ids.wanted | elementId(nodes[i])] AS keys"])


WRITE_PART = _statement()


@dataclass
class Part:
    """The parameters of one statement, and the places of the nodes whose element ids it returns."""

    parameters: dict[str, Any]
    wanted: np.ndarray
    records: int
    statement: str = WRITE_PART

    def write(self, tx: Transaction) -> list[str]:
        return tx.run(self.statement, self.parameters).single(strict=True)["keys"]


class Cutting:
    """The records of a batch, cut into parts of about `size` records."""

    def __init__(self, records: Records, size: int) -> None:
        self._size = size
        self._ids = np.array([dataset["id"] for dataset in records.datasets], object)
        self._loose = {kind: records.tables[kind] for kind in LOOSE_NODES}
        tables = {kind: dict(records.tables[kind]) for kind in _PLACED}
        for kind in (*NODES, "Family"):
            places = tables[kind]["place" if kind in NODES else "head"]
            tables[kind]["dataset_id"] = self._ids[np.searchsorted(records.roots, places, "right") - 1]
        # Half-grids that are not stored leave gaps in the numbers, so a node's place is its rank.
        self._numbers = np.sort(np.concatenate([tables[kind]["place"] for kind in NODES]))
        for table in tables.values():
            for key in table.keys() & {"place", "tail", "head"}:
                table[key] = np.searchsorted(self._numbers, table[key])
        self.roots = np.searchsorted(self._numbers, records.roots)
        part_of = self._assign_parts(tables)
        self.node_part_count = int(part_of[-1]) + 1
        self._tables, self._bounds, self._crossing = {}, {}, {}
        self._wanted = np.zeros(len(self._numbers), bool)
        self._wanted[self.roots] = True
        for kind, table in tables.items():
            if kind in RELATIONSHIPS:
                crossing = part_of[table["tail"]] != part_of[table["head"]]
                self._crossing[kind], table = selected(table, crossing), selected(table, ~crossing)
                self._wanted[self._crossing[kind]["tail"]] = self._wanted[self._crossing[kind]["head"]] = True
            parts = part_of[table["place" if kind in NODES else "head"]]
            order = np.argsort(parts, kind="stable")
            self._tables[kind] = selected(table, order)
            self._bounds[kind] = np.searchsorted(parts[order], np.arange(self.node_part_count + 1))

    def node_parts(self) -> Iterator[Part]:
        """Yield the nodes in runs, each with the relationships inside it."""
        for number in range(self.node_part_count):
            tables = {
                kind: selected(table, slice(*self._bounds[kind][number : number + 2]))
                for kind, table in self._tables.items()
            }
            places = np.concatenate([tables[kind]["place"] for kind in NODES])
            yield _part(tables, places, [], np.flatnonzero(self._wanted[places]))

    def crossing_parts(self, keys: Mapping[int, str]) -> Iterator[Part]:
        """Yield the other relationships, given the element ids that the node parts returned."""
        for kind, table in self._crossing.items():
            for start in range(0, row_count(table), self._size):
                rows = selected(table, slice(start, start + self._size))
                places = np.unique(np.concatenate([rows["tail"], rows["head"]]))
                yield _part({kind: rows}, places, [keys[place] for place in places.tolist()], np.empty(0, np.int64))

    def loose_parts(self) -> Iterator[Part]:
        """Yield the nodes that have no relationship."""
        for kind, table in self._loose.items():
            for rows in runs_of(table, self._size):
                rows["dataset_id"] = self._ids[rows.pop("owner")]
                yield node_part(kind, rows)

    def identify(self, places: np.ndarray) -> list[tuple[str, int]]:
        """Return the `dataset_id` and `number` of nodes."""
        dataset = np.searchsorted(self.roots, places, side="right") - 1
        numbers = self._numbers[places] - self._numbers[self.roots[dataset]]
        return list(zip(self._ids[dataset].tolist(), numbers.tolist(), strict=True))

    def _assign_parts(self, tables: Mapping[str, Table]) -> np.ndarray:
        """Return each node's part. A node weighs its own row and those of the relationships that end in it."""
        places = np.concatenate([table["place" if kind in NODES else "head"] for kind, table in tables.items()])
        weights = np.bincount(places, np.concatenate(list(map(weights_of, tables.values())))).astype(np.int64)
        before, total = np.cumsum(weights) - weights, int(weights.sum())
        return np.unique(before * max(1, round(total / self._size)) // total, return_inverse=True)[1]


def node_part(kind: str, table: Table) -> Part:
    """Return the part that creates a node for each row, with no relationship."""
    creation = f"UNWIND range(0, ${kind}.count - 1) AS i CREATE (:Pvr{kind} {assignments(kind, table)})"
    parameters = {kind: as_lists(table) | {"count": row_count(table)}}
    return Part(parameters, np.empty(0, np.int64), row_count(table), f"CALL () {{ {creation} }} RETURN [] AS keys")


def _part(tables: Mapping[str, Table], places: np.ndarray, known: list[str], wanted: np.ndarray) -> Part:
    """`places` lists the part's nodes in the order in which the statement collects them."""
    by_place = np.argsort(places)
    parameters = {"ids": {"known": known, "wanted": wanted.tolist()}}
    for kind in _PLACED:
        table = dict(tables.get(kind) or joined(kind, []))
        for end in table.keys() & {"tail", "head"}:
            table[end] = by_place[np.searchsorted(places[by_place], table[end])]
        parameters[kind] = {key: column.tolist() for key, column in table.items() if key != "place"}
    return Part(parameters, places[wanted], sum(map(row_count, tables.values())))

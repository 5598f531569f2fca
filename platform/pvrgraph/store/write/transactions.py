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
from ..contents.graph_columns import (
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


def rows_by_part(parts: np.ndarray, count: int) -> list[np.ndarray]:
    """Return the rows in each of the first `count` parts, in their order. `parts` has the part of each row."""
    return np.split(np.argsort(parts, kind="stable"), np.cumsum(np.bincount(parts, minlength=count)))[:count]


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
    """The records of a batch, cut into parts of about `size` records. Only a part's rows are ever copied."""

    def __init__(self, records: Records, size: int) -> None:
        self._size, self._tables, self._root_numbers = size, records.tables, records.roots
        self._ids = np.array([dataset["id"] for dataset in records.datasets], object)
        # Half-grids that are not stored leave gaps in the numbers, so a node's place is its rank.
        self._numbers = np.sort(np.concatenate([self._tables[kind]["place"] for kind in NODES]))
        self.roots = self._places(records.roots)
        part_of = self._assign_parts()
        self.node_part_count = int(part_of[-1]) + 1
        self._rows, self._crossing = {}, {}
        self._wanted = np.zeros(len(self._numbers), bool)
        self._wanted[self.roots] = True
        for kind in _PLACED:
            heads = self._heads(kind)
            parts = part_of[heads]
            if kind in RELATIONSHIPS:
                tails = self._places(self._tables[kind]["tail"])
                self._crossing[kind] = crossing = np.flatnonzero(part_of[tails] != parts)
                self._wanted[tails[crossing]] = self._wanted[heads[crossing]] = True
                parts[crossing] = self.node_part_count
            self._rows[kind] = rows_by_part(parts, self.node_part_count)

    def node_parts(self) -> Iterator[Part]:
        """Yield the nodes in runs, each with the relationships inside it."""
        for number in range(self.node_part_count):
            tables = {kind: self._table(kind, rows[number]) for kind, rows in self._rows.items()}
            places = np.concatenate([tables[kind]["place"] for kind in NODES])
            yield _part(tables, places, [], np.flatnonzero(self._wanted[places]))

    def crossing_parts(self, keys: Mapping[int, str]) -> Iterator[Part]:
        """Yield the other relationships, given the element ids that the node parts returned."""
        for kind, crossing in self._crossing.items():
            for start in range(0, len(crossing), self._size):
                rows = self._table(kind, crossing[start : start + self._size])
                places = np.unique(np.concatenate([rows["tail"], rows["head"]]))
                yield _part({kind: rows}, places, [keys[place] for place in places.tolist()], np.empty(0, np.int64))

    def loose_parts(self) -> Iterator[Part]:
        """Yield the nodes that have no relationship."""
        for kind in LOOSE_NODES:
            for rows in runs_of(self._tables[kind], self._size):
                rows["dataset_id"] = self._ids[rows.pop("owner")]
                yield node_part(kind, rows)

    def identify(self, places: np.ndarray) -> list[tuple[str, int]]:
        """Return the `dataset_id` and `number` of nodes."""
        dataset = np.searchsorted(self.roots, places, side="right") - 1
        numbers = self._numbers[places] - self._numbers[self.roots[dataset]]
        return list(zip(self._ids[dataset].tolist(), numbers.tolist(), strict=True))

    def _table(self, kind: str, rows: np.ndarray) -> Table:
        table = selected(self._tables[kind], rows)
        if kind not in RELATIONSHIPS:
            numbers = table["place" if kind in NODES else "head"]
            table["dataset_id"] = self._ids[np.searchsorted(self._root_numbers, numbers, "right") - 1]
        return table | {key: self._places(table[key]) for key in table.keys() & {"place", "tail", "head"}}

    def _places(self, numbers: np.ndarray) -> np.ndarray:
        if self._numbers[-1] < len(self._numbers):  # no gaps
            return numbers
        return np.searchsorted(self._numbers, numbers.astype(self._numbers.dtype, copy=False))

    def _heads(self, kind: str) -> np.ndarray:
        """Return the place of the node with which each row is written."""
        return self._places(self._tables[kind]["place" if kind in NODES else "head"])

    def _assign_parts(self) -> np.ndarray:
        """Return each node's part. A node weighs its own row and those of the relationships that end in it."""
        weights = np.zeros(len(self._numbers), np.int64)
        for kind in _PLACED:
            np.add.at(weights, self._heads(kind), weights_of(self._tables[kind]))
        before, total = np.cumsum(weights) - weights, int(weights.sum())
        shares = before * max(1, round(total / self._size)) // total
        return np.cumsum(np.diff(shares, prepend=0) > 0, dtype=np.int32)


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

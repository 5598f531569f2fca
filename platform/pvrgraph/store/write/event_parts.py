"""Cut the gene trees of a dataset into parts that each fit one transaction.

The events come in runs, each with the relationships inside it, to its genes and from its trees. Relationships between
the events of two runs come afterwards, as they do between vertices.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..connection import Connection
from ..contents.annexes import RECONCILIATION, Annex
from ..contents.graph_columns import Table, as_lists, objects, row_count, selected
from ..stages import owned_by_id
from .transactions import Part, assignments, rows_by_part

_RECORDS_PER_EVENT = 3  # itself, the relationship to it, and about one to a gene


def _node(kind: str) -> str:
    keys = ("reconciliation_id", *(key for key in RECONCILIATION.tables[kind] if key != "parent"))
    return f"(v:Pvr{kind} {assignments(kind, keys)})"


def _each(kind: str) -> str:
    return f"UNWIND range(0, ${kind}.count - 1) AS i"


_GENE = "MATCH (b:Element {dataset_id: $dataset.id, name: name}) USING INDEX SEEK b:Element(dataset_id, name)"
_CLADES = f"""
CALL () {{ {_each("Clade")} CREATE {_node("Clade")} RETURN collect(v) AS nodes }}
CALL (nodes) {{ UNWIND range(1, size(nodes) - 1) AS i WITH nodes[$Clade.parent[i]] AS a, nodes[i] AS b
                CREATE (a)-[:SUBCLADE]->(b) }}
RETURN [] AS keys
"""
# `tail` and `head` are places in `nodes`, which are the events and then the trees.
_EVENTS = f"""
CALL () {{ {_each("Event")} CREATE {_node("Event")} RETURN collect(v) AS events }}
CALL () {{ {_each("GeneTree")} CREATE {_node("GeneTree")} RETURN collect(v) AS trees }}
WITH [v IN events + trees | v] AS nodes
CALL (nodes) {{ {_each("Link")} WITH nodes[$Link.tail[i]] AS a, nodes[$Link.head[i]] AS b CREATE (a)-[:LEADS_TO]->(b) }}
CALL (nodes) {{ {_each("Gene")} WITH nodes[$Gene.tail[i]] AS a, $Gene.name[i] AS name {_GENE}
                CREATE (a)-[:LEADS_TO]->(b) }}
RETURN [] AS keys
"""
_CROSSINGS = f"""
CALL () {{ {_each("Link")} MATCH (a) WHERE elementId(a) = $Link.tail[i] MATCH (b) WHERE elementId(b) = $Link.head[i]
           CREATE (a)-[:LEADS_TO]->(b) }}
RETURN [] AS keys
"""
_KEYS = f"WITH $id AS id {owned_by_id('PvrEvent')} AND v.number IN $numbers RETURN v.number AS n, elementId(v) AS key"


class EventCutting:
    """The gene trees of the dataset with the id `dataset_id`, to be written under `reconciliation_id`."""

    def __init__(self, annex: Annex, dataset_id: str, reconciliation_id: str, size: int) -> None:
        self._dataset_id, self._id, self._run = dataset_id, reconciliation_id, size // _RECORDS_PER_EVENT
        self._tables = annex.tables
        events, genes = self._tables["Event"], self._tables["Gene"]
        families = _numbers(self._tables["GeneTree"]["family"])
        self._parent, self._gene_parent = (_numbers(table["parent"]) for table in (events, genes))
        self._tree, self._gene_tree = (
            np.searchsorted(families, _numbers(table["family"])) for table in (events, genes)
        )
        # A tree goes with its root. Those of lone genes follow the events, as if each were one.
        roots, self._tree_place = np.flatnonzero(self._parent < 0), np.full(len(families), -1)
        self._tree_place[self._tree[roots]] = roots
        lone = np.flatnonzero(self._tree_place < 0)
        self._tree_place[lone] = len(self._parent) + np.arange(len(lone))
        self._place_count = len(self._parent) + len(lone)

    def node_parts(self) -> Iterator[Part]:
        yield self._part(_CLADES, {"Clade": self._tables["Clade"]})
        gene_place = np.where(self._gene_parent < 0, self._tree_place[self._gene_tree], self._gene_parent)
        starts = range(0, self._place_count, self._run)
        rows = (rows_by_part(places // self._run, len(starts)) for places in (self._tree_place, gene_place))
        for start, trees, genes in zip(starts, *rows, strict=True):
            events = np.arange(start, min(start + self._run, len(self._parent)))
            heads = events[(self._parent[events] < 0) | (self._parent[events] >= start)]
            tails, gene_tails = (
                np.where(parent < 0, len(events) + np.searchsorted(trees, tree), parent - start)
                for parent, tree in (
                    (self._parent[heads], self._tree[heads]),
                    (self._gene_parent[genes], self._gene_tree[genes]),
                )
            )
            tables = {
                "Event": selected(self._tables["Event"], events),
                "GeneTree": selected(self._tables["GeneTree"], trees),
                "Link": {"tail": tails, "head": heads - start},
                "Gene": {"tail": gene_tails, "name": self._tables["Gene"]["name"][genes]},
            }
            yield self._part(_EVENTS, tables)

    def crossing_parts(self, connection: Connection) -> Iterator[Part]:
        """Call it once the node parts are written."""
        numbers = np.arange(len(self._parent))
        heads = np.flatnonzero((self._parent >= 0) & (self._parent // self._run != numbers // self._run))
        if len(heads):
            wanted = np.union1d(heads, self._parent[heads]).tolist()
            # A write, to reach the cluster member that has the commits.
            keys = {row["n"]: row["key"] for row in connection.write(_KEYS, id=self._id, numbers=wanted)}
            for run in np.array_split(heads, 1 + len(heads) // self._run):
                ends = {"tail": self._parent[run], "head": run}
                links = {end: objects(map(keys.get, column.tolist())) for end, column in ends.items()}
                yield self._part(_CROSSINGS, {"Link": links})

    def _part(self, statement: str, tables: Mapping[str, Table]) -> Part:
        parameters: dict[str, Any] = {"dataset": {"id": self._dataset_id}}
        for kind, table in tables.items():
            ids = {"reconciliation_id": [self._id] * row_count(table)} if kind not in ("Link", "Gene") else {}
            parameters[kind] = as_lists(table) | ids | {"count": row_count(table)}
        return Part(parameters, np.empty(0, np.int64), sum(map(row_count, tables.values())), statement)


def _numbers(column: np.ndarray) -> np.ndarray:
    """Return whole numbers as an array, with -1 for None."""
    return np.ma.filled(column, -1).astype(np.int32, copy=False)

"""Nodes and relationships as tables of columns: the form in which they are written, read back and compared."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.codes import concatenated_ranges
from .annexes import REPAIR

Table = dict[str, Any]  # each column is an array, or `Lists`

_PLACE = ("number", "first", "last")
_MODULE = (*_PLACE, "depth", "size", "width", "fingerprint", "label")
_PRIME = (*_MODULE, "default_label", "witness", "shape", "replacement", "compact_checksum", "grid_stored")

# Each kind of vertex: its labels, and its properties beside `dataset_id`. Its table also has a `place`.
NODES = {
    "Element": ("Vertex:Element", (*_PLACE, "depth", "name", "species", "family", "scores", "score_offsets")),
    "Complete": ("Vertex:Module:Complete", _MODULE),
    "Prime": ("Vertex:Module:Prime", (*_PRIME, "family", "is_conflict")),
    "Grid": ("Vertex:Grid", (*_PLACE, "label", "i", "j")),
}
# Two more properties of an element. Neo4j makes them, so that they equal what `toLower` makes of a search text.
FOLDED = {
    "folded": "toLower({name})",
    "folded_id": "CASE WHEN {name} STARTS WITH {species} + ':' THEN toLower(substring({name}, size({species})+1)) END",
}
# Each type of relationship between vertices, and its properties. Its table also has `tail` and `head`, two places.
RELATIONSHIPS = {"CHILD": (), "ARC": (), "PAIR": ("label",), "QUOTIENT": ("label",)}
# The properties of a `:PvrFamily`. Its table, "Family", also has `head`, the place of its module.
FAMILY = (*_PLACE, "id", "size", "calls", "is_conflict", "witness", "species", "copies", "digest", "grid_number")
# Each kind of node that has no relationship, and so needs no place. Its label is its kind after "Pvr".
LOOSE_NODES = {
    "Species": (
        *("number", "name", "elements", "families", "conflicts", "uncompared", "compared"),
        *("partners", "calls", "conflict_calls", "witnesses"),
    ),
    **REPAIR.tables,
}

_ITEMS_PER_RECORD = 20  # so many items of a list cost a transaction about as much as one node


@dataclass(frozen=True)
class Lists:
    """A column of lists, each a run of `items`. A Python list for each of millions of scores would cost far more."""

    items: np.ndarray
    starts: np.ndarray
    lengths: np.ndarray
    empty: Any = None  # what stands for a list without items

    @classmethod
    def grouped(cls, items: np.ndarray, rows: np.ndarray, row_count: int, empty: Any = None) -> Lists:
        """Take items that are sorted by their row."""
        lengths = np.bincount(rows, minlength=row_count)
        return cls(items, starts_of(lengths), lengths, empty)

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: np.ndarray | slice) -> Lists:
        return Lists(self.items, self.starts[rows], self.lengths[rows], self.empty)

    def tolist(self) -> list[Any]:
        items = self.items[concatenated_ranges(self.starts, self.lengths)].tolist()
        runs = zip(np.cumsum(self.lengths).tolist(), self.lengths.tolist(), strict=True)
        return [items[end - length : end] if length else self.empty for end, length in runs]


def columns_of(kind: str) -> tuple[str, ...]:
    if kind in NODES:
        return ("place", *NODES[kind][1])
    if kind in RELATIONSHIPS:
        return ("tail", "head", *RELATIONSHIPS[kind])
    return ("head", *FAMILY) if kind == "Family" else ("owner", *LOOSE_NODES[kind])


def joined(kind: str, tables: Sequence[Table]) -> Table:
    """Return one table with the rows of all."""
    return {key: end_to_end([table[key] for table in tables]) for key in columns_of(kind)}


def end_to_end(columns: Sequence[np.ndarray]) -> np.ndarray:
    """Return one column with the rows of all. A lone one is not copied."""
    if len(columns) == 1:
        return columns[0]
    return np.concatenate(columns) if columns else np.empty(0, np.int64)


def narrowed(table: Table) -> Table:
    """Return the table with 32 bits for each column of whole numbers that fits them."""

    def fits(column: Any) -> bool:
        return getattr(column, "dtype", None) == np.int64 and np.abs(column).max(initial=0) < 1 << 31

    return {key: column.astype(np.int32) if fits(column) else column for key, column in table.items()}


def selected(table: Table, rows: np.ndarray | slice) -> Table:
    return {key: column[rows] for key, column in table.items()}


def row_count(table: Table) -> int:
    return len(next(iter(table.values())))


def weights_of(table: Table) -> np.ndarray:
    """Return how many records each row is worth: one, and more if it has long lists."""
    items = np.zeros(row_count(table), np.int64)
    for key, column in table.items():
        if isinstance(column, Lists):
            items += column.lengths
        elif key in ("uncompared", "compared", "partners"):
            items += np.fromiter((len(cell or ()) for cell in column), np.int64, len(column))
    return 1 + items // _ITEMS_PER_RECORD


def runs_of(table: Table, size: int) -> list[Table]:
    """Cut a table into runs of rows that are worth about `size` records."""
    weights = weights_of(table)
    cuts = np.unique(starts_of(weights) // size, return_index=True)[1].tolist()
    return [selected(table, slice(start, end)) for start, end in zip(cuts, [*cuts[1:], None], strict=False)]


def as_lists(table: Table) -> dict[str, list[Any]]:
    return {key: column.tolist() for key, column in table.items()}


def starts_of(sizes: Sequence[int] | np.ndarray) -> np.ndarray:
    return np.cumsum(sizes, dtype=np.int64) - np.asarray(sizes, np.int64)


def objects(values: Iterable[Any]) -> np.ndarray:
    return np.fromiter(values, object)

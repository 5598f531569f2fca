"""Nodes and relationships as tables of columns: the form in which they are written, read back and compared."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

Table = dict[str, np.ndarray]

_PLACE = ("number", "first", "last")
_MODULE = (*_PLACE, "depth", "size", "width", "fingerprint", "label")
_PRIME = (*_MODULE, "default_label", "witness", "shape", "replacement", "compact_checksum", "grid_stored")

# Each kind of node: its labels, and its properties beside `dataset_id`. Its table also has a `place`.
NODES = {
    "Element": ("Vertex:Element", (*_PLACE, "depth", "name", "species")),
    "Complete": ("Vertex:Module:Complete", _MODULE),
    "Prime": ("Vertex:Module:Prime", _PRIME),
    "Grid": ("Vertex:Grid", (*_PLACE, "label", "i", "j")),
}
# Each type of relationship between vertices, and its properties. Its table also has `tail` and `head`, two places.
RELATIONSHIPS = {"CHILD": (), "ARC": (), "PAIR": ("label",), "QUOTIENT": ("label",)}


def columns_of(kind: str) -> tuple[str, ...]:
    return ("place", *NODES[kind][1]) if kind in NODES else ("tail", "head", *RELATIONSHIPS[kind])


def joined(kind: str, tables: Sequence[Table]) -> Table:
    """Return one table with the rows of all."""
    if len(tables) == 1:
        return {key: tables[0][key] for key in columns_of(kind)}
    return {
        key: np.concatenate([table[key] for table in tables]) if tables else np.empty(0, np.int64)
        for key in columns_of(kind)
    }


def selected(table: Table, rows: np.ndarray | slice) -> Table:
    return {key: column[rows] for key, column in table.items()}


def row_count(table: Table) -> int:
    return len(next(iter(table.values())))

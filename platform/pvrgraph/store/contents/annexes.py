"""What is stored with a dataset and does not follow from its map: how it was repaired, and its gene trees.

Each is a few properties of the dataset and some tables of plain values, with a checksum over both. So a backup can
copy it, and `verify` can check it, without knowing what it means.
"""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain
from json import JSONEncoder
from typing import Any

from .json_pieces import json_pieces
from .packed_columns import Columns, packed

_ENCODER = JSONEncoder(default=repr)


@dataclass(frozen=True, eq=False)
class Annex:
    properties: dict[str, Any]  # of the dataset, the checksum included
    tables: dict[str, Columns]


@dataclass(frozen=True)
class Layout:
    """The names in one kind of annex. The rows of a table are in the order of its first column."""

    name: str
    keys: tuple[str, ...]
    tables: Mapping[str, tuple[str, ...]]
    free_keys: tuple[str, ...] = ()  # properties that may change, and are no part of the checksum

    @property
    def checksum_key(self) -> str:
        return f"{self.name}_checksum"

    @property
    def all_keys(self) -> tuple[str, ...]:
        return (*self.keys, *self.free_keys, self.checksum_key)

    def is_in(self, dataset: Mapping[str, Any]) -> bool:
        return dataset.get(self.checksum_key) is not None

    def sealed(self, properties: Mapping[str, Any], tables: Mapping[str, Mapping[str, Any]]) -> Annex:
        """Return the annex with these contents, and with their checksum. A column is a list or an array."""
        columns = {kind: {key: packed(tables[kind][key]) for key in keys} for kind, keys in self.tables.items()}
        digest = hashlib.sha256(f"[{_ENCODER.encode([properties.get(key) for key in self.keys])}, ".encode())
        for piece in chain(json_pieces(columns, _ENCODER), "]"):
            digest.update(piece.encode())
        kept = {key: properties.get(key) for key in self.all_keys}
        return Annex(kept | {self.checksum_key: digest.hexdigest()[:32]}, columns)

    def checked(self, properties: Mapping[str, Any], tables: Mapping[str, Mapping[str, Any]]) -> Annex:
        """Do as `sealed` does, but raise `ValueError` unless `properties` has that checksum already."""
        annex = self.sealed(properties, tables)
        if annex.properties[self.checksum_key] != properties[self.checksum_key]:
            raise ValueError(f"its {self.name} does not match its checksum")
        return annex


REPAIR = Layout(
    "repair",
    (
        *("repair_of_checksum", "add_cost", "event_cost", "effort", "seed", "repair_species_tree"),
        *("edits", "cost", "lower_bound"),
    ),
    {
        "Edit": ("number", "family", "x", "y", "old", "new", "certain", "score"),
        "Proof": ("family", "size", "was_conflict", "edits", "filled", "cost", "lower_bound", "proved", "rough"),
    },
    free_keys=("repair_of",),
)
# `parent` is the number of the clade or event above, and is stored as a relationship. An event or a gene that has none
# is the root of its family's tree. A "Gene" is no node of its own, but the relationship to an element.
RECONCILIATION = Layout(
    "reconciliation",
    ("species_tree", "species_tree_record", "reconciled_families", "duplications", "losses", "contradicting_families"),
    {
        "Clade": (
            *("number", "parent", "name", "is_species", "depth", "last"),
            *("genes", "new_families", "duplications", "dubious", "losses"),
        ),
        "GeneTree": ("family", "clade", "duplications", "losses", "contradicts"),
        "Event": ("number", "parent", "family", "event", "clade", "size", "dubious", "hog"),
        "Gene": ("name", "parent", "family"),
    },
)
LAYOUTS = (REPAIR, RECONCILIATION)

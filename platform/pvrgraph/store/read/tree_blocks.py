"""A map as its tree sees it: names from left to right, and blocks of pairs. Small even where the pairs are many."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.blocks import Blocks, codes_of_blocks
from ..connection import Row


@dataclass
class Outline:
    elements: list[str]
    species: list[str | None]
    labels: list[str]  # code -> label; 0 is the dataset's default label, which all pairs outside the blocks have
    blocks: Blocks

    def to_map(self, dataset: Row) -> SymmetricMap:
        """Return the map with its elements sorted, named after the properties of its dataset."""
        m = SymmetricMap(
            tuple(self.elements),
            tuple(self.labels),
            codes_of_blocks(len(self.elements), self.blocks, len(self.labels), 0),
            default=dataset.get("default_label"),
            name=dataset["name"],
            species={x: species for x, species in zip(self.elements, self.species, strict=True) if species is not None},
            collection=dataset.get("collection"),
            source=dataset.get("source"),
        )
        return m.take(np.argsort(m.ranks))

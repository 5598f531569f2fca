"""A map as its tree sees it: names from left to right, and blocks of pairs. Small even where the pairs are many."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from ...core.maps.scores import Scores
from ...core.maps.species import NO_PAIRS, SpeciesPairs
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.blocks import Blocks, codes_of_blocks
from ..connection import Row
from ..run_details import origin_of


@dataclass
class Outline:
    elements: list[str]
    species: list[str | None]
    labels: list[str]  # code -> label; 0 is the dataset's default label, which all pairs outside the blocks have
    blocks: Blocks
    # For each element, or for none: the scores of its pairs with later elements, and how much later those are.
    scores: Sequence[Sequence[float]] = ()
    score_offsets: Sequence[Sequence[int]] = ()
    # For each species, or for none: its `name`, `number`, and the numbers in `uncompared` or `compared`.
    comparisons: Sequence[Mapping[str, Any]] = ()

    def to_map(self, dataset: Row) -> SymmetricMap:
        """Return the map with its elements sorted, named after the properties of its dataset."""
        elements = tuple(self.elements)
        m = SymmetricMap(
            elements,
            tuple(self.labels),
            codes_of_blocks(len(elements), self.blocks, len(self.labels), 0),
            default=dataset.get("default_label") if _had_default(dataset) else None,
            name=dataset["name"],
            species={x: species for x, species in zip(elements, self.species, strict=True) if species is not None},
            collection=dataset.get("collection"),
            source=dataset.get("source"),
            uncompared=self._uncompared(),
            scores=self._scores(elements),
            origin=origin_of(dataset),
        )
        return m.take(np.argsort(m.ranks))

    def _scores(self, elements: Sequence[str]) -> Scores | None:
        lengths = list(map(len, self.scores))
        u = np.repeat(np.arange(len(lengths)), lengths)
        v = u + np.fromiter(chain.from_iterable(self.score_offsets), np.int64)
        if lengths != list(map(len, self.score_offsets)) or np.any((v <= u) | (v >= len(elements))):
            raise ValueError("a score has no pair")
        return Scores.of_pairs(elements, u, v, np.fromiter(chain.from_iterable(self.scores), np.float64))

    def _uncompared(self) -> SpeciesPairs:
        if not self.comparisons:
            return NO_PAIRS
        numbers = np.array([row["number"] for row in self.comparisons])
        cells = np.empty((len(numbers), len(numbers)), bool)
        for line, row in zip(cells, self.comparisons, strict=True):
            is_inverted = row.get("uncompared") is None
            line[:] = np.isin(numbers, row["compared" if is_inverted else "uncompared"], invert=is_inverted)
        return SpeciesPairs([row["name"] for row in self.comparisons], cells)


def uncompared_lists(m: SymmetricMap) -> list[dict[str, list[int]]]:
    """Return for each species the numbers of those that it was not compared with, or if they are fewer, the others."""
    count = len(m.species_codes.names)
    if not m.uncompared:
        return [{"uncompared": []}] * count
    return [
        {"uncompared": np.flatnonzero(row).tolist()}
        if 2 * np.count_nonzero(row) <= count
        else {"compared": np.flatnonzero(~row).tolist()}
        for row in m.uncompared_species[:count, :count]
    ]


def _had_default(dataset: Row) -> bool:
    """Format 1 does not say. There a default label is taken as given, unless it is one that is never left unlisted."""
    if dataset.get("has_default") is not None:
        return bool(dataset["has_default"])
    return dataset.get("default_label") not in (None, "ortholog", "speciation", "duplication", "edge")

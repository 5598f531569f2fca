"""A map as its tree sees it: names from left to right, and blocks of pairs. Small even where the pairs are many."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ...core.codes import Pairs, concatenated_ranges
from ...core.maps.names import ranks_of
from ...core.maps.scores import Scores
from ...core.maps.species import NO_PAIRS, SpeciesPairs
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.blocks import Blocks, codes_of_blocks, complete_blocks, quotient_blocks
from ..connection import Row
from ..contents.graph_columns import starts_of
from ..contents.run_details import origin_of


class ScoreColumns(NamedTuple):
    """The scores of each element's pairs with later elements, end to end."""

    counts: np.ndarray  # by element
    offsets: np.ndarray  # how much later the other element is
    numbers: np.ndarray

    @classmethod
    def of_lists(cls, scores: Sequence[Sequence[float]], offsets: Sequence[Sequence[int]]) -> ScoreColumns:
        counts = np.fromiter(map(len, scores), np.int64)
        return cls(counts, np.fromiter(chain(*offsets), np.int64), np.fromiter(chain(*scores), np.float64))

    def taken(self, elements: np.ndarray) -> ScoreColumns:
        entries = concatenated_ranges(starts_of(self.counts)[elements], self.counts[elements])
        return ScoreColumns(self.counts[elements], self.offsets[entries], self.numbers[entries])


@dataclass
class Outline:
    elements: list[str]
    species: list[str | None]
    labels: list[str]  # code -> label; 0 is the dataset's default label, which all pairs outside the blocks have
    blocks: Blocks
    scores: ScoreColumns | None = None
    # For each species, or for none: its `name`, `number`, and the numbers in `uncompared` or `compared`.
    comparisons: Sequence[Mapping[str, Any]] = ()

    def to_map(self, dataset: Row) -> SymmetricMap:
        """Return the map with its elements sorted, named after the properties of its dataset."""
        ranks = ranks_of(self.elements)
        order = np.argsort(ranks)
        elements = tuple(map(self.elements.__getitem__, order.tolist()))
        species = zip(elements, map(self.species.__getitem__, order.tolist()), strict=True)
        return SymmetricMap(
            elements,
            tuple(self.labels),
            codes_of_blocks(len(elements), self.blocks, len(self.labels), 0, ranks),
            default=dataset.get("default_label") if _had_default(dataset) else None,
            name=dataset["name"],
            species={x: name for x, name in species if name is not None},
            collection=dataset.get("collection"),
            source=dataset.get("source"),
            uncompared=self._uncompared(),
            scores=self._scores(elements, ranks),
            origin=origin_of(dataset),
        )

    def _scores(self, elements: Sequence[str], ranks: np.ndarray) -> Scores | None:
        if self.scores is None:
            return None
        counts, offsets, numbers = self.scores
        u = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
        if not len(u) == len(offsets) == len(numbers) or np.any(offsets < 1):
            raise ValueError("a score has no pair")
        return Scores.of_pairs(elements, ranks[u], ranks[u + offsets], numbers)

    def _uncompared(self) -> SpeciesPairs:
        if not self.comparisons:
            return NO_PAIRS
        numbers = np.array([row["number"] for row in self.comparisons])
        cells = np.empty((len(numbers), len(numbers)), bool)
        for line, row in zip(cells, self.comparisons, strict=True):
            is_inverted = row.get("uncompared") is None
            line[:] = np.isin(numbers, row["compared" if is_inverted else "uncompared"], invert=is_inverted)
        return SpeciesPairs([row["name"] for row in self.comparisons], cells) if cells.any() else NO_PAIRS


def blocks_of_tree(
    tails: np.ndarray,
    heads: np.ndarray,
    is_leaf: np.ndarray,
    code: np.ndarray,
    quotients: Pairs,
    defaults: Mapping[int, int],
    medians: Sequence[Pairs] = (),
) -> Blocks:
    """Return the blocks off the code 0 of the tree with these edges, whose vertices are numbered in preorder.

    The children of a prime have the codes in `quotients` and its entry in `defaults`, or else those in `medians`.
    """
    if not np.array_equal(np.sort(heads), np.arange(1, len(is_leaf))) or np.any((tails >= heads) | (tails < 0)):
        raise ValueError("not a tree in preorder")
    parent = np.concatenate([[-1], tails[np.argsort(heads)]]).astype(np.int64)
    size, parents = is_leaf.astype(int).tolist(), parent.tolist()
    for vertex in range(len(parents) - 1, 0, -1):
        size[parents[vertex]] += size[vertex]
    first = np.cumsum(is_leaf) - is_leaf
    last = first + size - 1
    pairs = (*medians, *_quotient_pairs(parent, quotients, defaults))
    blocks = [complete_blocks(parent, code, first, last), *(quotient_blocks(first, last, some) for some in pairs)]
    return Blocks.joined(blocks).without(0)


def _quotient_pairs(parent: np.ndarray, quotients: Pairs, defaults: Mapping[int, int]) -> Iterator[Pairs]:
    """Yield the pairs of the primes' children, leaving out only some that have the dataset's default label."""
    u, v, codes = quotients
    as_listed = np.isin(parent[u], [prime for prime, default in defaults.items() if not default])
    yield u[as_listed], v[as_listed], codes[as_listed]
    others = np.array([prime for prime, default in defaults.items() if default], np.int64)
    groups = zip(others.tolist(), _grouped(parent, others), _grouped(parent[u], others), strict=True)
    for prime, children, listed in groups:
        cells = np.full((len(children), len(children)), defaults[prime], np.int32)
        cells[np.searchsorted(children, u[listed]), np.searchsorted(children, v[listed])] = codes[listed]
        a, b = np.nonzero(np.triu(cells, 1))
        yield children[a], children[b], cells[a, b]


def _grouped(keys: np.ndarray, wanted: np.ndarray) -> list[np.ndarray]:
    """Return the places in `keys` of each wanted one."""
    order = np.argsort(keys, kind="stable")
    starts, ends = (np.searchsorted(keys[order], wanted + step).tolist() for step in (0, 1))
    return [order[start:end] for start, end in zip(starts, ends, strict=True)]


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

"""A gene tree as it is read, and the map in which each pair has the label of its last common ancestor."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...core import limits
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.blocks import codes_of_blocks, complete_blocks
from ..assembly.genes import Gene
from ..assembly.listing import Index, Listing, check_elements, check_names
from ..text.source import Source

DUBIOUS, XENOLOG, UNKNOWN = "dubious-paralog", "xenolog", "unknown"
LOST_LEAVES = "Leaves that stand for lost genes, left out"


class Family:
    """Vertices in preorder. Each covers the leaves `first..last`, of which it may have none."""

    def __init__(self) -> None:
        self.parent: list[int] = []
        self.first: list[int] = []
        self.last: list[int] = []
        self.labels: dict[int, str] = {}  # of the inner vertices
        self.leaf_count = 0
        self.open: list[int] = []  # the path to the vertex that is being read

    def enter(self) -> int:
        """Start an inner vertex below the current one, and return it."""
        limits.require_within(len(self.open) + 1, limits.MAX_NESTING, "or more levels of nesting")
        self.open.append(self._add())
        return self.open[-1]

    def leave(self) -> int:
        vertex = self.open.pop()
        self.last[vertex] = self.leaf_count - 1
        return vertex

    def add_leaf(self) -> None:
        self._add()
        self.leaf_count += 1

    def branching(self) -> set[int]:
        """Return the vertices that are the last common ancestor of some pair."""
        spans = zip(self.parent[1:], self.first[1:], self.last[1:], strict=True)
        return {parent for parent, first, last in spans if first <= last < self.last[parent]}

    def children(self) -> list[list[int]]:
        """Return the children of each vertex, but for those with no leaf below them."""
        children: list[list[int]] = [[] for _ in self.parent]
        for vertex, parent in enumerate(self.parent):
            if parent >= 0 and self.first[vertex] <= self.last[vertex]:
                children[parent].append(vertex)
        return children

    def to_map(
        self, source: Source, names: Sequence[str], species: Mapping[Any, str], default: str | None = None
    ) -> SymmetricMap:
        """Return the map on the leaves, which have these `names`. Leaves of one name are one element."""
        check_elements(source, names)
        default = source.options.default_label or default
        codes: Index[str] = Index() if default is None else Index({default: 0})
        code = np.full(len(self.parent), -1)
        for vertex in sorted(self.branching()):
            code[vertex] = codes[self.labels[vertex]]
        check_names(list(codes))
        if default is None:
            limits.require_all_pairs_within(len(names))
        blocks = complete_blocks(np.array(self.parent), code, np.array(self.first), np.array(self.last)).without(0)
        pairs = np.sum((blocks.bottom - blocks.top + 1) * (blocks.right - blocks.left + 1))
        limits.require_within(int(pairs), limits.MAX_LISTED_PAIRS, "pairs")
        cells = codes_of_blocks(len(names), blocks, len(codes), 0)
        m = SymmetricMap(tuple(names), tuple(codes), cells, default=default, species=species)
        return m if len(set(names)) == len(names) else _without_repeats(m, source)

    def _add(self) -> int:
        self.parent.append(self.open[-1] if self.open else -1)
        self.first.append(self.leaf_count)
        self.last.append(self.leaf_count)
        return len(self.parent) - 1


@dataclass
class GeneTree:
    """What the reader of each format gives. The labels of the family are the events that the file marks."""

    line: int | None = None
    key: str | None = None  # the tree's id in its file
    family: Family = field(default_factory=Family)
    genes: list[Gene] = field(default_factory=list)  # at the leaves
    default: str | None = None


def _without_repeats(m: SymmetricMap, source: Source) -> SymmetricMap:
    """A gene that stands in a tree twice may give a pair two labels."""
    index: Index[str] = Index()
    element = np.array([index[str(name)] for name in m.element_table], np.int32)
    source.notes.count("Further mentions of a gene in its family", len(m) - len(index))
    listing = Listing(source, None)
    listing.repeats_expected = True
    for u, v, codes in m.codes.pairs(-1):
        apart = element[u] != element[v]
        listing.add_many((element[u[apart]], element[v[apart]], codes[apart]), m.label_table)
    return listing.finish(list(index), m.species)

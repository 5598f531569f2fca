"""Rebuild a map from its stored MDT, or from its stored pvr graph. Neither way trusts `first` and `last`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, reduce
from operator import and_, itemgetter, or_

import numpy as np

from ...core.codes import Pairs
from ...core.errors import StoreError
from ...core.maps.checksum import checksum
from ...core.maps.symmetric_map import SymmetricMap
from ...core.median.explicit import ExplicitReplacement
from ...core.median.replacement import UNLABELLED, HalfGrid
from ...core.messages import Message, Option
from ..connection import Row
from ..contents.annexes import LAYOUTS, Annex
from ..contents.run_details import scores_checksum, uncompared_checksum
from .fetching import Stored
from .tree_blocks import Outline, ScoreColumns, blocks_of_tree

_COMPARISON = ("name", "number", "uncompared", "compared")


class DamagedError(StoreError):
    """A stored dataset is not as it was written."""

    def __init__(self, name: str, problem: str) -> None:
        super().__init__(name, problem)
        self.name, self.problem = name, problem

    @property
    def text(self) -> Message:
        fault = f"the dataset {self.name!r} is damaged: {self.problem}. "
        return Message(fault, "Load it again with ", Option("replace", True), ", or restore it")

    def __str__(self) -> str:
        return str(self.text)


class Rebuilder:
    def __init__(self, stored: Stored) -> None:
        self._stored, self.dataset = stored, stored.dataset
        numbered = [(kind, vertex) for kind, vertex in stored.vertices if type(vertex.get("number")) is int]
        self._kinds = {vertex["number"]: kind for kind, vertex in numbered}
        self._vertices = {vertex["number"]: vertex for _, vertex in numbered}
        self._tree_size = sum(kind in ("Element", "Complete", "Prime") for kind in self._kinds.values())
        texts = [self.dataset.get("default_label"), *stored.links["QUOTIENT"].labels]
        texts += [vertex.get(key) for vertex in self._vertices.values() for key in ("label", "default_label")]
        self._labels = [text for text in dict.fromkeys(map(_text_or_none, texts)) if text is not None]
        self._code_of: dict[object, int] = {label: code for code, label in enumerate(self._labels)}

    def checked_map(self, outline: Outline, source: str) -> SymmetricMap:
        with self._reading(source):
            m = outline.to_map(self.dataset)
            if checksum(m) != self.dataset.get("checksum"):
                raise DamagedError(self.dataset["name"], f"the map that its {source} gives does not match its checksum")
            for what, found in (("scores", scores_checksum(m)), ("uncompared", uncompared_checksum(m))):
                if found != self.dataset.get(f"{what}_checksum"):
                    subject = "scores" if what == "scores" else "uncompared species"
                    raise DamagedError(self.dataset["name"], f"its {subject} do not match their checksum")
            return m

    def annexes(self) -> dict[str, Annex]:
        """Return the repair and the gene trees of a dataset that was fetched with them, if it has any."""
        if self._stored.stray_events:
            raise DamagedError(self.dataset["name"], "its reconciliation has events that are not in one gene tree")
        found = {}
        for layout in LAYOUTS:
            if layout.is_in(self.dataset):
                try:
                    tables = {kind: self._stored.annex_tables[kind].sorted() for kind in layout.tables}
                    found[layout.name] = layout.checked(self.dataset, tables)
                except (LookupError, TypeError, ValueError):
                    raise DamagedError(self.dataset["name"], f"its {layout.name} does not match its checksum") from None
        return found

    def from_tree(self) -> Outline:
        """Use CHILD, QUOTIENT, and the labels of modules."""
        with self._reading("MDT"):
            if self._stored.branches:
                return replace(self._stored.branches.outline(), comparisons=self._comparisons())
            links = self._stored.links["CHILD"]
            return self._outline(zip(links.tails, links.heads, strict=True), self._primes, [])

    def from_pvr_graph(self) -> Outline:
        """Use ARC and the labels of medians; CHILD and QUOTIENT only for primes that have no stored half-grid."""
        with self._reading("pvr graph"):
            bare = {prime for prime in self._primes if not self._vertices[prime]["grid_stored"]}
            links = self._stored.links["CHILD"]
            edges = [(tail, head) for tail, head in zip(links.tails, links.heads, strict=True) if tail in bare]
            medians: list[tuple[int, int, int]] = []
            for vertex in range(self._tree_size):
                if self._kinds[vertex] == "Complete":
                    edges += [(vertex, child) for child in self._successors[vertex]]
                elif self._kinds[vertex] == "Prime" and vertex not in bare:
                    inner, children = self._inside(vertex)
                    edges += [(vertex, child) for child in children]
                    medians += self._medians(inner, children)
            return self._outline(edges, sorted(bare), medians)

    def compact_graphs(self) -> dict[int, ExplicitReplacement]:
        """Return the replacements that are not half-grids, by prime, with the label codes of the outlines."""
        graphs = {}
        with self._reading("pvr graph"):
            for prime in self._primes:
                if (kind := self._vertices[prime]["replacement"]) != HalfGrid.kind:
                    inner, children = self._inside(prime)
                    local = {vertex: number for number, vertex in enumerate(inner + children)}
                    arcs = [(local[tail], local[head]) for tail in inner for head in self._successors[tail]]
                    codes = [self._code_of.get(self._vertices[vertex].get("label"), UNLABELLED) for vertex in inner]
                    tails, heads = zip(*arcs, strict=True)
                    graphs[prime] = ExplicitReplacement(len(children), tails, heads, codes, kind)
        return graphs

    @contextmanager
    def _reading(self, source: str) -> Iterator[None]:
        """Anyone with write access can leave any value anywhere; whatever does not fit ends up here."""
        try:
            yield
        except (LookupError, TypeError, ValueError) as error:
            problem = f"its {source} cannot be read: vertices, relationships or properties are missing or misplaced"
            raise DamagedError(self.dataset["name"], problem) from error

    @cached_property
    def _primes(self) -> list[int]:
        return [vertex for vertex in range(self._tree_size) if self._kinds[vertex] == "Prime"]

    @cached_property
    def _successors(self) -> dict[int, list[int]]:
        successors = defaultdict(list)
        for tail, head in zip(self._stored.links["ARC"].tails, self._stored.links["ARC"].heads, strict=True):
            successors[tail].append(head)
        return successors

    def _inside(self, prime: int) -> tuple[list[int], list[int]]:
        """Return the inner vertices of a prime's replacement, the prime first, and the children it leads to."""
        reached, stack = {prime}, [prime]
        while stack:
            fresh = set(self._successors[stack.pop()]) - reached
            reached |= fresh
            stack += [vertex for vertex in fresh if self._kinds[vertex] == "Grid"]
        others = sorted(reached - {prime})
        children = [vertex for vertex in others if vertex < self._tree_size]
        return [prime, *others[len(children) :]], children

    def _medians(self, inner: list[int], children: list[int]) -> list[tuple[int, int, int]]:
        """Return (child, child, code) for all pairs: a median has both below it, and no successor that has."""
        below = {child: 1 << place for place, child in enumerate(children)}
        pairs = []
        for vertex in reversed(inner):
            parts = [below[head] for head in self._successors[vertex]]
            below[vertex] = reduce(or_, parts, 0)  # a corner of a compact graph may have nothing below it
            for a in _bits(below[vertex] & ~reduce(and_, parts, -1)):
                apart = below[vertex] & ~reduce(or_, (part for part in parts if part >> a & 1))
                for b in _bits(apart >> a << a):
                    pairs.append((children[a], children[b], self._code_of[self._vertices[vertex]["label"]]))
        if len(pairs) != len({pair[:2] for pair in pairs}) or 2 * len(pairs) != len(children) * (len(children) - 1):
            raise ValueError("not one median for each pair")
        return pairs

    def _outline(
        self, edges: Iterable[tuple[int, int]], by_quotient: list[int], medians: list[tuple[int, int, int]]
    ) -> Outline:
        kinds, links = [self._kinds[vertex] for vertex in range(self._tree_size)], self._stored.links["QUOTIENT"]
        is_leaf = np.array([kind == "Element" for kind in kinds], bool)
        code = [self._code_of[self._vertices[v]["label"]] if kind == "Complete" else -1 for v, kind in enumerate(kinds)]
        listed = zip(links.tails, links.heads, map(self._code_of.__getitem__, links.labels), strict=True)
        defaults = {prime: self._code_of[self._vertices[prime]["default_label"]] for prime in by_quotient}
        tails, heads = np.array(list(edges), np.int64).reshape(-1, 2).T
        blocks = blocks_of_tree(tails, heads, is_leaf, np.array(code), _pairs(listed), defaults, [_pairs(medians)])
        leaves = [self._vertices[vertex] for vertex in np.flatnonzero(is_leaf).tolist()]
        names, species = [leaf["name"] for leaf in leaves], [leaf.get("species") for leaf in leaves]
        outline = Outline(names, species, self._labels, blocks, comparisons=self._comparisons())
        if self.dataset.get("scores_checksum"):
            lists = ([leaf.get(key) or () for leaf in leaves] for key in ("scores", "score_offsets"))
            outline.scores = ScoreColumns.of_lists(*lists)
        return outline

    def _comparisons(self) -> list[Row]:
        rows = self._stored.others["Species"] if self.dataset.get("uncompared_checksum") else []
        return [{key: row[key] for key in _COMPARISON if key in row} for row in sorted(rows, key=itemgetter("number"))]


def _pairs(rows: Iterable[tuple[int, int, int]]) -> Pairs:
    u, v, codes = np.array(list(rows), np.int64).reshape(-1, 3).T
    return u, v, codes


def _bits(number: int) -> Iterator[int]:
    while number:
        yield (number & -number).bit_length() - 1
        number &= number - 1


def _text_or_none(value: object) -> str | None:
    return value if isinstance(value, str) else None

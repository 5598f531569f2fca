"""Rebuild a map from its stored MDT, or from its stored pvr graph. Neither way trusts `first` and `last`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property, reduce
from operator import and_, or_

import numpy as np

from ...core.codes import Pairs
from ...core.errors import StoreError
from ...core.maps.checksum import checksum
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.blocks import Blocks, complete_blocks, quotient_blocks
from ...core.median.explicit import ExplicitReplacement
from ...core.median.replacement import UNLABELLED, HalfGrid
from ...core.messages import Message, Option
from ..annexes import LAYOUTS, Annex
from ..run_details import scores_checksum, uncompared_checksum
from .fetching import Stored
from .tree_blocks import Outline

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
        found = {}
        for layout in LAYOUTS:
            if layout.is_in(self.dataset):
                try:
                    found[layout.name] = layout.of_rows(self.dataset, self._stored.others)
                except (LookupError, TypeError, ValueError):
                    raise DamagedError(self.dataset["name"], f"its {layout.name} does not match its checksum") from None
        return found

    def from_tree(self) -> Outline:
        """Use CHILD, QUOTIENT, and the labels of modules."""
        with self._reading("MDT"):
            links = self._stored.links["CHILD"]
            parent = self._parents(zip(links.tails, links.heads, strict=True))
            return self._outline(parent, self._primes, [])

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
            return self._outline(self._parents(edges), sorted(bare), medians)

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

    def _parents(self, edges: Iterable[tuple[int, int]]) -> np.ndarray:
        """Return each tree vertex's parent. In preorder it has the lower number."""
        tails, heads = np.array(list(edges), np.int64).reshape(-1, 2).T
        if not np.array_equal(np.sort(heads), np.arange(1, self._tree_size)) or np.any(tails >= heads):
            raise ValueError("not a tree in preorder")
        return np.concatenate([[-1], tails[np.argsort(heads)]])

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

    def _outline(self, parent: np.ndarray, by_quotient: list[int], medians: list[tuple[int, int, int]]) -> Outline:
        kinds = [self._kinds[vertex] for vertex in range(self._tree_size)]
        is_leaf = np.array([kind == "Element" for kind in kinds])
        size, parents = is_leaf.astype(int).tolist(), parent.tolist()
        for vertex in range(len(kinds) - 1, 0, -1):
            size[parents[vertex]] += size[vertex]
        first = np.cumsum(is_leaf) - is_leaf
        last = first + size - 1
        code = [self._code_of[self._vertices[v]["label"]] if kind == "Complete" else -1 for v, kind in enumerate(kinds)]
        u, v, codes = np.array(medians, np.int64).reshape(-1, 3).T
        pairs = [(u, v, codes), *self._quotient_pairs(parent, by_quotient)]
        blocks = [
            complete_blocks(parent, np.array(code), first, last),
            *(quotient_blocks(first, last, p) for p in pairs),
        ]
        leaves = [self._vertices[vertex] for vertex in np.flatnonzero(is_leaf).tolist()]
        names, species = [leaf["name"] for leaf in leaves], [leaf.get("species") for leaf in leaves]
        outline = Outline(names, species, self._labels, Blocks.joined(blocks).without(0))
        if self.dataset.get("scores_checksum"):
            outline.scores = [leaf.get("scores") or () for leaf in leaves]
            outline.score_offsets = [leaf.get("score_offsets") or () for leaf in leaves]
        if self.dataset.get("uncompared_checksum"):
            rows = sorted(self._stored.others["Species"], key=lambda row: row["number"])
            outline.comparisons = [{key: row[key] for key in _COMPARISON if key in row} for row in rows]
        return outline

    def _quotient_pairs(self, parent: np.ndarray, primes: list[int]) -> Iterator[Pairs]:
        """Yield the pairs of the primes' children, leaving out only some that have the dataset's default label."""
        links = self._stored.links["QUOTIENT"]
        u, v = np.array(links.tails, np.int64), np.array(links.heads, np.int64)
        codes = np.array([self._code_of[label] for label in links.labels], np.int64)
        defaults = {prime: self._code_of[self._vertices[prime]["default_label"]] for prime in primes}
        as_listed = np.isin(parent[u], [prime for prime in primes if not defaults[prime]])
        yield u[as_listed], v[as_listed], codes[as_listed]
        children_of, links_of = _grouped(parent), _grouped(parent[u])
        for prime in (prime for prime in primes if defaults[prime]):
            children, listed = children_of[prime], links_of[prime]
            cells = np.full((len(children), len(children)), defaults[prime], np.int32)
            cells[np.searchsorted(children, u[listed]), np.searchsorted(children, v[listed])] = codes[listed]
            a, b = np.nonzero(np.triu(cells, 1))
            yield children[a], children[b], cells[a, b]


def _grouped(keys: np.ndarray) -> dict[int, np.ndarray]:
    order = np.argsort(keys, kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    return dict(zip(distinct.tolist(), np.split(order, starts[1:]), strict=False))


def _bits(number: int) -> Iterator[int]:
    while number:
        yield (number & -number).bit_length() - 1
        number &= number - 1


def _text_or_none(value: object) -> str | None:
    return value if isinstance(value, str) else None

"""The modular decomposition tree as flat arrays, and `Module`, a view of one of its vertices."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..display import Displayed
from ..kernels.mdt.tree_table import CODE, DEPTH, FIRST, LAST, LEAF, ORDER, PARENT, PRIME
from ..maps.symmetric_map import SymmetricMap


def _by_vertex(row: int) -> cached_property[np.ndarray]:
    """A row of the table, cut out on first use: cutting all would take longer than to decompose a tiny map."""
    return cached_property(lambda tree: tree._table[row, : tree._vertex_count])


class DecompositionTree(Displayed):
    """The strong modules of a map, as `decompose` returns them. All arrays are int32.

    Vertices, leaves included, are numbered in preorder, so the root is 0. Siblings are sorted by their smallest
    element (`SymmetricMap.ranks`). Leaves have the positions 0..n-1 from left to right.
    """

    parent = _by_vertex(PARENT)  # vertex -> vertex; -1 for the root
    code = _by_vertex(CODE)  # vertex -> PRIME, LEAF or a label code
    depth = _by_vertex(DEPTH)  # vertex -> number of edges up to the root
    first = _by_vertex(FIRST)  # vertex -> position of its leftmost leaf
    last = _by_vertex(LAST)  # vertex -> position of its rightmost leaf

    def __init__(self, m: SymmetricMap, table: np.ndarray, vertex_count: int) -> None:
        self.map, self._table, self._vertex_count = m, table, vertex_count

    @property
    def root(self) -> Module:
        return Module(self, 0)

    def modules(self) -> Iterator[Module]:
        """Yield the inner vertices, root first."""
        return (Module(self, vertex) for vertex in np.flatnonzero(self.code != LEAF).tolist())

    def primes(self) -> Iterator[Module]:
        """Yield the prime vertices, root first."""
        return (Module(self, vertex) for vertex in (self.code == PRIME).nonzero()[0].tolist())

    def leaf(self, x: Hashable) -> Module:
        return Module(self, int(self.leaves[self.position[self.map.index(x)]]))

    def root_path(self, x: Hashable) -> list[Module]:
        """Return the vertices from the root down to the leaf `x`."""
        path = [self.leaf(x)]
        while (parent := path[-1].parent) is not None:
            path.append(parent)
        return path[::-1]

    def smallest_module(self, x: Hashable, *others: Hashable) -> Module:
        """Return the smallest strong module that holds all the given elements, in O(depth)."""
        positions = [self.leaf(element).first for element in (x, *others)]
        vertex, rightmost = self.leaves[min(positions)], max(positions)
        while self.last[vertex] < rightmost:
            vertex = self.parent[vertex]
        return Module(self, int(vertex))

    def __repr__(self) -> str:
        primes, complete = np.count_nonzero(self.code == PRIME), np.count_nonzero(self.code >= 0)
        return f"<DecompositionTree: {len(self.map):,} elements, {complete:,} complete and {primes:,} prime modules>"

    def children_of(self, vertex: int) -> np.ndarray:
        """Return the children of `vertex` from left to right."""
        end = self._child_ends[vertex]
        return self._children[end - self.width[vertex] : end]

    @cached_property
    def order(self) -> np.ndarray:
        """Position -> element index."""
        return self._table[ORDER, : len(self.map)]

    @cached_property
    def width(self) -> np.ndarray:
        """Vertex -> number of children."""
        return np.bincount(self.parent[1:], minlength=len(self.parent))

    @cached_property
    def leaves(self) -> np.ndarray:
        """Position -> vertex."""
        return np.flatnonzero(self.code == LEAF)

    @cached_property
    def position(self) -> np.ndarray:
        """Element index -> position."""
        position = np.empty_like(self.order)
        position[self.order] = np.arange(len(self.order))
        return position

    @cached_property
    def _children(self) -> np.ndarray:
        return self.parent.argsort(kind="stable")[1:]

    @cached_property
    def _child_ends(self) -> np.ndarray:
        return self.width.cumsum()


@dataclass(frozen=True, repr=False)
class Module(Displayed):
    """A strong module: an inner vertex of the tree, or a leaf with one element."""

    tree: DecompositionTree
    vertex: int

    @property
    def is_prime(self) -> bool:
        return bool(self.tree.code[self.vertex] == PRIME)

    @property
    def is_leaf(self) -> bool:
        return bool(self.tree.code[self.vertex] == LEAF)

    @property
    def kind(self) -> str:
        """One of "prime", "complete" and "element"."""
        return "prime" if self.is_prime else "element" if self.is_leaf else "complete"

    @property
    def label(self) -> Hashable | None:
        """The one label between the children of a complete module; None for a prime or a leaf."""
        code = self.tree.code[self.vertex]
        return self.tree.map.label_table[code] if code >= 0 else None

    @property
    def first(self) -> int:
        return int(self.tree.first[self.vertex])

    @property
    def last(self) -> int:
        return int(self.tree.last[self.vertex])

    @property
    def size(self) -> int:
        return self.last - self.first + 1

    @property
    def depth(self) -> int:
        return int(self.tree.depth[self.vertex])

    @property
    def width(self) -> int:
        return int(self.tree.width[self.vertex])

    @property
    def elements(self) -> tuple[Hashable, ...]:
        """The elements from left to right."""
        table = self.tree.map.element_table
        return tuple(table[index] for index in self.tree.order[self.first : self.last + 1].tolist())

    @property
    def parent(self) -> Module | None:
        return Module(self.tree, int(self.tree.parent[self.vertex])) if self.vertex else None

    @property
    def children(self) -> tuple[Module, ...]:
        return tuple(Module(self.tree, child) for child in self.tree.children_of(self.vertex).tolist())

    @property
    def representatives(self) -> np.ndarray:
        """The index of the first element of each child."""
        return self.tree.order[[self.first] if self.is_leaf else self.tree.first[self.tree.children_of(self.vertex)]]

    @cached_property
    def quotient(self) -> SymmetricMap:
        """The map between the children, in their order. Each child goes by the name of its first element."""
        return self.tree.map.take(self.representatives)

    def child_holding(self, position: int) -> int:
        """Return the place among the children of the one that covers the leaf at `position`."""
        return int(np.searchsorted(self.tree.children_of(self.vertex), self.tree.leaves[position], side="right")) - 1

    def __repr__(self) -> str:
        if self.is_leaf:
            return f"<Module: element {self.elements[0]!r}>"
        return f"<Module: {'prime' if self.is_prime else repr(self.label)}, width {self.width}, size {self.size}>"

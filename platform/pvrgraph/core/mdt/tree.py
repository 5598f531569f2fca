"""The modular decomposition tree as flat arrays, and `Module`, a view of one of its vertices."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..checks import require_whole
from ..display import Displayed
from ..errors import MapError
from ..kernels.mdt.tree_table import CODE, DEPTH, FIRST, LAST, LEAF, ORDER, PARENT, PRIME
from ..maps.symmetric_map import SymmetricMap


def _by_vertex(row: int, meaning: str) -> cached_property[np.ndarray]:
    """A row of the table, cut out on first use: cutting all would take longer than to decompose a tiny map."""
    column = cached_property(lambda tree: tree._table[row, : tree._vertex_count])
    column.__doc__ = meaning
    return column


class DecompositionTree(Displayed):
    """The strong modules of a map, as `decompose` returns them. All arrays are int32.

    Vertices, leaves included, are numbered in preorder, so the root is 0. Siblings are sorted by their smallest
    element (`SymmetricMap.ranks`). Leaves have the positions 0..n-1 from left to right.

    Trees of equal maps are equal.

    >>> from pvrgraph import decompose
    >>> from pvrgraph.examples import five_point_map
    >>> decompose(five_point_map())
    <DecompositionTree: 5 elements, 2 complete and 1 prime modules>
    """

    parent = _by_vertex(PARENT, "Vertex -> vertex; -1 for the root.")
    code = _by_vertex(CODE, "Vertex -> PRIME, LEAF or a label code.")
    depth = _by_vertex(DEPTH, "Vertex -> number of edges up to the root.")
    first = _by_vertex(FIRST, "Vertex -> position of its leftmost leaf.")
    last = _by_vertex(LAST, "Vertex -> position of its rightmost leaf.")

    def __init__(self, m: SymmetricMap, table: np.ndarray, vertex_count: int) -> None:
        self.map, self._table, self._vertex_count = m, table, vertex_count

    @property
    def root(self) -> Module:
        """The module of all elements."""
        return Module(self, 0)

    def modules(self) -> Iterator[Module]:
        """Yield the inner vertices, root first.

        >>> from pvrgraph import decompose
        >>> from pvrgraph.examples import five_point_map
        >>> [module.size for module in decompose(five_point_map()).modules()]
        [5, 3, 2]
        """
        return (Module(self, vertex) for vertex in np.flatnonzero(self.code != LEAF).tolist())

    def primes(self) -> Iterator[Module]:
        """Yield the prime vertices, root first.

        >>> from pvrgraph import decompose
        >>> from pvrgraph.examples import five_point_map
        >>> list(decompose(five_point_map()).primes())
        [<Module: prime, width 3, size 5>]
        """
        return (Module(self, vertex) for vertex in (self.code == PRIME).nonzero()[0].tolist())

    def leaf(self, x: Hashable) -> Module:
        """Return the leaf that is the element `x`.

        >>> from pvrgraph import decompose
        >>> from pvrgraph.examples import five_point_map
        >>> decompose(five_point_map()).leaf("c").depth
        3
        """
        return Module(self, int(self.leaves[self.position[self.map.index(x)]]))

    def root_path(self, x: Hashable) -> list[Module]:
        """Return the vertices from the root down to the leaf `x`.

        >>> from pvrgraph import decompose
        >>> from pvrgraph.examples import five_point_map
        >>> [module.kind for module in decompose(five_point_map()).root_path("d")]
        ['prime', 'complete', 'element']
        """
        path = [self.leaf(x)]
        while (parent := path[-1].parent) is not None:
            path.append(parent)
        return path[::-1]

    def smallest_module(self, x: Hashable, *others: Hashable) -> Module:
        """Return the smallest strong module that holds all the given elements, in O(depth).

        >>> from pvrgraph import decompose
        >>> from pvrgraph.examples import five_point_map
        >>> decompose(five_point_map()).smallest_module("c", "e").label
        'purple'
        """
        positions = [self.leaf(element).first for element in (x, *others)]
        vertex, rightmost = self.leaves[min(positions)], max(positions)
        while self.last[vertex] < rightmost:
            vertex = self.parent[vertex]
        return Module(self, int(vertex))

    def __eq__(self, other: object) -> bool:
        if self is other or not isinstance(other, DecompositionTree):
            return self is other
        same_shape = np.array_equal(self.parent, other.parent) and np.array_equal(self.code < 0, other.code < 0)
        return same_shape and self.root.elements == other.root.elements and self.map == other.map

    def __hash__(self) -> int:
        return hash((self._vertex_count, len(self.map)))

    def __repr__(self) -> str:
        primes, complete = np.count_nonzero(self.code == PRIME), np.count_nonzero(self.code >= 0)
        return f"<DecompositionTree: {len(self.map):,} elements, {complete:,} complete and {primes:,} prime modules>"

    def children_of(self, vertex: int) -> np.ndarray:
        """Return the children of `vertex` from left to right.

        >>> from pvrgraph import decompose
        >>> from pvrgraph.examples import five_point_map
        >>> decompose(five_point_map()).children_of(0).tolist()
        [1, 2, 3]
        """
        end = self._child_ends[require_whole(vertex, "vertex", 0, self._vertex_count - 1)]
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
    def _witnesses(self) -> np.ndarray:
        """Vertex -> a witness of a prime. The kernel checks no index, and anyone can make a tree."""
        from ..kernels.mdt.obstruction import witnesses  # imports Numba

        size, parent, first = len(self.map), self.parent, self.first
        is_nested = ((parent[1:] >= 0) & (parent[1:] < np.arange(1, len(parent)))).all() and parent[0] == -1
        is_placed = np.array_equal(first, np.cumsum(self.code == LEAF) - (self.code == LEAF)) and first[-1] == size - 1
        if not (is_nested and is_placed and np.array_equal(np.sort(self.order), np.arange(size))):
            raise MapError("this is not a tree of its map; `decompose` makes one")
        return witnesses(self.map.codes, parent, self.code, first, self.order)

    @cached_property
    def _children(self) -> np.ndarray:
        return self.parent.argsort(kind="stable")[1:]

    @cached_property
    def _child_ends(self) -> np.ndarray:
        return self.width.cumsum()


@dataclass(frozen=True, repr=False)
class Module(Displayed):
    """A strong module: an inner vertex of the tree, or a leaf with one element.

    >>> from pvrgraph import decompose
    >>> from pvrgraph.examples import five_point_map
    >>> decompose(five_point_map()).root.children
    (<Module: element 'a'>, <Module: element 'b'>, <Module: 'green', width 2, size 3>)
    """

    tree: DecompositionTree
    vertex: int

    @property
    def is_prime(self) -> bool:
        """Whether no label splits the module."""
        return bool(self.tree.code[self.vertex] == PRIME)

    @property
    def is_leaf(self) -> bool:
        """Whether it is one element."""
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
        """The position of its leftmost element."""
        return int(self.tree.first[self.vertex])

    @property
    def last(self) -> int:
        """The position of its rightmost element."""
        return int(self.tree.last[self.vertex])

    @property
    def size(self) -> int:
        """The number of elements."""
        return self.last - self.first + 1

    @property
    def depth(self) -> int:
        """The number of edges up to the root."""
        return int(self.tree.depth[self.vertex])

    @property
    def width(self) -> int:
        """The number of children."""
        return int(self.tree.width[self.vertex])

    @property
    def elements(self) -> tuple[Hashable, ...]:
        """The elements from left to right."""
        table = self.tree.map.element_table
        return tuple(table[index] for index in self.tree.order[self.first : self.last + 1].tolist())

    @property
    def parent(self) -> Module | None:
        """The next larger strong module; None for the root."""
        return Module(self.tree, int(self.tree.parent[self.vertex])) if self.vertex else None

    @property
    def children(self) -> tuple[Module, ...]:
        """The maximal strong modules inside it, from left to right."""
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
        """Return the place among the children of the one that covers the leaf at `position`.

        >>> from pvrgraph import decompose
        >>> from pvrgraph.examples import five_point_map
        >>> decompose(five_point_map()).root.child_holding(4)
        2
        """
        require_whole(position, "position", 0, len(self.tree.map) - 1)
        return int(np.searchsorted(self.tree.children_of(self.vertex), self.tree.leaves[position], side="right")) - 1

    def __repr__(self) -> str:
        if self.is_leaf:
            return f"<Module: element {self.elements[0]!r}>"
        return f"<Module: {'prime' if self.is_prime else repr(self.label)}, width {self.width}, size {self.size}>"

"""The pvr graph: a decomposition tree with a median graph in the place of each prime vertex."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..checks import require_collection
from ..display import Displayed
from ..errors import MapError, NotFoundError
from ..limits import require_within
from ..mdt.tree import LEAF, PRIME, DecompositionTree, Module
from .patches import Children, Patch, inner_numbers, patch_of
from .replacement import UNLABELLED, Replacement

if TYPE_CHECKING:
    import networkx as nx

MAX_EXPLICIT_VERTICES = 5_000_000  # in a graph that is spelled out for networkx or for a file


class Vertex(NamedTuple):
    """One vertex of a pvr graph. The leaves below it lie between the positions `first` and `last`."""

    number: int
    kind: str  # "complete", "prime", "grid" (inside a prime's replacement) or "element"
    label: Hashable | None
    first: int
    last: int
    element: Hashable | None = None


class PvrGraph(Displayed):
    """A rooted median graph in which the median of the root, x and y has the label of the pair {x, y}.

    Vertices are numbers: first those of the tree, with the root at 0, then each prime's added vertices.
    """

    root = 0

    def __init__(self, tree: DecompositionTree, replace: Callable[[Module], Replacement]) -> None:
        self.tree = tree
        self.map = tree.map
        self.replacements = {prime.vertex: replace(prime) for prime in tree.primes()}
        self._primes = list(self.replacements)
        added = (replacement.size - 1 for replacement in self.replacements.values())
        self._starts = list(accumulate(added, initial=len(tree.parent)))

    @property
    def vertex_count(self) -> int:
        """The number of vertices, leaves included."""
        return self._starts[-1]

    @property
    def inner_vertex_count(self) -> int:
        """The number of vertices that are no elements."""
        return self.vertex_count - len(self.map)

    @property
    def edge_count(self) -> int:
        """The number of edges."""
        return len(self.tree_arcs()[0]) + sum(replacement.arc_count for replacement in self.replacements.values())

    def leaf(self, x: Hashable) -> int:
        """Return the vertex that is the element `x`.

        >>> from pvrgraph import examples, pvr_graph
        >>> graph = pvr_graph(examples.four_point_map())
        >>> graph.leaf("b")
        2
        """
        return self.tree.leaf(x).vertex

    def vertex(self, number: int) -> Vertex:
        """Describe the vertex with this number.

        >>> from pvrgraph import examples, pvr_graph
        >>> graph = pvr_graph(examples.four_point_map())
        >>> graph.vertex(graph.root)
        Vertex(number=0, kind='prime', label='green', first=0, last=3, element=None)
        """
        prime, local = self._locate(number)
        if prime not in self.replacements:
            module = Module(self.tree, number)
            element = module.elements[0] if module.is_leaf else None
            return Vertex(number, module.kind, module.label, module.first, module.last, element)
        low, high, code = self.replacements[prime].vertex(local)
        children = self.tree.children_of(prime)
        first, last = int(self.tree.first[children[low]]), int(self.tree.last[children[high]])
        return Vertex(number, "grid" if local else "prime", self._label(code), first, last)

    def median(self, x: Hashable, y: Hashable) -> int:
        """Return the median of the root, `x` and `y`: a climb in the tree and one look-up.

        >>> from pvrgraph import examples, pvr_graph
        >>> graph = pvr_graph(examples.four_point_map())
        >>> graph.median("a", "d") == graph.root
        True
        """
        positions = sorted(self.tree.position[list(self.map.pair_indices(x, y))].tolist())
        module = self.tree.smallest_module(x, y)
        if not module.is_prime:
            return module.vertex
        local = self.replacements[module.vertex].median(*map(module.child_holding, positions))
        return int(self._numbers(module.vertex, np.array(local)))

    def median_label(self, x: Hashable, y: Hashable) -> Hashable:
        """Return the label of the median of the root, `x` and `y`.

        >>> from pvrgraph import examples, pvr_graph
        >>> graph = pvr_graph(examples.four_point_map())
        >>> graph.median_label("c", "d")
        'purple'
        """
        return self.vertex(self.median(x, y)).label

    def median_labels(self, xs: Iterable[Hashable], ys: Iterable[Hashable]) -> np.ndarray:
        """Return the median label of each pair `(xs[i], ys[i])` as an array of objects.

        The graph explains its map, so all labels are read from the map's codes in one step.

        >>> from pvrgraph import examples, pvr_graph
        >>> graph = pvr_graph(examples.four_point_map())
        >>> graph.median_labels(["a", "c"], ["b", "d"]).tolist()
        ['blue', 'purple']
        """
        xs, ys = (list(require_collection(elements, "elements")) for elements in (xs, ys))
        if len(xs) != len(ys):
            raise MapError(f"there are {len(xs):,} first elements, but {len(ys):,} second ones")
        indices = np.array([self.map.pair_indices(x, y) for x, y in zip(xs, ys, strict=True)], np.int64).reshape(-1, 2)
        return np.fromiter(self.map.label_table, object)[self.map.codes.lookup(*indices.T)]

    def root_path(self, x: Hashable, through: int = 0) -> list[int]:
        """Return the vertices of one shortest path from the root to `x` that visits its ancestor `through`.

        >>> from pvrgraph import examples, pvr_graph
        >>> graph = pvr_graph(examples.four_point_map())
        >>> [graph.vertex(number).label for number in graph.root_path("a")]
        ['green', 'blue', 'blue', None]
        """
        visited_prime, visited = self._locate(through)
        modules, path = self.tree.root_path(x), []
        for module, child in pairwise(modules):
            if module.is_prime:
                replacement, place = self.replacements[module.vertex], module.child_holding(child.first)
                on_the_way = module.vertex == visited_prime and replacement.is_above(visited, place)
                steps = replacement.path(place, visited if on_the_way else 0)
                path += self._numbers(module.vertex, np.array(steps)).tolist()
            else:
                path.append(module.vertex)
        path.append(modules[-1].vertex)
        if through not in path:
            raise MapError(f"no shortest path from the root to {x!r} visits the vertex {through}")
        return path

    def median_paths(self, x: Hashable, y: Hashable) -> tuple[list[int], list[int], list[int]]:
        """Return shortest paths from the root to the median, from there to `x`, and from there to `y`.

        >>> from pvrgraph import examples, pvr_graph
        >>> graph = pvr_graph(examples.four_point_map())
        >>> [len(path) - 1 for path in graph.median_paths("a", "b")]
        [2, 1, 2]
        """
        median = self.median(x, y)
        to_x, to_y = self.root_path(x, median), self.root_path(y, median)
        steps = to_x.index(median)
        return to_x[: steps + 1], to_x[steps:], to_y[steps:]

    def tree_arcs(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the tails and heads of the arcs that leave complete vertices.

        >>> from pvrgraph import examples, pvr_graph
        >>> graph = pvr_graph(examples.five_point_map())
        >>> graph.tree_arcs()[0].tolist()
        [3, 4, 4, 3]
        """
        heads = np.flatnonzero(self.tree.code[self.tree.parent[1:]] != PRIME) + 1
        return self.tree.parent[heads], heads

    def patch(self, prime: int) -> Patch:
        """Spell out the replacement of the prime vertex `prime`.

        >>> from pvrgraph import examples, pvr_graph
        >>> graph = pvr_graph(examples.four_point_map())
        >>> len(graph.patch(0).number)
        8
        """
        if self._locate(prime)[1] or prime not in self.replacements:
            raise NotFoundError(f"the vertex {prime} is no prime")
        below = self.tree.children_of(prime)
        children = Children(np.array([len(below)]), below, self.tree.first[below], self.tree.last[below])
        return patch_of([self.replacements[prime]], np.array([prime]), np.array([self._start(prime)]), children)

    def vertices(self) -> Iterator[Vertex]:
        """Yield all vertices in the order of their numbers.

        >>> from pvrgraph import examples, pvr_graph
        >>> graph = pvr_graph(examples.four_point_map())
        >>> sum(vertex.kind == "grid" for vertex in graph.vertices())
        7
        """
        require_within(self.vertex_count, MAX_EXPLICIT_VERTICES, "vertices in a spelled-out pvr graph")
        yield from map(self.vertex, range(len(self.tree.parent)))
        for patch in map(self.patch, self._primes):
            columns = (column[1:].tolist() for column in (patch.number, patch.code, patch.first, patch.last))
            for number, code, first, last in zip(*columns, strict=True):
                yield Vertex(number, "grid", self._label(code), first, last)

    def arcs(self) -> Iterator[tuple[int, int]]:
        """Yield all edges, directed away from the root.

        >>> from pvrgraph import examples, pvr_graph
        >>> graph = pvr_graph(examples.four_point_map())
        >>> len(list(graph.arcs()))
        14
        """
        require_within(self.vertex_count, MAX_EXPLICIT_VERTICES, "vertices in a spelled-out pvr graph")
        yield from zip(*(ends.tolist() for ends in self.tree_arcs()), strict=True)
        for patch in map(self.patch, self._primes):
            yield from zip(patch.tails.tolist(), patch.heads.tolist(), strict=True)

    def to_networkx(self) -> nx.Graph:
        """Return an undirected graph with `graph["root"]`, "element" on leaves and "label" on medians.

        >>> from pvrgraph import examples, pvr_graph
        >>> graph = pvr_graph(examples.four_point_map())
        >>> graph.to_networkx().nodes[graph.leaf("b")]["element"]
        'b'
        """
        import networkx as nx

        graph: nx.Graph = nx.Graph(root=self.root)
        for vertex in self.vertices():
            attributes = {key: value for key, value in vertex._asdict().items() if value is not None}
            graph.add_node(attributes.pop("number"), **attributes)
        graph.add_edges_from(self.arcs())
        return graph

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PvrGraph):
            return NotImplemented
        return self.tree == other.tree and all(
            self.replacements[prime].has_arcs_of(other.replacements[prime]) for prime in self._primes
        )

    def __hash__(self) -> int:
        return hash((self.tree, self.vertex_count))

    def __repr__(self) -> str:
        leaves = np.count_nonzero(self.tree.code == LEAF)
        return f"<PvrGraph: {leaves:,} leaves, {self.inner_vertex_count:,} inner vertices>"

    def _label(self, code: int) -> Hashable | None:
        return None if code == UNLABELLED else self.map.label_table[code]

    def _numbers(self, prime: int, local: np.ndarray) -> np.ndarray:
        return inner_numbers(prime, self._start(prime), local)

    def _start(self, prime: int) -> int:
        return self._starts[bisect_right(self._primes, prime) - 1]

    def _locate(self, number: int) -> tuple[int, int]:
        """Return the tree vertex that `number` is or belongs to, and its number within that replacement."""
        if isinstance(number, bool) or not isinstance(number, int | np.integer) or not 0 <= number < self.vertex_count:
            raise NotFoundError(f"the vertices of the graph are 0 to {self.vertex_count - 1}, not {number!r}")
        if number < len(self.tree.parent):
            return number, 0
        place = bisect_right(self._starts, number) - 1
        return self._primes[place], number - self._starts[place] + 1

"""Intervals and medians in any graph, and the test for median graphs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from itertools import combinations
from typing import TypeVar

from ..errors import MapError
from .graph_arguments import AnyGraph, networkx_of, require_vertex

__all__ = ["find_offending_triple", "interval", "is_median_graph", "median"]

Node = TypeVar("Node", bound=Hashable)
Adjacency = dict[int, set[int]]
Squares = dict[int, list[tuple[int, ...]]]  # vertex -> the squares around it, each as a cycle
Triple = tuple[int, int, int]


def interval(graph: AnyGraph, x: Hashable, y: Hashable) -> set[Hashable]:
    """Return the vertices on shortest paths between `x` and `y`, in O(edges).

    >>> import networkx as nx
    >>> interval(nx.cycle_graph(6), 0, 2)
    {0, 1, 2}
    """
    return _between(graph, x, y)


def median(graph: AnyGraph, x: Hashable, y: Hashable, z: Hashable) -> Hashable:
    """Return the vertex that lies on a shortest path between any two of the three, in O(edges).

    Raises `MapError` if there is none, or more than one. In a `PvrGraph`, `leaf` gives the vertex of an element.

    >>> import networkx as nx
    >>> median(nx.grid_2d_graph(3, 3), (0, 0), (1, 2), (2, 1))
    (1, 1)
    """
    medians = _between(graph, x, y, z)
    if len(medians) != 1:
        raise MapError(f"the vertices {x!r}, {y!r} and {z!r} have {len(medians) or 'no'} medians")
    return medians.pop()


def is_median_graph(graph: AnyGraph) -> bool:
    """Return whether the graph is connected and any three vertices have exactly one median.

    `find_offending_triple` gives the method and its cost.

    >>> import networkx as nx
    >>> is_median_graph(nx.hypercube_graph(3)), is_median_graph(nx.cycle_graph(6))
    (True, False)
    """
    return find_offending_triple(graph) is None


def find_offending_triple(graph: AnyGraph) -> tuple[Hashable, ...] | None:
    """Return three vertices that have no median or several, or None for a median graph.

    One breadth-first search and a look at each square and 3-cube decide it, so trees and grids take linear time. A
    graph is median if its squares span all cycles, no two vertices have three common neighbours, and any three squares
    that form the corner of a cube lie in one. These are Gromov's conditions for a CAT(0) cube complex.

    >>> import networkx as nx
    >>> sorted(find_offending_triple(nx.complete_bipartite_graph(2, 3)))
    [2, 3, 4]
    """
    simple = networkx_of(graph)
    nodes, number = list(simple), {node: place for place, node in enumerate(simple)}
    triple = offending_triple({number[node]: {number[other] for other in row} for node, row in simple.adjacency()})
    return triple and tuple(nodes[vertex] for vertex in triple)


def distances_from(adjacency: Mapping[Node, Iterable[Node]], start: Node) -> dict[Node, int]:
    """Return the distance to each vertex that can be reached, nearest first."""
    distance, queue = {start: 0}, [start]
    for vertex in queue:
        for neighbour in adjacency[vertex]:
            if neighbour not in distance:
                distance[neighbour] = distance[vertex] + 1
                queue.append(neighbour)
    return distance


def offending_triple(adjacency: Adjacency) -> Triple | None:
    """Do the work of `find_offending_triple` on a graph of numbers."""
    root = next(iter(adjacency))
    depth = distances_from(adjacency, root)
    for vertex, neighbours in adjacency.items():
        if vertex not in depth:
            return root, vertex, next((other for other in adjacency if other not in (root, vertex)), vertex)
        for neighbour in neighbours:
            if depth[neighbour] == depth[vertex]:
                return root, vertex, neighbour
    parents = {v: [u for u in adjacency[v] if depth[u] < depth[v]] for v in depth}
    squares: Squares = defaultdict(list)
    return _collect_squares(root, parents, squares) or _open_corner(adjacency, squares)


def _collect_squares(root: int, parents: dict[int, list[int]], squares: Squares) -> Triple | None:
    """List each square under its four vertices. Stop at a pair of parents that spans none, or a K(2,3)."""
    child_of: dict[tuple[int, int], int] = {}
    for vertex, above in parents.items():
        seen: dict[int, tuple[int, int]] = {}
        for a, b in combinations(above, 2):
            tops = [top for top in parents[a] if top in parents[b]]
            if len(tops) != 1:
                return root, a, b
            (top,) = tops
            if top in seen:
                return *seen[top], b if a in seen[top] else a
            if (a, b) in child_of or (b, a) in child_of:
                return top, vertex, child_of[(a, b) if (a, b) in child_of else (b, a)]
            seen[top], child_of[a, b], square = (a, b), vertex, (top, a, vertex, b)
            for corner in square:
                squares[corner].append(square)
    return None


def _open_corner(adjacency: Adjacency, squares: Squares) -> Triple | None:
    """Return the far vertices of three squares that form the corner of a cube which the graph lacks."""
    for corner, around in squares.items():
        across: dict[int, dict[int, int]] = defaultdict(dict)  # two neighbours -> the far vertex of their square
        for square in around:
            place = square.index(corner)
            a, far, b = (square[place - back] for back in (1, 2, 3))
            for c in across[a].keys() & across[b].keys():
                x, y = across[a][c], across[b][c]
                if adjacency[far].isdisjoint(adjacency[x] & adjacency[y]):
                    return far, x, y
            across[a][b] = across[b][a] = far
    return None


def _between(graph: AnyGraph, *ends: Hashable) -> set[Hashable]:
    """Return the vertices that lie in the interval of each two of `ends`."""
    simple = networkx_of(graph)
    for end in ends:
        require_vertex(simple, end)
    distance = {end: distances_from(simple.adj, end) for end in ends}
    if not all(end in distance[ends[0]] for end in ends):
        return set()
    pairs = list(combinations(ends, 2))
    return {v for v in distance[ends[0]] if all(distance[x][v] + distance[y][v] == distance[x][y] for x, y in pairs)}

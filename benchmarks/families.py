"""Seeded inputs for the benchmarks. Vertices come in random order, so that no tool gains from their numbering."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np

from pvrgraph import SymmetricMap
from pvrgraph.core.codes import codes_of_pairs


class Graph(NamedTuple):
    size: int
    edges: np.ndarray  # a row u < v for each edge, sorted

    @classmethod
    def of_matrix(cls, matrix: np.ndarray) -> Graph:
        return cls(len(matrix), np.argwhere(np.triu(matrix, 1)))

    @classmethod
    def of_ends(cls, size: int, u: np.ndarray, v: np.ndarray) -> Graph:
        """Return the graph with these edges, less loops and repeats."""
        keys = np.sort((np.minimum(u, v).astype(np.int64) * size + np.maximum(u, v))[u != v])
        return cls(size, np.column_stack(np.divmod(keys[np.diff(keys, prepend=-1) > 0], size)))

    def as_map(self) -> SymmetricMap:
        """Return the graph in the form that pvrgraph's readers would give it."""
        pairs = self.edges[:, 0], self.edges[:, 1], np.ones(len(self.edges), np.uint8)
        codes = codes_of_pairs(self.size, pairs, 2, 0)
        return SymmetricMap(range(self.size), ("non-edge", "edge"), codes, default="non-edge")


# Dense families: symmetric uint8 matrices. As graphs, they have at least half of all pairs as edges.


def random_matrix(size: int, labels: int = 2) -> np.ndarray:
    """Every pair has a label of its own choosing. Almost surely one prime."""
    return _finished(_mirrored(_random().integers(labels, size=(size, size), dtype=np.uint8)), labels)


def random_graph_matrix(size: int, density: float) -> np.ndarray:
    return _mirrored((_random().random((size, size)) < density).astype(np.uint8))


def cograph_matrix(size: int, labels: int = 2) -> np.ndarray:
    """A random binary tree with a random label at each vertex."""
    random, matrix = _random(), np.zeros((size, size), np.uint8)
    runs = [(0, size)]
    while runs:
        start, end = runs.pop()
        cut = random.integers(start + 1, end)
        matrix[start:cut, cut:end] = random.integers(labels)
        runs += [run for run in ((start, cut), (cut, end)) if run[1] - run[0] > 1]
    return _finished(_mirrored(matrix), labels)


def nested_primes_matrix(size: int, labels: int = 2) -> np.ndarray:
    """A path of four equal modules, each of which is such a path again."""
    random, matrix = _random(), np.zeros((size, size), np.uint8)
    runs = [(0, size)]
    while runs:
        start, end = runs.pop()
        cuts = np.linspace(start, end, 5).astype(int)
        on, matrix[start:end, start:end] = random.choice(labels, 2, replace=False)
        for i in range(3):
            matrix[cuts[i] : cuts[i + 1], cuts[i + 1] : cuts[i + 2]] = on
        runs += [(cuts[i], cuts[i + 1]) for i in range(4) if cuts[i + 1] - cuts[i] >= 4]
    return _finished(_mirrored(matrix), labels)


def threshold_matrix(size: int, labels: int = 2) -> np.ndarray:
    """Each element sees all later ones under the next label in turn. The tree is as deep as the map is large."""
    turn = (np.arange(size) % labels).astype(np.uint8)
    return _finished(_mirrored(np.broadcast_to(turn[:, None], (size, size))), labels)


DENSE = {
    "random": random_matrix,
    "cograph": cograph_matrix,
    "nested primes": nested_primes_matrix,
    "threshold": threshold_matrix,
}


def _random() -> np.random.Generator:
    return np.random.default_rng(2026)


def _mirrored(matrix: np.ndarray) -> np.ndarray:
    upper = np.triu(matrix, 1)
    return upper + upper.T


def _finished(matrix: np.ndarray, labels: int) -> np.ndarray:
    size = len(matrix)
    if labels == 2 and 2 * np.count_nonzero(matrix) < size * (size - 1):
        matrix = 1 - matrix
        np.fill_diagonal(matrix, 0)
    shuffle = _random().permutation(size)
    return matrix[shuffle].take(shuffle, axis=1)


# Sparse families. The size of an input is its vertices and edges together.


def random_graph(size: int) -> Graph:
    """Five random edges for each vertex."""
    return Graph.of_ends(size, *_random().integers(size, size=(2, 5 * size)))


def path_graph(size: int) -> Graph:
    shuffle = _random().permutation(size)
    return Graph.of_ends(size, shuffle[:-1], shuffle[1:])


def deep_graph(size: int) -> Graph:
    """A threshold graph with five edges for each vertex, whose tree is about as deep as so few edges allow."""
    hubs = int((5 * size) ** 0.5)
    degrees = 2 * np.arange(hubs) + 1  # the odd vertices are joined to all before them
    u = np.repeat(degrees, degrees)
    v = np.arange(len(u)) - np.repeat(np.cumsum(degrees) - degrees, degrees)
    shuffle = _random().permutation(size)
    return Graph.of_ends(size, shuffle[u], shuffle[v])


SPARSE = {"random": random_graph, "path": path_graph, "deep tree": deep_graph}


# Real files, read without pvrgraph so that all tools get the same edges.


def pace_graph(path: Path) -> Graph:
    header, *lines = (line.split() for line in path.read_text().splitlines() if not line.startswith("c"))
    return Graph.of_ends(int(header[2]), *(np.array(lines, np.int64).T - 1))


def metis_graph(path: Path) -> Graph:
    header, *lines = path.read_text().splitlines()
    ends = [(u, int(v) - 1) for u, line in enumerate(lines) for v in line.split()]
    return Graph.of_ends(int(header.split()[0]), *np.array(ends).T)


def graph6_graphs(path: Path) -> list[Graph]:
    return [Graph.of_ends(len(graph), *np.array(graph.edges).T) for graph in nx.read_graph6(path)]

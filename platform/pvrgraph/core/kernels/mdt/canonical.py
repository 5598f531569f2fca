"""A canonical order of the vertices of an edge-labelled complete graph, by individualisation and refinement.

The search is that of McKay and Piperno, "Practical graph isomorphism, II". A colouring is an ordered partition:
each vertex has as its colour the number of vertices in earlier cells. A node of the search tree splits one vertex off
a cell and refines; at a leaf all colours differ. The canonical leaf is the least by the traces on its path and then by
its relabelled matrix. Refinement and traces use hashed sums, where a collision only costs time: leaves are compared
cell by cell.

Stored shapes depend on every choice made here, so none can change without a migration.
"""

from __future__ import annotations

import numpy as np

from ..jit import kernel

_MODULUS = (1 << 31) - 1
_NO_TRACE = 1 << 62
_AUTOMORPHISMS_KEPT = 256


@kernel
def _refine(weights: np.ndarray, keys: np.ndarray, colours: np.ndarray, scratch: np.ndarray) -> tuple[int, bool]:
    """Split cells until all vertices of a cell see the other cells alike. Return a trace, and whether this is a leaf.

    Weights and keys are below 2**25, so a colour fits above the sum in one 63-bit signature.
    """
    size = len(colours)
    seen, signatures = scratch[0], scratch[1]
    cells_before, trace = 0, 0
    while True:
        for v in range(size):
            seen[v] = keys[colours[v]]
        for v in range(size):
            total = 0
            for u in range(size):
                total += weights[v, u] * seen[u]
            signatures[v] = (colours[v] << 56) + total
        cells, trace = 0, trace * 31 % _MODULUS
        for v in range(size):
            smaller, twins = 0, 0
            for u in range(size):
                smaller += signatures[u] < signatures[v]
                twins += (signatures[u] == signatures[v]) & (u < v)
            colours[v] = smaller
            cells += twins == 0
            trace += signatures[v] % _MODULUS * keys[smaller] % _MODULUS
        if cells in (cells_before, size):
            return trace * (size + 1) + cells, cells == size
        cells_before = cells


@kernel
def _largest_cell(colours: np.ndarray) -> int:
    """Return the colour of the first of the largest cells."""
    best, best_size = 0, 0
    for colour in range(len(colours)):
        members = 0
        for v in range(len(colours)):
            members += colours[v] == colour
        if members > best_size:
            best, best_size = colour, members
    return best


@kernel
def _join_orbits(automorphisms: np.ndarray, count: int, path: np.ndarray, level: int, orbits: np.ndarray) -> None:
    """Make `orbits` a forest of the orbits under those automorphisms that fix `path[:level]`. Roots are least."""
    for v in range(len(orbits)):
        orbits[v] = v
    for row in range(min(count, len(automorphisms))):
        fixed = 0
        while fixed < level and automorphisms[row, path[fixed]] == path[fixed]:
            fixed += 1
        if fixed < level:
            continue
        for v in range(len(orbits)):
            a, b = v, automorphisms[row, v]
            while orbits[a] != a:
                a = orbits[a]
            while orbits[b] != b:
                b = orbits[b]
            orbits[max(a, b)] = min(a, b)


@kernel
def _compare(weights: np.ndarray, order: np.ndarray, other: np.ndarray) -> int:
    """Return the first difference between the matrices relabelled by two orders, or 0."""
    for a in range(len(order)):
        for b in range(a):
            difference = weights[order[a], order[b]] - weights[other[a], other[b]]
            if difference:
                return int(difference)
    return 0


@kernel
def canonical_order(weights: np.ndarray, keys: np.ndarray) -> np.ndarray:
    """Return an order of at most 64 vertices under which isomorphic matrices become equal.

    `weights` is a symmetric matrix of labels with one value on the diagonal, and `keys` has a number for each colour.
    Both are int64, and work best when their numbers look random.
    """
    size = len(weights)
    colourings = np.zeros((size + 1, size), np.int64)  # level -> the colouring on the current path
    automorphisms = np.empty((_AUTOMORPHISMS_KEPT, size), np.int64)
    rows = np.zeros((8, size + 1), np.int64)
    path, best_path, best_traces = rows[2], rows[3], rows[4]  # the current path has the best traces at all its levels
    order, best_order, orbits = rows[5, :size], rows[6, :size], rows[7, :size]
    best_traces[0], level, found, has_best = _NO_TRACE, 0, 0, False
    while level >= 0:
        colours = colourings[level]
        trace, is_leaf = _refine(weights, keys, colours, rows)
        if trace < best_traces[level]:
            best_traces[level], best_traces[level + 1], has_best = trace, _NO_TRACE, False
        if trace > best_traces[level]:
            level -= 1
        elif is_leaf:
            for v in range(size):
                order[colours[v]] = v
            difference = _compare(weights, order, best_order) if has_best else -1
            if difference < 0:
                for v in range(size):
                    best_order[v], best_path[v] = order[v], path[v]
                has_best = True
            elif difference == 0:  # the branch that left the best path mirrors it: give it up where it began
                for v in range(size):
                    automorphisms[found % _AUTOMORPHISMS_KEPT, order[v]] = best_order[v]
                found, level = found + 1, 1
                while path[level - 1] == best_path[level - 1]:
                    level += 1
            level -= 1
        else:
            path[level] = -1
        level = _advance(colourings, automorphisms, found, path, level, orbits)
    return best_order


@kernel
def _advance(
    colourings: np.ndarray, automorphisms: np.ndarray, count: int, path: np.ndarray, level: int, orbits: np.ndarray
) -> int:
    """Set up the next node to visit, climbing from `level` as far as needed. Return its level, or -1 at the end."""
    while level >= 0:
        colours = colourings[level]
        cell = _largest_cell(colours)
        _join_orbits(automorphisms, count, path, level, orbits)
        for v in range(path[level] + 1, len(colours)):
            if colours[v] == cell and orbits[v] == v:
                path[level] = v
                for u in range(len(colours)):
                    colourings[level + 1, u] = colours[u] + (colours[u] == cell and u != v)
                return level + 1
        level -= 1
    return -1

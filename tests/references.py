"""Slow twins of the fast routines, written from the definitions, and seeded maps to try them on."""

from itertools import combinations, permutations

import numpy as np

from pvrgraph.core.codes import DenseCodes, SparseCodes
from pvrgraph.core.maps.symmetric_map import SymmetricMap


def strong_modules_definition(m):
    """Return {strong module of two or more elements: its label, or None if it is prime}. Tries every subset."""
    label = {(x, y): m.label(x, y) for x, y in permutations(m.elements, 2)}
    subsets = (frozenset(subset) for size in range(1, len(m) + 1) for subset in combinations(m.elements, size))
    modules = [s for s in subsets if all(len({label[x, y] for x in s}) == 1 for y in m.elements if y not in s)]
    strong = [s for s in modules if all(s <= t or t <= s or not s & t for t in modules)]

    def label_of(module):
        below = [s for s in strong if s < module]
        children = [next(iter(s)) for s in below if not any(s < t for t in below)]
        between = {label[pair] for pair in combinations(children, 2)}
        return between.pop() if len(between) == 1 else None

    return {module: label_of(module) for module in strong if len(module) > 1}


def strong_modules(tree):
    """Return a tree in the form of `strong_modules_definition`."""
    return {frozenset(module.elements): module.label for module in tree.modules()}


def is_witness(m, elements):
    """Return whether `elements` are a triangle with three labels, or in this order a path with one label around it."""
    if len(set(elements)) != len(elements) or len(elements) not in (3, 4):
        return False
    labels = [m.label(x, y) for x, y in combinations(elements, 2)]
    if len(elements) == 3:
        return len(set(labels)) == 3
    ab, ac, ad, bc, bd, cd = labels
    return ab == bc == cd != ac == ad == bd


def random_matrix(seed, size, labels=2, widest=5, complete=0.4):
    """Return a shuffled matrix of codes with planted modules.

    Each has at most `widest` children, and has one label between them with the chance `complete`.
    """
    random = np.random.default_rng(seed)
    cells = np.zeros((size, size), np.uint8 if labels <= 256 else np.uint16)
    runs = [(0, size)] if size > 1 else []
    while runs:
        start, end = runs.pop()
        width = random.integers(2, min(widest, end - start) + 1)
        cuts = [start, *sorted(random.choice(np.arange(start + 1, end), width - 1, replace=False)), end]
        between = random.integers(labels, size=() if random.random() < complete else (width, width))
        quotient = np.triu(np.broadcast_to(between, (width, width)), 1)
        child = np.repeat(np.arange(width), np.diff(cuts))
        cells[start:end, start:end] = (quotient + quotient.T)[np.ix_(child, child)]
        runs += [(cuts[i], cuts[i + 1]) for i in range(width) if cuts[i + 1] - cuts[i] > 1]
    shuffle = random.permutation(size)
    return cells[np.ix_(shuffle, shuffle)]


def random_map(seed, size, labels=2, widest=5, complete=0.4, name=None):
    """Return `random_matrix` as a map on the elements "x0", "x1", ... with the labels "l0", "l1", ..."""
    cells = random_matrix(seed, size, labels, widest, complete)
    elements, table = tuple(f"x{i}" for i in range(size)), tuple(f"l{i}" for i in range(labels))
    return SymmetricMap(elements, table, DenseCodes(cells), name=name)


def as_sparse(m, default=0):
    """Return the same map as listed pairs, with the code `default` for the rest."""
    u, v = np.triu_indices(len(m), 1)
    codes = SparseCodes.from_pairs(len(m), (u, v, m.codes.matrix()[u, v]), default)
    return m.replace(codes=codes, default=m.label_table[default])


def sparse_graph(size, u, v):
    """Return the graph on 0..size-1 with the distinct edges u[i], v[i], as listed pairs."""
    codes = SparseCodes.from_pairs(size, (u, v, np.ones(len(u), np.uint8)), 0)
    return SymmetricMap(range(size), ("non-edge", "edge"), codes, default="non-edge")

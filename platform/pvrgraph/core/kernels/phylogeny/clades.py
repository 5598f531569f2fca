"""Walks in a species tree, and in any forest whose vertices are in preorder."""

from __future__ import annotations

import numpy as np

from ..jit import kernel, step
from .event_codes import Clades


@step
def common_ancestor(clades: Clades, a: int, b: int) -> int:
    low, high = min(a, b), max(a, b)
    while clades.end[low] <= high:
        low = clades.parent[low]
    return low


@step
def lineage(clades: Clades, ancestor: int, descendant: int) -> int:
    """Return the child of `ancestor` that leads to `descendant`."""
    if clades.width[ancestor] == 2:
        second = clades.end[ancestor + 1]
        return ancestor + 1 if descendant < second else second
    while clades.parent[descendant] != ancestor:
        descendant = clades.parent[descendant]
    return descendant


@kernel
def ends(parent: np.ndarray) -> np.ndarray:
    """Return for each vertex the first one after its descendants."""
    end = np.zeros(len(parent), np.int32)
    for vertex in range(len(parent) - 1, -1, -1):
        end[vertex] = max(end[vertex], vertex + 1)
        if parent[vertex] >= 0:
            end[parent[vertex]] = max(end[parent[vertex]], end[vertex])
    return end

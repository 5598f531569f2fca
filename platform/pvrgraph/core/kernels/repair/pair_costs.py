"""How kernels see a piece: what a tree gains at each vertex, by the pairs whose labels it keeps there.

A repair is a binary tree with a label on each inner vertex. The cheapest is the one that gains most.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..jit import step
from ..pointers import Pointer, pointer_to

BARRED = -(1 << 60)  # the gain of what is not allowed


class Costs(NamedTuple):
    """Three flattened matrices, and two gains for each vertex of the species tree.

    With a species tree, elements are in the order of their species, and `meets` holds the last common ancestor of each
    pair, numbered in preorder. So the ancestor of a set is that of its first and last element, and no pair of the set
    meets at a lower number. Without one, `meets` is 1 for the pairs that may not become orthologs, and every set has
    the ancestor 0. In both cases, two sets may be orthologs if all pairs between them meet at the ancestor of both.
    """

    size: int
    label_count: int
    ortholog: int  # the label, or -1
    has_species_tree: bool
    labels: Pointer
    weights: Pointer  # what it costs to change each label; 0 for a pair that was not compared
    meets: Pointer
    event_gains: Pointer  # for each ancestor, of a duplication and of a speciation


@step
def costs_of(cells: np.ndarray, label_count: int, ortholog: int, event_gains: np.ndarray) -> Costs:
    size = cells.shape[1]
    return Costs(
        size,
        label_count,
        ortholog,
        event_gains.shape[0] > 1,
        pointer_to(cells, 0),
        pointer_to(cells, size * size),
        pointer_to(cells, 2 * size * size),
        pointer_to(event_gains, 0),
    )


@step
def without_species(costs: Costs) -> Costs:
    return Costs(costs.size, costs.label_count, -1, False, costs.labels, costs.weights, costs.meets, costs.event_gains)


@step
def ancestor_of(costs: Costs, first: int, last: int) -> int:
    return costs.meets[first * costs.size + last] if costs.has_species_tree else 0

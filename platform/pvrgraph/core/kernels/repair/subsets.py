"""The exact optimum of a small piece, and what all optima agree on, by a dynamic programme over its subsets.

The best tree on a set is the best split into two, with a label and the best trees on both sides: 3ⁿ steps a label.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros, trailing_zeros

from ..jit import kernel, step
from ..pointers import Pointer, pointer_to
from .pair_costs import BARRED, Costs, ancestor_of, costs_of

_IN_SOME_OPTIMUM, _IN_FIRST_OPTIMUM = 1, 2


class Tables(NamedTuple):
    """Each is indexed by a set of elements as bits, and some first by a label."""

    inside: Pointer  # label, set -> the weight of its pairs with that label; after the last label, the sum of `meets`
    gain: Pointer  # set -> the gain of its best trees
    count: Pointer  # set -> its number of elements
    free_side: Pointer  # set -> one side of a split that changes no label, or 0
    use: Pointer  # set -> whether it is below a vertex of an optimum
    others: Pointer  # label, element -> the set that it has a compared pair of another label with
    given: Pointer  # label, element -> the set that some optimum gives it that label with


def best_tree(
    cells: np.ndarray, label_count: int, ortholog: int, event_gains: np.ndarray
) -> tuple[int, np.ndarray, np.ndarray]:
    """Return the highest gain, the labels of a tree that has it, and the pairs to which another gives another label."""
    size = cells.shape[1]
    memory = np.zeros((label_count + 5 << size) + 2 * label_count * size, np.int64)
    labels, varies = np.zeros((size, size), np.int32), np.zeros((size, size), np.bool_)
    return _best_tree(cells, label_count, ortholog, event_gains, memory, labels, varies), labels, varies


@kernel
def _best_tree(
    cells: np.ndarray,
    label_count: int,
    ortholog: int,
    event_gains: np.ndarray,
    memory: np.ndarray,
    labels: np.ndarray,
    varies: np.ndarray,
) -> int:
    costs = costs_of(cells, label_count, ortholog, event_gains)
    sets = 1 << costs.size
    tables = Tables(
        pointer_to(memory, 4 * sets),
        pointer_to(memory, 0),
        pointer_to(memory, sets),
        pointer_to(memory, 2 * sets),
        pointer_to(memory, 3 * sets),
        pointer_to(memory, (label_count + 5) * sets),
        pointer_to(memory, (label_count + 5) * sets + label_count * costs.size),
    )
    _sum_inside(costs, tables)
    for members in range(1, sets):
        if members & members - 1:
            _solve(costs, tables, members)
    tables.use[sets - 1] = _IN_FIRST_OPTIMUM
    for rest in range(sets - 1):
        members = sets - 1 - rest
        if tables.use[members] and members & members - 1:
            _follow_optima(costs, tables, members, pointer_to(labels, 0))
    _mark_varying(costs, tables, pointer_to(labels, 0), pointer_to(varies, 0))
    return tables.gain[sets - 1]


@step
def _sum_inside(costs: Costs, tables: Tables) -> None:
    """The pairs of a set are those of the set without x, and those without y, less those without both, and {x, y}."""
    size, inside = costs.size, tables.inside
    for x in range(size):
        for y in range(size):
            for label in range(costs.label_count):
                if costs.weights[x * size + y] and costs.labels[x * size + y] != label:
                    tables.others[label * size + x] |= 1 << y
    for members in range(1, 1 << size):
        rest = members & members - 1
        tables.count[members] = tables.count[rest] + 1
        if rest:
            both, pair = rest & rest - 1, trailing_zeros(members) * size + trailing_zeros(rest)
            for row in range(costs.label_count + 1):
                at = row << size
                inside[at + members] = inside[at + rest] + inside[at + members - rest + both] - inside[at + both]
            inside[(costs.labels[pair] << size) + members] += costs.weights[pair]
            inside[(costs.label_count << size) + members] += costs.meets[pair]


@step
def _solve(costs: Costs, tables: Tables, members: int) -> None:
    """Find the gain of a set. If a label splits it as it is, then so does every optimum, and nothing else is tried."""
    side = 0 if costs.has_species_tree else _free_side(costs, tables, members)
    tables.free_side[members] = side
    best = BARRED
    for label in range(costs.label_count):
        other = members - side if side else members & members - 1
        while other:
            best = max(best, _split_gain(costs, tables, members, other, label, best))
            other = 0 if side else other - 1 & members & members - 1
    tables.gain[members] = best


@step
def _free_side(costs: Costs, tables: Tables, members: int) -> int:
    for label in range(costs.label_count):
        side = waiting = members & -members
        while waiting and side != members:
            linked = tables.others[label * costs.size + trailing_zeros(waiting)] & members & ~side
            side, waiting = side | linked, waiting & waiting - 1 | linked
        if side != members:
            return side
    return 0


@step
def _split_gain(costs: Costs, tables: Tables, members: int, other: int, label: int, least: int) -> int:
    """Return the gain of the best trees that split off `other` with `label`. Below `least`, it need not be allowed."""
    side, inside, at = members - other, tables.inside, label << costs.size
    ancestor = ancestor_of(costs, trailing_zeros(members), 63 - leading_zeros(members))
    gain = costs.event_gains[2 * ancestor + (label == costs.ortholog)] + inside[at + members]
    gain += tables.gain[side] + tables.gain[other] - inside[at + side] - inside[at + other]
    if gain >= least and label == costs.ortholog:
        at = costs.label_count << costs.size
        meets = inside[at + members] - inside[at + side] - inside[at + other]
        if meets != ancestor * tables.count[side] * tables.count[other]:
            return BARRED
    return gain


@step
def _follow_optima(costs: Costs, tables: Tables, members: int, labels: Pointer) -> None:
    """Pass the use of a set on to the sides of its best splits, and note the labels that those give."""
    best, free_side, use = tables.gain[members], tables.free_side[members], tables.use[members]
    for label in range(costs.label_count):
        other = members - free_side if free_side else members & members - 1
        while other:
            if _split_gain(costs, tables, members, other, label, best) == best:
                tables.use[other] |= use
                tables.use[members - other] |= use
                for x in range(costs.size):
                    if members >> x & 1:
                        across = members - other if other >> x & 1 else other
                        tables.given[label * costs.size + x] |= across
                        while use & _IN_FIRST_OPTIMUM and across:
                            labels[x * costs.size + trailing_zeros(across)] = label
                            across &= across - 1
                use = _IN_SOME_OPTIMUM
            other = 0 if free_side else other - 1 & members & members - 1


@step
def _mark_varying(costs: Costs, tables: Tables, labels: Pointer, varies: Pointer) -> None:
    for x in range(costs.size):
        for y in range(costs.size):
            for label in range(costs.label_count):
                if tables.given[label * costs.size + x] >> y & 1 and labels[x * costs.size + y] != label:
                    varies[x * costs.size + y] = True

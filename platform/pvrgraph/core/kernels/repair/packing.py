"""A lower bound from witnesses that share no weight: paths on four elements, and triangles with three labels.

Every repair changes a pair of each witness. So if each witness takes an amount from the weight of all its pairs, and no
weight is overdrawn, the amounts add up to a bound. It can meet the cost of a repair only if each witness holds just one
of that repair's edits, and each edit's weight is used up. So witnesses are sought from the edits.
"""

from __future__ import annotations

import numpy as np

from ..jit import kernel, step
from ..pointers import Pointer, pointer_to
from .chance import random_below
from .pair_costs import Costs, costs_of

_ROUNDS, _STEPS = 12, 200_000_000  # a step is one element looked at
_ENDLESS = 1 << 60
_NONE = -1
# The bits of `same` in `_witness_through` for which the pairs with the label of {a, b} form a path on four elements.
_PATHS = sum(1 << same for same in (0b01001, 0b00110, 0b10001, 0b10010, 0b10100, 0b11000))


def pack(
    problem: tuple[np.ndarray, int, int, np.ndarray], edits: np.ndarray, repaired: np.ndarray, seed: int
) -> tuple[int, np.ndarray]:
    """Return a bound, and which of the `edits` are proved to be in every optimum. Those are cells of `repaired`.

    Each round packs anew, and takes first the edits that the round before could not use up.
    """
    certain = np.zeros(len(edits), np.bool_)
    memory = np.empty(repaired.size + 2 * len(edits) + 2, np.int64)
    memory[-2:] = seed, _STEPS
    return _pack(*problem, edits, repaired, memory, certain), certain


@kernel
def _pack(
    cells: np.ndarray,
    label_count: int,
    ortholog: int,
    event_gains: np.ndarray,
    edits: np.ndarray,
    repaired: np.ndarray,
    memory: np.ndarray,
    certain: np.ndarray,
) -> int:
    costs, count = costs_of(cells, label_count, ortholog, event_gains), len(edits)
    order, unused, spare = pointer_to(memory, 0), pointer_to(memory, count), pointer_to(memory, 2 * count)
    stock, edited = pointer_to(memory, len(memory) - 2), pointer_to(edits, 0)
    best = cost = tight_rounds = 0
    for edit in range(count):
        order[edit] = edit
        cost += costs.weights[edited[edit]]
    for _ in range(_ROUNDS):
        bound = _pack_once(costs, edited, count, order, unused, spare, stock)
        best = max(best, bound)
        if bound == cost:
            tight_rounds += 1
            doubts = _prove_certain(costs, edited, count, pointer_to(repaired, 0), spare, stock, pointer_to(certain, 0))
            if doubts == 0 or tight_rounds == 3:
                break
        if stock[1] < _STEPS - _STEPS // 8:
            break
    return best


@step
def _pack_once(
    costs: Costs, edits: Pointer, count: int, order: Pointer, unused: Pointer, spare: Pointer, stock: Pointer
) -> int:
    """Pack greedily: first witnesses with one edit, then any. `spare` is left with what remains of each weight."""
    size, bound, failed = costs.size, 0, 0
    for cell in range(size * size):  # of two labels, a pair that may not become orthologs can never change
        spare[cell] = _ENDLESS if costs.label_count == 2 and costs.meets[cell] else costs.weights[cell]
    for edit in range(count):
        _take(spare, size, edits[edit] // size, edits[edit] % size, costs.weights[edits[edit]])
    for turn in range(2 * count):
        edit = order[turn % count]
        a, b = edits[edit] // size, edits[edit] % size
        if turn < count:
            _take(spare, size, a, b, -costs.weights[edits[edit]])
        elif turn == count:
            for held in range(count):
                _take(spare, size, edits[held] // size, edits[held] % size, -unused[held])
        while spare[a * size + b]:
            c, d = _witness_through(costs, spare, a, b, costs.labels[a * size + b], stock)
            if c == _NONE:
                break
            bound += _take_witness(spare, size, a, b, c, d)
        if turn < count:  # what is left of the edit is held back until all have had their turn
            unused[edit] = spare[a * size + b]
            _take(spare, size, a, b, unused[edit])
            if unused[edit]:
                order[turn], order[failed] = order[failed], edit
                failed += 1
    return bound


@step
def _take(spare: Pointer, size: int, x: int, y: int, amount: int) -> None:
    spare[x * size + y] = spare[y * size + x] = spare[x * size + y] - amount


@step
def _take_witness(spare: Pointer, size: int, a: int, b: int, c: int, d: int) -> int:
    members, count, amount = (a, b, c, d), 3 if d == _NONE else 4, _ENDLESS
    for one in range(count):
        for other in range(one):
            amount = min(amount, spare[members[one] * size + members[other]])
    for one in range(count):
        for other in range(one):
            _take(spare, size, members[one], members[other], amount)
    return amount


@step
def _witness_through(costs: Costs, spare: Pointer, a: int, b: int, label: int, stock: Pointer) -> tuple[int, int]:
    """Return the other elements of a witness with `label` on {a, b}, and with weight to spare on its other pairs.

    `stock` holds the state of the random numbers, and the steps that are left.
    """
    size, labels = costs.size, costs.labels
    c, d = random_below(stock, size), random_below(stock, size)
    for _ in range(size if stock[1] > 0 else 0):
        stock[1] -= 1
        c = c + 1 if c + 1 < size else 0
        ac, bc = a * size + c, b * size + c
        if labels[ac] == labels[bc] or not spare[ac] or not spare[bc]:  # some element must tell a from b
            continue
        if labels[ac] != label and labels[bc] != label:
            return c, _NONE
        stock[1] -= size
        for _ in range(size):
            d = d + 1 if d + 1 < size else 0
            ad, bd, cd = a * size + d, b * size + d, c * size + d
            same = (labels[ac] == label) | (labels[bc] == label) << 1 | (labels[ad] == label) << 2
            same |= (labels[bd] == label) << 3 | (labels[cd] == label) << 4
            if _PATHS >> same & 1 and spare[ad] and spare[bd] and spare[cd]:
                return c, d
    return _NONE, _NONE


@step
def _prove_certain(
    costs: Costs, edits: Pointer, count: int, repaired: Pointer, spare: Pointer, stock: Pointer, certain: Pointer
) -> int:
    """Mark the edits that a tight packing proves, and return the number of the others.

    No optimum changes a pair with weight to spare. So a label is ruled out if it makes a witness with such pairs.
    """
    doubts = 0
    for edit in range(count):
        cell, label = edits[edit], 0
        while not certain[edit]:
            is_rival = label != repaired[cell] and not (label == costs.ortholog and costs.meets[cell])
            if is_rival and _witness_through(costs, spare, cell // costs.size, cell % costs.size, label, stock)[0] < 0:
                doubts += 1
                break
            label += 1
            certain[edit] = label == costs.label_count
    return doubts

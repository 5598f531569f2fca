"""Simulated annealing over systems of clusters, towards a small Buneman graph that explains a map.

The energy is the size of the graph plus a penalty for disorder. The temperature falls and the penalty rises as the
steps are used up. A step is a unit of work, such as one look-up in the table of classes.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..jit import kernel, step
from .bitsets import assign, empty_sets, has, list_difference, toggle
from .cluster_system import (
    DISORDER,
    NAT,
    ROOT_CLASS,
    SIZE,
    STEPS,
    TOP,
    System,
    Tally,
    count_cliques,
    empty_system,
    find_overlaps,
    recount,
    row_of,
    set_members,
    set_overlaps,
)

_HOT, _COLD = 2.0, 0.5  # temperatures, in vertices
_UNLABELLED_ROOT = 3 * NAT  # counted as disorder: the root must be the median of some pair
_LARGEST_RELIEF = 9 * NAT  # a move that could pay only by ending more disorder than this is not tried
_UNLIMITED = 1 << 60


class Scratch(NamedTuple):
    random: np.ndarray  # the state of a xorshift generator
    misfits: np.ndarray  # rows (a, b): pairs whose label is not in the majority in their class
    proposal: np.ndarray  # a set of children
    previous: np.ndarray
    overlaps: np.ndarray  # a set of slots


def anneal(
    labels: np.ndarray, start: list[int], steps: int, penalty: float, rng: np.random.Generator
) -> tuple[int, list[int]] | None:
    """Return the size and the clusters of the smallest explaining system met on the way from `start`, if any.

    Clusters are the bits of ints. `penalty` is the first price of a unit of disorder, in vertices.
    """
    system, tally = empty_system(labels, rng)
    width, best = len(labels), np.zeros_like(system.members)
    packed = b"".join(cluster.to_bytes(best[0].nbytes, "little") for cluster in start)
    best[: len(start)] = np.frombuffer(packed, "<i8").reshape(-1, best.shape[1])
    misfits, random = np.zeros((width * width // 2, 2), np.int64), rng.integers(1, 1 << 62, 1, np.uint64)
    proposal, previous = empty_sets(2, width)
    scratch = Scratch(random, misfits, proposal, previous, system.overlaps[0].copy())
    size = _anneal(system, tally, scratch, best, len(start), steps, penalty)
    clusters = [int.from_bytes(row.tobytes(), "little") for row in best.astype("<i8") if row.any()]
    return (size, clusters) if size < _UNLIMITED else None


@kernel
def _anneal(
    system: System, tally: Tally, scratch: Scratch, best: np.ndarray, given: int, steps: int, penalty: float
) -> int:
    """Start from the first `given` clusters in `best`, leave the best ones there, and return their size."""
    totals, cells, smallest = system.totals, tally.pair_class.size, _UNLIMITED
    loaded = misfits = next_scan = last_review = 0
    temperature = _HOT
    recount(tally)
    while totals[STEPS] < steps and totals[SIZE] < cells + 16:  # twice the half-grid: there is no way back from there
        if loaded < given:
            assign(scratch.proposal, best[loaded])
            slot, allowance, loaded, totals[STEPS] = loaded, math.inf, loaded + 1, -_UNLIMITED
        else:
            totals[STEPS] = max(totals[STEPS], 0) + 16
            if totals[STEPS] > last_review + steps // 1024:
                progress, elapsed = totals[STEPS] / steps, (totals[STEPS] - last_review) / steps
                temperature, last_review = _HOT * math.exp(progress * math.log(_COLD / _HOT)), totals[STEPS]
                penalty *= math.exp(elapsed * _penalty_growth(progress, totals[DISORDER] > 0))
            if totals[DISORDER] and totals[STEPS] >= next_scan:
                misfits, next_scan = _find_misfits(tally, scratch.misfits), totals[STEPS] + 20 * cells
            slot = _propose(system, scratch, len(tally.pair_class), misfits if totals[DISORDER] else 0)
            allowance = -temperature * math.log((_below(scratch, 1 << 30) + 1) / (1 << 30))
        moved = _try_move(system, tally, scratch, slot, allowance, penalty / NAT)
        if moved and loaded == given and totals[SIZE] < smallest and _disorder(tally) == 0:
            smallest = totals[SIZE]
            for slot in range(totals[TOP]):
                assign(best[slot], system.members[slot])
    return smallest


@step
def _penalty_growth(progress: float, disordered: bool) -> float:
    """Rise slowly, so that coarse structure is found first. Later keep to the border of order, ever more tightly."""
    steering = 0.0 if progress < 0.3 else 10.0 if progress < 0.7 else 40.0
    return 1.4 + (steering if disordered else -steering)


@step
def _disorder(tally: Tally) -> int:
    return tally.totals[DISORDER] + (0 if tally.table[row_of(tally, ROOT_CLASS), 1] else _UNLABELLED_ROOT)


@step
def _try_move(system: System, tally: Tally, scratch: Scratch, slot: int, allowance: float, price: float) -> bool:
    """Put the proposal into `slot`, unless that raises the energy by more than `allowance`."""
    size = list_difference(scratch.proposal, system.members[-1], system.items[0])
    if size < 2 or size == len(tally.pair_class):  # such a cluster tells no pairs apart
        size = 0
        assign(scratch.proposal, system.members[-1])
    before = _disorder(tally)
    limit = int(min(allowance + price * min(before, _LARGEST_RELIEF), tally.pair_class.size))
    find_overlaps(system, slot, scratch.proposal, scratch.overlaps)
    growth = min(size, 1) - min(system.sizes[slot], 1)
    growth -= count_cliques(system, system.overlaps[slot], scratch.overlaps, system.totals[SIZE])
    growth += count_cliques(system, scratch.overlaps, system.overlaps[slot], limit - growth)
    if growth > limit:
        return False
    assign(scratch.previous, system.members[slot])
    for undoing in range(2):
        set_members(system, tally, slot, scratch.previous if undoing else scratch.proposal)
        if not undoing and growth + price * (_disorder(tally) - before) <= allowance:
            set_overlaps(system, slot, scratch.overlaps)
            system.totals[SIZE] += growth
            return True
    return False


@step
def _find_misfits(tally: Tally, misfits: np.ndarray) -> int:
    found = 0
    for a in range(len(tally.pair_class)):
        for b in range(a):
            name = tally.pair_class[a, b]
            if 2 * tally.table[row_of(tally, name ^ tally.pair_label[a, b]), 1] <= tally.table[row_of(tally, name), 1]:
                misfits[found, 0], misfits[found, 1] = a, b
                found += 1
    tally.totals[STEPS] += tally.pair_class.size
    return found


@step
def _propose(system: System, scratch: Scratch, width: int, misfits: int) -> int:
    """Choose a slot, and write a new cluster for it to the proposal. Most moves aim at a misfit, if there is one."""
    slot = _below(scratch, system.totals[TOP] + 1)
    if slot == system.totals[TOP] or system.sizes[slot] == 0 or _below(scratch, 6) == 0:
        slot = 0
        while system.sizes[slot] and slot < len(system.sizes) - 2:
            slot += 1
    if misfits and _below(scratch, 10) < 6:
        row, side = _below(scratch, misfits), _below(scratch, 2)
        return _aim_at(system, scratch.proposal, slot, scratch.misfits[row, side], scratch.misfits[row, 1 - side])
    is_new, chance = system.sizes[slot] == 0, _below(scratch, 100)
    source = _below(scratch, system.totals[TOP]) if is_new else slot
    assign(scratch.proposal, system.members[source])
    if chance < (60 if is_new else 15):
        _combine(scratch.proposal, system.members[_below(scratch, system.totals[TOP])], chance & 3)
        return slot
    size = list_difference(scratch.proposal, system.members[-1], system.items[0])
    if chance < 45 and size:
        toggle(scratch.proposal, system.items[0, _below(scratch, size)])
    if chance >= 35:
        toggle(scratch.proposal, _below(scratch, width))
    return slot


@step
def _aim_at(system: System, proposal: np.ndarray, slot: int, a: int, b: int) -> int:
    """Propose to change the class of {a, b}: by that very cluster, or by `a` joining or leaving one that holds `b`."""
    if system.sizes[slot]:
        for _ in range(system.totals[TOP]):
            if has(system.members[slot], b):
                break
            slot = slot + 1 if slot + 1 < system.totals[TOP] else 0
    assign(proposal, system.members[slot])
    toggle(proposal, a)
    if system.sizes[slot] == 0:
        toggle(proposal, b)
    return slot


@step
def _combine(proposal: np.ndarray, other: np.ndarray, operation: int) -> None:
    """Replace the proposal by its intersection, union or difference with `other`, or by nothing."""
    for word in range(len(proposal)):
        mine, theirs = proposal[word], other[word]
        proposal[word] = (mine & theirs, mine | theirs, mine & ~theirs, 0)[operation]


@step
def _below(scratch: Scratch, bound: int) -> int:
    """Return a random number from 0 to `bound` - 1, or 0 if there is none."""
    state = scratch.random[0]
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    scratch.random[0] = state
    return int(state >> np.uint64(33)) * bound >> 31

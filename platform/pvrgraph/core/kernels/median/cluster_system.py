"""A system of clusters under change, with two running totals: its size and its disorder.

The size is the number of vertices in its Buneman graph, which is the number of cliques among overlapping clusters.
Pairs that lie in the same clusters form a class, and share a median. The disorder is the entropy of the labels within
each class, summed over the pairs, so it is 0 exactly when the graph explains the map.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..jit import step
from .bitsets import assign, empty_sets, first_outside, has, list_difference, overlap, toggle

SIZE, DISORDER, STEPS, FILLED, TOP = range(5)  # places in `System.totals`; slots from TOP on have never been used
NAT = 1 << 16  # the unit of disorder: whole numbers, so that sums are exact
ROOT_CLASS = 0x2545F4914F6CDD1D  # the name of the class of pairs that lie in no cluster


class Tally(NamedTuple):
    """The classes of pairs. A class is named by the xor of its clusters' random keys."""

    pair_class: np.ndarray  # child, child -> name
    pair_label: np.ndarray  # child, child -> the random key of the label
    table: np.ndarray  # hashed rows (name, pairs in the class) and (name ^ label key, pairs of it with that label)
    gain: np.ndarray  # n -> (n + 1) log (n + 1) - n log n
    totals: np.ndarray


class System(NamedTuple):
    members: np.ndarray  # slot -> set of children; a free slot is empty, and so is the last one always
    sizes: np.ndarray  # slot -> number of children
    keys: np.ndarray  # slot -> random key
    overlaps: np.ndarray  # slot -> set of the slots that it overlaps
    stack: np.ndarray  # room to count cliques
    items: np.ndarray  # room for two lists of children or slots
    totals: np.ndarray


def empty_system(labels: np.ndarray, rng: np.random.Generator) -> tuple[System, Tally]:
    """Allocate a system with no cluster for a matrix of labels 0, 1, ... The tally still needs a `recount`."""
    width, slots, totals = len(labels), 2 * len(labels) + 1, np.array([1, 0, 0, 0, 0])
    keys, label_keys = (rng.integers(1, 1 << 62, count) for count in (slots, labels.max() + 1))
    n = np.arange(1, width * width // 2 + 2)
    gain = np.diff(np.rint(NAT * n * np.log(n)), prepend=0).astype(np.int64)
    table = np.zeros((1 << (4 * width * width + 500).bit_length(), 2), np.int64)
    tally = Tally(np.full((width, width), ROOT_CLASS), label_keys[labels], table, gain, totals)
    members, overlaps, stack = empty_sets(slots, width), empty_sets(slots, slots), empty_sets(slots + 1, slots)
    return System(members, np.zeros(slots, np.int64), keys, overlaps, stack, np.zeros((2, slots), int), totals), tally


@step
def row_of(tally: Tally, name: int) -> int:
    """Return the row of the table that counts for `name`, which gets a free one if it has none."""
    table, mask = tally.table, len(tally.table) - 1
    row = name & mask
    while table[row, 0] != name:
        if table[row, 0] == 0:
            table[row, 0] = name
            tally.totals[FILLED] += 1
        else:
            row = (row + 1) & mask
    return row


@step
def _tally_pair(tally: Tally, name: int, label: int, change: int) -> None:
    """Let a pair enter (1) or leave (-1) the class `name`."""
    table, leaving = tally.table, change >> 1
    whole, part = row_of(tally, name), row_of(tally, name ^ label)
    tally.totals[DISORDER] += change * (tally.gain[table[whole, 1] + leaving] - tally.gain[table[part, 1] + leaving])
    table[whole, 1] += change
    table[part, 1] += change


@step
def recount(tally: Tally) -> None:
    """Fill the table afresh, which frees the rows of classes that have emptied."""
    for row in range(len(tally.table)):
        tally.table[row, 0] = tally.table[row, 1] = 0
    tally.totals[DISORDER] = tally.totals[FILLED] = 0
    for a in range(len(tally.pair_class)):
        for b in range(a):
            _tally_pair(tally, tally.pair_class[a, b], tally.pair_label[a, b], 1)
    tally.totals[STEPS] += len(tally.table) // 4


@step
def set_members(system: System, tally: Tally, slot: int, wanted: np.ndarray) -> None:
    """Make the cluster in `slot` equal to `wanted`, one child at a time, and move the pairs between classes."""
    cluster, changed, partners = system.members[slot], system.items[0], system.items[1]
    for place in range(list_difference(cluster, wanted, changed)):
        if 2 * tally.totals[FILLED] > len(tally.table):
            recount(tally)
        a, size = changed[place], list_difference(cluster, system.members[-1], partners)
        for at in range(size):
            b = partners[at]
            if b != a:
                name, label = tally.pair_class[a, b], tally.pair_label[a, b]
                _tally_pair(tally, name, label, -1)
                _tally_pair(tally, name ^ system.keys[slot], label, 1)
                tally.pair_class[a, b] = tally.pair_class[b, a] = name ^ system.keys[slot]
        toggle(cluster, a)
        system.sizes[slot] += 1 if has(cluster, a) else -1
        tally.totals[STEPS] += 4 * size


@step
def find_overlaps(system: System, slot: int, cluster: np.ndarray, found: np.ndarray) -> None:
    """Set `found` to the other slots that `cluster` overlaps."""
    assign(found, system.overlaps[-1])
    for other in range(system.totals[TOP]):
        found[other >> 6] |= (overlap(cluster, system.members[other]) & (other != slot)) << (other & 63)
    system.totals[STEPS] += system.totals[TOP] * (1 + len(cluster)) // 2


@step
def count_cliques(system: System, among: np.ndarray, known: np.ndarray, limit: int) -> int:
    """Count the cliques of the slots `among` that do not lie within `known`. Stop once past `limit`."""
    stack, depth, total = system.stack, 0, 0
    assign(stack[0], among)
    while depth >= 0 and total <= limit:  # stack[depth] holds the slots that extend the clique at hand
        slot = first_outside(stack[depth], system.overlaps[-1] if depth else known)
        if slot < 0:
            depth -= 1
            continue
        toggle(stack[depth], slot)
        for word in range(len(among)):
            stack[depth + 1, word] = stack[depth, word] & system.overlaps[slot, word]
        depth, total = depth + 1, total + 1
    system.totals[STEPS] += total * (1 + len(among))
    return total


@step
def set_overlaps(system: System, slot: int, found: np.ndarray) -> None:
    for place in range(list_difference(system.overlaps[slot], found, system.items[0])):
        toggle(system.overlaps[system.items[0, place]], slot)
    assign(system.overlaps[slot], found)
    system.totals[TOP] = max(system.totals[TOP], slot + 1)

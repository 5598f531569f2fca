"""Builds a labelled tree from the compared pairs alone, following the species tree wherever they allow it.

A set of genes is split by the first of these that the compared pairs allow: a speciation of its last common ancestor,
a duplication, and a speciation that contradicts the species tree. If some tree agrees with the pairs and the species
tree, then so does one for each subset; so the third is reached only where no labelling could avoid it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..jit import kernel, step
from .clades import common_ancestor, lineage
from .event_codes import Clades


class Calls(NamedTuple):
    """A map as sparse rows, and which of its species were compared. Species go by their codes in the map."""

    starts: np.ndarray
    partners: np.ndarray
    codes: np.ndarray
    unlisted: int  # the code of all other pairs
    species: np.ndarray  # of each element
    uncompared: np.ndarray  # a matrix
    compared_starts: np.ndarray  # its opposite as sparse rows
    compared: np.ndarray


class _Room(NamedTuple):
    """Arrays that all steps reuse. `part` is -1 for the genes of the present set that have none yet, and -2 outside."""

    part: np.ndarray  # by element
    seen_from: np.ndarray  # by element: the latest gene that it was an allowed partner of
    queue: np.ndarray
    unseen: np.ndarray  # the present set, each species in a stretch that shrinks as its genes are reached
    first: np.ndarray  # by species: the start of that stretch
    stop: np.ndarray


@kernel
def fill(
    genes: np.ndarray, bounds: np.ndarray, calls: Calls, order: np.ndarray, leaf_of: np.ndarray, clades: Clades
) -> np.ndarray:
    """Return the rows parent, code and element of a tree for each family, in preorder. None may be a conflict.

    The family i is `genes[bounds[i]:bounds[i + 1]]`, sorted by `leaf_of`. `order` holds the code of orthologs or -1,
    and then the others in the order in which they are tried.
    """
    size, species = len(leaf_of), len(calls.compared_starts)
    room = _Room(
        np.full(size, -2),
        np.full(size, -1),
        np.full(size, 0),
        np.full(size, 0),
        np.full(species, 0),
        np.full(species, 0),
    )
    rows, count = np.empty((3, 2 * len(genes)), np.int32), 0
    waiting = [(bounds[family - 1], bounds[family], -1) for family in range(len(bounds) - 1, 0, -1)]
    while waiting:
        start, stop, above = waiting.pop()
        members = genes[start:stop]
        code, cuts = -1, np.zeros(1, np.int64)
        if len(members) > 1:
            code, parts = _split(members, calls, order, leaf_of, clades, room)
            cuts = _regroup(members, parts, room)
        if code < 0 or above < 0 or rows[1, above] != code:
            rows[0, count], rows[1, count], rows[2, count] = above, code, members[0] if code < 0 else -1
            above, count = count, count + 1
        for part in range(len(cuts) - 1, 0, -1):
            waiting.append((start + cuts[part - 1], start + cuts[part], above))
    return rows[:, :count]


@step
def _split(
    members: np.ndarray, calls: Calls, order: np.ndarray, leaf_of: np.ndarray, clades: Clades, room: _Room
) -> tuple[int, int]:
    """Number the parts of the set in `room.part`. Return the code between them, and how many they are."""
    for turn in range(len(order) + 1):
        code = order[turn % len(order)]
        parts = _components(members, code, calls, room) if code >= 0 else 1
        if parts > 1 and turn == 0:
            parts = _tie_lineages(members, parts, leaf_of, clades, room)
        if parts > 1:
            return code, parts
    raise AssertionError("a conflict has no tree")


@step
def _components(members: np.ndarray, code: int, calls: Calls, room: _Room) -> int:
    """Number the components of the compared pairs whose code is not `code`, and return how many they are."""
    present, kinds = np.empty(len(members), calls.compared.dtype), 0
    for place, x in enumerate(members):
        room.part[x], room.seen_from[x], room.unseen[place] = -1, -1, x
        if not place or calls.species[x] != present[kinds - 1]:
            present[kinds], room.first[calls.species[x]], kinds = calls.species[x], place, kinds + 1
        room.stop[calls.species[x]] = place + 1
    parts = 0
    for start in members:
        if room.part[start] == -1:
            room.part[start], room.queue[0], done, reached = parts, start, 0, 1
            while done < reached:
                reached = _reach(room.queue[done], code, calls, present[:kinds], room, reached)
                done += 1
            parts += 1
    for species in present[:kinds]:
        room.stop[species] = 0
    return parts


@step
def _reach(x: int, code: int, calls: Calls, present: np.ndarray, room: _Room, reached: int) -> int:
    """Queue the new genes that have a compared pair with `x` whose code is not `code`. Return the queue's length."""
    own = calls.species[x]
    for entry in range(calls.starts[x], calls.starts[x + 1]):
        y = calls.partners[entry]
        if calls.codes[entry] == code:
            room.seen_from[y] = x
        elif room.part[y] == -1 and not calls.uncompared[own, calls.species[y]]:
            room.part[y], room.queue[reached], reached = room.part[x], y, reached + 1
    if code == calls.unlisted:
        return reached
    compared = calls.compared[calls.compared_starts[own] : calls.compared_starts[own + 1]]
    for species in compared if len(compared) < len(present) else present:
        place = room.first[species]
        while place < room.stop[species] and not calls.uncompared[own, species]:
            y = room.unseen[place]  # it either leaves its stretch or is a listed partner, so nothing here costs n²
            if room.part[y] == -1 and room.seen_from[y] == x:
                place += 1
                continue
            if room.part[y] == -1:
                room.part[y], room.queue[reached], reached = room.part[x], y, reached + 1
            room.stop[species] -= 1
            room.unseen[place] = room.unseen[room.stop[species]]
    return reached


@step
def _tie_lineages(members: np.ndarray, parts: int, leaf_of: np.ndarray, clades: Clades, room: _Room) -> int:
    """Merge the parts that have genes below the same child of the set's ancestor. Return how many are left."""
    ancestor = common_ancestor(clades, leaf_of[members[0]], leaf_of[members[-1]])
    if not clades.width[ancestor]:
        return 1
    leader, stop = np.arange(parts), 0
    for place, x in enumerate(members):
        if leaf_of[x] >= stop:
            stop = clades.end[lineage(clades, ancestor, leaf_of[x])]
        else:
            a, b = _leader(leader, room.part[x]), _leader(leader, room.part[members[place - 1]])
            leader[max(a, b)] = min(a, b)
    number, left = np.empty(parts, np.int64), 0
    for part in range(parts):
        number[part] = left if leader[part] == part else number[leader[part]]
        left += leader[part] == part
    for x in members:
        room.part[x] = number[room.part[x]]
    return left


@step
def _leader(leader: np.ndarray, part: int) -> int:
    while leader[part] != part:
        leader[part] = leader[leader[part]]
        part = leader[part]
    return part


@step
def _regroup(members: np.ndarray, parts: int, room: _Room) -> np.ndarray:
    """Sort the set by its parts, keeping the order within each, and return the bounds of the parts."""
    cuts = np.zeros(parts + 2, np.int64)
    for place, x in enumerate(members):
        room.queue[place] = x
        cuts[room.part[x] + 2] += 1
    for part in range(2, parts + 2):
        cuts[part] += cuts[part - 1]
    for x in room.queue[: len(members)]:
        members[cuts[room.part[x] + 1]] = x
        cuts[room.part[x] + 1] += 1
        room.part[x] = -2
    return cuts[:-1]

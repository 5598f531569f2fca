"""The strong modules that hold the centre, from the parts of a refinement.

Those modules are nested. What one adds to the next smaller is a layer: a single part under a complete vertex, or
several under a prime. A layer sees all lower layers as it sees the centre.
"""

from __future__ import annotations

from typing import NamedTuple

from ..jit import step
from ..maps.pair_access import NONE, Labels, code_between, first_other
from ..pointers import Pointer
from .partition import Partition, part_at
from .prefetching import prefetch_for_members


class Spine(NamedTuple):
    members: Pointer  # an element of each part, from the centre outwards
    place: Pointer  # element -> its place in `members`, or NONE
    spare: Pointer  # room for merging
    runs: Pointer  # where each sorted run of `members` starts


@step
def sort_by_layer(labels: Labels, partition: Partition, spine: Spine, centre: int, start: int, end: int) -> int:
    """Fill `members` and `place` from the parts in the run start..end, and return their number."""
    count = runs = 0
    last_ray = NONE
    while start < end:
        x = spine.members[count] = partition.order[start]
        ray = code_between(labels, centre, x)
        if ray != last_ray:
            last_ray, spine.runs[runs] = ray, count
            runs += 1
        count += 1
        start = part_at(partition, start).end if partition.skip[start] == start else start + 1
    while runs > 1:  # the refinement has sorted each ray
        spine.runs[runs] = spine.runs[runs + 1] = count
        for run in range(0, runs, 2):
            _merge(labels, spine, centre, spine.runs[run], spine.runs[run + 1], spine.runs[run + 2])
            spine.runs[run >> 1] = spine.runs[run]
        runs = (runs + 1) >> 1
    for place in range(count):
        spine.place[spine.members[place]] = place
    return count


@step
def _merge(labels: Labels, spine: Spine, centre: int, start: int, middle: int, end: int) -> None:
    """Merge two runs that share no ray. An element that sees another as it sees the centre is no further in."""
    members, spare = spine.members, spine.spare
    for place in range(start, middle):
        spare[place] = members[place]
    left, right = start, middle
    while left < middle:
        x, place = spare[left], left + right - middle
        if right < end and code_between(labels, members[right], x) == code_between(labels, centre, x):
            members[place] = members[right]
            right += 1
        else:
            members[place] = x
            left += 1


@step
def layer_start(labels: Labels, spine: Spine, centre: int, end: int) -> int:
    """Return where the layer that ends before `members[end]` starts: at the last cut with a module before it."""
    members = spine.members
    start = place = end - 1
    while place >= start > 0:
        prefetch_for_members(labels, members, place, spine.place)
        y = members[place]
        start = first_other(labels, y, code_between(labels, centre, y), members, start, spine.place)
        place -= 1
    return start

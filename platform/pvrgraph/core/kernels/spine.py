"""The strong modules that hold the centre, from the parts of a refinement.

Those modules are nested. What one adds to the next smaller is a layer: a single part under a complete vertex, or
several under a prime. A layer sees all lower layers as it sees the centre.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .jit import step
from .labels import NONE, Labels, code_between, first_other
from .partition import Partition, part_at


class Spine(NamedTuple):
    members: np.ndarray  # an element of each part, from the centre outwards
    place: np.ndarray  # element -> its place in `members`, or NONE
    spare: np.ndarray  # room for merging
    runs: np.ndarray  # where each sorted run of `members` starts


@step
def sort_by_layer(labels: Labels, partition: Partition, spine: Spine, start: int, end: int) -> int:
    """Fill `members` and `place` from the parts in the run start..end, and return their number."""
    count = runs = 0
    ray = NONE
    while start < end:
        part = part_at(partition, start)
        if part.ray != ray:
            ray, spine.runs[runs] = part.ray, count
            runs += 1
        spine.members[count] = partition.order[start]
        count += 1
        start = part.end
    while runs > 1:  # the refinement has sorted each ray
        spine.runs[runs] = spine.runs[runs + 1] = count
        for run in range(0, runs, 2):
            _merge(labels, partition, spine, spine.runs[run], spine.runs[run + 1], spine.runs[run + 2])
            spine.runs[run >> 1] = spine.runs[run]
        runs = (runs + 1) >> 1
    for place in range(count):
        spine.place[spine.members[place]] = place
    return count


@step
def _merge(labels: Labels, partition: Partition, spine: Spine, start: int, middle: int, end: int) -> None:
    """Merge two runs that share no ray. An element that sees another as it sees the centre is no further in."""
    members, spare = spine.members, spine.spare
    for place in range(start, middle):
        spare[place] = members[place]
    left, right = start, middle
    while left < middle:
        x, place = spare[left], left + right - middle
        if right < end and code_between(labels, x, members[right]) == ray_of(partition, x):
            members[place] = members[right]
            right += 1
        else:
            members[place] = x
            left += 1


@step
def ray_of(partition: Partition, x: int) -> int:
    return partition.parts[partition.elements[x].part].ray


@step
def layer_start(labels: Labels, partition: Partition, spine: Spine, end: int) -> int:
    """Return where the layer that ends at `members[end]` starts: at the last cut that leaves a module before it."""
    start = place = end - 1
    while place >= start > 0:
        y = spine.members[place]
        start = first_other(labels, y, ray_of(partition, y), spine.members, start, spine.place)
        place -= 1
    return start

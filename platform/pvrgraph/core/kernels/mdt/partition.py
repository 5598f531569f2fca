"""An ordered partition of the elements, whose parts only ever split.

Each part is a run of positions, so a run that was once a part holds the same elements for ever after.
"""

from __future__ import annotations

from typing import NamedTuple

from ..jit import step
from ..maps.pair_access import NONE
from ..pointers import Pointer, Record, record

ELEMENT = record(
    "position",  # NONE once it is alone in its part, where no pivot matters to it
    "part",
    "code",  # under which the current pivot sees it
    "next",  # in a list of marked elements
)
PART = record(
    "start",
    "end",
    "low",  # its elements have been pivots for all parts, except those in the run low..high around it
    "high",
    "ray",  # the code under which the centre sees it
    "marked",  # the first of a list of elements that the current pivot sees otherwise than the rest
    "queues",  # a bit for each queue in which it waits
    "owner",  # the tree vertex above it
)
GROUP = record("first", "size", "listed")  # by code: a list of marked elements; `listed` is a list of codes in use

SMALL, LARGE = 0, 1  # the queues: a part is LARGE if it is more than half of its run low..high
PARTS, HEAD, TAIL = 0, 1, 3  # the counters: parts made, and the two ends of each queue


class Partition(NamedTuple):
    order: Pointer  # position -> element
    elements: Pointer  # of ELEMENT
    parts: Pointer  # of PART
    groups: Pointer  # of GROUP
    skip: Pointer  # position -> itself, or a later one if its element is alone
    queue: Pointer  # the entries of both queues, interleaved
    counters: Pointer


@step
def reset(partition: Partition, size: int) -> None:
    """Put all elements into part 0."""
    for x in range(size):
        partition.order[x] = partition.skip[x] = partition.elements[x].position = x
    partition.skip[size] = size
    whole = partition.parts[0]
    whole.end = whole.high = size
    whole.marked = whole.owner = NONE
    partition.counters[PARTS] = 1


@step
def part_at(partition: Partition, position: int) -> Record:
    return partition.parts[partition.elements[partition.order[position]].part]


@step
def any_position(part: Record) -> int:
    """Return a position in `part` as if at random, so that no order of the input is a bad one."""
    scrambled = (((part.start * 40503 + part.end) & 0x7FFFFFFF) * 2654435761 >> 8) & 0xFFFFFF
    return part.start + (scrambled * (part.end - part.start) >> 24)


@step
def next_open(partition: Partition, position: int) -> int:
    """Return the first position from `position` on whose element is not alone, or the number of elements."""
    skip = partition.skip
    while skip[position] != position:
        skip[position] = skip[skip[position]]
        position = skip[position]
    return position


@step
def mark(partition: Partition, part: Record, x: int, code: int) -> None:
    element = partition.elements[x]
    element.code, element.next = code, part.marked
    part.marked = x


@step
def isolate(partition: Partition, index: int, x: int) -> None:
    """Give `x` a part of its own, at the front of the part that it leaves."""
    group = partition.groups[0]
    group.first, group.size = x, 1
    _peel(partition, index, group, True)
    group.size = 0


@step
def split(partition: Partition, index: int, pivot: Record, rest: int) -> None:
    """Split a part by the codes of its marked elements. An element of `pivot` sees the unmarked ones under `rest`.

    Within a ray, the parts stay sorted by layer. An element sees all lower layers as it sees the centre. So those
    with the pivot's code are no further out than the pivot, those with their own are no further in, and all others
    are in the pivot's layer. If the two codes are the same, the side on which the pivot lies decides.
    """
    part = partition.parts[index]
    inner, outer = pivot.ray, part.ray
    if inner == outer:
        if pivot.start < part.start:
            inner = NONE
        else:
            outer = NONE
    count = _group_marked(partition, part)
    for turn in range(2):  # the two ends first, then the middle
        for listed in range(count):
            code = partition.groups[listed].listed
            in_middle = inner != code != outer
            if turn == in_middle:
                group = partition.groups[code]
                if group.size < part.end - part.start:
                    _peel(partition, index, group, rest != inner if in_middle else code == inner)
                group.size = 0


@step
def _group_marked(partition: Partition, part: Record) -> int:
    """Move the marked elements to the groups of their codes. Return the number of groups."""
    count = 0
    while part.marked != NONE:
        x = part.marked
        element = partition.elements[x]
        group = partition.groups[element.code]
        if not group.size:
            partition.groups[count].listed = element.code
            count += 1
        part.marked, element.next = element.next, group.first
        group.first = x
        group.size += 1
    return count


@step
def _peel(partition: Partition, index: int, group: Record, to_front: bool) -> None:
    """Make a new part of `group`, at the front or back of the part that it leaves."""
    new = partition.counters[PARTS]
    partition.counters[PARTS] += 1
    part, piece = partition.parts[index], partition.parts[new]
    piece.low, piece.high, piece.ray, piece.marked = part.low, part.high, part.ray, NONE
    if to_front:
        piece.start = part.start
        piece.end = part.start = part.start + group.size
    else:
        piece.end = part.end
        piece.start = part.end = part.end - group.size
    x = group.first
    for position in range(piece.start, piece.end):
        element, other = partition.elements[x], partition.order[position]
        partition.order[element.position], partition.elements[other].position = other, element.position
        partition.order[position], element.position, element.part = x, position, new
        x = element.next
    _enqueue(partition, new)
    _enqueue(partition, index)


@step
def _enqueue(partition: Partition, index: int) -> None:
    """Note that a part has changed: its elements must become pivots for those that it has parted from."""
    part = partition.parts[index]
    size = part.end - part.start
    if size == 1:
        partition.elements[partition.order[part.start]].position = NONE
        partition.skip[part.start] = part.end
    queue = LARGE if 2 * size > part.high - part.low else SMALL
    if not part.queues & (1 << queue):
        part.queues |= 1 << queue
        partition.queue[2 * partition.counters[TAIL + queue] + queue] = index
        partition.counters[TAIL + queue] += 1


@step
def dequeue(partition: Partition) -> int:
    """Return the next part that waits, or NONE. A large one comes up only when no small one is left."""
    counters = partition.counters
    for queue in range(2):
        if counters[HEAD + queue] < counters[TAIL + queue]:
            index = partition.queue[2 * counters[HEAD + queue] + queue]
            counters[HEAD + queue] += 1
            partition.parts[index].queues &= ~(1 << queue)
            return index
        counters[HEAD + queue] = counters[TAIL + queue] = 0
    return NONE

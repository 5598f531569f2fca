"""Ask for memory before it is needed. Nothing here changes a result.

In a large sparse map, nearly all time goes to waiting for reads, each of which needs the one before: a part, its first
element, the start of its row, the row, the partners' records. Here each is asked for a few turns before the next.
"""

from __future__ import annotations

from ..intrinsics import prefetch
from ..jit import step
from ..maps.pair_access import NONE, Labels
from ..pointers import Pointer, Record
from .partition import HEAD, SMALL, TAIL, Partition

BEYOND_CACHE = 30_000  # elements; a smaller sparse map gains nothing

_STAGE = 3  # turns from one stage to the next
_LINE = 64  # bytes in a cache line
_MOST_PARTNERS = 32  # in a longer row, the reads overlap by themselves


@step
def prefetch_for_queue(labels: Labels, partition: Partition) -> None:
    """Prepare for the small parts that wait to be pivots."""
    if labels.size <= BEYOND_CACHE or labels.default == NONE:
        return
    order, parts = partition.order, partition.parts
    waiting = partition.counters[TAIL + SMALL] - partition.counters[HEAD + SMALL]
    if waiting > 5 * _STAGE:
        prefetch(parts, _queued(partition, 5 * _STAGE))
        prefetch(order, parts[_queued(partition, 4 * _STAGE)].start)
        prefetch(partition.skip, parts[_queued(partition, 4 * _STAGE)].end)
        prefetch(labels.starts, order[parts[_queued(partition, 3 * _STAGE)].start])
        _prefetch_row(labels, order[parts[_queued(partition, 2 * _STAGE)].start])
        _prefetch_partners(labels, order[parts[_queued(partition, _STAGE)].start], partition.elements)
    else:  # as on a long path
        for turn in range(waiting):
            _prefetch_row(labels, order[parts[_queued(partition, turn)].start])


@step
def prefetch_for_members(labels: Labels, members: Pointer, at: int, by_element: Pointer) -> None:
    """Prepare for the rows of the members before `at`, whose partners will be looked up in `by_element`."""
    if labels.size > BEYOND_CACHE and labels.default != NONE and at >= 3 * _STAGE:
        prefetch(labels.starts, members[at - 3 * _STAGE])
        _prefetch_row(labels, members[at - 2 * _STAGE])
        _prefetch_partners(labels, members[at - _STAGE], by_element)


@step
def prefetch_matrix_row(labels: Labels, pivot: Record, y: int) -> None:
    """Fetch the whole row of `y` in order, if the run around `pivot` is long enough to touch most of it anyway."""
    if _LINE * (pivot.high - pivot.end + pivot.start - pivot.low) > 2 * labels.size:
        for cell in range(0, labels.size, _LINE):
            prefetch(labels.codes, y * labels.size + cell)


@step
def _queued(partition: Partition, turn: int) -> int:
    return partition.queue[2 * (partition.counters[HEAD + SMALL] + turn) + SMALL]


@step
def _prefetch_row(labels: Labels, y: int) -> None:
    prefetch(labels.partners, labels.starts[y])
    prefetch(labels.partners, labels.starts[y + 1] - 1)
    prefetch(labels.codes, labels.starts[y])


@step
def _prefetch_partners(labels: Labels, y: int, by_element: Pointer) -> None:
    for entry in range(labels.starts[y], min(labels.starts[y + 1], labels.starts[y] + _MOST_PARTNERS)):
        prefetch(by_element, labels.partners[entry])

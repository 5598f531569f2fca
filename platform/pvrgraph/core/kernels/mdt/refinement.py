"""Split a module into one element, the centre, and the largest modules that do not hold it.

An element is a pivot for a part when the part is split by the labels under which the element sees it. The refinement
ends when every element has been a pivot for all parts but its own. No pair is used twice in one direction.
"""

from __future__ import annotations

from ..intrinsics import prefetch
from ..jit import step
from ..maps.pair_access import NONE, Labels, code_between
from ..pointers import Pointer, Record
from .partition import Partition, any_position, dequeue, isolate, mark, next_open, part_at, split
from .prefetching import prefetch_for_queue, prefetch_matrix_row


@step
def refine(labels: Labels, partition: Partition, index: int, touched: Pointer) -> None:
    """Refine a part that is a module. The centre ends up at its first position, and each new part knows its ray."""
    module = partition.parts[index]
    start, end = module.start, module.end
    module.ray = NONE
    isolate(partition, index, partition.order[start])
    waiting = dequeue(partition)
    while waiting != NONE:
        prefetch_for_queue(labels, partition)
        part = partition.parts[waiting]
        _use_as_pivots(labels, partition, part, touched)
        if part.start == start:  # the centre, which is the first to wait
            _name_rays(labels, partition, start, end)
        waiting = dequeue(partition)


@step
def _name_rays(labels: Labels, partition: Partition, start: int, end: int) -> None:
    position = start + 1
    while position < end:
        part = part_at(partition, position)
        part.ray = code_between(labels, partition.order[start], partition.order[position])
        position = part.end


@step
def _use_as_pivots(labels: Labels, partition: Partition, pivot: Record, touched: Pointer) -> None:
    """Make the elements of `pivot` pivots for the other parts in its run low..high."""
    first, end = pivot.start, pivot.end
    if 2 * (end - first) > pivot.high - pivot.low:
        # All else in the run has been a pivot for a large part, so one of its elements speaks for all.
        first = any_position(pivot)
        end = first + 1
    for position in range(first, end):
        if next_open(partition, pivot.low) >= pivot.start and next_open(partition, pivot.end) >= pivot.high:
            break  # nothing is left to split
        y = partition.order[position]
        if labels.default == NONE:
            if position + 1 < end:
                prefetch_matrix_row(labels, pivot, partition.order[position + 1])
            count = _mark_by_matrix(labels, partition, pivot, y, touched)
        else:
            count = _mark_by_row(labels, partition, pivot, y, touched)
        for place in range(count):
            index = touched[place]
            rest = labels.default
            if rest == NONE:
                rest = labels.codes[y * labels.size + partition.order[partition.parts[index].start]]
            split(partition, index, pivot, rest)
    pivot.low, pivot.high = pivot.start, pivot.end


@step
def _mark_by_row(labels: Labels, partition: Partition, pivot: Record, y: int, touched: Pointer) -> int:
    """Mark the listed partners of `y` in the run. List their parts in `touched`, and return how many those are."""
    count = 0
    for entry in range(labels.starts[y], labels.starts[y + 1]):
        x = labels.partners[entry]
        element = partition.elements[x]
        if pivot.low <= element.position < pivot.start or pivot.end <= element.position < pivot.high:
            part = partition.parts[element.part]
            if part.marked == NONE:
                touched[count] = element.part
                count += 1
            mark(partition, part, x, labels.codes[entry])
            prefetch(partition.order, element.position)
            prefetch(labels.starts, x)
    return count


@step
def _mark_by_matrix(labels: Labels, partition: Partition, pivot: Record, y: int, touched: Pointer) -> int:
    """In each part of the run, mark what `y` sees otherwise than the part's first element. Return as above."""
    row, order = y * labels.size, partition.order
    count = 0
    start = next_open(partition, pivot.low)
    while start < pivot.high:
        index = partition.elements[order[start]].part
        part = partition.parts[index]
        if start != pivot.start:
            rest = labels.codes[row + order[start]]
            for position in range(start + 1, part.end):
                code = labels.codes[row + order[position]]
                if code != rest:
                    mark(partition, part, order[position], code)
            if part.marked != NONE:
                touched[count] = index
                count += 1
        start = next_open(partition, part.end)
    return count

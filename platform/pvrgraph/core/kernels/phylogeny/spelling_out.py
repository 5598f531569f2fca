"""Adds to gene trees the speciations that left genes on one side only, and the losses on the other."""

from __future__ import annotations

import numpy as np

from ..jit import kernel, step
from .clades import lineage
from .event_codes import LOSS, SPECIATION, Clades

# The rows that are written. SOURCE is the vertex at or below, and HOG the speciation at or above that is one, or -1.
PARENT, EVENT, ANCESTOR, SOURCE, HOG = range(5)
ROWS = 5


@kernel
def spell_out(
    parent: np.ndarray,
    end: np.ndarray,
    event: np.ndarray,
    ancestor: np.ndarray,
    clades: Clades,
    out: np.ndarray,
    most: int,
) -> int:
    """Write the full trees in preorder, as far as `out` has room, and return their size. Stop past `most`.

    A duplication below a speciation of its own ancestor lies inside a polytomy. Its copies can be lost only in the
    lineages that some copy reaches, and their speciations there are no HOGs, as the ancestor had just the one gene.
    """
    written = np.empty(len(parent), np.int64)  # vertex -> its place in `out`
    inside = np.full(len(parent), -1, np.int64)  # vertex -> the topmost duplication inside its polytomy, at or above it
    marks = np.full(len(clades.end), -1, np.int64)
    path = np.empty(len(clades.end), np.int64)
    count = 0
    for vertex in range(len(parent)):
        above, clade = parent[vertex], ancestor[vertex]
        top, last, scope, steps = clade, -1, -1, 0
        if above >= 0:
            top, last, scope = ancestor[above], written[above], inside[above]
            if event[above] == SPECIATION:
                scope = vertex if clade == top else -1
        while clade != top:
            clade = path[steps] = clades.parent[clade]
            steps += 1
        if steps and event[above] == SPECIATION:
            steps -= 1
        for turn in range(steps, -1, -1):
            clade = path[turn - 1] if turn else ancestor[vertex]
            here = SPECIATION if turn else event[vertex]
            _write(out, count, last, here, clade, vertex, here == SPECIATION and scope < 0)
            last, count = count, count + 1
            if here == SPECIATION:
                lost = 2 * last
                if scope >= 0:
                    _mark_lineages(scope, end, ancestor, clades, marks, lost)
                if turn:
                    marks[lineage(clades, clade, ancestor[vertex])] = lost + 1
                else:
                    _mark_lineages(vertex, end, ancestor, clades, marks, lost + 1)
                child = clade + 1
                while child < clades.end[clade]:
                    if marks[child] == lost or (scope < 0 and marks[child] != lost + 1):
                        _write(out, count, last, LOSS, child, vertex, False)
                        count += 1
                    child = clades.end[child]
            if turn:
                scope = -1
        written[vertex], inside[vertex] = last, scope
        if count > most:
            break
    return count


@step
def _mark_lineages(
    vertex: int, end: np.ndarray, ancestor: np.ndarray, clades: Clades, marks: np.ndarray, mark: int
) -> None:
    """Mark the children of a vertex's ancestor in which it has genes."""
    clade, below = ancestor[vertex], vertex + 1
    while below < end[vertex]:
        if ancestor[below] == clade:
            below += 1
        else:
            marks[lineage(clades, clade, ancestor[below])] = mark
            below = end[below]


@step
def _write(out: np.ndarray, place: int, parent: int, event: int, ancestor: int, source: int, is_hog: bool) -> None:
    if place < out.shape[1]:
        out[PARENT, place], out[EVENT, place], out[ANCESTOR, place], out[SOURCE, place] = (
            parent,
            event,
            ancestor,
            source,
        )
        out[HOG, place] = place if is_hog else out[HOG, parent] if parent >= 0 else -1

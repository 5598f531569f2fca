"""How many copies of a gene each ancestor had, where mutual orthologs do not fit the species tree.

A dynamic programme from the species up, after the polytomy solver of Lafond, Swenson and El-Mabrouk.
"""

from __future__ import annotations

import numpy as np

from ..jit import step
from .event_codes import Clades
from .span_table import CLADE, COPIES, END, LOOSE, SPLITS, TUCKED

_LOSS = 1 << 28
_DUPLICATION = _LOSS + 1  # of histories with equally many events, that with the fewest duplications wins
_NEVER = 1 << 62


@step
def choose_copies(span: np.ndarray, clades: Clades) -> None:
    """Set SPLITS and COPIES of each row so that one gene explains the span with the fewest duplications and losses."""
    most = np.zeros(len(span), np.int64)  # row -> the most copies that can be of use
    start = np.zeros(len(span), np.int64)  # row -> where its cells begin, one for each number of copies from 1 up
    cells = 0
    for row in range(len(span) - 1, -1, -1):
        splits, child = min(span[row, TUCKED], 1), row + 1
        while child < span[row, END]:
            splits, child = max(splits, most[child]), span[child, END]
        most[row], start[row] = splits + span[row, LOOSE], cells
        cells += most[row]
    cost, splits_of = np.empty(cells, np.int64), np.empty(cells, np.int64)
    for row in range(len(span) - 1, -1, -1):
        _fill_row(span, row, clades, most, start, cost, splits_of)
    for row in range(len(span)):
        span[row, SPLITS] = splits_of[start[row] + span[row, COPIES] - 1]
        child = row + 1
        while child < span[row, END]:
            toll, best = _toll(span, row, child, clades), _NEVER
            for copies in range(1, min(span[row, SPLITS], most[child]) + 1):
                if cost[start[child] + copies - 1] + copies * toll < best:
                    best, span[child, COPIES] = cost[start[child] + copies - 1] + copies * toll, copies
            child = span[child, END]


@step
def _fill_row(
    span: np.ndarray,
    row: int,
    clades: Clades,
    most: np.ndarray,
    start: np.ndarray,
    cost: np.ndarray,
    splits_of: np.ndarray,
) -> None:
    """Each gene that splits here is first charged as lost in all lineages; `_toll` gives back those that keep it."""
    loose = span[row, LOOSE]
    most_splits = most[row] - loose
    below = np.zeros(most_splits + 1, np.int64)  # by the number of genes that split here
    child = row + 1
    while child < span[row, END]:
        toll, best = _toll(span, row, child, clades), _NEVER
        for splits in range(1, most_splits + 1):
            if splits <= most[child]:
                best = min(best, cost[start[child] + splits - 1] + splits * toll)
            below[splits] += best
        child = span[child, END]
    best, best_splits = _NEVER, 0
    for copies in range(most[row], 0, -1):
        splits = max(copies - loose, min(most_splits, 1))
        total = below[splits] + splits * (clades.width[span[row, CLADE]] * _LOSS + _DUPLICATION)
        if total <= best:
            best, best_splits = total, splits
        cost[start[row] + copies - 1] = best + (loose - copies) * _DUPLICATION
        splits_of[start[row] + copies - 1] = best_splits


@step
def _toll(span: np.ndarray, row: int, child: int, clades: Clades) -> int:
    """Return what one copy loses on its way down to a child in the span, less the loss of that whole lineage."""
    upper, lower = span[row, CLADE], span[child, CLADE]
    return (clades.losses_to[lower] - clades.losses_to[upper] - clades.width[upper]) * _LOSS

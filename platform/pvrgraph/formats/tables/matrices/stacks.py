"""Several matrices in one table, with or without empty rows and titles between them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from ....core.maps.symmetric_map import SymmetricMap
from ...assembly.label_spelling import is_value
from ...text.cells import Row
from ...text.table import Table
from .grids import read_matrix
from .layouts import find_layout, is_symmetric_matrix


def read_stack(table: Table) -> Iterator[SymmetricMap] | None:
    """Return the maps if the table opens with two whole matrices, and else None."""
    for cut in (_at_gaps, _at_each_square):
        blocks = list(islice(cut(table.sample), 2))
        if len(blocks) == 2 and all(_is_matrix(table, block) for block in blocks):
            return _maps(table, cut(table.rows()))
    return None


def _is_matrix(table: Table, block: list[Row]) -> bool:
    """Three rows of three numbers are too easily three pairs, unless the diagonal is the same throughout."""
    if len(block) < 3:
        return False
    part = Table(table.trial().source, iter(block))
    layout = find_layout(part, forced=False)
    return layout is not None and is_symmetric_matrix(part, layout)


def _maps(table: Table, blocks: Iterator[list[Row]]) -> Iterator[SymmetricMap]:
    for block in blocks:
        part = Table(table.source, iter(block))
        layout = find_layout(part, forced=True)
        assert layout
        yield read_matrix(part, layout)


def _at_gaps(rows: Iterable[Row]) -> Iterator[list[Row]]:
    """Cut at empty rows and comments. A single row before such a gap is the title of what follows."""
    block: list[Row] = []
    for row in rows:
        if len(block) > 1 and row[0] > block[-1][0] + 1 and any(any(map(is_value, cells)) for _, cells in block[1:]):
            yield block
            block = []
        block.append(row)
    yield block


def _at_each_square(rows: Iterable[Row]) -> Iterator[list[Row]]:
    """Cut after as many rows as the first has cells."""
    rest = iter(rows)
    for first in rest:
        yield [first, *islice(rest, len(first[1]) - 1)]

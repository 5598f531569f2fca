"""Whether the rows of a table have one length. Adjacency lists, lists of groups and prose have rows of any length."""

from __future__ import annotations

import numpy as np

from ....core.messages import Option
from ...assembly.label_spelling import is_number
from ...text.columnar import CutColumns
from ...text.table import Table
from .column_roles import Columns
from .doubts import NotPairsError, Way
from .vocabulary import RELATION_WORD, is_id

_SIF = Way("If each has an element, a relation and partners, give", Option("format", "sif"), is_tried=False)
_ADJACENCY = Way("If each has an element and its neighbours, give", Option("format", "adjacency"), is_tried=False)


def check_widths(table: Table, columns: Columns, cut: CutColumns) -> None:
    """Raise `NotPairsError` at the first row of another length, unless it differs only in unused values."""
    options, widths = table.source.options, cut.widths
    if table.separator == " " and np.count_nonzero(widths == 1) > len(widths) / 2:
        line = int(cut.lines[np.argmax(widths == 1)])
        raise NotPairsError("most rows have one word, where a pair list has two elements", line)
    is_short = (widths > 1) & (widths < columns.width) & (table.separator == " " or not columns.header)
    if not (odd := (widths > columns.width) | is_short).any():
        return
    extras = [] if columns.header else [cell for _, cells in table.sample for cell in cells[2:] if cell]
    names = {*table.column(0), *table.column(1)}
    are_lists = sum(cell in names or is_id(cell) for cell in extras) >= len(extras) / 2 > 0
    are_lists |= len(set(widths[widths > 1][:1000].tolist())) > 2 and not names.isdisjoint(extras)
    is_lenient = options.label is not None or (columns.width > 3 and not columns.header)
    if not are_lists or (is_lenient and options.format == "pairs"):
        are_words = table.separator == " " and widths.max() > 3 and sum(map(is_number, extras)) < len(extras) / 2
        if is_lenient and not are_words:
            return
        odd &= widths > (columns.label or 0)  # a row that lacks its label gets a message of its own
    if odd.any():
        row = np.argmax(odd)
        cause, line = f"{widths[row]} cells where other rows have {columns.width}", int(cut.lines[row])
        if are_lists:
            raise _lists(table, f"{cause}, so the rows are lists of elements and not pairs", line)
        if table.separator == " ":
            raise NotPairsError(f"{cause}, so it is no list of pairs. A name with a blank needs quotes around it", line)
        raise NotPairsError(f"{cause}; put quotes around a cell that holds the separator", line)


def _lists(table: Table, cause: str, line: int) -> NotPairsError:
    """In an adjacency list each element has one row and is also a neighbour. A gene is in one group only."""
    firsts = set(table.column(0))
    if all(map(RELATION_WORD.fullmatch, set(table.column(1)) - {""})):
        return NotPairsError(cause, line, _SIF)
    if len(firsts) == len(table.sample) and any(not firsts.isdisjoint(cells[1:]) for _, cells in table.sample):
        return NotPairsError(cause, line, _ADJACENCY)
    return NotPairsError(f"{cause}. If they are groups, load the tool's file of pairs", line)

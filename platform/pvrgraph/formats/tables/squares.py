"""From the cells of a matrix, full or triangular, to a map."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np

from ...core import limits
from ...core.codes import DenseCodes, code_type
from ...core.maps.symmetric_map import SymmetricMap
from ...core.messages import Message, Option
from ..assembly.clashes import Rows, Settlement
from ..assembly.label_spelling import NO_VALUE, is_measure, is_number, spell_number
from ..assembly.listing import Index, check_elements, check_names, hint_at_bins, relabel
from ..text.source import Source, quoted

_ROWS_AT_ONCE = 512


class Square:
    """The rows of a matrix as they are read. The code 0 is an empty cell."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.labels: Index[str] = Index({"": 0})
        self.rows: list[np.ndarray] = []
        self.lines: list[int] = []

    def add(self, cells: Sequence[str], line: int) -> None:
        limits.require_all_pairs_within(max(len(cells), len(self.rows) + 1))
        codes = list(map(self.labels.__getitem__, cells))
        self.rows.append(np.array(codes, code_type(len(self.labels))))
        self.lines.append(line)

    def keep(self, places: Sequence[int]) -> None:
        self.rows, self.lines = [self.rows[at] for at in places], [self.lines[at] for at in places]

    def cells(self, width: int | None = None) -> np.ndarray:
        """Return the matrix. Short rows end in empty cells, unless they shrink by one: that is an upper triangle."""
        size, lengths = len(self.rows), [len(row) for row in self.rows]
        width = size if width is None else width
        upper = size > 1 and lengths[0] >= width - 1 and all(np.diff(lengths) == -1) and all(map(np.all, self.rows))
        cells = np.zeros((size, width), code_type(len(self.labels)))
        for place, (row, line) in enumerate(zip(self.rows, self.lines, strict=True)):
            if len(row) > width:
                raise self.source.error(f"the matrix is not square: {len(row):,} values in one of {size:,} rows", line)
            cells[place, slice(width - len(row), None) if upper else slice(len(row))] = row
        return cells


def finish_square(
    source: Source, names: Sequence[str], cells: np.ndarray, labels: list[str], lines: Sequence[int] = ()
) -> SymmetricMap:
    """Return the map of a matrix of places in `labels`. A triangle with no values mirrors the other."""
    default = source.options.default_label
    check_elements(source, names)
    used = _used(cells, len(labels))
    missing = np.array([label in NO_VALUE for label in labels]) & used
    if missing.any() and not ((rest := used & ~missing).any() and all(map(is_measure, compress(labels, rest)))):
        missing &= np.array([not label for label in labels])  # among words, NA is one too
    if (missing.any() and _mirror(cells, missing)) or _mirror_zeros(source, cells, labels, used):
        used = _used(cells, len(labels))
    if (missing & used).any():
        if default is None:
            raise _no_value(source, names, cells, missing, lines)
        labels = [default if gap else label for label, gap in zip(labels, missing, strict=True)]
    cells, labels = relabelled(source, cells, labels, default, respell=True)
    return settled_square(source, names, cells, labels, default, lines)


def settled_square(
    source: Source,
    names: Sequence[str],
    cells: np.ndarray,
    labels: list[str],
    default: str | None,
    lines: Sequence[int],
    species: Mapping[Any, str] | None = None,
) -> SymmetricMap:
    """Return the map of a full matrix, in which a default has the code 0. Cells must equal their mirror images."""
    u, v = _asymmetric(cells)
    if len(u):
        rows = Rows(u, v, cells[u, v], np.array(lines)[u] if lines else np.zeros_like(u))
        u, v, codes = Settlement(source, names, labels, None if default is None else 0).settle(rows, directed=False)
        cells = cells.astype(code_type(len(labels)))
        cells[u, v] = cells[v, u] = codes
    if source.options.bins_last and len(names) > 1:
        cells, labels = relabelled(source, cells, labels, default, respell=False, settled=True)
    check_names(labels)
    hint_at_bins(source, labels, len(names), len(names) * (len(names) - 1) // 2)
    cells = np.ascontiguousarray(cells, code_type(len(labels)))
    np.fill_diagonal(cells, 0)
    return SymmetricMap(names, tuple(labels), DenseCodes(cells), default=default, species=species or {})


def relabelled(
    source: Source, cells: np.ndarray, labels: list[str], default: str | None, respell: bool, settled: bool = False
) -> tuple[np.ndarray, list[str]]:
    """Return the cells and labels after `relabel`."""
    codes, labels = relabel(source, labels, _used(cells, len(labels)), default, respell, settled)
    return codes.astype(code_type(len(labels)))[cells], labels


def check_distinct(source: Source, names: Sequence[str], lines: Sequence[int]) -> None:
    seen: set[str] = set()
    for name, line in zip(names, lines, strict=True):
        if name in seen:
            raise source.error(f"the name {quoted(name)} is used twice", line)
        seen.add(name)


def is_filled_with(cells: np.ndarray, is_filling: np.ndarray) -> bool:
    """Tell whether each cell above the diagonal has one of these codes."""
    return len(cells) > 1 and all(is_filling[row[place + 1 :]].all() for place, row in enumerate(cells))


def _used(cells: np.ndarray, label_count: int) -> np.ndarray:
    """Tell for each code whether it occurs off the diagonal."""
    used = np.zeros(label_count, bool)
    for place, row in enumerate(cells):
        used[row[:place]] = used[row[place + 1 :]] = True
    return used


def _mirror(cells: np.ndarray, is_filling: np.ndarray) -> bool:
    """Overwrite a triangle that has only these codes with the other one. Tell whether there was such a triangle."""
    for view in (cells.T, cells):
        if is_filled_with(view, is_filling):
            for place, row in enumerate(view):
                row[place + 1 :] = view[place + 1 :, place]
            return True
    return False


def _mirror_zeros(source: Source, cells: np.ndarray, labels: list[str], used: np.ndarray) -> bool:
    """numpy.tril leaves zeros in one triangle. If the other has zeros too, that may as well be a directed graph."""
    if len(cells) < 3 or not any(is_number(labels[code]) and _is_zero(labels[code]) for code in cells[[0, 1], [1, 0]]):
        return False
    is_zero = np.array([is_number(label) and _is_zero(label) for label in labels]) & used
    is_half = any(is_filled_with(view, is_zero) and is_filled_with(view.T, ~is_zero) for view in (cells, cells.T))
    if is_half:
        source.notes.remark("One triangle of the matrix holds only zeros, and was read as empty.")
    return is_half and _mirror(cells, is_zero)


def _is_zero(number: str) -> bool:
    return spell_number(number) == "0"


def _asymmetric(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the cells that differ from their mirror images, with no second matrix in memory."""
    starts = range(0, len(cells), _ROWS_AT_ONCE)
    found = [np.nonzero(cells[at : at + _ROWS_AT_ONCE] != cells[:, at : at + _ROWS_AT_ONCE].copy().T) for at in starts]
    rows = [u + at for at, (u, _) in zip(starts, found, strict=True)]
    return np.concatenate(rows), np.concatenate([v for _, v in found])


def _no_value(
    source: Source, names: Sequence[str], cells: np.ndarray, missing: np.ndarray, lines: Sequence[int]
) -> Exception:
    gaps = missing[cells]
    np.fill_diagonal(gaps, False)
    u, v = divmod(int(np.argmax(gaps)), len(cells))
    cause = f"the cell {quoted(names[u])}, {quoted(names[v])} has no value (cells without one: {gaps.sum():,}); "
    return source.error(Message(cause, Option("default_label"), " gives them a label"), lines[u] if lines else None)

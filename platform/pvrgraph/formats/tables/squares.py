"""From the cells of a matrix, full or triangular, to a map."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...core import limits
from ...core.codes import DenseCodes, code_type
from ...core.maps.symmetric_map import SymmetricMap
from ..assembly.clashes import Rows, Settlement
from ..assembly.label_spelling import is_number
from ..assembly.listing import Index, check_elements, check_names, hint_at_bins, relabel
from ..text.source import Source, quoted

MISSING = ("", "NA", "N/A", "#N/A", "NaN", "nan", "-", "?", ".", "NULL")  # among numbers; among words only "" is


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

    def cells(self) -> np.ndarray:
        """Return the matrix. Short rows end in empty cells, unless they shrink by one: that is an upper triangle."""
        size, lengths = len(self.rows), [len(row) for row in self.rows]
        upper = size > 1 and lengths[0] >= size - 1 and all(np.diff(lengths) == -1) and all(map(np.all, self.rows))
        cells = np.zeros((size, size), code_type(len(self.labels)))
        for place, (row, line) in enumerate(zip(self.rows, self.lines, strict=True)):
            if len(row) > size:
                raise self.source.error(f"the matrix is not square: {len(row):,} values in one of {size:,} rows", line)
            cells[place, slice(size - len(row), None) if upper else slice(len(row))] = row
        return cells


def finish_square(
    source: Source, names: Sequence[str], cells: np.ndarray, labels: list[str], lines: Sequence[int] = ()
) -> SymmetricMap:
    """Return the map of a matrix of places in `labels`. A triangle with no values mirrors the other."""
    default = source.options.default_label
    check_elements(source, names)
    used = _used(cells, len(labels))
    words = {label for label, is_used in zip(labels, used, strict=True) if is_used and not is_number(label)}
    markers = MISSING if words.issubset(MISSING) and len(words) < used.sum() else ("",)
    missing = np.array([label in markers for label in labels]) & used
    if missing.any():
        cells = _mirrored(cells, missing)
        used = _used(cells, len(labels))
    if (missing & used).any():
        if default is None:
            u, v = np.nonzero(missing[cells] & ~np.eye(len(cells), dtype=bool))
            raise source.error(
                f"the cell {quoted(names[u[0]])}, {quoted(names[v[0]])} has no value (cells without one: {len(u):,}); "
                "--default-label gives them a label",
                lines[u[0]] if lines else None,
            )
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
    u, v = np.nonzero(cells != cells.T)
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


def check_distinct(source: Source, names: Sequence[str], lines: Sequence[int]) -> None:
    seen: set[str] = set()
    for name, line in zip(names, lines, strict=True):
        if name in seen:
            raise source.error(f"the name {quoted(name)} is used twice", line)
        seen.add(name)


def _used(cells: np.ndarray, label_count: int) -> np.ndarray:
    """Tell for each code whether it occurs off the diagonal."""
    used = np.zeros(label_count, bool)
    for place, row in enumerate(cells):
        used[row[:place]] = used[row[place + 1 :]] = True
    return used


def _mirrored(cells: np.ndarray, missing: np.ndarray) -> np.ndarray:
    below = np.tri(len(cells), k=-1, dtype=bool)
    for triangle in (below, below.T):
        if missing[cells[triangle]].all():
            return np.where(triangle, cells.T, cells)
    return cells


def relabelled(
    source: Source, cells: np.ndarray, labels: list[str], default: str | None, respell: bool, settled: bool = False
) -> tuple[np.ndarray, list[str]]:
    """Return the cells and labels after `relabel`."""
    codes, labels = relabel(source, labels, _used(cells, len(labels)), default, respell, settled)
    return codes.astype(code_type(len(labels)))[cells], labels

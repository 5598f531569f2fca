"""The shapes in which distances are written, and whether a triangle that does not say so has its diagonal."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ....core import limits
from ....core.codes import code_type
from ...assembly.label_spelling import NO_VALUE, is_measure, value_of
from ...text.source import Source
from ..squares import is_filled_with

Shape = tuple[str, bool]  # which triangle, and whether it has the diagonal

SHAPES: dict[Shape, Callable[[int, int], int]] = {  # (row, size) -> number of values
    ("both", True): lambda row, size: size,
    ("lower", False): lambda row, size: row,
    ("lower", True): lambda row, size: row + 1,
    ("upper", False): lambda row, size: size - row - 1,
    ("upper", True): lambda row, size: size - row,
}


def row_lengths(shape: Shape, size: int) -> list[int]:
    return [SHAPES[shape](row, size) for row in range(size)] if shape in SHAPES else [size - 1] * size


def laid_out(rows: Sequence[np.ndarray], shape: Shape, label_count: int) -> np.ndarray:
    """Return the square matrix of rows of codes in this shape, with 0 in the cells that they leave out."""
    limits.require_all_pairs_within(size := len(rows))
    cells = np.zeros((size, size), code_type(label_count))
    for place, row in enumerate(rows):
        if shape == ("both", False):
            row = np.insert(row, place, 0)
        cells[place, slice(size - len(row), None) if shape[0] == "upper" else slice(len(row))] = row
    return cells


def lacks_diagonal(source: Source, cells: np.ndarray, labels: list[str]) -> bool:
    """Tell whether a triangle's longest side holds pairs too.

    A diagonal is the same throughout, as distances have it, or stands out from its row and column, as variances do.
    """
    is_gap = np.array([label in NO_VALUE for label in labels])
    if not (is_filled_with(cells, is_gap) or is_filled_with(cells.T, is_gap)):
        return False
    side = {labels[code] for code in cells.diagonal()}
    if not all(map(is_measure, side)):
        return False
    values = np.array([value_of(label) if is_measure(label) else np.nan for label in labels])
    diagonal = values[cells.diagonal()]
    if (diagonal == 0).all():
        return False
    others = (values[np.delete([row, cells[:, at]], at, axis=1)] - diagonal[at] for at, row in enumerate(cells))
    signs = {sign for some in others for sign in np.unique(np.sign(some[~np.isnan(some)])).tolist()}
    is_constant = len(set(diagonal.tolist())) == 1
    if not is_constant and (signs != {-1} or len(cells) < 3):
        return True
    if signs != {-1} or diagonal[0] not in (1, 100):
        source.notes.remark("The longest side of the triangle was read as its diagonal, which labels no pair.")
    return False


def with_diagonal(cells: np.ndarray, labels: list[str]) -> np.ndarray:
    """Return a triangle in a matrix of one more row and column, so that it stands beside the diagonal."""
    is_lower = is_filled_with(cells, np.array([label in NO_VALUE for label in labels]))
    return np.pad(np.tril(cells), ((1, 0), (0, 1))) if is_lower else np.pad(np.triu(cells), ((0, 1), (1, 0)))

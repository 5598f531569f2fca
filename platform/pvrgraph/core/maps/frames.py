"""pandas data frames and SciPy sparse matrices, known by their methods so that neither library is imported."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ..codes import Pairs
from ..errors import ConflictError, MapError


def is_frame(data: object) -> bool:
    return hasattr(data, "itertuples")


def is_sparse(data: object) -> bool:
    return hasattr(data, "tocsr")


def rows_of_frame(frame: Any) -> Iterable[tuple[Hashable, ...]]:
    """Return the rows of a frame with the columns x, y and label."""
    if frame.shape[1] != 3:
        raise MapError(
            f"a frame of pairs needs three columns, but this one has {list(frame.columns)}; "
            "pick them as in frame[['x', 'y', 'label']], or add one with frame.assign(label='edge')"
        )
    gaps = frame.isna().any(axis=1)
    if gaps.any():
        raise MapError(f"the row {gaps.idxmax()!r} has a missing value (rows with one: {gaps.sum():,})")
    return zip(*(frame.iloc[:, place].tolist() for place in range(3)), strict=True)


def matrix_of_frame(frame: Any) -> tuple[np.ndarray, list[Hashable]]:
    """Return the values and the elements of a square frame, whose columns may be in another order than its rows."""
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    numbered = list(range(len(rows)))
    if len(rows) == len(set(rows)) == len(columns) and set(rows) == set(columns):
        frame = frame.iloc[:, frame.columns.get_indexer(frame.index)]
    elif len(rows) == len(columns) and numbered not in (rows, columns) and list(map(str, rows)) != columns:
        raise MapError("the frame's index and its columns must name the same elements, each once")
    values = frame.to_numpy()
    if values.dtype == object:
        values = np.where(frame.isna().to_numpy(), np.array(None), values)  # pandas' own NA cannot be compared
    return values, columns if rows == numbered else rows


def pairs_of_sparse(matrix: Any) -> tuple[list[Hashable], Pairs]:
    """Return the labels, of which the first is zero, and the pairs u < v with any other."""
    entries = matrix.tocsr().tocoo()  # which sums repeated entries, as SciPy does everywhere
    keep = (entries.row != entries.col) & (entries.data != 0)
    u, v = entries.row[keep].astype(np.int64), entries.col[keep].astype(np.int64)
    values, codes = np.unique(entries.data[keep], return_inverse=True)
    labels = [np.zeros((), values.dtype).item(), *values.tolist()]
    keys = np.minimum(u, v) * matrix.shape[0] + np.maximum(u, v)
    order = np.argsort(keys)
    mirrored = (np.diff(keys[order]) == 0) & (np.diff(codes[order]) == 0)
    if 2 * np.count_nonzero(mirrored) < len(keys):
        differing = np.setdiff1d(keys, keys[order][:-1][mirrored])
        x, y = divmod(int(differing[0]), matrix.shape[0])
        raise ConflictError(
            f"the matrix is not symmetric: the cells ({x}, {y}) and ({y}, {x}) differ "
            f"(pairs that differ: {len(differing):,}); matrix.maximum(matrix.T) ignores directions"
        )
    return labels, (u[u < v], v[u < v], codes[u < v] + 1)

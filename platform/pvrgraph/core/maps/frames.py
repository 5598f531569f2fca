"""Data frames (pandas, Polars, Arrow) and SciPy sparse matrices, known by their methods so that none is imported."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ..codes import Pairs
from ..errors import ConflictError, MapError


def is_frame(data: object) -> bool:
    return any(hasattr(type(data), method) for method in ("itertuples", "iter_rows", "to_pydict"))


def is_sparse(data: object) -> bool:
    return hasattr(type(data), "tocsr")


def columns_of(frame: Any) -> tuple[list[Any], list[list[Any]]]:
    """Return the headings and the columns of a frame, or of an array with named fields."""
    if isinstance(frame, np.ndarray):
        return list(frame.dtype.names or ()), [frame[name].tolist() for name in frame.dtype.names or ()]
    if hasattr(frame, "itertuples"):
        return frame.columns.tolist(), [column.tolist() for _, column in frame.items()]
    columns = frame.to_dict(as_series=False) if hasattr(frame, "iter_rows") else frame.to_pydict()
    return list(columns), list(columns.values())


def matrix_of_frame(frame: Any, elements: Sequence[Hashable] | None) -> tuple[np.ndarray, Sequence[Hashable]]:
    """Return the values and the elements of a square frame.

    `elements` that are the frame's own names give their order. Others take their place from top to bottom.
    """
    if hasattr(frame, "itertuples"):
        values, names = _pandas_matrix(frame)
    else:
        names, columns = columns_of(frame)
        values = np.array(columns, object).T
    if elements is None or names == list(range(len(names))) or values.shape != (len(elements), len(elements)):
        return values, names if elements is None else elements
    if set(elements) == set(names):
        place_of = {name: place for place, name in enumerate(names)}
        order = [place_of[x] for x in elements]
        return values[np.ix_(order, order)], elements
    own = set(names)
    for old, new in zip(names, elements, strict=True):
        if new != old and new in own:
            raise MapError(f"elements would give the frame's row {old!r} the name {new!r}, which is another row's")
    return values, elements


def _pandas_matrix(frame: Any) -> tuple[np.ndarray, list[Any]]:
    """The columns may be in another order than the rows, and be the rows' names as text."""
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    numbered, place_of = list(range(len(rows))), {str(name): place for place, name in enumerate(columns)}
    if len(rows) == len(place_of) == len(columns) and set(map(str, rows)) == place_of.keys():
        frame = frame.iloc[:, [place_of[str(name)] for name in rows]]
        columns = frame.columns.tolist()
    elif len(rows) == len(columns) and numbered not in (rows, columns):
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

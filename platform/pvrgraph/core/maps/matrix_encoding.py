"""From a square array of any values to a matrix of codes, and the test that it is symmetric."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import count

import numpy as np

from ..codes import BAND_CELLS, LARGE_MATRIX, DenseCodes, SparseCodes, bands, code_type
from ..errors import MapError


def encode_matrix(array: np.ndarray) -> tuple[np.ndarray, list[Hashable]]:
    """Return a new matrix of codes for a square array, and the value that each code stands for.

    The diagonal is ignored. The values may include some that no pair has.
    """
    if len(array) == 1:
        return np.zeros((1, 1), np.uint8), []
    if array.dtype == bool:
        return array.astype(np.uint8, order="C"), [False, True]
    if array.dtype == np.uint8:
        cells = array.copy()
        np.fill_diagonal(cells, 0)
        return cells, list(range(int(cells.max()) + 1))
    if array.dtype == object:
        return _encode_objects(array)
    return _encode_close_numbers(array) or _encode_by_sorting(array)


def encode_thin_matrix(array: np.ndarray) -> tuple[SparseCodes, list[Hashable]] | None:
    """Return listed pairs and values for a large symmetric matrix of bytes that nearly all have one value, else None.

    That reads the matrix once, where `encode_matrix` and `find_asymmetry` copy it and read it twice more.
    """
    if len(array) < LARGE_MATRIX or array.dtype not in (np.uint8, np.bool_) or not array.flags.carray:
        return None
    from ..kernels.maps.matrix_passes import has_mirror_images, thinned  # imports Numba

    cells = array.view(np.uint8)
    rows = thinned(DenseCodes(cells))
    if isinstance(rows, DenseCodes) or not has_mirror_images(cells.ravel(), rows.starts, rows.partners, rows.codes):
        return None
    values = range(int(rows.codes.max(initial=rows.default)) + 1)
    rows = SparseCodes(rows.starts, rows.partners.copy(), rows.codes.copy(), rows.default)  # frees the room to spare
    return rows, list(map(bool, values) if array.dtype == bool else values)


def _encode_close_numbers(array: np.ndarray) -> tuple[np.ndarray, list[Hashable]] | None:
    """Encode whole numbers by their distance from the least, in one pass. None unless all those fit a byte."""
    is_float = array.dtype in (np.float32, np.float64)
    if not is_float and array.dtype.kind not in "iu":
        return None
    cells = np.empty(array.shape, np.uint8)
    low = high = array[0, 1]
    for rows, band in _off_diagonal(array):
        low, high = band.min(initial=low), band.max(initial=high)
        if (is_float and not -(2**15) < low <= high < 2**15) or int(high) - int(low) > 255:  # NaN ends here too
            return None
        whole = band.astype(np.int16) if is_float else band
        if is_float and not np.array_equal(whole, band):
            return None
        cells[rows] = whole  # modulo 256
    if low:
        cells -= np.uint8(int(low) % 256)
    return cells, [float(value) if is_float else value for value in range(int(low), int(high) + 1)]


def _encode_by_sorting(array: np.ndarray) -> tuple[np.ndarray, list[Hashable]]:
    values = np.unique(np.concatenate([np.unique(band) for _, band in _off_diagonal(array)]))
    cells = np.empty(array.shape, code_type(len(values)))
    for rows, band in _off_diagonal(array):
        cells[rows] = np.searchsorted(values, band)
    return cells, values.tolist()


def _encode_objects(array: np.ndarray) -> tuple[np.ndarray, list[Hashable]]:
    code_of: dict[Hashable, int] = defaultdict(count().__next__)
    cells = np.empty(array.shape, np.uint32)
    for rows, band in _off_diagonal(array):
        try:
            cells[rows] = np.fromiter(map(code_of.__getitem__, band.flat), np.uint32).reshape(band.shape)
        except TypeError as error:
            raise MapError(f"each label must be hashable, but the matrix has an {error}") from None
    return cells.astype(code_type(len(code_of))), list(code_of)


def _off_diagonal(array: np.ndarray) -> Iterator[tuple[slice, np.ndarray]]:
    """Yield copies of the rows in bands, with the value of some pair in place of the diagonal."""
    for rows in bands(len(array), len(array), BAND_CELLS * 2 // (1 + array.itemsize)):
        band = array[rows].copy(order="K")
        np.fill_diagonal(band[:, rows], array[0, 1:2])
        yield rows, band


def find_asymmetry(cells: np.ndarray) -> tuple[int, int, int] | None:
    """Return the first cell u < v that differs from its mirror image and how many do, or None."""
    size = len(cells)
    if size >= LARGE_MATRIX:
        from ..kernels.maps.matrix_passes import is_symmetric  # imports Numba

        if is_symmetric(cells.ravel(), size):
            return None
    elif (cells == cells.T).all():
        return None
    by_row = np.concatenate([(cells[rows] != cells[:, rows].T).sum(axis=1) for rows in bands(size, size)])
    u = int(np.argmax(by_row > 0))
    return u, int(np.argmax(cells[u] != cells[:, u])), int(by_row.sum()) // 2

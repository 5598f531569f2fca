"""NumPy's .npy: a square array of numbers, truth values or strings. Pickled objects are never loaded."""

from __future__ import annotations

import tokenize
import warnings
from collections.abc import Iterator

import numpy as np
from numpy.lib import format as npy

from ....core import limits
from ....core.codes import code_type
from ....core.encoding import Numerals
from ....core.maps.symmetric_map import SymmetricMap
from ...assembly.listing import Index
from ...text.source import Source
from ..squares import finish_square


def recognize(source: Source) -> bool:
    return source.magic.startswith(npy.MAGIC_PREFIX)


def read(source: Source) -> Iterator[SymmetricMap]:
    """Read row by row, so that memory follows what the file holds and not what it declares."""
    labels: Index[str] = Index()
    rows: list[np.ndarray] = []
    with source.open() as file:
        try:
            with warnings.catch_warnings(action="ignore"):
                read_header = npy.read_array_header_1_0 if npy.read_magic(file)[0] == 1 else npy.read_array_header_2_0
                shape, by_column, dtype = read_header(file)
        # The tokenizer of Python 3.13.0 answers a NUL byte with SystemError.
        except (ValueError, TypeError, SyntaxError, SystemError, tokenize.TokenError) as error:
            raise source.error(f"not a readable .npy file: {error}") from None
        _check(source, shape, dtype)
        for _ in range(shape[0]):
            data = file.read(shape[0] * dtype.itemsize)
            if len(data) < shape[0] * dtype.itemsize:
                raise source.error(f"it declares {shape[0]:,} rows but holds {len(rows):,}; is it cut short?")
            values, places = np.unique(np.frombuffer(data, dtype), return_inverse=True)
            codes = [labels[text] for text in _texts(source, values)]
            rows.append(np.array(codes, code_type(len(labels)))[places])
    cells = np.array(rows)
    rows.clear()
    yield finish_square(source, Numerals(range(len(cells))), cells.T if by_column else cells, list(labels))


def _check(source: Source, shape: tuple[int, ...], dtype: np.dtype) -> None:
    if len(shape) != 2 or shape[0] != shape[1] or shape[0] < 1:
        raise source.error(f"the array has the shape {shape}, but a map needs a square one")
    if dtype.kind not in "biufUS" or not 0 < dtype.itemsize <= 4 * limits.MAX_NAME_BYTES:
        raise source.error(f"an array of {dtype} is not read, as objects could run code. Save numbers or short strings")
    limits.require_within(shape[0], limits.MAX_DENSE_ELEMENTS, "rows")


def _texts(source: Source, values: np.ndarray) -> list[str]:
    try:
        if values.dtype.kind == "U":
            codec = "utf-32-be" if values.dtype.byteorder == ">" else "utf-32-le"
            return [values[place : place + 1].tobytes().decode(codec).rstrip("\0") for place in range(len(values))]
        return [value.decode() if isinstance(value, bytes) else str(value) for value in values]
    except UnicodeError:
        raise source.error("a string in the array is not valid text") from None

"""Brendan McKay's graph6, sparse6 and digraph6: a graph per line, six bits per character, vertices from 0.

The readers of networkx take a hundred times as long for a small graph, and build whatever size a line declares.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ...core import limits
from ...core.codes import DenseCodes
from ...core.encoding import Numerals
from ...core.errors import MapError
from ...core.maps.input_encoding import EDGE, NON_EDGE
from ...core.maps.symmetric_map import SymmetricMap
from ..assembly.listing import Listing
from ..text.source import Source

_LINE = re.compile(r"(?:>>(?:graph6|sparse6|digraph6)<<)?([:;&]?)([?-~]*)")
_BITS = np.unpackbits((np.arange(256) - 63).astype(np.uint8)[:, None], axis=1)[:, 2:]  # character -> its six bits
_SMALL = 64  # up to this size a matrix is the smaller form, whatever the edges


def recognize(source: Source) -> bool:
    lines = source.head.split()
    lines = lines[:20] if source.head_is_whole else lines[:-1][:20] or lines  # the last is cut short
    if source.head.startswith((">>graph6<<", ">>sparse6<<", ">>digraph6<<")):
        return True
    try:
        for kind, size, data in map(_parts, lines):
            if kind != ":" and len(data) != _characters(kind, size) and len(data) < 60_000:
                return False
    except MapError:
        return False
    return bool(lines) and not re.search(r"\S[ \t]+\S", source.head)


def read(source: Source) -> Iterator[SymmetricMap]:
    number = 0
    for line, text in source.lines():
        if (text := text.strip()) and not (text.startswith(">>") and text.endswith("6<<")):
            number += 1
            try:
                kind, size, bits = _decoded(text)
            except MapError as error:
                raise source.error(str(error), line) from None
            if size:
                yield _graph(source, kind, size, bits, line, str(number))
            else:
                source.notes.count("Graphs with no vertex skipped", line=line)


def _parts(text: str) -> tuple[str, int, bytes]:
    """Return the mark of the variant, the number of vertices and the characters that follow it."""
    parts = _LINE.fullmatch(text)
    if not parts or not parts[2]:
        raise MapError("not graph6 or sparse6, whose lines hold only the characters from '?' to '~'")
    if parts[1] == ";":
        raise MapError("incremental sparse6 is not read; nauty's `copyg -s` turns it into plain sparse6")
    data, size = parts[2].encode(), 0
    start, end = (2, 8) if data.startswith(b"~~") else (1, 4) if data.startswith(b"~") else (0, 1)
    if len(data) < end:
        raise MapError("the line ends within the number of vertices")
    for character in data[start:end]:
        size = size * 64 + character - 63
    return parts[1], size, data[end:]


def _characters(kind: str, size: int) -> int:
    return ((size * size if kind == "&" else size * (size - 1) // 2) + 5) // 6


def _decoded(text: str) -> tuple[str, int, np.ndarray]:
    kind, size, data = _parts(text)
    limits.require_within(size, limits.MAX_ELEMENTS, "declared vertices")
    if kind != ":" and len(data) != _characters(kind, size):
        raise MapError(f"{size:,} vertices need {_characters(kind, size):,} more characters, not {len(data):,}")
    return kind, size, _BITS[np.frombuffer(data, np.uint8)].ravel()


def _graph(source: Source, kind: str, size: int, bits: np.ndarray, line: int, name: str) -> SymmetricMap:
    if not kind and size <= _SMALL and source.options.default_label is None:
        elements, places = _layout(size)
        cells = bits[places] if size > 1 else np.zeros((1, 1), np.uint8)
        cells.flat[:: size + 1] = 0
        return SymmetricMap(elements, (NON_EDGE, EDGE), DenseCodes(cells), default=NON_EDGE, name=name)
    if kind == ":":
        u, v = _sparse_edges(size, bits)
    elif kind == "&":
        u, v = np.divmod(np.flatnonzero(bits[: size * size]), size)
    else:
        firsts = np.cumsum(np.arange(size)) - np.arange(size)  # of the bits of each vertex
        ones = np.flatnonzero(bits[: size * (size - 1) // 2])
        v = np.searchsorted(firsts, ones, side="right") - 1
        u = ones - firsts[v]
    listing = Listing(source, NON_EDGE, directed=kind == "&")
    listing.add_many((u, v, np.zeros(len(u), np.uint8)), [EDGE], line)
    return listing.finish(Numerals(range(size))).replace(name=name)


@lru_cache(_SMALL)
def _layout(size: int) -> tuple[Numerals, np.ndarray]:
    """Return the elements, and for each cell of the matrix the place of its bit."""
    places = np.zeros((size, size), np.intp)
    places[np.tril_indices(size, -1)] = np.arange(size * (size - 1) // 2)
    return Numerals(range(size)), places + places.T


def _sparse_edges(size: int, bits: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each record (b, x) adds b to the current vertex v; then it moves v up to x, or else gives the edge {x, v}."""
    width = (size - 1).bit_length()
    records = bits[: len(bits) - len(bits) % (width + 1)].reshape(-1, width + 1)
    steps, x = np.cumsum(records[:, 0], dtype=np.int64), np.zeros(len(records), np.int64)
    for column in records.T[1:]:
        x = 2 * x + column
    jumps = np.maximum.accumulate(np.concatenate([[0], x - steps]))[:-1]  # what the moves so far have added to v
    v = steps + jumps
    edges = (x <= v) & (v < size)
    return x[edges], v[edges]

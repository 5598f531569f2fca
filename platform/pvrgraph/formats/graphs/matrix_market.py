"""Matrix Market. A coordinate file is a graph with an edge for each entry; an array file is a matrix of labels.

SciPy's reader allocates whatever a header declares, and would be a large dependency for this alone.
"""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator
from itertools import chain

import numpy as np

from ...core import limits
from ...core.encoding import Numerals
from ...core.maps.symmetric_map import SymmetricMap
from ..assembly.label_spelling import is_number
from ..assembly.listing import Index
from ..tables.squares import finish_square
from ..text.source import Source, quoted
from .numbered import NumberedGraph, counts_in

Lines = Iterator[tuple[int, list[str]]]

_BANNER = re.compile(
    r"%+MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern|complex)\s+"
    r"(general|symmetric|skew-symmetric|hermitian)",
    re.I,
)
_COMMENTED_SIZE = re.compile(r"(?:%.*\n\s*)*?%[ \t]*(\d+)[ \t]+\1[ \t]+(\d+)[ \t]*$", re.M)
_ZERO = re.compile(r"[+-]?[0.]+([eE].*)?")


def recognize(source: Source) -> bool:
    return bool(re.match(r"%+MatrixMarket", source.head, re.I))


def read(source: Source) -> Iterator[SymmetricMap]:
    banner = _BANNER.match(source.head)
    if not banner:
        raise source.error("expected a first line such as '%%MatrixMarket matrix coordinate real symmetric'", 1)
    layout, values, symmetry = (word.lower() for word in banner.groups())
    lines = source.words("%")
    line, words = next(lines, (1, []))
    commented = _COMMENTED_SIZE.match(source.head) if layout == "coordinate" else None
    if commented and not _is_size_line(words, commented[1]):
        source.notes.remark("The numbers of rows, columns and entries were taken from a comment.")
        lines, words = chain([(line, words)] if words else [], lines), [commented[1], commented[1], commented[2]]
    counts = counts_in(source, words, line, "the numbers of rows, columns and entries")
    if len(counts) != (3 if layout == "coordinate" else 2):
        raise source.error("expected the numbers of rows, columns and (for coordinates) entries", line)
    if counts[0] != counts[1]:
        raise source.error(f"the matrix is {counts[0]:,} by {counts[1]:,}, but a map needs a square one", line)
    graph = NumberedGraph(source, counts[0], sum(counts[2:]), directed=symmetry == "general")
    graph.weights_can_label = values != "complex" and symmetry != "skew-symmetric"
    if (layout == "array" or graph.has_values) and not graph.weights_can_label:
        raise source.error(f"the values of a {values} {symmetry} matrix cannot be the labels of a symmetric map")
    if layout == "array":
        yield _array(source, lines, counts[0], full=symmetry == "general")
    else:
        yield _coordinates(graph, lines, counts[2], {"pattern": 2, "complex": 4}.get(values, 3))


def _is_size_line(words: list[str], commented_size: str) -> bool:
    """Tell the size line from a first entry, whose vertices are within the size that a comment gives."""
    if len(words) != 3 or not all(word.isdecimal() and len(word) < 100 for word in (*words, commented_size)):
        return False
    return min(int(words[0]), int(words[1])) >= int(commented_size)


def _coordinates(graph: NumberedGraph, lines: Lines, declared: int, width: int) -> SymmetricMap:
    source, zeros = graph.source, 0
    for line, words in lines:
        if len(words) != width:
            raise source.error(f"expected {width} numbers in an entry, not {len(words)}", line)
        if width > 2 and all(map(_ZERO.fullmatch, words[2:])):
            source.notes.count("Entries that are zero, taken as no edge", line=line)
            zeros += 1
        else:
            graph.add_edge(words[0], words[1], words[2] if width > 2 else None, line)
    if len(graph) + zeros != declared:
        raise source.error(f"it declares {declared:,} entries but lists {len(graph) + zeros:,}")
    return graph.to_map()


def _array(source: Source, lines: Lines, size: int, full: bool) -> SymmetricMap:
    """Values come column by column; of a symmetric matrix only those on and below the diagonal."""
    limits.require_all_pairs_within(size)
    labels: Index[str] = Index()
    codes, expected = array("i"), size * size if full else size * (size + 1) // 2
    for line, words in lines:
        if not all(map(is_number, words)):
            raise source.error(f"expected a number, not {quoted(' '.join(words))}", line)
        codes.extend(map(labels.__getitem__, words))
    if len(codes) != expected:
        raise source.error(f"a matrix of size {size:,} needs {expected:,} values, but it lists {len(codes):,}")
    cells = np.zeros((size, size), np.int32)
    stored = np.ones_like(cells, bool) if full else ~np.tri(size, k=-1, dtype=bool)
    cells[stored] = codes
    return finish_square(source, Numerals(range(1, size + 1)), np.where(stored.T, cells.T, cells), list(labels))

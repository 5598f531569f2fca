"""Check what callers hand in (rows, matrices, graphs), and turn it into elements, labels and integer codes."""

from __future__ import annotations

from array import array as int_array
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ..codes import Codes, DenseCodes, Pairs, codes_of_pairs
from ..errors import ConflictError, MapError
from ..limits import MAX_DENSE_ELEMENTS, MAX_ELEMENTS, require_within
from . import frames
from .matrix_encoding import encode_matrix, encode_thin_matrix, find_asymmetry
from .names import ranks_of, sort_key

EDGE, NON_EDGE = "edge", "non-edge"

Encoded = tuple[Sequence[Hashable], Sequence[Hashable], Codes]  # the positional fields of a SymmetricMap


class UnlabelledPairError(MapError):
    """A pair is not listed, and there is no default label."""


def of_rows(
    rows: Iterable[Sequence[Hashable]], default: Hashable | None, elements: Iterable[Hashable] | None
) -> Encoded:
    if frames.is_frame(rows):
        rows = frames.rows_of_frame(rows)
    given = None if elements is None else _distinct(elements)
    require_within(len(given or ()), MAX_ELEMENTS, "elements")
    index_of = {x: index for index, x in enumerate(given or ())}
    code_of: dict[Hashable, int] = {} if default is None else {default: 0}
    flat = int_array("i")
    for number, row in enumerate(rows, 1):
        try:
            x, y, label = row
            u, v = index_of.setdefault(x, len(index_of)), index_of.setdefault(y, len(index_of))
            flat.extend((u, v, code_of.setdefault(label, len(code_of))))
        except (TypeError, ValueError):
            raise MapError(f"row {number} is not three hashable values (x, y, label): {row!r}") from None
        if u == v:
            raise MapError(f"row {number} pairs {x!r} with itself; only distinct elements have a label")
        if given is not None and len(index_of) > len(given):
            raise MapError(f"row {number} has {list(index_of)[len(given)]!r}, which is not among the elements")
    us, vs, codes = np.frombuffer(flat, np.int32).reshape(-1, 3).T
    if given is None:
        found = list(index_of)
        ranks = ranks_of(found)
        given, us, vs = tuple(map(found.__getitem__, np.argsort(ranks).tolist())), ranks[us], ranks[vs]
    return of_indexed_pairs(given, tuple(code_of), (us, vs, codes), None if default is None else 0)


def of_indexed_pairs(
    elements: Sequence[Hashable], labels: Sequence[Hashable], pairs: Pairs, default: int | None
) -> Encoded:
    """Encode pairs of distinct element indices, in either direction. A pair may repeat with the same code."""
    size = len(elements)
    _check_size(size, MAX_ELEMENTS)
    _check_labels(labels)
    u, v, codes = np.minimum(pairs[0], pairs[1]), np.maximum(pairs[0], pairs[1]), pairs[2]
    _, firsts, pair_of_row = np.unique(u.astype(np.int64) * size + v, return_index=True, return_inverse=True)
    clashes = np.flatnonzero(codes != codes[firsts][pair_of_row])
    if len(clashes):
        row = clashes[0]
        raise ConflictError(
            f"the pair {elements[u[row]]!r}, {elements[v[row]]!r} has the two labels "
            f"{labels[codes[firsts[pair_of_row[row]]]]!r} and {labels[codes[row]]!r} "
            f"(pairs in conflict: {len(np.unique(pair_of_row[clashes])):,})"
        )
    return of_distinct_pairs(elements, labels, (u[firsts], v[firsts], codes[firsts]), default)


def of_distinct_pairs(
    elements: Sequence[Hashable], labels: Sequence[Hashable], pairs: Pairs, default: int | None
) -> Encoded:
    """Encode pairs u < v, each given once."""
    size, (u, v, codes) = len(elements), pairs
    missing = size * (size - 1) // 2 - len(codes)
    if default is None and missing:
        x, y = _first_missing(size, u, v)
        raise UnlabelledPairError(
            f"the pair {elements[x]!r}, {elements[y]!r} has no label (pairs without one: {missing:,}); "
            "list every pair or give a default label"
        )
    return elements, labels, codes_of_pairs(size, (u, v, codes), len(labels), default)


def of_matrix(matrix: Any, elements: Iterable[Hashable] | None) -> Encoded:
    if frames.is_frame(matrix):
        matrix, names_of_frame = frames.matrix_of_frame(matrix)
        elements = names_of_frame if elements is None else elements
    array = matrix if isinstance(matrix, np.ndarray) else np.array(matrix, dtype=object)
    names = _names_of_rows(array.shape, elements, MAX_DENSE_ELEMENTS)
    if thin := encode_thin_matrix(np.asarray(array)):
        return names, tuple(thin[1]), thin[0]
    cells, labels = encode_matrix(np.asarray(array))
    _check_labels(labels)
    if asymmetry := find_asymmetry(cells):
        u, v, count = asymmetry
        raise ConflictError(
            f"the matrix is not symmetric: ({names[u]!r}, {names[v]!r}) is {labels[cells[u, v]]!r}, but "
            f"({names[v]!r}, {names[u]!r}) is {labels[cells[v, u]]!r} (pairs that differ: {count:,})"
        )
    return names, tuple(labels), DenseCodes(cells)


def of_sparse(matrix: Any, elements: Iterable[Hashable] | None) -> Encoded:
    """Encode a SciPy sparse matrix. The label with the code 0 is its zero."""
    names = _names_of_rows(matrix.shape, elements, MAX_ELEMENTS)
    labels, pairs = frames.pairs_of_sparse(matrix)
    _check_labels(labels)
    return of_distinct_pairs(names, tuple(labels), pairs, 0)


def of_graph(graph: Any, attribute: str | None) -> Encoded:
    if not hasattr(graph, "is_directed"):
        raise MapError(f"expected a networkx graph, not a {type(graph).__name__}")
    if graph.is_directed():
        one_way = [(x, y) for x, y in graph.edges() if not graph.has_edge(y, x)]
        if one_way:
            raise ConflictError(
                f"the graph is directed, and the arc {one_way[0]!r} has no reverse "
                f"(arcs without one: {len(one_way):,}); pass graph.to_undirected() to ignore directions"
            )

    def rows() -> Iterator[tuple[Hashable, Hashable, Hashable]]:
        for x, y, data in graph.edges(data=True):
            if x == y:
                continue  # a loop is the diagonal
            if attribute is not None and attribute not in data:
                raise MapError(f"the edge {x!r}, {y!r} has no attribute {attribute!r}; it has {list(data)}")
            yield x, y, EDGE if attribute is None else data[attribute]

    return of_rows(rows(), NON_EDGE, graph.nodes)


def _names_of_rows(shape: tuple[int, ...], elements: Iterable[Hashable] | None, limit: int) -> Sequence[Hashable]:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise MapError(f"the matrix must be square, but its shape is {shape}")
    _check_size(shape[0], limit)
    names = range(shape[0]) if elements is None else _distinct(elements)
    if len(names) != shape[0]:
        raise MapError(f"the matrix has {shape[0]:,} rows, but {len(names):,} elements are named")
    return names


def _distinct(elements: Iterable[Hashable]) -> Sequence[Hashable]:
    if isinstance(elements, range):
        return elements
    if isinstance(elements, set | frozenset):
        return tuple(sorted(elements, key=sort_key))
    names = tuple(elements.tolist() if isinstance(elements, np.ndarray) else elements)
    if len(set(names)) < len(names):
        raise MapError(f"the element {Counter(names).most_common(1)[0][0]!r} is named twice")
    return names


def _check_size(size: int, limit: int) -> None:
    if not size:
        raise MapError("a map needs at least one element")
    require_within(size, limit, "elements")


def _check_labels(labels: Iterable[Hashable]) -> None:
    for label in labels:
        if label is None or label != label:
            raise MapError(f"{label!r} marks a missing value and cannot be a label; give those pairs a label")


def _first_missing(size: int, u: np.ndarray, v: np.ndarray) -> tuple[int, int]:
    x = int(np.argmax(np.bincount(u, minlength=size) < np.arange(size - 1, -1, -1)))
    return x, int(np.setdiff1d(np.arange(x + 1, size), v[u == x])[0])

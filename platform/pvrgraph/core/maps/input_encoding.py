"""Check what callers hand in (rows, matrices, graphs), and turn it into elements, labels and integer codes."""

from __future__ import annotations

from array import array as int_array
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ..checks import described, require_collection
from ..codes import Codes, DenseCodes, Pairs, codes_of_pairs
from ..encoding import Numerals
from ..errors import ConflictError, MapError
from ..limits import MAX_DENSE_ELEMENTS, MAX_ELEMENTS, require_within
from . import frames
from .matrix_encoding import encode_matrix, encode_thin_matrix, find_asymmetry
from .missing import is_missing
from .names import ranks_of, sort_key
from .rows import rows_of

EDGE, NON_EDGE = "edge", "non-edge"

Encoded = tuple[Sequence[Hashable], Sequence[Hashable], Codes]  # the positional fields of a SymmetricMap


class UnlabelledPairError(MapError):
    """A pair is not listed, and there is no default label."""


def of_rows(
    rows: Iterable[Sequence[Hashable]], default: Hashable | None, elements: Iterable[Hashable] | None
) -> Encoded:
    given = None if elements is None else distinct(elements, "element")
    if default is not None:
        distinct([default], "label")
    require_within(len(given or ()), MAX_ELEMENTS, "elements")
    index_of = {x: index for index, x in enumerate(given or ())}
    code_of: dict[Hashable, int] = {} if default is None else {default: 0}
    flat = int_array("i")
    for number, row in enumerate(rows_of(rows), 1):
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
        for index in _missing_among(found):
            number = int(np.argmax((us == index) | (vs == index))) + 1
            raise MapError(f"row {number} has {found[index]!r}, which marks a missing value, for an element")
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
        matrix, elements = frames.matrix_of_frame(matrix, None if elements is None else distinct(elements, "element"))
    array = _array_of(matrix)
    names = _names_of_rows(array.shape, elements, MAX_DENSE_ELEMENTS)
    if np.ma.is_masked(array):
        for u, v in np.argwhere(np.ma.getmaskarray(array) & ~np.eye(len(array), dtype=bool))[:1].tolist():
            raise MapError(f"the cell ({names[u]!r}, {names[v]!r}) is masked; matrix.filled(label) gives it a label")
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
    if not all(hasattr(type(graph), member) for member in ("is_directed", "edges", "nodes")):
        advice = "; its to_networkx() gives one" if hasattr(graph, "to_networkx") else ""
        raise MapError(f"expected a networkx graph, not {described(graph)}{advice}")
    if not isinstance(attribute, Hashable):
        raise MapError(f"label takes the name of one edge attribute, not {described(attribute)}")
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
    names = range(shape[0]) if elements is None else distinct(elements, "element")
    if len(names) != shape[0]:
        raise MapError(f"the matrix has {shape[0]:,} rows, but {len(names):,} elements are named")
    return names


def distinct(values: Iterable[Hashable], what: str) -> Sequence[Hashable]:
    """Return elements or labels as a sequence, if each is hashable, is there once, and is no missing value."""
    if isinstance(values, range | Numerals):
        return values
    values = require_collection(values, f"{what}s")
    if isinstance(values, set | frozenset):
        values = sorted(values, key=sort_key)
    names = tuple(values.tolist() if hasattr(values, "tolist") else values)
    try:
        repeats = len(set(names)) < len(names)
    except TypeError as error:
        raise MapError(f"each {what} must be hashable, but one is an {error}") from None
    for place in _missing_among(names):
        if names[place] is not None or what == "label":  # who lists None among the elements means it
            raise MapError(f"{names[place]!r} marks a missing value, and is no {what}")
    if repeats:
        raise MapError(f"the {what} {Counter(names).most_common(1)[0][0]!r} is named twice")
    return names


def _missing_among(values: Sequence[Hashable]) -> list[int]:
    if set(map(type, values)) <= {str, int}:
        return []
    return [place for place, value in enumerate(values) if is_missing(value)]


def _array_of(matrix: Any) -> np.ndarray:
    if hasattr(matrix, "is_directed"):
        raise MapError("expected a matrix, not a graph; SymmetricMap.from_networkx takes one")
    try:
        array = matrix if isinstance(matrix, np.ndarray) else np.array(matrix, dtype=object)
    except ValueError:
        raise MapError("the matrix must be square, but its rows differ in shape") from None
    if not array.ndim or array.dtype.names:
        raise MapError(f"expected a square matrix, not {described(matrix)}")
    return array


def _check_size(size: int, limit: int) -> None:
    if not size:
        raise MapError("a map needs at least one element")
    require_within(size, limit, "elements")


def _check_labels(labels: Iterable[Hashable]) -> None:
    for label in labels:
        if is_missing(label):
            raise MapError(f"{label!r} marks a missing value and cannot be a label; give those pairs a label")


def _first_missing(size: int, u: np.ndarray, v: np.ndarray) -> tuple[int, int]:
    x = int(np.argmax(np.bincount(u, minlength=size) < np.arange(size - 1, -1, -1)))
    return x, int(np.setdiff1d(np.arange(x + 1, size), v[u == x])[0])

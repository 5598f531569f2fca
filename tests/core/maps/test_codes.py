"""Matrices of any type become codes, and both forms of codes answer alike."""

import numpy as np
import pytest

from pvrgraph import MapError
from pvrgraph.core.codes import LARGE_MATRIX, SparseCodes
from pvrgraph.core.maps.matrix_encoding import encode_matrix, find_asymmetry
from tests.references import as_sparse, random_map

VALUES = {
    "bool": [False, True],
    "uint8": [3, 255],
    "int8": [-128, 0, 127],
    "int64": [-1, 0, 1],
    ">i4": [1000, 1255],
    "uint64": [2**64 - 1, 2**64 - 2],
    "int32": [0, 256, -70_000],
    "float64": [-1.0, 0.0, 200.0],
    "float32": [0.0, 0.5, np.inf],
    "float16": [4096.0, 4100.0],
    "U5": ["red", "green", ""],
    "object": ["red", 1, 2.5, frozenset("ab")],
}


def matrix_of(dtype, size):
    values = np.array(VALUES[dtype], dtype)
    return values[np.add.outer(np.arange(size), np.arange(size)) % len(values)]


def off_diagonal(array):
    return array[~np.eye(len(array), dtype=bool)].tolist()


@pytest.mark.parametrize("dtype", VALUES)
@pytest.mark.parametrize("view", [np.s_[:2, :2], np.s_[:, :], np.s_[::-2, ::-2]])
def test_encoding_keeps_every_value_and_its_type(dtype, view):
    for array in (matrix_of(dtype, 400)[view], matrix_of(dtype, 400)[view].T):
        cells, values = encode_matrix(array)
        decoded, expected = [values[code] for code in off_diagonal(cells)], off_diagonal(array)
        assert decoded == expected
        assert list(map(type, decoded[:5])) == list(map(type, expected[:5]))
        assert len(set(values)) == len(values) > cells.max()
        assert cells.dtype == np.uint8 and cells.flags.c_contiguous and not np.shares_memory(cells, array)


@pytest.mark.parametrize(
    ("dtype", "junk"), [("float64", np.nan), ("float32", np.nan), ("int64", -(10**12)), ("U5", "-"), ("object", None)]
)
def test_the_diagonal_is_ignored(dtype, junk):
    array = matrix_of(dtype, 600)
    cells, values = encode_matrix(array)
    np.fill_diagonal(array, junk)
    assert encode_matrix(array)[1] == values
    assert np.array_equal(encode_matrix(array)[0], cells)


@pytest.mark.parametrize("late", [0.5, 1e30, np.nan])
def test_a_late_value_that_is_no_small_whole_number_is_kept(late):
    array = np.zeros((600, 600))
    array[-1, -2] = late
    cells, values = encode_matrix(array)
    np.testing.assert_equal([values[cells[0, 1]], values[cells[-1, -2]]], [0, late])


@pytest.mark.parametrize(("labels", "dtype"), [(256, np.uint8), (257, np.uint16), (70_000, np.uint32)])
def test_codes_have_the_narrowest_type(labels, dtype):
    array = (np.arange(400 * 400) % labels * 1000).reshape(400, 400)
    for form in (array, array.astype(object)):
        assert encode_matrix(form)[0].dtype == dtype


def test_an_unhashable_label_is_refused():
    array = np.full((2, 2), "red", object)
    array[1, 0] = ["red"]
    with pytest.raises(MapError, match="hashable"):
        encode_matrix(array)


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("size", [5, LARGE_MATRIX, LARGE_MATRIX + 139])
def test_any_one_asymmetric_cell_is_found(size, dtype):
    random = np.random.default_rng(size)
    upper = np.triu(random.integers(100, size=(size, size), dtype=dtype))
    cells = upper + upper.T
    assert find_asymmetry(cells) is None
    for u, v in [(0, size - 1), (size - 1, size - 2), *(random.choice(size, 2, replace=False) for _ in range(100))]:
        cells[u, v] ^= np.iinfo(dtype).max // 2 + 1
        assert find_asymmetry(cells) == (min(u, v), max(u, v), 1)
        cells[u, v] = cells[v, u]


def test_the_first_asymmetric_pair_is_named_and_all_are_counted():
    assert find_asymmetry(np.array([[0, 1, 2], [1, 0, 3], [4, 5, 0]], np.uint8)) == (0, 2, 2)


@pytest.mark.parametrize(("size", "labels"), [(1, 1), (6, 3), (700, 3), (700, 40)])
def test_both_forms_count_and_list_the_same_pairs(size, labels):
    m = random_map(0, size, labels, widest=30)
    u, v = np.triu_indices(size, 1)
    codes = m.codes.cells[u, v]
    for form in (m.codes, as_sparse(m).codes):
        assert np.array_equal(form.counts(labels), np.bincount(codes, minlength=labels))
        for skip in (0, 1, -1):
            listed = np.hstack([np.array(block) for block in form.pairs(skip)])
            assert np.array_equal(listed, np.array([u, v, codes])[:, codes != skip])


@pytest.mark.parametrize("kept", [1, 4, 30, 700])
def test_both_forms_restrict_alike(kept):
    m = random_map(0, 700, 3)
    keep = np.random.default_rng(0).permutation(700)[:kept]
    for form in (m.codes, as_sparse(m, 1).codes):
        assert off_diagonal(form.restrict(keep).matrix()) == off_diagonal(m.codes.cells[np.ix_(keep, keep)])


@pytest.mark.parametrize("edges", [0, 49_999])
@pytest.mark.parametrize("kept", [3, 40])
def test_a_small_restriction_of_a_long_path(edges, kept):
    u = np.arange(edges)
    path = SparseCodes.from_pairs(50_000, (u, u + 1, np.ones(edges, np.uint8)), 0)
    expected = (np.eye(kept, k=1) + np.eye(kept, k=-1)) * bool(edges)
    assert np.array_equal(path.restrict(np.arange(49_999, 49_999 - kept, -1)).matrix(), expected)


@pytest.mark.parametrize("seed", range(5))
def test_a_sparse_map_gives_its_pairs_in_order_however_they_are_cut_into_blocks(seed, monkeypatch):
    def rows(blocks):
        return [row for block in blocks for row in zip(*(column.tolist() for column in block), strict=True)]

    monkeypatch.setattr("pvrgraph.core.codes._FEWEST_IN_A_RUN", 7)
    m = random_map(seed, 40, 3)
    sparse, ranks = as_sparse(m).codes, np.random.default_rng(seed).permutation(40)
    assert len(list(sparse.pairs(0))) > 3
    assert rows(sparse.pairs(0)) == rows(m.codes.pairs(0))
    moved = sorted((*sorted(ranks[[u, v]].tolist()), code) for u, v, code in rows(m.codes.pairs(-1)))
    for codes in (sparse, m.codes):
        for skip in (0, 1):
            assert rows(codes.pairs_by_rank(ranks, skip)) == [row for row in moved if row[2] != skip]

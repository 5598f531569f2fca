"""Maps from rows, matrices, graphs, data frames and sparse matrices."""

import pickle
from itertools import combinations, islice

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

from pvrgraph import ConflictError, LimitError, MapError, NotFoundError, SymmetricMap
from pvrgraph.core.encoding import Numerals
from tests.references import as_sparse, random_map

ROWS = [("b", "a", 1), ("a", "c", 2), ("c", "b", 1)]
CELLS = [[0, 1, 2], [1, 0, 1], [2, 1, 0]]
TRIANGLE = SymmetricMap.from_pairs(ROWS)


def test_a_map_from_pairs():
    assert (TRIANGLE.elements, TRIANGLE.labels, TRIANGLE.label_counts()) == (("a", "b", "c"), (1, 2), {1: 2, 2: 1})
    assert TRIANGLE.label("a", "b") == TRIANGLE.label("b", "a") == 1
    assert list(TRIANGLE.pairs(skip=1)) == [("a", "c", 2)]
    assert "a" in TRIANGLE and "z" not in TRIANGLE
    assert SymmetricMap.from_pairs(iter([*ROWS, ("a", "b", 1)])) == TRIANGLE


def test_given_elements_keep_their_order_and_may_be_in_no_pair():
    m = SymmetricMap.from_pairs([((1, 2), None, "x")], default="-", elements=[frozenset("z"), None, (1, 2)])
    assert (m.elements[0], m.label(None, (1, 2)), m.label(None, frozenset("z"))) == (frozenset("z"), "x", "-")
    assert SymmetricMap.from_pairs([], elements="a").labels == ()


def test_a_sparse_map_of_a_million_elements_needs_no_matrix():
    m = SymmetricMap.from_matrix(scipy.sparse.coo_array(([5, 5], ([0, 9], [9, 0])), shape=(10**6, 10**6)))
    assert m.label_counts() == {0: 10**6 * (10**6 - 1) // 2 - 1, 5: 1}
    assert (m.default, list(m.pairs(0))) == (0, [(0, 9, 5)])


@pytest.mark.parametrize(
    "build",
    [
        lambda: SymmetricMap.from_matrix(CELLS, "abc"),
        lambda: SymmetricMap.from_matrix(np.array(CELLS) + np.diag([np.nan, 7, 8]), np.array(list("abc"))),
        lambda: SymmetricMap.from_matrix(pd.DataFrame(CELLS, list("abc"), list("abc"))[["c", "a", "b"]]),
        lambda: SymmetricMap.from_matrix(pd.DataFrame(CELLS, columns=list("abc"), dtype="Int64").replace(0, pd.NA)),
        lambda: SymmetricMap.from_matrix(scipy.sparse.csr_matrix(CELLS), "abc"),
        lambda: SymmetricMap.from_matrix(scipy.sparse.dok_array(np.array(CELLS) + np.eye(3)), "abc"),
        lambda: SymmetricMap.from_pairs(pd.DataFrame(ROWS, columns=["x", "y", "label"])),
        lambda: SymmetricMap.from_networkx(nx.Graph([(x, y, {"w": w}) for x, y, w in ROWS]), label="w"),
        lambda: SymmetricMap.from_pairs(ROWS[1:2], default=1, elements="cba"),
        lambda: pickle.loads(pickle.dumps(TRIANGLE)),
    ],
)
def test_every_way_in_gives_the_same_map(build):
    assert build() == TRIANGLE
    assert hash(build()) == hash(TRIANGLE)


def test_a_graph_keeps_isolated_vertices_and_drops_loops():
    g = nx.MultiDiGraph([(1, 2), (2, 1), (1, 2), (3, 3)])
    assert SymmetricMap.from_networkx(g) == SymmetricMap.from_pairs([(1, 2, "edge")], "non-edge", [1, 2, 3])


@pytest.mark.parametrize("seed", range(8))
def test_dense_and_sparse_forms_agree_and_restrict_alike(seed):
    m = random_map(seed, 12, labels=1 + seed % 4)
    some = list(np.random.default_rng(seed).permutation(m.elements)[:5])
    assert as_sparse(m) == m
    for part in (m.restrict(some), as_sparse(m).restrict(some)):
        assert list(part.elements) == some
        assert all(part.label(x, y) == m.label(x, y) for x, y in combinations(some, 2))


def test_maps_that_differ_are_not_equal():
    moved = SymmetricMap.from_pairs([("a", "b", 2), ("a", "c", 1), ("b", "c", 1)])
    assert TRIANGLE not in (moved, TRIANGLE.restrict("ab"), SymmetricMap.from_matrix(CELLS), "abc")


def test_restriction_keeps_the_species_of_its_elements():
    assert TRIANGLE.replace(species={"a": "cat", "c": "dog"}).restrict({"b", "a"}).species == {"a": "cat"}


def test_numerals_are_strings_that_sort_as_numbers():
    names = Numerals(range(8, 11))
    assert (list(names), names[-1], list(names[1:]), "9" in names) == (["8", "9", "10"], "10", ["9", "10"], True)
    assert TRIANGLE.replace(element_table=names).ranks.tolist() == [0, 1, 2]


@pytest.mark.parametrize(
    ("build", "kind", "message"),
    [
        (lambda: SymmetricMap.from_pairs([*ROWS, ("a", "b", 3)]), ConflictError, "two labels 1 and 3"),
        (lambda: SymmetricMap.from_pairs(ROWS[:2]), MapError, "'b', 'c' has no label"),
        (lambda: SymmetricMap.from_pairs([("a", "a", 1)]), MapError, "with itself"),
        (lambda: SymmetricMap.from_pairs([("a", "b")]), MapError, "row 1 is not three"),
        (lambda: SymmetricMap.from_pairs([("a", "b", float("nan"))]), MapError, "missing value"),
        (lambda: SymmetricMap.from_pairs(ROWS, elements="ab"), MapError, "'c', which is not among"),
        (lambda: SymmetricMap.from_pairs(ROWS, elements="abca"), MapError, "'a' is named twice"),
        (lambda: SymmetricMap.from_pairs([]), MapError, "at least one element"),
        (lambda: SymmetricMap.from_pairs([], "-", range(2 * 10**9)), LimitError, "elements"),
        (lambda: SymmetricMap.from_pairs(pd.DataFrame({"x": [1], "y": [2]})), MapError, "three columns"),
        (lambda: SymmetricMap.from_pairs(pd.DataFrame([*ROWS, ("a", None, 1)])), MapError, "row 3 has a missing"),
        (lambda: SymmetricMap.from_matrix([[0, 1], [2, 0]]), ConflictError, "not symmetric"),
        (lambda: SymmetricMap.from_matrix([[0, 1, 2], [1, 0, 1]]), MapError, "square"),
        (lambda: SymmetricMap.from_matrix(CELLS, "ab"), MapError, "3 rows, but 2 elements"),
        (lambda: SymmetricMap.from_matrix(pd.DataFrame(CELLS, list("abc"), list("abd"))), MapError, "same elements"),
        (lambda: SymmetricMap.from_matrix(scipy.sparse.csr_array(np.triu(CELLS))), ConflictError, r"differ: 3\)"),
        (lambda: SymmetricMap.from_networkx(nx.DiGraph([(1, 2)])), ConflictError, "directed"),
        (lambda: SymmetricMap.from_networkx(nx.path_graph(2), label="w"), MapError, "no attribute 'w'"),
        (lambda: TRIANGLE.label("a", "a"), MapError, "two different elements"),
        (lambda: TRIANGLE.label("a", "B"), NotFoundError, "Closest names: 'b'"),
        (lambda: TRIANGLE.restrict([]), MapError, "at least one element"),
    ],
)
def test_what_is_no_map_is_refused(build, kind, message):
    with pytest.raises(kind, match=message):
        build()


HEADED = pd.DataFrame([(w, x, y) for x, y, w in ROWS], columns=["Weight", "source", "target"])


@pytest.mark.parametrize(
    "rows",
    [
        HEADED,
        HEADED.set_axis(["call", "drug1", "drug2"], axis=1),
        HEADED.to_dict("records"),
        list(HEADED.itertuples(index=False)),
        [row for _, row in HEADED.iterrows()],
        HEADED.to_records(index=False),
        HEADED.set_index(["source", "target"])["Weight"],
        pl.DataFrame(HEADED.to_dict("list")),
        {(x, y): label for x, y, label in ROWS},
        np.array(ROWS, object),
    ],
    ids=lambda rows: type(rows).__name__,
)
def test_rows_go_by_their_headings(rows):
    assert SymmetricMap.from_pairs(rows) == TRIANGLE


def test_the_elements_of_a_frame_go_by_name():
    frame = pd.DataFrame(CELLS, list("abc"), list("abc"))
    assert SymmetricMap.from_matrix(frame, elements="bca") == TRIANGLE
    assert SymmetricMap.from_matrix(frame, elements="xyz").label("x", "z") == 2
    assert SymmetricMap.from_matrix(pl.DataFrame(frame.to_dict("list"))) == TRIANGLE
    assert SymmetricMap.from_matrix(pd.DataFrame(CELLS, columns=list("012"))[list("201")]).label("0", "2") == 2
    assert SymmetricMap.from_matrix(np.ma.masked_equal(CELLS, 0), "abc") == TRIANGLE


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: SymmetricMap.from_pairs(["ab1", "bc2"], 0), "row 1 is not three"),
        (lambda: SymmetricMap.from_pairs([{"a", "b", "edge"}]), "row 1 is not three"),
        (lambda: SymmetricMap.from_pairs([{"p": "a", "q": "b", "r": 1}]), "has the keys"),
        (lambda: SymmetricMap.from_pairs(HEADED.set_axis(list("pqr"), axis=1), 0), "do not look like"),
        (lambda: SymmetricMap.from_pairs([ROWS[0], ("a", np.nan, 1)], 0), "row 2 has nan"),
        (lambda: SymmetricMap.from_pairs([("a", None, 1)], 0), "row 1 has None"),
        (lambda: SymmetricMap.from_pairs([("a", "b", pd.NA)]), "missing value"),
        (lambda: SymmetricMap.from_pairs(nx.path_graph(3)), "from_networkx"),
        (lambda: SymmetricMap.from_matrix(np.ma.masked_equal(CELLS, 2)), r"\(0, 2\) is masked"),
        (lambda: SymmetricMap.from_matrix(pd.DataFrame(CELLS, list("abc"), list("abc")), "bax"), "another row's"),
        (lambda: SymmetricMap.from_matrix(CELLS, ["a", "b", np.nan]), "missing value"),
        (lambda: TRIANGLE.replace(element_table="abcdefgh"), "3 elements, but 8 are named"),
        (lambda: TRIANGLE.replace(element_table="aab"), "named twice"),
        (lambda: TRIANGLE.replace(label_table=[1]), "2 labels, but 1 are named"),
        (lambda: SymmetricMap("abcd", TRIANGLE.label_table, TRIANGLE.codes), "3 elements, but 4 are named"),
        (lambda: TRIANGLE.take([0, 0, 1]), "distinct indices"),
        (lambda: TRIANGLE.take([0, 3]), "distinct indices"),
    ],
)
def test_what_would_give_a_wrong_map_or_crash_a_kernel_is_refused(build, message):
    with pytest.raises(MapError, match=message):
        build()


def test_all_pairs_of_a_big_sparse_map_come_as_they_are_asked_for():
    m = SymmetricMap.from_pairs([(0, 2, "edge")], default="-", elements=range(10**6))
    assert list(islice(m.pairs(), 3)) == [(0, 1, "-"), (0, 2, "edge"), (0, 3, "-")]
    small = random_map(1, 30, labels=3)
    assert all(list(as_sparse(small).pairs(skip)) == list(small.pairs(skip)) for skip in (None, *small.labels))

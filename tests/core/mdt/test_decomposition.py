"""The MDT against its definition, against itself in every representation, and against published counts."""

import csv
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pvrgraph import MapError, SymmetricMap, decompose, examples, read_map
from pvrgraph.core.codes import DenseCodes, SparseCodes
from pvrgraph.core.kernels.maps.matrix_passes import thinned
from pvrgraph.core.kernels.mdt.prefetching import BEYOND_CACHE
from pvrgraph.core.mdt.tree import LEAF, PRIME
from tests.references import as_sparse, random_map, sparse_graph, strong_modules, strong_modules_definition


def arrays(tree):
    return [getattr(tree, name).tolist() for name in ("parent", "code", "depth", "first", "last", "order")]


def kinds(tree):
    return Counter(module.label for module in tree.modules())


def is_prime_definition(cells):
    """No module is smaller than the whole: from any two elements, adding those that tell members apart reaches all."""
    for pair in zip(*np.triu_indices(len(cells), 1), strict=True):
        inside = np.isin(np.arange(len(cells)), pair)
        while not inside.all():
            splitters = ~inside & (cells[:, inside] != cells[:, pair[:1]]).any(axis=1)
            if not splitters.any():
                return False
            inside |= splitters
    return len(cells) > 2


def assert_is_the_mdt(tree):
    """The MDT is the one tree of modules with prime or complete quotients, no complete one below its like."""
    cells = tree.map.codes.matrix()
    assert sorted(tree.order) == list(range(len(cells)))
    for module in tree.modules():
        inside = tree.order[module.first : module.last + 1]
        seen_from_outside = np.delete(cells[:, inside], inside, axis=0)
        assert (seen_from_outside == seen_from_outside[:, :1]).all()
        if module.is_prime:
            assert is_prime_definition(module.quotient.codes.matrix())
        else:
            assert module.quotient.labels == (module.label,)
            assert module.parent is None or module.parent.label != module.label


@pytest.mark.parametrize("labels", range(1, 7))
def test_equals_the_definition_on_planted_modules(labels):
    for seed in range(60):
        m = random_map(seed, 1 + seed % 9, labels, widest=2 + seed % 7)
        assert strong_modules(decompose(m)) == strong_modules_definition(m), seed


@st.composite
def small_maps(draw):
    size, labels = draw(st.integers(1, 7)), draw(st.integers(1, 4))
    cells = np.zeros((size, size), np.uint8)
    for u, v in zip(*np.triu_indices(size, 1), strict=True):
        cells[u, v] = cells[v, u] = draw(st.integers(0, labels - 1))
    return SymmetricMap(range(size), range(labels), DenseCodes(cells))


@settings(derandomize=True, deadline=None, max_examples=200)
@given(small_maps())
def test_every_representation_equals_the_definition(m):
    expected = strong_modules_definition(m)
    for form in (m, *(as_sparse(m, default) for default in m.label_table)):
        assert strong_modules(decompose(form)) == expected


@pytest.mark.parametrize("labels", [2, 3, 4, 6, 300])
def test_larger_maps_give_one_tree_whatever_the_default(labels):
    for seed in range(25):
        m = random_map(seed, 10 + 5 * seed, labels, widest=3 + seed % 9, complete=seed % 4 / 4)
        tree = decompose(m)
        assert_is_the_mdt(tree)
        for default in range(min(labels, 6)):
            assert arrays(decompose(as_sparse(m, default))) == arrays(tree), seed


@pytest.mark.parametrize("labels", [2, 3, 5])
def test_long_spines_that_mix_all_labels(labels):
    """Layers of one to three elements are wrapped around a core, so that the rays must be merged."""
    for seed in range(30):
        random = np.random.default_rng(seed)
        layer = np.repeat(np.arange(20), random.integers(1, 4, 20))
        ray, own = random.integers(labels, size=len(layer)), random.integers(labels, size=(len(layer),) * 2)
        lower = np.tril(np.where(layer[:, None] == layer, own, ray[:, None]), -1).astype(np.uint8)
        m = SymmetricMap(range(len(layer)), range(labels), DenseCodes(lower + lower.T))
        tree = decompose(m)
        assert_is_the_mdt(tree)
        assert arrays(decompose(as_sparse(m, seed % labels))) == arrays(tree)


def test_the_tree_does_not_depend_on_the_order_of_the_rows():
    for seed in range(30):
        m = random_map(seed, 40, 2 + seed % 3)
        tree, other = decompose(m), decompose(m.take(np.random.default_rng(seed).permutation(40)))
        assert arrays(tree)[:-1] == arrays(other)[:-1]
        assert tree.root.elements == other.root.elements


def test_the_arrays_are_in_canonical_form():
    tree = decompose(random_map(1, 200, 3))
    assert (tree.parent[0], tree.depth[0], tree.first[0], tree.last[0]) == (-1, 0, 0, 199)
    assert tree.first[tree.code == LEAF].tolist() == tree.last[tree.code == LEAF].tolist() == list(range(200))
    for module in tree.modules():
        children = module.children
        assert children[0].vertex == module.vertex + 1
        assert {child.depth for child in children} == {module.depth + 1}
        assert [child.first for child in children] == [module.first, *(child.last + 1 for child in children[:-1])]
        smallest = [min(child.elements) for child in children]
        assert smallest == sorted(smallest)


def test_one_and_two_elements():
    assert arrays(decompose(SymmetricMap.from_matrix([[0]]))) == [[-1], [LEAF], [0], [0], [0], [0]]
    assert strong_modules(decompose(SymmetricMap.from_pairs([("a", "b", "red")]))) == {frozenset("ab"): "red"}


def test_the_five_point_map():
    tree = decompose(examples.five_point_map())
    assert strong_modules(tree) == {frozenset("abcde"): None, frozenset("cde"): "green", frozenset("ce"): "purple"}
    assert tree.root.width == 3


def test_cographs_and_prime_graphs_in_the_atlas():
    cographs, primes = [0] * 7, [0] * 7
    for m in examples.atlas():
        tree = decompose(m)
        cographs[len(m) - 1] += PRIME not in tree.code
        primes[len(m) - 1] += tree.root.is_prime and tree.root.width == len(m)
    assert cographs == [1, 2, 4, 10, 24, 66, 180]
    assert primes == [0, 0, 0, 1, 4, 26, 260]


def test_pace_graphs_have_their_published_counts(corpus):
    with (corpus / "pace/md-tree-stats.csv").open() as file:
        published = {row["name"]: row for row in csv.DictReader(file)}
    paths = sorted(corpus.glob("pace/*.gr"))
    assert len(paths) == 13
    for path in paths:
        found, row = kinds(decompose(read_map(path))), published[f"pace2023-{path.stem}.md"]
        expected = [int(row[column]) for column in ("num_prime", "num_series", "num_parallel")]
        assert [found[None], found["edge"], found["non-edge"]] == expected, path.name


def test_a_threshold_graph_is_as_deep_as_it_is_large():
    index = np.random.default_rng(0).permutation(3000)
    m = SymmetricMap.from_matrix(np.maximum.outer(index, index) % 2)
    tree = decompose(m)
    assert tree.depth.max() == 2999
    assert kinds(tree) == {1: 1500, 0: 1499}
    assert arrays(decompose(as_sparse(m))) == arrays(tree)


def test_a_long_path_with_twins_needs_no_matrix():
    size = 10 * BEYOND_CACHE
    path = np.random.default_rng(0).permutation(size)
    twins = np.arange(size, size + 100)  # one for each of the first hundred inner vertices
    u, v = np.concatenate([path[:-1], twins, twins]), np.concatenate([path[1:], path[0:200:2], path[2:202:2]])
    tree = decompose(sparse_graph(size + 100, u, v))
    assert tree.root.width == size
    assert kinds(tree) == {None: 1, "non-edge": 100}


def test_a_large_random_graph_has_just_its_twins():
    graph = nx.fast_gnp_random_graph(BEYOND_CACHE + 2000, 6 / BEYOND_CACHE, seed=1)
    giant = max(nx.connected_components(graph), key=len)
    tree = decompose(sparse_graph(len(graph), *np.array(graph.edges).T))
    assert [prime.size for prime in tree.primes()] == [len(giant)]
    assert next(tree.primes()).width == len({frozenset(graph[x]) for x in giant}) < len(giant)


@pytest.mark.parametrize("default", [0, 2])
def test_a_nearly_uniform_matrix_is_read_as_sparse_rows(default):
    cells = np.full((603, 603), default, np.uint8)
    for start in range(3, 603, 20):
        cells[start : start + 10, start : start + 10] = random_map(start, 10, 3).codes.cells
    np.fill_diagonal(cells, 1)
    m = SymmetricMap(range(603), range(3), DenseCodes(cells))
    rows, expected = thinned(m.codes), as_sparse(m, default).codes
    assert isinstance(rows, SparseCodes)
    for name in ("starts", "partners", "codes", "default"):
        assert np.array_equal(getattr(rows, name), getattr(expected, name))
    assert arrays(decompose(m)) == arrays(decompose(as_sparse(m, 1)))


@pytest.mark.parametrize(("dtype", "default"), [(np.uint8, 0), (np.uint8, 2), (bool, 0), (bool, 1)])
def test_a_nearly_uniform_matrix_of_bytes_is_held_as_sparse_rows(dtype, default):
    cells = np.full((600, 600), default, dtype)
    cells[590:, 590:] = random_map(1, 10, 3).codes.cells
    np.fill_diagonal(cells, 9)
    m, dense = SymmetricMap.from_matrix(cells), SymmetricMap.from_matrix(cells.astype(object))
    assert isinstance(m.codes, SparseCodes) and isinstance(dense.codes, DenseCodes)
    assert m == dense and repr(m.labels) == repr(dense.labels)
    assert decompose(m).parent.tolist() == decompose(dense).parent.tolist()
    for u, v in ((3, 500), (500, 3)):
        lopsided = cells.copy()
        lopsided[u, v] = not default
        with pytest.raises(MapError, match=r"not symmetric: \(3, 500\)"):
            SymmetricMap.from_matrix(lopsided)


def test_threads_do_not_disturb_each_other():
    maps = [random_map(seed, 300, 3) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(map(arrays, pool.map(decompose, maps))) == [arrays(decompose(m)) for m in maps]


def test_what_is_not_a_map_is_refused():
    with pytest.raises(MapError, match="not a Graph"):
        decompose(nx.path_graph(4))
    with pytest.raises(MapError, match="not a list"):
        SymmetricMap.from_networkx([(1, 2)])

"""`pvr compare`, and the function behind it."""

from collections import Counter
from itertools import combinations

import pytest

from pvrgraph import SymmetricMap, decompose, read_map
from pvrgraph.core.maps.names import sort_key
from pvrgraph.core.mdt.comparison import Comparison, Remainder, compare_trees
from pvrgraph.examples import five_point_map, four_point_map
from tests.references import as_sparse, random_map, strong_modules


def comparison_definition(a, b):
    shared = set(a.elements) & set(b.elements)
    modules = set(strong_modules(decompose(a))) & set(strong_modules(decompose(b)))

    def remainder(m):
        pairs = Counter(label for x, y, label in m.pairs() if not {x, y} <= shared)
        return Remainder(
            tuple(sorted(set(m.elements) - shared, key=sort_key)),
            pairs,
            len(list(decompose(m).modules())) - len(modules),
        )

    pairs = Counter((a.label(x, y), b.label(x, y)) for x, y in combinations(shared, 2))
    return Comparison(len(shared), pairs, len(modules), remainder(a), remainder(b))


@pytest.mark.parametrize("seed", range(30))
def test_a_comparison_follows_its_definition(seed):
    whole = random_map(seed, 14, labels=1 + seed % 4)
    other = whole if seed % 2 else random_map(seed + 1, 14, labels=3)
    a, b = whole.restrict(whole.elements[: 14 - seed % 7]), other.restrict(other.elements[: seed % 11 : -1])
    b = as_sparse(b) if seed % 3 else b
    assert compare_trees(decompose(a), decompose(b)) == comparison_definition(a, b)


def test_sparse_maps_with_different_defaults_need_no_matrix():
    size = 60_000  # past the limit for a full matrix
    a = SymmetricMap.from_pairs([(x, x + 1, "ortholog") for x in range(0, size, 2)], default="paralog")
    b = SymmetricMap.from_pairs([("0", "1", "ortholog")], default="non-ortholog", elements=map(str, range(size)))
    comparison = compare_trees(decompose(a), decompose(b))
    assert comparison.shared_pairs == {
        ("ortholog", "non-ortholog"): size // 2 - 1,
        ("ortholog", "ortholog"): 1,
        ("paralog", "non-ortholog"): size * (size - 1) // 2 - size // 2,
    }
    assert (comparison.shared_elements, comparison.shared_modules) == (size, 2)


def test_the_command_compares_datasets(store, pvr, pvr_env):
    store.put([four_point_map(), five_point_map()])
    rows = pvr("compare", "paper-4", "paper-5", "--json", env=pvr_env).rows
    expected = comparison_definition(four_point_map(), five_point_map()).rows()
    assert sorted(rows, key=str) == sorted(expected, key=str)
    assert "paper-5" in pvr("compare", "paper-4", "paper5", env=pvr_env, status=1).stderr


def test_the_pair_files_and_hogs_of_one_oma_run(store, corpus):
    run = corpus / "oma" / "phaeophyceae"
    store.put(read_map(run / "PairwiseOrthologs", name="pairs"))
    store.put(read_map(run / "HierarchicalGroups.orthoxml", name="hogs", merge=True))
    comparison = compare_trees(decompose(store.get("pairs")), decompose(store.get("hogs")))
    assert comparison.shared_elements == 311
    with_orthologs = {labels: count for labels, count in comparison.shared_pairs.items() if "ortholog" in labels}
    assert with_orthologs == {("ortholog", "ortholog"): 1226, ("non-ortholog", "ortholog"): 2}
    assert (len(comparison.only_a.elements), comparison.only_a.pairs["ortholog"]) == (1, 5)
    assert comparison.only_b.elements == ()
    assert len(store.query("label_disagreements", a="pairs", b="hogs", label="ortholog")) == 2

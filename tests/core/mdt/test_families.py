"""Families and conflicts, against trying every filling of the uncompared pairs."""

from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

import pvrgraph
from pvrgraph import NotFoundError, SymmetricMap
from pvrgraph.core.mdt.conflict_words import conflict_in_words
from pvrgraph.core.mdt.conflicts import is_conflict
from pvrgraph.simulation import write_run
from tests.references import as_sparse


def partly_compared(seed):
    rng = np.random.default_rng(seed)
    size, labels = int(rng.integers(4, 8)), 2 + seed % 3
    chances = rng.dirichlet(np.ones(labels) * (1 if labels > 2 else 8))
    rows = [(x, y, int(rng.choice(labels, p=chances))) for x, y in combinations(range(size), 2)]
    species = {x: f"s{rng.integers(size)}" for x in range(size)}
    pairs = list(combinations(sorted(set(species.values())), 2))
    m = SymmetricMap.from_pairs(rows, default=0).replace(species=species)
    return m.replace(uncompared=[pairs[place] for place in rng.permutation(len(pairs))[: 1 + seed % 2]])


def is_conflict_definition(m, elements):
    """Try every labelling of the uncompared pairs, and look for a triangle with three labels or a path."""
    pairs = [frozenset(pair) for pair in combinations(elements, 2)]
    free = [pair for pair in pairs if frozenset(m.species[x] for x in pair) in m.uncompared]
    labels = {pair: m.label(*pair) for pair in pairs}

    def is_tree_like(labels):
        for size in (3, 4):
            for some in combinations(elements, size):
                found = {pair: labels[pair] for pair in map(frozenset, combinations(some, 2))}
                for label in set(found.values()):
                    degrees = sorted(sum(x in pair and found[pair] == label for pair in found) for x in some)
                    if degrees == [1, 1, 2, 2] or (size == 3 and len(set(found.values())) == 3):
                        return False
        return True

    fillings = product(m.label_table, repeat=len(free))
    return not any(is_tree_like(labels | dict(zip(free, filling, strict=True))) for filling in fillings)


def test_conflicts_agree_with_trying_every_filling_and_witnesses_are_minimal():
    seen = {"conflict": 0, "excused": 0, "long witness": 0}
    for seed in range(500):
        m = partly_compared(seed)
        if len(m.label_table) ** int(m.is_uncompared(*np.triu_indices(len(m), 1)).sum()) > 1100:
            continue
        for family in pvrgraph.families(m):
            assert family.is_conflict == is_conflict_definition(m, family.elements), seed
            seen["conflict"] += family.is_conflict
            seen["excused"] += not family.is_conflict and not pvrgraph.is_symbolic_ultrametric(family.map)
            assert (family.witness is not None) == family.is_conflict
            if witness := family.witness:
                seen["long witness"] += len(witness) > 4
                assert set(witness) <= set(family.elements) and is_conflict_definition(m, witness)
                assert not any(is_conflict_definition(m, some) for some in combinations(witness, len(witness) - 1))
    assert all(seen.values()), seen


@pytest.mark.parametrize("seed", range(40))
def test_families_do_not_depend_on_the_form_or_the_order_of_the_map(seed):
    m = partly_compared(seed)
    others = [m.restrict(m.elements[::-1]), as_sparse(m).replace(default=0)]
    expected = [(family.elements, family.witness) for family in pvrgraph.families(m)]
    assert all([(f.elements, f.witness) for f in pvrgraph.families(other)] == expected for other in others)


def test_families_are_the_components_numbered_as_split_numbers_them(tmp_path):
    path = write_run(tmp_path / "run.proteinortho-graph", families=60).path
    m = pvrgraph.read_map(path)
    found = pvrgraph.families(m)
    graph = nx.Graph(pair[:2] for pair in m.pairs(m.default))
    assert {frozenset(family.elements) for family in found} == set(map(frozenset, nx.connected_components(graph)))
    assert [(f.map.name, f.map) for f in found] == [(part.name, part) for part in pvrgraph.read_maps(path, split=True)]
    assert all(found.holding(x) == family == found.numbered(family.id) for family in found for x in family.elements)
    assert 0 < sum(family.is_conflict for family in found) < len(found)
    with pytest.raises(NotFoundError, match="the families are 1 to"):
        found.numbered(0)


def test_a_map_with_no_default_label_is_one_family():
    rows = [("a", "b", "x"), ("a", "c", "-"), ("b", "c", "-")]
    assert [len(pvrgraph.families(SymmetricMap.from_pairs(rows, default))) for default in (None, "-")] == [1, 2]


def test_a_prime_around_a_conflict_need_not_be_one():
    graph = nx.Graph(["wx", "xy", "yz", "ab", "bc", *("c" + inner for inner in "wxyz")])
    species = dict.fromkeys("wxyz", "inner") | {"a": "A", "b": "B", "c": "C"}
    m = SymmetricMap.from_networkx(graph).replace(species=species, uncompared=[("A", "inner")])
    assert [(prime.size, is_conflict(prime)) for prime in pvrgraph.decompose(m).primes()] == [(7, False), (4, True)]
    assert pvrgraph.families(m)[0].witness == tuple("wxyz")


def test_the_words_set_uncompared_pairs_apart_and_fit_any_labels():
    m = SymmetricMap.from_networkx(nx.cycle_graph("abcde"))
    genes = m.replace(species={x: x.upper() for x in "abcde"}, uncompared=[("A", "C")])
    assert conflict_in_words(genes, "abcde")[-1].endswith("no evidence: a with c.")
    assert "'edge': a with b, b with c and c with d." in conflict_in_words(m, "abcd")

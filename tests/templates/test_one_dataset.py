"""The templates that look into one dataset, against the map itself."""

from collections import Counter
from itertools import combinations, combinations_with_replacement

import pytest

from pvrgraph import NotFoundError
from tests.templates.zoo import MAPS, columns, names_in, tree_of

each_dataset = pytest.mark.parametrize("name", MAPS)


def partners_of(m, x, label):
    return [y for y in m.elements if y != x and m.label(x, y) == label]


@each_dataset
def test_partners(zoo, name):
    m, tree = MAPS[name], tree_of(name)
    for x in m.elements[::4]:
        for label in m.labels:
            expected = [(m.species.get(y), y, tree.smallest_module(x, y).kind) for y in partners_of(m, x, label)]
            expected.sort(key=lambda row: (row[0] is None, row))
            rows = zoo.query("partners", dataset=name, x=x, label=label)
            assert columns(rows, "species", "partner", "via") == expected


def test_partners_of_one_species(zoo):
    rows = zoo.query("partners", dataset="bare/families", x="x0", label="l1", species="s0")
    assert columns(rows, "partner") == [("x7",)]


@pytest.mark.parametrize("name", ["plain/families", "bare/families", "compact/three-labels", "bare/other-default"])
def test_one_to_one(zoo, name):
    m, found = MAPS[name], 0

    def only_partner(x, label, species):
        partners = [y for y in partners_of(m, x, label) if m.species.get(y) == species]
        return partners[0] if len(partners) == 1 else None

    for label in m.labels:
        for b, a in combinations_with_replacement(["s0", "s1", "s2"], 2):
            matches = [(x, only_partner(x, label, b)) for x in m.elements if m.species.get(x) == a]
            expected = [(x, y) for x, y in matches if y and only_partner(y, label, a) == x and (a != b or x < y)]
            rows = zoo.query("one_to_one", dataset=name, species_a=a, species_b=b, label=label)
            assert columns(rows, "x", "y") == sorted(expected)
            found += len(rows)
    assert found


def test_an_unknown_species_is_explained(zoo):
    with pytest.raises(NotFoundError, match=r"no species 'S1'\. Closest names: 's1'"):
        zoo.query("one_to_one", dataset="plain/families", species_a="s0", species_b="S1")


def ways_to_pick(module):
    """Parameters that all mean this module."""
    x, y = module.elements[0], module.elements[-1]
    leaves = [child.elements[0] for child in module.children if child.is_leaf]
    return [{"x": x, "y": y}, {"x": y, "depth": module.depth}, *({"x": leaf} for leaf in leaves[:1])]


@pytest.mark.parametrize("name", names_in(collection="bare"))
def test_module_members_and_quotient(zoo, name):
    m = MAPS[name]
    for module in tree_of(name).modules():
        members = [(x, m.species.get(x), i) for i, child in enumerate(module.children) for x in child.elements]
        quotient = [
            (a.elements[0], b.elements[0], m.label(a.elements[0], b.elements[0]), a.size, b.size)
            for a, b in combinations(module.children, 2)
        ]
        for pick in ways_to_pick(module):
            rows = zoo.query("module_members", dataset=name, **pick)
            assert columns(rows, "element", "species", "child") == members
            assert sum(row["in_witness"] for row in rows) in ((3, 4) if module.is_prime else (0,))
            rows = zoo.query("quotient", dataset=name, **pick)
            assert columns(rows, "x", "y", "label", "x_size", "y_size") == quotient


def test_a_quotient_stops_at_its_limit(zoo):
    whole = zoo.query("quotient", dataset="plain/families", x="x1")
    assert len(whole) == 6
    assert zoo.query("quotient", dataset="plain/families", x="x1", limit=4) == whole[:4]


@each_dataset
def test_labels(zoo, name):
    rows = zoo.query("labels", dataset=name)
    assert dict(columns(rows, "label", "pairs")) == MAPS[name].label_counts()
    assert sum(row["is_default"] for row in rows) == bool(rows)


@each_dataset
def test_species(zoo, name):
    m = MAPS[name]
    sizes = Counter(map(m.species.get, m.elements))
    in_primes = Counter(map(m.species.get, {x for prime in tree_of(name).primes() for x in prime.elements}))
    expected = {(species, size, in_primes[species], in_primes[species] / size) for species, size in sizes.items()}
    assert set(columns(zoo.query("species", dataset=name), "species", "elements", "in_primes", "share")) == expected


def test_find_elements(zoo):
    rows = zoo.query("find_elements", dataset="plain/two-labels", text="X1")
    assert columns(rows, "element", "species") == [("x1", "s0"), ("x10", "s0"), ("x11", "s1"), ("x12", "s2")]
    assert len(zoo.query("find_elements", dataset="plain/two-labels")) == 13
    assert columns(zoo.query("find_elements", dataset="plain/odd", text="'"), "element") == [("it's",)]

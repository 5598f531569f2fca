"""Repair by brute force, written from the definitions, and seeded maps to try it on."""

from functools import cache
from itertools import combinations, product

import numpy as np

from pvrgraph import SymmetricMap

LABELS = ("non-ortholog", "ortholog", "xenolog", "homoeolog", "other")


@cache
def binary_trees(size):
    """Return each split as the pairs that it parts, in the order of `combinations`, and each tree as its splits."""
    numbers = {}

    @cache
    def trees_on(members):
        return [()] * (len(members) == 1) + [
            (numbers.setdefault(split, len(numbers)), *left, *right)
            for split in splits(members)
            for left, right in product(*map(trees_on, split))
        ]

    trees, pairs = np.array(trees_on(tuple(range(size)))), list(combinations(range(size), 2))
    return np.array([[{x, y} <= {*a, *b} and (x in a) != (y in a) for x, y in pairs] for a, b in numbers]), trees


def splits(members):
    for count in range(1, len(members)):
        for other in combinations(members[1:], count):
            yield tuple(x for x in members if x not in other), other


def pair_costs(m, add_cost):
    """Return the pairs, and the cost of each of the map's labels on each. What is not allowed costs a million."""
    pairs = list(combinations(m.elements, 2))

    def cost(x, y, new):
        old, species = m.label(x, y), {m.species.get(x), m.species.get(y)}
        if new == old or frozenset(species) in m.uncompared:
            return 0
        if new == "ortholog" and len(species) == 1 and None not in species:
            return 1e6
        return add_cost if old == m.default else 1

    return pairs, np.array([[cost(x, y, label) for label in m.label_table] for x, y in pairs])


def optima_definition(m, add_cost):
    """Return the least cost, and for each pair the set of labels that the cheapest repairs give it."""
    pairs, costs = pair_costs(m, add_cost)
    parted, trees = binary_trees(len(m))
    by_label = parted @ costs
    least = by_label.min(axis=1)
    totals = least[trees].sum(axis=1)
    used = np.unique(trees[totals < totals.min() + 1e-6])
    is_given = parted[used].T @ (by_label[used] < least[used, None] + 1e-6)
    labels = np.array(m.label_table)
    return totals.min(), {frozenset(pair): set(labels[row]) for pair, row in zip(pairs, is_given, strict=True)}


def cost_with_events_definition(m, clades, add_cost, event_cost):
    """Return the least cost over all gene trees, for a binary species tree given as the sets of all its vertices."""
    pairs, costs = pair_costs(m, add_cost)
    cost_of = dict(zip(pairs, costs, strict=True))

    def ancestor(genes):
        return min((clade for clade in clades if {m.species[x] for x in genes} <= clade), key=len)

    def depth(genes):
        return sum(ancestor(genes) < clade for clade in clades)

    @cache
    def all_costs(genes):
        found = {0} if len(genes) == 1 else set()
        for (side, other), (code, label) in product(splits(genes), enumerate(m.label_table)):
            edits = sum(cost_of.get((x, y), cost_of.get((y, x)))[code] for x in side for y in other)
            steps = depth(side) + depth(other) - 2 * depth(genes)
            if label != "ortholog" or ancestor(genes) not in (ancestor(side), ancestor(other)):
                own = edits + event_cost * (steps - 2 if label == "ortholog" else steps + 1)
                found |= {own + left + right for left in all_costs(side) for right in all_costs(other)}
        return found

    return min(all_costs(m.elements))


def random_calls(seed, size, labels=2, species=0, uncompared=0):
    """Return a random map on "g0", "g1", ... No orthologs share a species, and uncompared pairs are unlisted."""
    random = np.random.default_rng(seed)
    genes = [f"g{i}" for i in range(size)]
    of = {gene: f"s{random.integers(species)}" for gene in genes} if species else {}
    every = list(combinations(sorted(set(of.values())), 2))
    unknown = {frozenset(every[place]) for place in random.permutation(len(every))[:uncompared]}
    calls = [(x, y, LABELS[random.integers(labels)]) for x, y in combinations(genes, 2)]
    if species:
        calls = [(x, y, label) for x, y, label in calls if frozenset((of[x], of[y])) not in unknown]
        calls = [(x, y, label) for x, y, label in calls if of[x] != of[y] or label != "ortholog"]
    m = SymmetricMap.from_pairs(calls, default=LABELS[0], elements=genes)
    return m.replace(species=of, uncompared=unknown) if species else m

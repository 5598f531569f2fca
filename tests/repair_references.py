"""Repair by brute force, written from the definitions, and seeded maps to try it on."""

from functools import cache
from itertools import combinations, product

import numpy as np

from pvrgraph import SymmetricMap

LABELS = ("non-ortholog", "ortholog", "xenolog", "homoeolog", "other")


@cache
def tree_like_labellings(size, labels):
    """Return every labelling of the pairs, in the order of `combinations`, that some labelled tree explains."""
    pairs = list(combinations(range(size), 2))

    @cache
    def within(members):
        found = [np.zeros((1 if len(members) == 1 else 0, len(pairs)), np.int8)]
        for side, other in splits(members):
            across = np.array([{x, y} <= set(members) and (x in side) != (y in side) for x, y in pairs], np.int8)
            both = (within(side)[:, None] + within(other)).reshape(-1, len(pairs))
            found += [both + across * np.int8(label) for label in range(labels)]
        rows = np.concatenate(found)
        return rows[np.unique(rows @ labels ** np.arange(len(pairs)), return_index=True)[1]]

    return within(tuple(range(size)))


def splits(members):
    for count in range(1, len(members)):
        for other in combinations(members[1:], count):
            yield tuple(x for x in members if x not in other), other


def pair_costs(m, add_cost):
    """Return the pairs, and the cost of each of the map's labels on each. What is not allowed costs infinity."""
    pairs = list(combinations(m.elements, 2))

    def cost(x, y, new):
        old, species = m.label(x, y), {m.species.get(x), m.species.get(y)}
        if new == old or frozenset(species) in m.uncompared:
            return 0
        if new == "ortholog" and len(species) == 1 and None not in species:
            return np.inf
        return add_cost if old == m.default else 1

    return pairs, np.array([[cost(x, y, label) for label in m.label_table] for x, y in pairs])


def optima_definition(m, add_cost):
    """Return the least cost, and for each pair the set of labels that the cheapest repairs give it."""
    pairs, costs = pair_costs(m, add_cost)
    rows = tree_like_labellings(len(m), len(m.label_table))
    totals = sum(costs[place][rows[:, place]] for place in range(len(pairs)))
    best = rows[totals < totals.min() + 1e-9]
    given = {frozenset(pair): {m.label_table[code] for code in best[:, place]} for place, pair in enumerate(pairs)}
    return totals.min(), given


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

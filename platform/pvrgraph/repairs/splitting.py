"""Finds the sets that a repair can solve apart, and labels the uncompared pairs once no such set is left.

If a label splits a set, every cheapest repair keeps the labels between the parts. So the edits lie in the largest sets
that no label splits: the highest primes, or with uncompared pairs some subsets of those.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..core.maps.symmetric_map import SymmetricMap
from ..core.mdt.conflicts import ComparedPairs
from ..core.mdt.tree import PRIME, DecompositionTree
from .changes import Changes


def member_lists(tree: DecompositionTree, vertices: np.ndarray, key: np.ndarray) -> list[np.ndarray]:
    """Return the indices of the elements below each vertex, sorted by their `key`."""
    spans = zip(tree.first[vertices].tolist(), (tree.last[vertices] + 1).tolist(), strict=True)
    order, keys = tree.order.astype(np.int64), key[tree.order]
    return [order[first:end][keys[first:end].argsort()] for first, end in spans]


def highest_primes(tree: DecompositionTree) -> list[np.ndarray]:
    """Return the sorted members of each prime that lies in no other."""
    primes = np.flatnonzero(tree.code == PRIME)
    reach = np.maximum.accumulate(np.append(-1, tree.last[primes]))[:-1]
    return member_lists(tree, primes[tree.first[primes] > reach], tree.map.ranks)


def stuck_sets(tree: DecompositionTree) -> list[np.ndarray]:
    """Return the sorted members of each largest set that no label splits."""
    m, found = tree.map, []
    for members in highest_primes(tree):
        if has_uncompared_pairs(m, members):
            sets = ComparedPairs(m.take(members)).stuck_sets(set(range(len(members))))
            found += [members[sorted(stuck)] for stuck in sets]
        else:
            found.append(members)
    return found


def has_uncompared_pairs(m: SymmetricMap, members: np.ndarray) -> bool:
    if not m.uncompared:
        return False
    species = np.unique(m.species_codes.of_element[members])
    return bool(m.uncompared_species[np.ix_(species, species)].any())


def filling(tree: DecompositionTree) -> Changes:
    """Return labels for uncompared pairs that make a map with no conflict tree-like. Few leave the default label."""
    m, found = tree.map, []
    for members in highest_primes(tree):
        for u, v, code in _filled_blocks(m.take(members)):
            found.append(Changes.to_code(members[u], members[v], code))
    return Changes.joined(found).latest(len(m))


def _filled_blocks(prime: SymmetricMap) -> Iterator[tuple[np.ndarray, np.ndarray, int]]:
    """Yield uncompared pairs with a code. A later block overrules an earlier one."""
    plain = prime.commonest_code if prime.default is None else prime.code_of(prime.default)
    for u, v, _ in prime.codes.pairs(plain):
        is_open = prime.is_uncompared(u, v)
        yield u[is_open], v[is_open], plain
    pairs, codes = ComparedPairs(prime), [plain, *(code for code in prime.used_codes if code != plain)]
    waiting = [set(range(len(prime)))]
    while waiting:
        members = waiting.pop()
        if len(members) < 3:
            continue
        code, parts = next((code, parts) for code in codes if len(parts := pairs.parts(members, code)) > 1)
        if code != plain:
            parts = _first_to_split_off(prime, sorted(parts, key=min))
            side, rest = np.array(list(parts[0])), np.array(list(parts[-1]))
            one, other = np.nonzero(prime.is_uncompared(side[:, None], rest))
            yield side[one], rest[other], code
        waiting += parts


def _first_to_split_off(m: SymmetricMap, parts: list[set[int]]) -> list[set[int]]:
    """Return the parts that were compared with all others, or else the most compared one; and then all the rest."""
    species = m.species_codes.of_element
    present = np.unique(species[[x for part in parts for x in part]])
    counts = np.array(
        [np.bincount(present.searchsorted(species[list(part)]), minlength=len(present)) for part in parts]
    )
    outside = counts.sum(axis=0) - counts
    is_open = m.uncompared_species[np.ix_(present, present)]
    open_pairs = (counts.astype(float) @ is_open * outside).sum(axis=1)
    share = open_pairs / (counts.sum(axis=1) * outside.sum(axis=1))
    chosen = (share == 0) | (np.arange(len(parts)) == share.argmin())
    rest = {x for part, is_chosen in zip(parts, chosen, strict=True) if not is_chosen for x in part}
    return [*(part for part, is_chosen in zip(parts, chosen, strict=True) if is_chosen), *([rest] if rest else [])]

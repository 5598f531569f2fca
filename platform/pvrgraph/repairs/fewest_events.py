"""The cheapest edits, duplications and losses: one gene tree for each family, which agrees with the species tree.

A family stays one tree even where the repair splits its calls, or it would pay to cut off genes rather than lose them.
"""

from __future__ import annotations

import dataclasses
from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..core.errors import MapError
from ..core.kernels.phylogeny.event_codes import DUPLICATION
from ..core.maps.calls import NON_ORTHOLOG
from ..core.maps.names import sort_key
from ..core.maps.symmetric_map import SymmetricMap
from ..core.mdt.families import Families
from ..core.mdt.map_arguments import AnyMap, map_of
from ..phylogeny.reconciler import reconciled, speciation_code
from ..phylogeny.reconciliation import Reconciliation
from ..phylogeny.species_tree import SpeciesTree
from .changes import Changes
from .edits import NOT_KNOWN
from .fewest_edits import ROUGH_EFFORT, Plan, family_places
from .gene_tree_search import EventCosts, solve_family
from .pieces import MAX_SEARCHED_ELEMENTS, PieceMaker
from .prices import Prices
from .rough_cut import rough_cut
from .splitting import has_uncompared_pairs, member_lists
from .workers import Workers

_NO_TREE = np.iinfo(np.int64).max


def with_both_events(m: AnyMap) -> AnyMap:
    """Return the map with a label for speciations and one for duplications, or say why it cannot have them."""
    whole = map_of(m)
    if speciation_code(whole) == whole.code_of(whole.default):
        raise MapError(f"a repair with a species tree needs the orthologs listed, but {whole.default!r} is the default")
    if len(whole.label_table) > 1:
        return m
    return dataclasses.replace(whole, label_table=(*whole.label_table, NON_ORTHOLOG))


def fewest_events(
    families: Families, tree: SpeciesTree, prices: Prices, effort: float, seed: int, workers: Workers
) -> Plan:
    m, events, leaves = families.tree.map, EventCosts(tree, prices.event), tree.leaves_of(families.tree.map)
    codes = speciation_code(m), _duplication_code(m)
    standing = _standing_costs(reconciled(families.tree, tree), prices)
    was_conflict, is_rough = np.zeros((2, len(families)), bool)
    was_conflict[np.array(list(families.conflicts), np.int64) - 1] = True
    bound, event_costs = np.zeros((2, len(families)), np.int64)
    found, sets = [], []
    several = families.vertices[families.tree.width[families.vertices] > 0]  # a family of one gene has no event
    for place, members in enumerate(member_lists(families.tree, several, leaves.astype(np.int64) * len(m) + m.ranks)):
        bound[place] = events.least(leaves[members])
        if has_uncompared_pairs(m, members):  # only a gene tree says how to fill them
            standing[place] = _NO_TREE
        is_rough[place] = len(members) > MAX_SEARCHED_ELEMENTS
        if standing[place] == bound[place] or (is_rough[place] and standing[place] < _NO_TREE):
            event_costs[place] = standing[place]
        elif is_rough[place]:
            parts, cut = rough_cut(m, members, codes[1])
            event_costs[place] = events.of_joining([leaves[part] for part in parts])
            found.append(cut)
            sets += [(place, part) for part in parts if len(part) > 1]
        else:
            sets.append((place, members))
    maker = PieceMaker(m, prices)
    pending: deque[tuple[int, np.ndarray, np.ndarray, np.ndarray]] = deque()

    def calls() -> Iterator[tuple[Any, ...]]:
        for place, members in sets:
            piece, own_codes = maker.piece(members, codes)
            piece.cells[2] = meets = events.meets(leaves[members])
            pending.append((place, members, own_codes, piece.weights))
            base = int(piece.weights.sum(dtype=np.int64)) // 2 + events.at_leaves(leaves[members])
            least, share = (0, ROUGH_EFFORT) if is_rough[place] else (int(bound[place]), 1)
            piece = piece._replace(event_gains=events.gains)
            yield piece, base, least, events.is_binary_on(meets), prices.change, effort * share, seed

    for solution in workers.solve_all(solve_family, calls(), len(sets)):
        place, members, own_codes, weights = pending.popleft()
        if is_rough[place]:
            solution.certain[:] = NOT_KNOWN
        else:
            bound[place] = solution.bound
        if standing[place] <= solution.cost:
            event_costs[place] = standing[place]
        else:
            found.append(solution.changes(members, own_codes))
            event_costs[place] += solution.cost - int(weights.take(solution.cells).sum(dtype=np.int64))
    changes = Changes.joined(found)
    changes = changes.where(changes.new != m.codes.lookup(changes.u, changes.v))
    _recount(event_costs, families, reconciled(changes.applied_to(m), tree), prices)
    return Plan(changes, was_conflict, bound, is_rough, event_costs)


def _duplication_code(m: SymmetricMap) -> int:
    """Return the code for pairs that may not stay orthologs: the default, or else the commonest other."""
    others = set(range(len(m.label_table))) - {speciation_code(m)}
    default = m.code_of(m.default)
    return min(others, key=lambda code: (code != default, -m.code_counts[code], sort_key(m.label_table[code])))


def _event_costs(h: Reconciliation, prices: Prices) -> np.ndarray:
    """Return what the duplications and losses of each family cost."""
    trees = h.gene_trees
    ids = np.append(trees.family[trees.event >= DUPLICATION], trees.family[h.loss_table.vertex])
    return np.bincount(ids - 1, minlength=len(h.families)) * prices.event


def _standing_costs(h: Reconciliation, prices: Prices) -> np.ndarray:
    """Return what each family costs with no edit."""
    costs = _event_costs(h, prices)
    costs[np.array([*h.conflicts, *h.contradicting], np.int64) - 1] = _NO_TREE
    return costs


def _recount(event_costs: np.ndarray, before: Families, h: Reconciliation, prices: Prices) -> None:
    """Count each family that is still one as `reconcile` does, which may find a better tree for the same calls."""
    after = h.families
    places = family_places(before, after.tree.order[after.tree.first[after.vertices]])
    is_whole = np.bincount(places)[places] == 1
    event_costs[places[is_whole]] = _event_costs(h, prices)[is_whole]

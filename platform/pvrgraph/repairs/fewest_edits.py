"""The cheapest edits that make a map tree-like: cut it into pieces, solve each, and fill the uncompared pairs."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..core.mdt.decomposition import decompose
from ..core.mdt.families import Families
from .changes import Changes
from .edits import NOT_KNOWN
from .pieces import MAX_SEARCHED_ELEMENTS, PieceMaker
from .prices import Prices
from .rough_cut import quotient_cut, rough_cut
from .solving import solve
from .splitting import filling, stuck_sets
from .workers import Workers

ROUGH_EFFORT = 0.01  # as a share of the effort, for the pieces of a set that had to be cut


class Plan(NamedTuple):
    """All that a repair changes, and by the place of each family, what is known of it. Costs are in `Prices`."""

    changes: Changes
    was_conflict: np.ndarray
    bound: np.ndarray
    is_rough: np.ndarray
    event_costs: np.ndarray


def family_places(families: Families, indices: Any) -> np.ndarray:
    """Return the place of the family of each element index."""
    return families.ids_at(families.tree.position[indices]) - 1


def fewest_edits(families: Families, prices: Prices, effort: float, seed: int, workers: Workers) -> Plan:
    m, sets = families.tree.map, stuck_sets(families.tree)
    was_conflict, is_rough = np.zeros((2, len(families)), bool)
    was_conflict[family_places(families, [members[0] for members in sets])] = True
    cuts, in_cut_set, bound = [], np.zeros(len(m), bool), np.zeros(len(families), np.int64)
    while large := [members for members in sets if len(members) > MAX_SEARCHED_ELEMENTS]:
        in_cut_set[np.concatenate(large)] = True
        maker = PieceMaker(m, prices)
        for members in large:
            cut = quotient_cut(maker, members, MAX_SEARCHED_ELEMENTS, effort, seed) or (rough_cut(m, members)[1], 0)
            cuts.append(cut[0])
            bound[family_places(families, members[0])] += cut[1]
        m = Changes.joined(cuts[-len(large) :]).applied_to(m)
        sets = stuck_sets(decompose(m))
    is_rough[family_places(families, np.flatnonzero(in_cut_set))] = True
    sets.sort(key=len, reverse=True)  # so that no core is left with a large piece at the end
    maker, found, bounds = PieceMaker(m, prices), [], []
    pending: deque[tuple[np.ndarray, np.ndarray]] = deque()

    def calls() -> Iterator[tuple[Any, ...]]:
        for members in sets:
            piece, codes = maker.piece(members)
            pending.append((members, codes))
            yield piece, effort * ROUGH_EFFORT if in_cut_set[members[0]] else effort, seed

    for solution in workers.solve_all(solve, calls(), len(sets)):
        found.append(solution.changes(*pending.popleft()))
        bounds.append(solution.bound)
    np.add.at(bound, family_places(families, [members[0] for members in sets]), np.array(bounds, np.int64))
    bound[was_conflict & (bound == 0)] = min(prices.add, prices.change)
    changes = Changes.joined(found)
    changes.certain[in_cut_set[changes.u]] = NOT_KNOWN
    fills = [filling(decompose(changes.applied_to(m)))] if m.uncompared else []
    return Plan(Changes.joined([*cuts, changes, *fills]), was_conflict, bound, is_rough, np.zeros_like(bound))

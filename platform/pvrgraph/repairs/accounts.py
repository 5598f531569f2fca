"""Turns the changes that were found into the result: which of them are edits, and what each family costs."""

from __future__ import annotations

import numpy as np

from ..core.mdt.families import Families
from .edits import Edits
from .fewest_edits import Plan, family_places
from .pieces import weights_by_code
from .prices import Prices
from .proofs import FamilyRepairs
from .result import Repair, RepairSettings


def repair_of(families: Families, plan: Plan, prices: Prices, settings: RepairSettings, notes: list[str]) -> Repair:
    m, tree = families.tree.map, families.tree
    changes = plan.changes.latest(len(m))
    old = m.codes.lookup(changes.u, changes.v).astype(np.int64)
    changes, old = changes.where(changes.new != old), old[changes.new != old]
    places, is_filled = family_places(families, changes.u), m.is_uncompared(changes.u, changes.v)
    is_reversed = m.ranks[changes.u] > m.ranks[changes.v]
    u, v = np.where(is_reversed, changes.v, changes.u), np.where(is_reversed, changes.u, changes.v)
    rows = np.flatnonzero(~is_filled)
    rows = rows[np.lexsort((m.ranks[v[rows]], m.ranks[u[rows]], places[rows]))]
    costs = plan.event_costs.copy()
    np.add.at(costs, places[rows], weights_by_code(m, prices)[old[rows]].astype(np.int64))
    each = FamilyRepairs(
        size=tree.last[families.vertices] - tree.first[families.vertices] + 1,
        was_conflict=plan.was_conflict,
        edits=np.bincount(places[rows], minlength=len(families)),
        filled=np.bincount(places[is_filled], minlength=len(families)),
        cost=costs / prices.change,
        lower_bound=plan.bound / prices.change,
        is_rough=plan.is_rough,
    )
    return Repair(
        families,
        changes.applied_to(m).replace(name=m.name and f"{m.name}-repaired", notes=()),
        Edits(m, u[rows], v[rows], old[rows], changes.new[rows], places[rows] + 1, changes.certain[rows]),
        each,
        int(costs.sum()) / prices.change,
        int(plan.bound.sum()) / prices.change,
        settings,
        tuple(notes),
    )

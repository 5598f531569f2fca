"""Finds the primes that a report draws."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING

from ..core.mdt.decomposition import decompose
from ..core.mdt.tree import Module
from ..store.connection import Row

if TYPE_CHECKING:
    from ..store.api import Store


def worst_primes(store: Store, primes: Sequence[Row], count: int) -> list[Module]:
    """Return the widest `count` of these rows of `prime_modules`, as modules of their maps.

    No dataset has more than half of them while others have primes, so that one run does not fill the report.
    """
    taken: dict[str, int] = {}
    crowding = []
    for row in primes:
        taken[row["dataset"]] = taken.get(row["dataset"], 0) + 1
        crowding.append(taken[row["dataset"]] > max(1, count // 2))
    chosen = [primes[place] for place in sorted(sorted(range(len(primes)), key=crowding.__getitem__)[:count])]
    tree_of = cache(lambda name: decompose(store.get(name)))
    return [tree_of(row["dataset"]).smallest_module(*row["witness"]) for row in chosen]

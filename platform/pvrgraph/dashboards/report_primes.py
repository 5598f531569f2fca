"""Chooses the primes that a report draws."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection

from .report_parts import Rows


def worst_primes(primes: Rows, count: int, runs: Collection[str] = ()) -> Rows:
    """Return the first `count` of these rows of `prime_modules`, which has the widest first.

    Each of the datasets `runs` gets its widest. No dataset has more than half while others have primes, so that one
    does not fill the report, and no family of a run is drawn twice.
    """
    taken, ranks, families = Counter[str](), {}, set()
    for place, row in enumerate(primes):
        name = row["dataset"]
        if name not in runs or (name, row["family"]) not in families:
            families.add((name, row["family"]))
            taken[name] += 1
            ranks[place] = (name not in runs or taken[name] > 1, taken[name] > max(1, count // 2))
    return [primes[place] for place in sorted(sorted(ranks, key=ranks.__getitem__)[:count])]

"""Chooses the primes that a report draws."""

from __future__ import annotations

from collections import Counter

from .report_parts import Rows


def worst_primes(primes: Rows, count: int) -> Rows:
    """Return the first `count` of these rows of `prime_modules`, which has the widest first.

    No dataset has more than half of them while others have primes, so that one run does not fill the report.
    """
    taken, crowding = Counter[str](), []
    for row in primes:
        taken[row["dataset"]] += 1
        crowding.append(taken[row["dataset"]] > max(1, count // 2))
    return [primes[place] for place in sorted(sorted(range(len(primes)), key=crowding.__getitem__)[:count])]

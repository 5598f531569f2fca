"""The search for a small median graph that explains a prime's quotient."""

from __future__ import annotations

from itertools import combinations

from .clusters import bits, buneman_graph
from .maps import SymmetricMap
from .replacement import HalfGrid, Replacement

MAX_COMPACT_WIDTH = 60


def compact_replacement(quotient: SymmetricMap, effort: float = 1.0, seed: int = 0) -> Replacement:
    """Return a median graph that explains `quotient`, with no more vertices than its half-grid."""
    width = len(quotient)
    if width > MAX_COMPACT_WIDTH:
        return HalfGrid(quotient)
    cells = quotient.codes.matrix()

    def explaining(clusters: list[int]) -> bool:
        holders, seen = [0] * width, {}
        for place, cluster in enumerate(clusters):
            for child in bits(cluster):
                holders[child] |= 1 << place
        pairs = combinations(range(width), 2)
        return all(seen.setdefault(holders[a] & holders[b], cells[a, b]) == cells[a, b] for a, b in pairs)

    runs = [(1 << length) - 1 for length in range(2, width)]
    kept = runs + [run << width - run.bit_count() for run in runs]
    for cluster in kept[::-1]:
        if explaining(rest := [other for other in kept if other != cluster]):
            kept = rest
    return buneman_graph(kept, cells, "compact")

"""The figures that sum up a map: what `pvr analyze` prints and a stored dataset carries."""

from __future__ import annotations

from typing import TypedDict

from .mdt.families import Families
from .mdt.tree import PRIME, DecompositionTree
from .median.replacement import half_grid_size


class Summary(TypedDict):
    elements: int
    labels: int
    complete_modules: int
    prime_modules: int
    widest_prime: int
    tree_like: bool
    pvr_vertices: int
    families: int
    conflicts: int


def summarize(tree: DecompositionTree, families: Families | None = None) -> Summary:
    """Return the summary. `pvr_vertices` counts the whole pvr graph with half-grids, leaves included.

    A caller that has the tree's `families` saves the search for conflicts by passing them.
    """
    families = Families(tree) if families is None else families
    widths = tree.width[tree.code == PRIME].tolist()
    return Summary(
        elements=len(tree.map),
        labels=len(tree.map.used_codes),
        complete_modules=len(tree.code) - len(tree.map) - len(widths),
        prime_modules=len(widths),
        widest_prime=max(widths, default=0),
        tree_like=not widths,
        pvr_vertices=len(tree.code) + sum(half_grid_size(width) - 1 for width in widths),
        families=len(families),
        conflicts=len(families.conflicts),
    )

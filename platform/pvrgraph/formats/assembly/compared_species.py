"""Which species a run compared, gathered from the structure of its files."""

from __future__ import annotations

from collections.abc import Collection, Iterable

import numpy as np

from ...core.maps.species import NO_PAIRS, SpeciesPairs


class Compared:
    def __init__(self) -> None:
        self._pairs: set[tuple[str, str]] = set()
        self._hubs: set[str] = set()
        self._sets: list[tuple[Collection[str], SpeciesPairs]] = []

    def add_pairs(self, pairs: Iterable[tuple[str, str]]) -> None:
        self._pairs.update(pairs)

    def add_hubs(self, species: Iterable[str]) -> None:
        """Each of these was compared with every species of the run."""
        self._hubs.update(species)

    def add_all(self, species: Collection[str], but: SpeciesPairs = NO_PAIRS) -> None:
        """These were compared with each other."""
        self._sets.append((species, but))

    def uncompared(self, species: set[str]) -> SpeciesPairs:
        """Return the pairs of `species` that nothing compared. The empty name stands for no species."""
        species = species - {""}
        if len(species) < 2 or any(not but and species.issubset(some) for some, but in self._sets):
            return NO_PAIRS
        left = SpeciesPairs.all_but(species, (pair for pair in self._pairs if species.issuperset(pair)))
        place = {name: at for at, name in enumerate(left.names)}
        hubs = [place[name] for name in self._hubs & species]
        left.cells[hubs, :] = left.cells[:, hubs] = False
        for some, but in self._sets:
            names = [name for name in some if name in place]
            places = [place[name] for name in names]
            left.cells[np.ix_(places, places)] &= but.matrix(names)[:-1, :-1]
        return left if left else NO_PAIRS


def has_hub(pairs: Iterable[tuple[str, str]]) -> bool:
    """Tell whether one species is in every pair of two species, as in a table of one genome's orthologs.

    >>> has_hub([("man", "fly"), ("worm", "man"), ("fly", "fly")]), has_hub([("a", "b"), ("b", "c"), ("a", "c")])
    (True, False)
    """
    between = [set(pair) for pair in pairs if pair[0] != pair[1]]
    return bool(between and set.intersection(*between))

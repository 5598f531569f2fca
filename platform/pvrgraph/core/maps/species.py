"""The species of a map's elements, and the pairs of species that a run never compared."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..checks import require_collection
from ..errors import MapError, NotFoundError
from ..limits import MAX_PARTLY_COMPARED_SPECIES, require_within
from .missing import is_missing
from .names import sort_key, text_of

NO_SPECIES = -1


class SpeciesCodes(NamedTuple):
    names: tuple[str, ...]  # sorted
    of_element: np.ndarray  # int32; element index -> place in `names`, or NO_SPECIES


def species_codes(elements: Sequence[Hashable], species: Mapping[Hashable, str]) -> SpeciesCodes:
    if not species:
        return SpeciesCodes((), np.full(len(elements), NO_SPECIES, np.int32))
    names = sorted(set(species.values()), key=sort_key)
    code_of: dict[str | None, int] = {None: NO_SPECIES, **{name: code for code, name in enumerate(names)}}
    codes = np.fromiter(map(code_of.__getitem__, map(species.get, elements)), np.int32, len(elements))
    return SpeciesCodes(tuple(map(text_of, names)), codes)


def checked_species(given: Any, elements: Sequence[Hashable]) -> dict[Hashable, str]:
    """Return the species of those `elements` that have one, as text. `given` may also name other genes."""
    if given is None:
        return {}
    if not hasattr(given, "items"):
        raise MapError(f"species takes a dict from elements to their species, not a {type(given).__name__}")
    table = given if type(given) is dict else dict(given.items())
    species = {x: table[x] for x in elements if x in table}
    if table and not species:
        raise MapError(f"species names no element of the map: it has {next(iter(table))!r}, the map {elements[0]!r}")
    if set(map(type, species.values())) <= {str} and all(species.values()):
        return species
    for x, name in species.items():
        if isinstance(name, Iterable) and not isinstance(name, str):
            raise MapError(f"the species of {x!r} must be a name or a number, not {name!r}")
    return {x: text_of(name) for x, name in species.items() if not is_missing(name) and name != ""}


class SpeciesPairs(Set[frozenset[str]]):
    """A set of `frozenset({species, species})`, held as a matrix: a run against thousands of species has millions.

    >>> pairs = SpeciesPairs.of([("mouse", "fly")])
    >>> pairs == {frozenset({"fly", "mouse"})}, ("fly", "mouse") in pairs
    (True, True)
    """

    def __init__(self, names: Sequence[str] = (), cells: np.ndarray | None = None) -> None:
        """`cells` is a symmetric matrix of truth values over `names`, which is false on its diagonal."""
        self.names = tuple(names)
        self.cells = np.zeros((len(names), len(names)), bool) if cells is None else cells

    @classmethod
    def of(cls, pairs: Any) -> SpeciesPairs:
        """Return the set of these pairs of species."""
        if isinstance(pairs, SpeciesPairs):
            return pairs
        if pairs is None:
            return NO_PAIRS
        listed = [_two_species(pair) for pair in require_collection(pairs, "pairs of species")]
        found = cls._without_pairs({name for pair in listed for name in pair})
        found._mark(listed, True)
        return found

    @classmethod
    def all_but(cls, species: Iterable[str], compared: Iterable[tuple[str, str]]) -> SpeciesPairs:
        """Return every pair of `species` that is not among `compared`, whose own species are added to them."""
        compared = list(compared)
        found = cls._without_pairs({*species, *(name for pair in compared for name in pair)})
        found.cells[:] = ~np.eye(len(found.names), dtype=bool)
        found._mark(compared, False)
        return found

    def among(self, names: Sequence[str]) -> SpeciesPairs:
        """Return the pairs within these species."""
        kept = [name for name in names if name in self._places]
        places = [self._places[name] for name in kept]
        cells = self.cells[np.ix_(places, places)]
        return SpeciesPairs(kept, cells) if cells.any() else NO_PAIRS

    def matrix(self, names: Sequence[str]) -> np.ndarray:
        """Return the set as a matrix over `names`, with a last row and column of False for NO_SPECIES to index."""
        places = np.array([*(self._places.get(name, -1) for name in names), -1])
        known = np.flatnonzero(places >= 0)
        cells = np.zeros((len(places), len(places)), bool)
        cells[np.ix_(known, known)] = self.cells[np.ix_(places[known], places[known])]
        return cells

    def require_known(self, names: Sequence[str]) -> None:
        """Raise `NotFoundError` if a pair has a species that is not among `names`."""
        known = set(names)
        for name, row in zip(self.names, self.cells, strict=True):
            if name not in known and row.any():
                raise NotFoundError.among(f"no element of the map has the species {name!r}", name, names)

    def __contains__(self, pair: object) -> bool:
        places = [self._places.get(name, -1) for name in pair] if isinstance(pair, Set | tuple | list) else []
        return len(places) == 2 and min(places) >= 0 and bool(self.cells[places[0], places[1]])

    def __iter__(self) -> Iterator[frozenset[str]]:
        for a, name in enumerate(self.names):
            for b in np.flatnonzero(self.cells[a, a:]).tolist():
                yield frozenset((name, self.names[a + b]))

    def __len__(self) -> int:
        return self._count

    def __hash__(self) -> int:
        return self._hash()

    def __repr__(self) -> str:
        if len(self) > 20:
            return f"<{len(self):,} pairs of species>"
        pairs = ("frozenset({{{!r}, {!r}}})".format(*sorted(pair, key=sort_key)) for pair in self)
        return "{" + ", ".join(pairs) + "}" if self else "set()"

    @classmethod
    def _from_iterable(cls, pairs: Iterable[Any]) -> frozenset[Any]:
        """What `|`, `&` and `-` give."""
        return frozenset(pairs)

    @classmethod
    def _without_pairs(cls, names: set[str]) -> SpeciesPairs:
        require_within(len(names), MAX_PARTLY_COMPARED_SPECIES, "species in a run that did not compare them all")
        return cls(sorted(names, key=sort_key))

    def _mark(self, pairs: list[tuple[str, str]], value: bool) -> None:
        a, b = np.array([self._places[name] for pair in pairs for name in pair], np.int64).reshape(-1, 2).T
        self.cells[a, b] = self.cells[b, a] = value

    @cached_property
    def _places(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.names)}

    @cached_property
    def _count(self) -> int:
        return int(np.count_nonzero(self.cells)) // 2


NO_PAIRS = SpeciesPairs()


def _two_species(pair: Any) -> tuple[str, str]:
    names = [text_of(name) for name in pair] if isinstance(pair, Iterable) and not isinstance(pair, str) else []
    if len(names) != 2 or names[0] == names[1]:
        raise MapError(f"each item of uncompared must be two different species, not {pair!r}")
    return names[0], names[1]

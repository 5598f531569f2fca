"""The symmetric map: a label for every unordered pair of distinct elements."""

from __future__ import annotations

import dataclasses
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..codes import Codes
from ..display import Displayed
from ..encoding import Numerals
from ..errors import MapError, NotFoundError
from . import encoding, frames
from .names import ranks_of, sort_key
from .scores import Scores, checked_scores
from .species import NO_PAIRS, SpeciesCodes, SpeciesPairs, checked_species, species_codes


class Origin(NamedTuple):
    """How a map was read from its file."""

    format: str
    columns: tuple[tuple[str, str], ...] = ()  # what each column that was taken holds, and its heading or number
    from_trees: bool = False  # whether the calls come from gene trees, in the file or inside the tool that wrote it


@dataclass(frozen=True, eq=False, repr=False)
class SymmetricMap(Displayed):
    """A label for every unordered pair of distinct elements. Build one with a `from_*` method or `read_map`.

    Two maps are equal when they have the same elements and give each pair the same label.

    >>> m = SymmetricMap.from_pairs([("a", "b", "edge"), ("b", "c", "edge")], default="non-edge")
    >>> m.elements, m.label("c", "a")
    (('a', 'b', 'c'), 'non-edge')
    """

    element_table: Sequence[Hashable]  # index -> element; a range or Numerals where the elements are just numbered
    label_table: Sequence[Hashable]  # code -> label, in any order; may hold labels that no pair has
    codes: Codes
    _: KW_ONLY
    default: Hashable | None = None  # the label that the input gave to unlisted pairs; it is in `label_table`
    name: str | None = None
    species: Mapping[Hashable, str] = field(default_factory=dict)
    collection: str | None = None
    source: str | None = None
    notes: tuple[str, ...] = ()  # what a reader skipped or assumed, as sentences for the user
    uncompared: SpeciesPairs = NO_PAIRS  # the pairs of species whose genes the run never looked at together
    scores: Scores | None = None
    origin: Origin | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.codes, Codes):
            raise MapError("build a map with SymmetricMap.from_pairs, from_matrix or from_networkx, or with read_map")
        if len(self.element_table) != self.codes.size:
            raise MapError(f"the map has {self.codes.size:,} elements, but {len(self.element_table):,} are named")

    @classmethod
    def from_pairs(
        cls,
        pairs: Iterable[Sequence[Hashable]],
        default: Hashable | None = None,
        elements: Iterable[Hashable] | None = None,
        name: str | None = None,
    ) -> SymmetricMap:
        """Build a map from `(x, y, label)` rows, or a data frame of them. Pairs that are not listed get `default`.

        `elements` gives all elements and their order; otherwise they are those of the rows, sorted.
        """
        return cls(*encoding.of_rows(pairs, default, elements), default=default, name=name)

    @classmethod
    def from_matrix(
        cls, array: Any, elements: Iterable[Hashable] | None = None, name: str | None = None
    ) -> SymmetricMap:
        """Build a map from a symmetric matrix of labels. The diagonal is ignored; elements default to 0..n-1.

        A pandas data frame names its own elements. A SciPy sparse matrix stays sparse, with 0 as the default label.
        """
        if frames.is_sparse(array):
            names, labels, codes = encoding.of_sparse(array, elements)
            return cls(names, labels, codes, default=labels[0], name=name)
        return cls(*encoding.of_matrix(array, elements), name=name)

    @classmethod
    def from_networkx(cls, graph: Any, label: str | None = None, name: str | None = None) -> SymmetricMap:
        """Build a map from a graph: "edge" (or the edge attribute `label`) on edges, "non-edge" elsewhere."""
        return cls(*encoding.of_graph(graph, label), default=encoding.NON_EDGE, name=name)

    @cached_property
    def elements(self) -> tuple[Hashable, ...]:
        return tuple(self.element_table)

    @property
    def labels(self) -> tuple[Hashable, ...]:
        """The labels that at least one pair has, sorted."""
        return tuple(self.label_table[code] for code in self.used_codes)

    def label(self, x: Hashable, y: Hashable) -> Hashable:
        """Return the label of the pair {x, y}."""
        u, v = self.pair_indices(x, y)
        return self.label_table[self.codes.lookup(np.array([u]), np.array([v]))[0]]

    def score(self, x: Hashable, y: Hashable) -> float | None:
        """Return how well the pair {x, y} is supported, or None. Higher is better."""
        u, v = self.pair_indices(x, y)
        number = np.nan if self.scores is None else self.scores.lookup(np.array([u]), np.array([v]))[0]
        return None if np.isnan(number) else float(number)

    def label_counts(self) -> dict[Hashable, int]:
        """Return the number of pairs with each label."""
        return {self.label_table[code]: int(self.code_counts[code]) for code in self.used_codes}

    def pairs(self, skip: Hashable | None = None) -> Iterator[tuple[Hashable, Hashable, Hashable]]:
        """Yield `(x, y, label)` once for each pair whose label is not `skip`."""
        for block in self.codes.pairs(self.code_of(skip)):
            for u, v, code in zip(*(column.tolist() for column in block), strict=True):
                yield self.element_table[u], self.element_table[v], self.label_table[code]

    def restrict(self, elements: Iterable[Hashable]) -> SymmetricMap:
        """Return the map on `elements` alone."""
        indices = [self.index(x) for x in dict.fromkeys(elements)]
        if not indices:
            raise MapError("a map needs at least one element")
        return self.take(np.array(sorted(indices) if isinstance(elements, set | frozenset) else indices))

    def replace(self, **changes: Any) -> SymmetricMap:
        """Return the map with another `name`, `collection`, `species`, `uncompared`, `scores`, `source` or `notes`.

        `species` is a dict from elements to names, `uncompared` holds pairs of those names, and `scores` is a dict
        such as `{(x, y): 80.5}` or rows `(x, y, score)`.
        """
        late = {name: changes.pop(name) for name in ("species", "uncompared", "scores") if name in changes}
        m = dataclasses.replace(self, **changes)
        if "species" in late:
            m = dataclasses.replace(m, species=checked_species(late["species"], m.element_table))
        if "uncompared" in late or ("species" in late and m.uncompared):
            pairs = SpeciesPairs.of(late.get("uncompared", m.uncompared) or NO_PAIRS)
            if pairs and "uncompared" in late:
                pairs.require_known(m.species_codes.names)
            m = dataclasses.replace(m, uncompared=pairs.among(m.species_codes.names) if pairs else NO_PAIRS)
        if "scores" in late:
            m = dataclasses.replace(m, scores=checked_scores(late["scores"], m.element_table, m.pair_indices))
        return m

    def __len__(self) -> int:
        return len(self.element_table)

    def __contains__(self, x: Hashable) -> bool:
        return x in self._indices

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SymmetricMap):
            return NotImplemented
        if self._indices.keys() != other._indices.keys() or self.label_counts() != other.label_counts():
            return False
        # With equal counts, agreement on all other pairs leaves the same pairs for the commonest label.
        index_there = np.array([other.index(x) for x in self.element_table])
        their_codes = {label: code for code, label in enumerate(other.label_table)}
        code_there = np.array([their_codes.get(label, -1) for label in self.label_table])
        return all(
            np.array_equal(other.codes.lookup(index_there[u], index_there[v]), code_there[codes])
            for u, v, codes in self.codes.pairs(self.commonest_code)
        )

    def __hash__(self) -> int:
        return hash(frozenset(self.element_table))

    def __repr__(self) -> str:
        return f"<SymmetricMap {self.name or ''!r}: {len(self):,} elements, {len(self.labels):,} labels>"

    # The same map by index and code, as the algorithms see it.

    def index(self, x: Hashable) -> int:
        """Return the place of `x` in `elements`."""
        try:
            return self._indices[x]
        except (KeyError, TypeError):
            raise NotFoundError.among(f"the map has no element {x!r}", x, self.element_table[:100_000]) from None

    def pair_indices(self, x: Hashable, y: Hashable) -> tuple[int, int]:
        u, v = self.index(x), self.index(y)
        if u == v:
            raise MapError(f"a pair needs two different elements, but both are {x!r}")
        return u, v

    def code_of(self, label: Hashable | None) -> int:
        """Return the code of `label`, or -1 if it has none."""
        return self.label_table.index(label) if label in self.label_table else -1

    def take(self, indices: np.ndarray) -> SymmetricMap:
        """Return the map on the elements with these distinct indices, in that order and with the same codes."""
        elements = tuple(map(self.element_table.__getitem__, indices.tolist()))
        species = {x: self.species[x] for x in elements if x in self.species} if self.species else {}
        return dataclasses.replace(
            self,
            element_table=elements,
            codes=self.codes.restrict(indices),
            species=species,
            uncompared=self.uncompared and self.uncompared.among(sorted(set(species.values()), key=sort_key)),
            scores=None if self.scores is None else self.scores.restrict(indices, elements),
            notes=(),
        )

    def is_uncompared(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        """Return for each pair of indices whether the species of its genes were never compared."""
        species = self.species_codes.of_element
        return self.uncompared_species[species[u], species[v]]

    @cached_property
    def species_codes(self) -> SpeciesCodes:
        """The sorted names of the species, and for each element the place of its own, or -1."""
        return species_codes(self.element_table, self.species)

    @cached_property
    def uncompared_species(self) -> np.ndarray:
        """`uncompared` as a matrix over the codes of species. The code -1 finds a row and a column of False."""
        size = len(self.species_codes.names) + 1
        return (
            self.uncompared.matrix(self.species_codes.names)
            if self.uncompared
            else np.broadcast_to(False, (size, size))
        )

    @cached_property
    def ranks(self) -> np.ndarray:
        """The place of each element among the sorted elements. Ties in any algorithm are broken by it."""
        table = self.element_table
        return ranks_of(table.numbers if isinstance(table, Numerals) else table)

    @cached_property
    def code_counts(self) -> np.ndarray:
        return self.codes.counts(max(1, len(self.label_table)))

    @cached_property
    def used_codes(self) -> list[int]:
        """The codes that at least one pair has, in the order of their labels."""
        return sorted(self.code_counts.nonzero()[0].tolist(), key=lambda code: sort_key(self.label_table[code]))

    @cached_property
    def commonest_code(self) -> int:
        """The code that most pairs have; of several, the last in order ("non-edge" before "edge"). -1 if no pair."""
        return max(reversed(self.used_codes), key=self.code_counts.__getitem__, default=-1)

    @cached_property
    def _indices(self) -> dict[Hashable, int]:
        return {x: index for index, x in enumerate(self.element_table)}


def not_a_map(value: object) -> MapError:
    kind = type(value).__name__
    return MapError(f"expected a SymmetricMap, not a {kind}; the SymmetricMap.from_* methods and read_map build one")

"""The symmetric map: a label for every unordered pair of distinct elements."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..checks import described, require_collection, require_text
from ..codes import Codes, SparseCodes
from ..display import Displayed
from ..encoding import Numerals
from ..errors import MapError, NotFoundError
from . import frames, input_encoding
from .missing import is_missing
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
        if self.codes.highest >= max(1, len(self.label_table)):
            raise MapError(f"the map has {self.codes.highest + 1:,} labels, but {len(self.label_table):,} are named")

    @classmethod
    def from_pairs(
        cls,
        pairs: Iterable[Sequence[Hashable]],
        default: Hashable | None = None,
        elements: Iterable[Hashable] | None = None,
        name: str | None = None,
    ) -> SymmetricMap:
        """Build a map from `(x, y, label)` rows, or a data frame of them. Pairs that are not listed get `default`.

        `elements` gives all elements and their order; otherwise they are those of the rows, sorted. The columns of a
        frame, and rows that are dicts, go by their headings. A dict `{(x, y): label}` works too.

        >>> SymmetricMap.from_pairs([{"weight": 5, "source": "a", "target": "b"}]).label("a", "b")
        5
        """
        return cls(*input_encoding.of_rows(pairs, default, elements), default=default, name=require_text(name, "name"))

    @classmethod
    def from_matrix(
        cls, array: Any, elements: Iterable[Hashable] | None = None, name: str | None = None
    ) -> SymmetricMap:
        """Build a map from a symmetric matrix of labels. The diagonal is ignored; elements default to 0..n-1.

        A pandas data frame names its own elements. A SciPy sparse matrix stays sparse, with 0 as the default label.

        >>> SymmetricMap.from_matrix([[0, 1, 2], [1, 0, 3], [2, 3, 0]], elements="abc").label("b", "c")
        3
        """
        name = require_text(name, "name")
        if frames.is_sparse(array):
            names, labels, codes = input_encoding.of_sparse(array, elements)
            return cls(names, labels, codes, default=labels[0], name=name)
        return cls(*input_encoding.of_matrix(array, elements), name=name)

    @classmethod
    def from_networkx(cls, graph: Any, label: str | None = None, name: str | None = None) -> SymmetricMap:
        """Build a map from a graph: "edge" (or the edge attribute `label`) on edges, "non-edge" elsewhere.

        >>> import networkx as nx
        >>> SymmetricMap.from_networkx(nx.path_graph(3)).label_counts()
        {'edge': 2, 'non-edge': 1}
        """
        return cls(
            *input_encoding.of_graph(graph, label), default=input_encoding.NON_EDGE, name=require_text(name, "name")
        )

    @cached_property
    def elements(self) -> tuple[Hashable, ...]:
        """The elements, in the map's own order."""
        return tuple(self.element_table)

    @property
    def labels(self) -> tuple[Hashable, ...]:
        """The labels that at least one pair has, sorted."""
        return tuple(self.label_table[code] for code in self.used_codes)

    def label(self, x: Hashable, y: Hashable) -> Hashable:
        """Return the label of the pair {x, y}.

        >>> from pvrgraph.examples import four_point_map
        >>> four_point_map().label("a", "d")
        'green'
        """
        u, v = self.pair_indices(x, y)
        return self.label_table[self.codes.lookup(np.array([u]), np.array([v]))[0]]

    def score(self, x: Hashable, y: Hashable) -> float | None:
        """Return how well the pair {x, y} is supported, or None. Higher is better.

        >>> from pvrgraph.examples import four_point_map
        >>> m = four_point_map().replace(scores={("a", "b"): 80.5})
        >>> m.score("b", "a"), m.score("a", "c")
        (80.5, None)
        """
        u, v = self.pair_indices(x, y)
        number = np.nan if self.scores is None else self.scores.lookup(np.array([u]), np.array([v]))[0]
        return None if np.isnan(number) else float(number)

    def label_counts(self) -> dict[Hashable, int]:
        """Return the number of pairs with each label.

        >>> from pvrgraph.examples import four_point_map
        >>> four_point_map().label_counts()
        {'blue': 3, 'green': 1, 'purple': 1, 'red': 1}
        """
        return {self.label_table[code]: int(self.code_counts[code]) for code in self.used_codes}

    def pairs(self, skip: Hashable | None = None) -> Iterator[tuple[Hashable, Hashable, Hashable]]:
        """Yield `(x, y, label)` once for each pair whose label is not `skip`.

        >>> from pvrgraph.examples import four_point_map
        >>> list(four_point_map().pairs(skip="blue"))
        [('a', 'd', 'green'), ('b', 'c', 'red'), ('c', 'd', 'purple')]
        """
        codes, skipped = self.codes, self.code_of(skip)
        blocks = codes.all_pairs if isinstance(codes, SparseCodes) and skipped != codes.default else codes.pairs
        for block in blocks(skipped):
            for u, v, code in zip(*(column.tolist() for column in block), strict=True):
                yield self.element_table[u], self.element_table[v], self.label_table[code]

    def restrict(self, elements: Iterable[Hashable]) -> SymmetricMap:
        """Return the map on `elements` alone.

        >>> from pvrgraph.examples import four_point_map
        >>> four_point_map().restrict(["a", "b", "c"]).labels
        ('blue', 'red')
        """
        indices = list(dict.fromkeys(map(self.index, require_collection(elements, "elements"))))
        return self.take(np.array(sorted(indices) if isinstance(elements, set | frozenset) else indices, np.int64))

    def replace(self, **changes: Any) -> SymmetricMap:
        """Return the map with another `name`, `collection`, `species`, `uncompared`, `scores`, `source` or `notes`.

        `species` is a dict from elements to names, `uncompared` holds pairs of those names, and `scores` is a dict
        such as `{(x, y): 80.5}` or rows `(x, y, score)`.

        >>> from pvrgraph.examples import four_point_map
        >>> m = four_point_map().replace(name="run", species={"a": "fly", "b": "man"})
        >>> m.name, m.species["a"]
        ('run', 'fly')
        """
        for name in changes.keys() - self.__dataclass_fields__.keys():
            raise NotFoundError.among(f"a map has no field {name!r}", name, self.__dataclass_fields__)
        m = self._with(**{name: check(changes[name], name) for name, check in _CHECKS.items() if name in changes})
        if changes.keys() & _TABLES:
            m = m._with_tables(**{name: changes[name] for name in changes.keys() & _TABLES})
        if "species" in changes:
            m = m._with(species=checked_species(changes["species"], m.element_table))
        if "uncompared" in changes:
            m = m._with(uncompared=SpeciesPairs.of(changes["uncompared"]))
            if m.uncompared:
                m.uncompared.require_known(m.species_codes.names)
        if m.uncompared and changes.keys() & {"species", "uncompared"}:
            m = m._with(uncompared=m.uncompared.among(m.species_codes.names))
        if "scores" in changes:
            m = m._with(scores=checked_scores(changes["scores"], m.element_table, m.pair_indices))
        return m

    def __len__(self) -> int:
        return len(self.element_table)

    def __contains__(self, x: Hashable) -> bool:
        try:
            return x in self._indices
        except TypeError:
            return False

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
        """Return the place of `x` in `elements`.

        >>> from pvrgraph.examples import four_point_map
        >>> four_point_map().index("c")
        2
        """
        try:
            return self._indices[x]
        except (KeyError, TypeError):
            raise NotFoundError.among(f"the map has no element {x!r}", x, self.element_table[:100_000]) from None

    def pair_indices(self, x: Hashable, y: Hashable) -> tuple[int, int]:
        """Return the places of two different elements.

        >>> from pvrgraph.examples import four_point_map
        >>> four_point_map().pair_indices("d", "b")
        (3, 1)
        """
        u, v = self.index(x), self.index(y)
        if u == v:
            raise MapError(f"a pair needs two different elements, but both are {x!r}")
        return u, v

    def code_of(self, label: Hashable | None) -> int:
        """Return the code of `label`, or -1 if it has none.

        >>> from pvrgraph.examples import four_point_map
        >>> m = four_point_map()
        >>> m.label_table[m.code_of("red")], m.code_of("pink")
        ('red', -1)
        """
        if not isinstance(label, Hashable):
            raise MapError(f"expected one label, not {described(label)}")
        return self.label_table.index(label) if not is_missing(label) and label in self.label_table else -1

    def take(self, indices: np.ndarray | Sequence[int]) -> SymmetricMap:
        """Return the map on the elements with these distinct indices, in that order and with the same codes.

        >>> from pvrgraph.examples import four_point_map
        >>> four_point_map().take([3, 0]).elements
        ('d', 'a')
        """
        indices = indices if isinstance(indices, np.ndarray) else np.array(list(require_collection(indices, "indices")))
        if not indices.size:
            raise MapError("a map needs at least one element")
        places = indices.tolist() if indices.ndim == 1 and indices.dtype.kind in "iu" else [-1]
        if min(places) < 0 or max(places) >= len(self) or len(set(places)) < len(places):
            raise MapError(f"expected distinct indices from 0 to {len(self) - 1}")
        elements = tuple(map(self.element_table.__getitem__, places))
        species = {x: self.species[x] for x in elements if x in self.species} if self.species else {}
        return self._with(
            element_table=elements,
            codes=self.codes.restrict(indices),
            species=species,
            uncompared=self.uncompared and self.uncompared.among(sorted(set(species.values()), key=sort_key)),
            scores=None if self.scores is None else self.scores.restrict(indices, elements),
            notes=(),
        )

    def is_uncompared(self, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        """Return for each pair of indices whether the species of its genes were never compared.

        >>> from pvrgraph.examples import four_point_map
        >>> m = four_point_map().replace(species={"a": "fly", "b": "man"}, uncompared=[("fly", "man")])
        >>> m.is_uncompared([0, 0], [1, 2]).tolist()
        [True, False]
        """
        species = self.species_codes.of_element
        try:
            return self.uncompared_species[species[u], species[v]]
        except (IndexError, ValueError):
            raise MapError(f"expected two arrays of one length, with indices from 0 to {len(self) - 1}") from None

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
        """The number of pairs with each code."""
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

    def _with(self, **fields: Any) -> SymmetricMap:
        """Return a copy with other fields, which the caller has checked. What they do not outdate stays cached."""
        kept = self.__dict__ if fields.keys() <= _CHECKS.keys() else self.__dataclass_fields__.keys() & self.__dict__
        copy = object.__new__(type(self))
        copy.__dict__.update({name: self.__dict__[name] for name in kept}, **fields)
        return copy

    def _with_tables(self, **tables: Any) -> SymmetricMap:
        """Return the map with other names for its elements or labels, other codes, or another default."""
        for name, what in (("element_table", "element"), ("label_table", "label")):
            if name in tables:
                tables[name] = input_encoding.distinct(tables[name], what)
        m = dataclasses.replace(self, **tables)
        if "default" not in tables and self.default is not None and m.code_of(self.default) < 0:
            code = self.code_of(self.default)
            m = m._with(default=m.label_table[code] if code < len(m.label_table) else None)
        if m.default is not None and m.code_of(m.default) < 0:
            raise NotFoundError.among(f"the map has no label {m.default!r}", m.default, m.label_table)
        if "element_table" not in tables:
            return m
        renamed = zip(self.element_table, m.element_table, strict=False) if self.species else ()
        return m._with(
            species={new: self.species[old] for old, new in renamed if old in self.species},
            scores=None if m.scores is None or len(m) != len(self) else m.scores.renamed(m.element_table),
        )


def _checked_notes(notes: Any, name: str) -> tuple[str, ...]:
    notes = (notes,) if isinstance(notes, str) else tuple(require_collection(notes, "sentences"))
    if not all(isinstance(note, str) for note in notes):
        raise MapError(f"{name} takes sentences")
    return notes


def _checked_origin(origin: Any, name: str) -> Origin | None:
    if origin is not None and not isinstance(origin, Origin):
        raise MapError(f"{name} takes the origin of another map, not {described(origin)}")
    return origin


_TABLES = {"element_table", "label_table", "codes", "default"}
_CHECKS: dict[str, Callable[[Any, str], Any]] = {  # for the fields that only describe a map
    **dict.fromkeys(("name", "collection", "source"), require_text),
    "notes": _checked_notes,
    "origin": _checked_origin,
}


def not_a_map(value: object) -> MapError:
    return MapError(
        f"expected a SymmetricMap, not {described(value)}; the SymmetricMap.from_* methods and read_map build one"
    )

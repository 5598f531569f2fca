"""A rooted species tree as flat arrays, in which every vertex has a name of its own."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np

from ..core.checks import one_or_many
from ..core.errors import MapError, NotFoundError
from ..core.kernels.phylogeny.event_codes import Clades
from ..core.maps.names import sort_key, text_of
from ..core.maps.symmetric_map import SymmetricMap

__all__ = ["SpeciesTree"]

_NEEDS_QUOTES = re.compile(r"""[\s()\[\]':;,"]""")


class SpeciesTree:
    """The species of a run and their ancestors. `read_species_tree` makes one from Newick.

    Vertices are numbered in preorder, so the root is 0, and siblings are sorted by their first species. Each ancestor
    has two or more children. Those that came with no name are N0 for the root, then N1 and so on, level by level.

    >>> tree = SpeciesTree.of([-1, 0, 1, 1, 0], ["", "Mammalia", "mouse", "human", "fly"])
    >>> tree.newick(), tree.species, tree.ancestors
    ('(fly,(human,mouse)Mammalia)N0;', ('fly', 'human', 'mouse'), ('N0', 'Mammalia'))
    """

    def __init__(
        self, parent: Iterable[int], names: Iterable[str], aliases: Mapping[str, int], notes: Iterable[str] = ()
    ) -> None:
        self.parent = np.fromiter(parent, np.int32)  # vertex -> vertex; -1 for the root
        self.names = tuple(names)
        self.aliases = dict(aliases)  # other names of vertices, such as those of ancestors that had only one child
        self.notes = tuple(notes)  # what the reader assumed

    @classmethod
    def of(cls, parent: Sequence[int], names: Sequence[str], kept: Mapping[int, str] | None = None) -> SpeciesTree:
        """Build the tree from vertices that come after their parents. An ancestor's name may be empty.

        With `kept`, only those vertices are species, and go by the names that it gives them.

        >>> SpeciesTree.of([-1, 0, 1, 1, 0], ["", "Mammalia", "Mus", "Homo", "fly"], {3: "man", 4: "fly"}).newick()
        '(fly,man)N0;'
        """
        if kept is None:
            kept = {vertex: names[vertex] for vertex in set(range(len(parent))).difference(parent)}
        if not kept or len(set(kept.values())) < len(kept):
            raise MapError("a species tree needs at least one species, and each of them once")
        children = _sorted_children(parent, kept)
        parents: list[int] = []
        chains: list[list[int]] = []  # for each new vertex, the old ones that merge into it, from the top
        waiting = [(0, -1)]
        while waiting:
            vertex, above = waiting.pop()
            chain = [vertex]
            while len(children[chain[-1]]) == 1:
                chain += children[chain[-1]]
            waiting += [(child, len(parents)) for child in reversed(children[chain[-1]])]
            parents.append(above)
            chains.append(chain)
        given = [[names[old] for old in reversed(chain) if names[old]] for chain in chains]
        species = {new: kept[chain[-1]] for new, chain in enumerate(chains) if chain[-1] in kept}
        return cls(parents, *_named(_depths(parents), species, given))

    @property
    def species(self) -> tuple[str, ...]:
        """The names of the leaves, from left to right."""
        return tuple(self.names[vertex] for vertex in np.flatnonzero(self.width == 0))

    @property
    def ancestors(self) -> tuple[str, ...]:
        """The names of the inner vertices, root first."""
        return tuple(self.names[vertex] for vertex in np.flatnonzero(self.width))

    def vertex(self, level: str | Iterable[str]) -> int:
        """Return the vertex with this name. Several names, also as in "a+b", stand for their last common ancestor.

        >>> tree = SpeciesTree.of([-1, 0, 1, 1, 0], ["", "", "mouse", "human", "fly"])
        >>> tree.names[tree.vertex("human+mouse")], tree.vertex(["fly", "mouse"])
        ('N1', 0)
        """
        if isinstance(level, str):
            names = [level] if self._find(level) is not None else level.split("+")
        else:
            names = list(map(text_of, one_or_many(level)))
        vertices = []
        for name in names or [""]:
            if (vertex := self._find(name)) is None:
                known = [*self.ancestors, *self.species, *self.aliases]
                raise NotFoundError.among(f"the species tree has no ancestor or species {name!r}", name, known)
            vertices.append(vertex)
        return self.common_ancestor(min(vertices), max(vertices))

    def species_below(self, vertex: int) -> tuple[str, ...]:
        """Return the species that descend from a vertex.

        >>> SpeciesTree.of([-1, 0, 1, 1, 0], ["", "", "mouse", "human", "fly"]).species_below(2)
        ('human', 'mouse')
        """
        return tuple(self.names[vertex + v] for v in np.flatnonzero(self.width[vertex : self.end[vertex]] == 0))

    def newick(self) -> str:
        """Return the tree as Newick text, with the name of every vertex.

        >>> SpeciesTree.of([-1, 0, 0], ["", "Mus musculus", "fly"]).newick()
        "('Mus musculus',fly)N0;"
        """
        parts = []
        for vertex, above in enumerate(self.parent.tolist()):
            parts.append("," if vertex > above + 1 else "")
            parts.append("(" if self.width[vertex] else _quoted(self.names[vertex]))
            while above >= 0 and self.end[above] == vertex + 1:
                parts.append(")" + _quoted(self.names[above]))
                above = self.parent[above]
        return "".join(parts) + ";"

    def __len__(self) -> int:
        return len(self.names)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SpeciesTree):
            return NotImplemented
        return self.names == other.names and np.array_equal(self.parent, other.parent)

    def __hash__(self) -> int:
        return hash(self.names)

    def __repr__(self) -> str:
        return f"<SpeciesTree: {len(self.species):,} species, {len(self.ancestors):,} ancestors>"

    # The same tree by number, as the algorithms and the store see it.

    def record(self) -> dict[str, Any]:
        """Return the tree as values that JSON can hold. `SpeciesTree(**record)` gives it back.

        >>> SpeciesTree.of([-1, 0, 0], ["", "man", "fly"]).record()
        {'parent': [-1, 0, 0], 'names': ['N0', 'fly', 'man'], 'aliases': {}}
        """
        return {"parent": self.parent.tolist(), "names": list(self.names), "aliases": dict(self.aliases)}

    def leaves_of(self, m: SymmetricMap) -> np.ndarray:
        """Return for each element of a map the vertex of its species.

        >>> m = SymmetricMap.from_pairs([("a", "b", "ortholog")]).replace(species={"a": "man", "b": "fly"})
        >>> SpeciesTree.of([-1, 0, 0], ["", "man", "fly"]).leaves_of(m).tolist()
        [2, 1]
        """
        names, of_element = m.species_codes
        if of_element.min() < 0 or set(names) != set(self.species):
            raise MapError("the species tree is not matched to the species of this map")
        return np.array([self._vertices[name] for name in names], np.int32)[of_element]

    def children_of(self, vertex: int) -> list[int]:
        """Return the children of a vertex from left to right.

        >>> SpeciesTree.of([-1, 0, 1, 1, 0], ["", "", "mouse", "human", "fly"]).children_of(2)
        [3, 4]
        """
        children = [vertex + 1] if self.width[vertex] else []
        while len(children) < self.width[vertex]:
            children.append(int(self.end[children[-1]]))
        return children

    def common_ancestor(self, a: int, b: int) -> int:
        """Return the last common ancestor of two vertices.

        >>> SpeciesTree.of([-1, 0, 1, 1, 0], ["", "", "mouse", "human", "fly"]).common_ancestor(3, 4)
        2
        """
        a, b = min(a, b), max(a, b)
        while self.end[a] <= b:
            a = int(self.parent[a])
        return a

    @cached_property
    def width(self) -> np.ndarray:
        """Vertex -> number of children."""
        return np.bincount(self.parent[1:], minlength=len(self)).astype(np.int32)

    @cached_property
    def depth(self) -> np.ndarray:
        """Vertex -> number of edges up to the root."""
        return np.array(_depths(self.parent.tolist()), np.int32)

    @cached_property
    def end(self) -> np.ndarray:
        """Vertex -> the first vertex after its descendants: b lies in the clade of a if a <= b < end[a]."""
        end = list(range(1, len(self) + 1))
        for vertex, above in reversed(list(enumerate(self.parent.tolist()))[1:]):
            end[above] = max(end[above], end[vertex])
        return np.array(end, np.int32)

    @cached_property
    def losses_to(self) -> np.ndarray:
        """Vertex -> the losses of a gene that goes from the root to there and leaves no copy in any other lineage."""
        losses = [0] * len(self)
        for vertex, above in list(enumerate(self.parent.tolist()))[1:]:
            losses[vertex] = losses[above] + int(self.width[above]) - 1
        return np.array(losses, np.int32)

    @cached_property
    def clades(self) -> Clades:
        """The arrays that compiled code takes."""
        return Clades(self.parent, self.end, self.width, self.losses_to)

    def _find(self, name: str) -> int | None:
        return self._vertices.get(name, self._loose_vertices.get(_loose(name)))

    @cached_property
    def _vertices(self) -> dict[str, int]:
        return self.aliases | {name: vertex for vertex, name in enumerate(self.names)}

    @cached_property
    def _loose_vertices(self) -> dict[str, int]:
        """Names whatever their letter case and underscores, where that leaves no doubt."""
        found = {(_loose(name), vertex) for name, vertex in self._vertices.items()}
        uses = Counter(name for name, _ in found)
        return {name: vertex for name, vertex in found if uses[name] == 1}


def _sorted_children(parent: Sequence[int], kept: Mapping[int, str]) -> list[list[int]]:
    """Return the children of each vertex that lead to a kept one, in the order of their first species."""
    first = {vertex: sort_key(name) for vertex, name in kept.items()}
    children: list[list[int]] = [[] for _ in parent]
    for vertex in reversed(range(len(parent))):
        if children[vertex]:
            if vertex in kept:
                raise MapError(f"the species {kept[vertex]!r} is an ancestor of another species in the species tree")
            children[vertex].sort(key=first.__getitem__)
            first[vertex] = first[children[vertex][0]]
        if vertex and vertex in first:
            children[parent[vertex]].append(vertex)
    return children


def _named(depths: list[int], species: dict[int, str], given: list[list[str]]) -> tuple[list[str], dict[str, int]]:
    """Return the name of each vertex, and their other names. A name that several vertices have names no ancestor."""
    uses = Counter(name for vertex, own in enumerate(given) for name in {*own, species.get(vertex)})
    given = [[name for name in own if uses[name] == 1] for own in given]
    names = {vertex: own[0] for vertex, own in enumerate(given) if own} | species
    if "N0" not in uses and 0 not in species:  # it is the root or nothing, as in OrthoFinder's files
        given[0].append("N0")
        names.setdefault(0, "N0")
    numbered = (name for number in count(1) if (name := f"N{number}") not in uses)
    for vertex in sorted(range(len(depths)), key=depths.__getitem__):
        if vertex not in names:
            names[vertex] = next(numbered)
    aliases = {name: vertex for vertex, own in enumerate(given) for name in own if name != names[vertex]}
    return [names[vertex] for vertex in range(len(depths))], aliases


def _depths(parent: list[int]) -> list[int]:
    depths = [0]
    for above in parent[1:]:
        depths.append(depths[above] + 1)
    return depths


def _loose(name: str) -> str:
    return " ".join(name.replace("_", " ").casefold().split())


def _quoted(name: str) -> str:
    return "'" + name.replace("'", "''") + "'" if _NEEDS_QUOTES.search(name) else name

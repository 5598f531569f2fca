"""What the panels of one figure share: the names and colours in it, and the elements that it points out."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...core.maps.calls import ortholog_code
from ...core.maps.symmetric_map import SymmetricMap
from ..layout.folding import Node, Outline, codes_between
from ..layout.lettering import shortened_apart, spelled, width_of
from ..layout.scene import INK, MUTED, PAPER, Pen, Target, Text
from .colours import ABSENT, ALERT, Palette, palette_of
from .species_marks import SpeciesMarks

GLOW = Pen("#ffe58f", 9.5)  # under the paths of a pair
TRACE = Pen(INK, 1.8)  # on them
RING = Pen(INK, 1.6, "#ffe58f")  # around its median and its elements
MARK, MARK_EDGE = Pen(INK, 2.4), Pen(PAPER, 5)  # around its cells in the matrix
NAME_GAP = 4.0  # between two names side by side


@dataclass(frozen=True)
class Style:
    """Elements are given by their index in the map."""

    map: SymmetricMap
    palette: Palette
    names: dict[int, str]
    pair: tuple[int, int] | None
    marked: frozenset[int]  # written in bold
    font_size: float
    species: SpeciesMarks
    witness: tuple[int, ...] = ()
    harmless: Collection[int] = ()  # the vertices of the primes that are no conflict

    @classmethod
    def of(
        cls,
        outlines: Sequence[Outline],
        pair: tuple[int, int] | None = None,
        marked: Sequence[int] = (),
        run_species: Sequence[str] = (),
    ) -> Style:
        """Return the style for a figure that shows `outlines`."""
        m, codes = outlines[0].nodes[0].module.tree.map, set()
        for outline in outlines:
            codes |= _codes_among(outline.tips)
            codes |= {int(node.module.tree.code[node.module.vertex]) for node in outline.nodes}
        pointed_out = _codes_among([tip for tip in outlines[0].tips if tip.element in (*marked, *(pair or ()))])
        elements = sorted({tip.element for outline in outlines for tip in outline.tips})
        names = shortened_apart([spelled(m.element_table[element]) for element in elements])
        columns = max(len(outline.tips) for outline in outlines)
        font_size = 14 if columns <= 8 and not m.species else 12 if columns <= 20 else 10
        named = dict(zip(elements, names, strict=True))
        drawn = {_one_species(m, tip) for outline in outlines for tip in outline.tips}
        species = SpeciesMarks.of(filter(None, drawn), run_species or m.species_codes.names)
        return cls(m, palette_of(m, codes, pointed_out), named, pair, frozenset(marked), font_size, species)

    @property
    def noun(self) -> str:
        return "gene" if self.map.species else "element"

    @cached_property
    def call_code(self) -> int:
        """The code that says "ortholog", or -1. A map without species has no calls to speak of."""
        return ortholog_code(self.map) if self.map.species else -1

    def is_link(self, codes: np.ndarray) -> np.ndarray:
        """Return which codes a graph shows as a line: a call, or else any label but the one for no relation."""
        if self.call_code >= 0:
            return codes == self.call_code
        absent = [code for code, colour in self.palette.colours.items() if colour == ABSENT]
        return ~np.isin(codes, [*absent, self.map.code_of(self.map.default)])

    def name(self, tip: Node) -> str:
        """Return the name of an element, or for a folded module that of its first element and a count."""
        return self.names[tip.element] + ("" if tip.module.is_leaf else f" +{tip.module.size - 1:,}")

    def name_width(self, tip: Node) -> float:
        return width_of(self.name(tip), self.font_size, tip.element in self.marked)

    def name_at(self, tip: Node, x: float, y: float) -> Text:
        colour = MUTED if not tip.module.is_leaf else ALERT if tip.element in self.witness else INK
        return Text(x, y, self.name(tip), self.font_size, colour, bold=tip.element in self.marked)

    def species_of(self, tip: Node) -> str | None:
        """Return the species of a gene, or of a folded module if all its genes have the same."""
        return _one_species(self.map, tip)

    def uncompared(self, tips: Sequence[Node]) -> np.ndarray:
        """Return for each two tips whether no pair of genes between them was compared."""
        m = self.map
        if not m.uncompared:
            return np.zeros((len(tips), len(tips)), bool)
        own = [_species_codes(m, tip) for tip in tips]
        with_all = np.array([m.uncompared_species[codes].all(axis=0) for codes in own])
        return np.array([with_all[:, codes].all(axis=1) for codes in own])

    def target(self, tip: Node, left: float, top: float, right: float, bottom: float) -> Target:
        """Return the area of an element. A folded module goes by its first."""
        x, species = self.map.element_table[tip.element], self.species_of(tip)
        more = None if tip.module.is_leaf else tip.module.size - 1
        tooltip = spelled(x) + (f" and {more:,} more" if more else "") + (f" ({spelled(species)})" if species else "")
        facts = {"gene": x, "species": species, "more": more}
        return Target(left, top, right - left, bottom - top, facts, tooltip)

    def codes_among(self, tips: Sequence[Node]) -> np.ndarray:
        return self.map.codes.restrict(np.array([tip.element for tip in tips])).matrix()

    def code_between(self, u: int, v: int) -> int:
        return int(self.map.codes.lookup(np.array([u]), np.array([v]))[0])

    def label(self, code: int) -> str:
        return spelled(self.map.label_table[code])


def _species_codes(m: SymmetricMap, tip: Node) -> np.ndarray:
    module = tip.module
    return np.unique(m.species_codes.of_element[module.tree.order[module.first : module.last + 1]])


def _one_species(m: SymmetricMap, tip: Node) -> str | None:
    codes = _species_codes(m, tip).tolist() if m.species else []
    return m.species_codes.names[codes[0]] if len(codes) == 1 and codes[0] >= 0 else None


def _codes_among(tips: Sequence[Node]) -> set[int]:
    return set(codes_between(tips)[np.triu_indices(len(tips), 1)].tolist()) if tips else set()

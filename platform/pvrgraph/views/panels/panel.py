"""What the panels of one figure share: the names and colours in it, and the elements that it points out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...core.maps.symmetric_map import SymmetricMap
from ..layout.folding import Node, Outline, codes_between
from ..layout.lettering import shortened_apart, spelled, width_of
from ..layout.scene import INK, PAPER, Pen
from .colours import Palette, palette_of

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

    @classmethod
    def of(cls, outlines: Sequence[Outline], pair: tuple[int, int] | None, marked: Sequence[int]) -> Style:
        """Return the style for a figure that shows `outlines`."""
        m, codes = outlines[0].nodes[0].module.tree.map, set()
        for outline in outlines:
            codes |= _codes_among(outline.tips)
            codes |= {int(node.module.tree.code[node.module.vertex]) for node in outline.nodes}
        pointed_out = _codes_among([tip for tip in outlines[0].tips if tip.element in (*marked, *(pair or ()))])
        elements = sorted({tip.element for outline in outlines for tip in outline.tips})
        names = shortened_apart([spelled(m.element_table[element]) for element in elements])
        columns = max(len(outline.tips) for outline in outlines)
        font_size = 14 if columns <= 8 else 12 if columns <= 20 else 10
        named = dict(zip(elements, names, strict=True))
        return cls(m, palette_of(m, codes, pointed_out), named, pair, frozenset(marked), font_size)

    def name(self, tip: Node) -> str:
        """Return the name of an element, or for a folded module that of its first element and a count."""
        return self.names[tip.element] + ("" if tip.module.is_leaf else f" +{tip.module.size - 1:,}")

    def name_width(self, tip: Node) -> float:
        return width_of(self.name(tip), self.font_size, tip.element in self.marked)

    def code_between(self, u: int, v: int) -> int:
        return int(self.map.codes.lookup(np.array([u]), np.array([v]))[0])

    def label(self, code: int) -> str:
        return spelled(self.map.label_table[code])


def _codes_among(tips: Sequence[Node]) -> set[int]:
    return set(codes_between(tips)[np.triu_indices(len(tips), 1)].tolist()) if tips else set()

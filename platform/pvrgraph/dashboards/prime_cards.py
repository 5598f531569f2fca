"""One prime in a report: its picture, and its witness in words."""

from __future__ import annotations

import shlex
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations
from xml.etree.ElementTree import Element

from ..core.maps.symmetric_map import SymmetricMap
from ..core.mdt.tree import Module
from ..views.figures.map_figure import compose
from ..views.layout.lettering import counted, spelled
from ..views.layout.selection import select
from ..views.render.markup import tag
from ..views.render.svg import svg_element

_LEAVES = 22  # so that the three views fit across the page


def prime_card(prime: Module) -> Element:
    m = prime.tree.map
    selection = select(prime, ["matrix", "graph", "witness"], max_leaves=_LEAVES)
    witness = [m.element_table[index] for index in selection.witness]
    name, facts = spelled(m.name or ""), f"width {prime.width:,}, {counted(prime.size, 'element')}"
    command = ["pvr", "draw", name, *(f"--around={spelled(x)}" for x in witness[:2]), "-o", "prime.html"]
    return tag(
        "article",
        tag("h3", name, " ", tag("span", facts)),
        tag("p", *_in_words(m, witness), class_="witness"),
        tag("div", svg_element(compose(selection, title="").scene, f"A prime of {name}, {facts}"), class_="scroll"),
        tag("p", "To explore it: ", tag("code", shlex.join(command)), class_="note"),
    )


def _in_words(m: SymmetricMap, witness: Sequence[Hashable]) -> Iterator[str | Element]:
    def label(x: Hashable, y: Hashable) -> Element:
        return tag("em", spelled(m.label(x, y)))

    def listed(parts: Sequence[Sequence[str | Element]]) -> Iterator[str | Element]:
        for place, part in enumerate(parts):
            yield from ("" if not place else ", " if place < len(parts) - 1 else " and ", *part)

    yield from listed(
        [[tag("b", spelled(x)), f" ({spelled(m.species[x])})" if x in m.species else ""] for x in witness]
    )
    if len(witness) == 3:
        yield " form a triangle with three labels: "
        yield from listed([[label(x, y)] for x, y in combinations(witness, 2)])
    else:
        yield from (" form a path of ", label(*witness[:2]), " pairs, and their other pairs are ", label(*witness[::2]))
    yield "."

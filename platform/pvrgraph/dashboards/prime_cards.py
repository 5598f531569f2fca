"""One prime in a report: its picture, and its witness in words."""

from __future__ import annotations

import shlex
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from ..core.maps.symmetric_map import SymmetricMap
from ..core.mdt.conflict_words import conflict_in_words
from ..core.mdt.conflicts import conflict_witness
from ..views.figures.map_figure import compose
from ..views.layout.lettering import counted, spelled
from ..views.layout.selection import select
from ..views.render.markup import tag
from .report_parts import picture
from .stored_figures import run_of

if TYPE_CHECKING:
    from ..store.read.stored_family import StoredFamily

_LEAVES = 24  # so that the three views fit across the page


def prime_card(family: StoredFamily, members: Sequence[str]) -> Element:
    """Return the card of the smallest module that holds `members`, which is a prime and a conflict."""
    m, graph, name = family.map, family.graph, spelled(family.dataset["name"])
    prime = graph.tree.smallest_module(*members)
    witness = conflict_witness(prime) or ()
    is_compact = graph.replacements[prime.vertex].kind == "compact"
    leaves = None if is_compact else _LEAVES  # a compact graph is worth seeing whole
    if family.run_species:
        views, run = ["calls", "matrix", "witness", *["graph"] * is_compact], run_of(family)
        heading, choice = f"Family {family.id}", ["--family", str(family.id)]
        facts = f"of {name}, {counted(len(m), 'gene')}" + (f", {prime.size:,} of them in conflict" * (prime.depth > 0))
        words = [tag("p", spelled(sentence), class_="witness") for sentence in conflict_in_words(m, witness)]
    else:
        views, run = ["matrix", "graph", "witness"], None
        heading, choice = name, [f"--around={spelled(x)}" for x in witness[:2]]
        facts = f"width {prime.width:,}, {counted(prime.size, 'element')}"
        words = [tag("p", *_in_words(m, witness), class_="witness")]
    figure = compose(select(graph, views, around=witness, max_leaves=leaves, run=run), title="", words=False)
    command = ["pvr", "draw", name, *choice, "-o", "family.html" if run else "prime.html"]
    return tag(
        "article",
        tag("h4", heading, " ", tag("span", facts)),
        words,
        picture(replace(figure, title=f"{heading}, {facts}"), tooltips=False),
        tag("p", "To explore it: ", tag("code", shlex.join(command)), class_="note"),
    )


def _in_words(m: SymmetricMap, witness: Sequence[Hashable]) -> Iterator[str | Element]:
    def label(x: Hashable, y: Hashable) -> Element:
        return tag("em", spelled(m.label(x, y)))

    def listed(parts: Sequence[Sequence[str | Element]]) -> Iterator[str | Element]:
        for place, part in enumerate(parts):
            yield from ("" if not place else ", " if place < len(parts) - 1 else " and ", *part)

    yield from listed([[tag("b", spelled(x))] for x in witness])
    if len(witness) == 3:
        yield " form a triangle with three labels: "
        yield from listed([[label(x, y)] for x, y in combinations(witness, 2)])
    else:
        yield from (" form a path of ", label(*witness[:2]), " pairs, and their other pairs are ", label(*witness[::2]))
    yield "."

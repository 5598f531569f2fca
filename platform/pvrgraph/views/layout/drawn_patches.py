"""The part of a prime's replacement that is drawn."""

from __future__ import annotations

from itertools import combinations
from typing import NamedTuple

from ...core.errors import LimitError
from ...core.median.clusters import bits
from ...core.median.replacement import Replacement
from .folding import Node

MAX_SPELLED_OUT = 1_500  # inner vertices; of a larger replacement only the medians are drawn
MOST_READABLE = 150  # the same for a compact graph, unless the caller has chosen the size of the picture
MAX_MEDIANS = 3_500  # more than the children of any prime have in a picture of the usual size


class Subgraph(NamedTuple):
    """Vertices are numbered as in a `Replacement`. Arcs are sorted, and say whether they leave vertices out."""

    codes: list[int]
    arcs: list[tuple[int, int, bool]]


def is_drawn_whole(replacement: Replacement, node: Node, in_full: bool) -> bool:
    most = MAX_SPELLED_OUT if in_full or replacement.kind != "compact" else MOST_READABLE
    return replacement.size <= most and not node.hidden


def subgraph_of(replacement: Replacement, node: Node, in_full: bool) -> Subgraph:
    """Return all of it, or else the root and the medians of the drawn children, each joined to the nearest below."""
    children = [child.place for child in node.children]
    size, codes = replacement.size, replacement.vertices()[2].tolist()
    arcs = sorted(zip(*(ends.tolist() for ends in replacement.arcs()), strict=True))
    if is_drawn_whole(replacement, node, in_full):
        return Subgraph(codes, [(tail, head, False) for tail, head in arcs])
    inner = sorted({0, *(replacement.median(a, b) for a, b in combinations(children, 2))})
    if len(inner) > MAX_MEDIANS:
        raise LimitError(
            f"one prime has {len(inner):,} medians to draw, and the limit is {MAX_MEDIANS:,}; draw fewer leaves"
        )
    kept = inner + [size + child for child in children]
    bit, real = {vertex: 1 << number for number, vertex in enumerate(kept)}, set(arcs)
    below = dict.fromkeys((vertex for arc in arcs for vertex in arc), 0)  # the kept vertices below each, as bits
    for tail, head in reversed(arcs):
        below[tail] |= below[head] | bit.get(head, 0)
    nearest = []
    for number, vertex in enumerate(inner):
        further = 0
        for other in bits(below[vertex]):
            further |= below[kept[other]]
        nearest += [(number, other, (vertex, kept[other]) not in real) for other in bits(below[vertex] & ~further)]
    return Subgraph([codes[vertex] for vertex in inner], nearest)

"""Draws a witness: a few elements, joined by lines in the colours of their pairs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from ..layout.folding import Node, Outline
from ..layout.lettering import shortened, width_of
from ..layout.name_places import places_along
from ..layout.network import Network, ring
from ..layout.scene import INK, PAPER, Box, Disc, Line, Pen, Shape, Text, rectangle
from .calls_panel import calls_panel, name_sizes, network_of
from .panel import Style

_SIDE = 110.0
_TRIANGLE = ((0.0, 0.87), (0.5, 0.0), (1.0, 0.87))
_SQUARE = ((0.0, 1.0), (0.0, 0.0), (1.0, 0.0), (1.0, 1.0))
_GAP = 11.0  # between a corner and its name


def witness_panel(outline: Outline, witness: Sequence[int], style: Style) -> Box:
    """Draw the elements with these indices. The path through four runs along three sides of a square.

    Genes are drawn as a graph of calls, since uncompared species can make a witness of any size.
    """
    if style.species:
        tips = sorted((tip for tip in outline.tips if tip.element in witness), key=lambda t: witness.index(t.element))
        network = ring(*name_sizes(tips, style)) if len(tips) <= 4 else network_of(tips, style)
        return calls_panel(tips, style, network, list(_scores(tips, network, style)))
    shape = _TRIANGLE if len(witness) == 3 else _SQUARE
    corners = {element: (x * _SIDE, y * _SIDE) for element, (x, y) in zip(witness, shape, strict=True)}
    shapes: list[Shape] = [
        Line([corners[u], corners[v]], Pen(style.palette.colours[style.code_between(u, v)], 4))
        for u, v in combinations(witness, 2)
    ]
    for u, v in pairwise([*witness, witness[0]]):
        if style.palette.is_continuous and (code := style.code_between(u, v)) in style.palette.scale:
            shapes += _number(*Line([corners[u], corners[v]], Pen()).at(0.5), shortened(style.label(code), 7, head=6))
    for element, (x, y) in corners.items():
        shapes += [Disc(x, y, 6, Pen(PAPER, 2, INK)), _name(x, y, style.names[element], style.font_size)]

    def reach(side: float) -> float:
        """How far the names stick out beyond the left or the right side."""
        names = ((abs(x - side), width_of(style.names[e], style.font_size)) for e, (x, _) in corners.items())
        return max(width + _GAP if not away else width / 2 - away for away, width in names if away < _SIDE)

    left, top = reach(0), _GAP + style.font_size
    return Box([Box(shapes, x=left, y=top)], left + _SIDE + reach(_SIDE), top + _SIDE + _GAP)


def _scores(tips: Sequence[Node], network: Network, style: Style) -> Iterator[Shape]:
    elements = [style.map.element_table[tip.element] for tip in tips]
    scores = {(a, b): style.map.score(x, y) for (a, x), (b, y) in combinations(enumerate(elements), 2)}
    known = {ends: score for ends, score in scores.items() if score is not None}
    places = places_along([network.line(a, b, Pen()) for a, b in known], 30)
    for place, score in zip(places, known.values(), strict=True):
        yield from _number(*place, f"{score:g}")


def _number(x: float, y: float, text: str) -> list[Shape]:
    width = width_of(text, 10) + 4
    return [rectangle(x - width / 2, y - 7, width, 14, Pen(fill=PAPER)), Text(x, y, text, 10, anchor="middle")]


def _name(x: float, y: float, name: str, size: float) -> Text:
    if 0 < x < _SIDE:
        return Text(x, y - _GAP - size / 2, name, size, anchor="middle")
    return Text(x + _GAP, y, name, size) if x else Text(x - _GAP, y, name, size, anchor="end")

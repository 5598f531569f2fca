"""A figure as one HTML page, in which clicking two leaves shows their median."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np

from ..figures.framing import Figure
from ..layout.diagram import Diagram
from ..layout.lettering import spelled
from ..layout.scene import Box
from ..panels.graph_panel import ring_radius
from ..panels.panel import GLOW, MARK, MARK_EDGE, RING, TRACE, Style
from .markup import html_page, tag
from .svg import pen_attributes, svg_element


def html_text(figure: Figure) -> str:
    """Return the page. In a figure that has no medians, pointing at a shape still tells more about it."""
    bar = tag(
        "header",
        tag("p", "Point at a part of the picture to read more about it.", id="status", role="status"),
        [tag("button", "Clear", id="clear", type="button")] if figure.style else [],
        tag("button", "Fit to window", id="fit", type="button", aria_pressed="true"),
    )
    picture = svg_element(figure.scene, figure.title, targets=True)
    data = figure.style and _data(figure.scene, figure.style)
    return html_page(figure.title, "picture", [bar, tag("main", picture, class_="fit")], data)


def _data(scene: Box, style: Style) -> dict[str, Any]:
    """Return what the script reads. It numbers elements and labels in their order, so equal maps give equal pages."""
    m = style.map
    number = {index: n for n, index in enumerate(sorted(style.names, key=m.ranks.__getitem__))}
    label = {code: n for n, code in enumerate(style.palette.colours)}
    elements, indices = [m.element_table[index] for index in number], np.array(list(number))
    pens = {"glow": GLOW, "trace": TRACE, "dotted": TRACE._replace(dotted=True), "ring": RING}
    pens |= {"mark": MARK, "markEdge": MARK_EDGE}

    def pairwise(elements: list[int], codes: list[list[int]], **places: Any) -> dict[str, Any]:
        labels = [[-1 if a == b else label[code] for b, code in enumerate(row)] for a, row in enumerate(codes)]
        return {"elements": [number[index] for index in elements], "codes": labels, **places}

    def diagram(diagram: Diagram, radius: float) -> dict[str, Any]:
        spots = [[*_rounded([s.x, s.y, ring_radius(s, radius, style)]), label.get(s.code, -1)] for s in diagram.spots]
        arcs = [[arc.tail, arc.head, int(arc.dotted), _rounded(chain(*arc.points))] for arc in diagram.arcs]
        tips = [[number[index], spot] for index, spot in diagram.tips().items()]
        return {"spots": spots, "arcs": arcs, "tips": tips}

    return {
        "names": [spelled(x) for x in elements],
        "species": [spelled(m.species.get(x, "")) for x in elements],
        "uncompared": [np.flatnonzero(row).tolist() for row in m.is_uncompared(indices[:, None], indices)],
        "labels": [[style.label(code), colour] for code, colour in style.palette.colours.items()],
        "pair": [number[index] for index in style.pair or ()],
        "pens": {name: pen_attributes(pen) for name, pen in pens.items()},
        "calls": [pairwise(**box.data) for box in _boxes(scene) if box.role == "calls"],
        "matrices": [pairwise(**box.data) for box in _boxes(scene) if box.role == "matrix"],
        "diagrams": [diagram(**box.data) for box in _boxes(scene) if box.role == "diagram"],
    }


def _rounded(values: Iterable[float]) -> list[float]:
    return [round(value, 2) for value in values]


def _boxes(box: Box) -> Iterator[Box]:
    """Yield the boxes in the order in which SVG holds them."""
    yield box
    for item in box.items:
        if isinstance(item, Box):
            yield from _boxes(item)

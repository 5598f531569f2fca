"""A figure as one HTML page, in which clicking two leaves shows their median."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .figure import Figure
from .lettering import spelled
from .markup import html_page, tag
from .panel import GLOW, MARK, MARK_EDGE, RING, TRACE
from .scene import Box
from .svg import pen_attributes, svg_element


def html_text(figure: Figure) -> str:
    bar = tag(
        "header",
        tag("p", id="status", role="status"),
        tag("button", "Clear", id="clear", type="button"),
        tag("button", "Fit to window", id="fit", type="button", aria_pressed="true"),
    )
    picture = svg_element(figure.scene, figure.title)
    picture.set("role", "group")  # its leaves are buttons
    return html_page(figure.title, "picture", [bar, tag("main", picture, class_="fit")], _data(figure))


def _data(figure: Figure) -> dict[str, Any]:
    style, m = figure.style, figure.style.map
    elements = {index: m.element_table[index] for index in style.names}
    pens = {"glow": GLOW, "trace": TRACE, "dotted": TRACE._replace(dotted=True), "ring": RING}
    pens |= {"mark": MARK, "markEdge": MARK_EDGE}
    return {
        "names": {index: spelled(element) for index, element in elements.items()},
        "species": {index: spelled(m.species[x]) for index, x in elements.items() if x in m.species},
        "labels": {code: [style.label(code), colour] for code, colour in style.palette.colours.items()},
        "pair": style.pair or [],
        "pens": {name: pen_attributes(pen) for name, pen in pens.items()},
        "matrices": [box.data for box in _boxes(figure.scene) if box.role == "matrix"],
        "diagrams": [box.data for box in _boxes(figure.scene) if box.role == "diagram"],
    }


def _boxes(box: Box) -> Iterator[Box]:
    """Yield the boxes in the order in which SVG holds them."""
    yield box
    for item in box.items:
        if isinstance(item, Box):
            yield from _boxes(item)

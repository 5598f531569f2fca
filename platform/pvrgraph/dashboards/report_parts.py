"""The pieces of HTML that the sections of a report are made of."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any
from xml.etree.ElementTree import Element

from ..views.figures.framing import Figure
from ..views.layout.lettering import spelled
from ..views.render.markup import tag
from ..views.render.svg import svg_element

Rows = Sequence[Mapping[str, Any]]


def key_figures(figures: Iterable[tuple[str, str, str]]) -> Element:
    """Return a row of tiles, each with a name, a large value and a detail."""
    tiles = (tag("section", tag("h3", name), tag("strong", value), tag("p", detail)) for name, value, detail in figures)
    return tag("div", tiles, class_="figures")


def section(kind: str, heading: str, note: str, *content: Element) -> Element:
    return tag("section", tag("h3", heading), tag("p", note, class_="note"), content, class_=kind)


def picture(figure: Figure, tooltips: bool = True) -> Element:
    """A keyboard can scroll a picture that is wider than the page."""
    return tag("div", svg_element(figure.scene, figure.title, tooltips), class_="scroll", tabindex=0)


def table(header: Sequence[str], rows: Iterable[Sequence[str | int | Element]]) -> Element:
    def cell(value: str | int | Element) -> Element:
        return tag(
            "td", f"{value:,}" if isinstance(value, int) else spelled(value) if isinstance(value, str) else value
        )

    head = tag("thead", tag("tr", (tag("th", name, scope="col") for name in header)))
    return tag("table", head, tag("tbody", (tag("tr", map(cell, row)) for row in rows)))


def bar(share: float, text: str) -> Element:
    filled = [tag("i", style=f"width: {share:.1%}")] if share else []
    return tag("div", tag("span", text), tag("div", filled), class_="bar")


def percent(part: int, whole: int) -> str:
    """Return a share that is 0% or 100% only if it is exactly that.

    >>> percent(0, 5), percent(1, 3), percent(1, 9999), percent(9998, 9999)
    ('0%', '33.3%', '<0.1%', '>99.9%')
    """
    text = f"{part / max(1, whole):.1%}".replace(".0%", "%")
    return {"0%": "<0.1%", "100%": ">99.9%"}.get(text, text) if 0 < part < whole else text

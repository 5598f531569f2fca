"""Writes a scene as SVG. Text stays text, and nothing in it depends on or alters the page around it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from math import ceil
from xml.etree.ElementTree import Element, indent, tostring

from ..layout.lettering import FONT_STACK, spelled
from ..layout.scene import PAPER, Box, Disc, Line, Pen, Target, Text
from .markup import tag

_LINES_PER_PATH = 2_000  # XML parsers refuse very long attributes


def svg_text(scene: Box, title: str, targets: bool = False) -> str:
    element = svg_element(scene, title, targets)
    indent(element, "")
    return tostring(element, "unicode") + "\n"


def svg_element(scene: Box, title: str, targets: bool = False) -> Element:
    """Return the scene on a white card, which keeps it readable on a dark page. `targets` are for a page's script."""
    width, height = ceil(scene.width), ceil(scene.height)
    return tag(
        "svg",
        tag("rect", width=width, height=height, rx=8, fill=PAPER),
        _group(scene, targets),
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width} {height}",
        role="group" if targets else "img",
        aria_label=title,
        font_family=FONT_STACK,
        text_rendering="geometricPrecision",
        stroke_linejoin="round",
        stroke_linecap="round",
    )


def pen_attributes(pen: Pen) -> dict[str, str]:
    attributes = {"fill": pen.fill}
    if pen.stroke != "none":
        attributes |= {"stroke": pen.stroke, "stroke-width": _number(pen.width)}
    if pen.opacity < 1:
        attributes["opacity"] = _number(pen.opacity)
    if pen.dashes:
        attributes["stroke-dasharray"] = " ".join(_number(length * pen.width) for length in pen.dashes)
    return attributes


def _group(box: Box, targets: bool) -> Element:
    shift = f"translate({_number(box.x)} {_number(box.y)})" if box.x or box.y else None
    areas = map(_target, box.targets if targets else ())
    return tag("g", _elements(box, targets), areas, transform=shift, class_=box.role or None)


def _target(target: Target) -> Element:
    place = dict(zip(("x", "y", "width", "height"), map(_number, target[:4]), strict=True))
    facts = {f"data_{name}": spelled(value) for name, value in target.facts.items() if value is not None}
    tooltip = [tag("title", target.tooltip)] if target.tooltip else []
    return tag("rect", tooltip, **place, rx=4, fill="none", pointer_events="all", **facts)


def _elements(box: Box, targets: bool) -> Iterator[Element]:
    """Shapes that follow each other with one pen share their attributes."""
    for pen, run in groupby(box.items, lambda item: item.pen if isinstance(item, Line | Disc) else None):
        items = list(run)
        if pen is None:
            yield from (_text(item) for item in items if isinstance(item, Text))
            yield from (_group(item, targets) for item in items if isinstance(item, Box))
            continue
        lines = [_path(item) for item in items if isinstance(item, Line)]
        starts = range(0, len(lines), _LINES_PER_PATH)
        paths = [tag("path", d="".join(lines[start : start + _LINES_PER_PATH])) for start in starts]
        yield tag("g", paths, (_circle(item) for item in items if isinstance(item, Disc)), **pen_attributes(pen))


def _path(line: Line) -> str:
    start, *others = (f"{_number(x)},{_number(y)}" for x, y in line.points)
    return f"M{start}{'Q' if line.curved else ' '}{' '.join(others)}{'Z' if line.closed else ''}"


def _circle(disc: Disc) -> Element:
    return tag("circle", cx=_number(disc.x), cy=_number(disc.y), r=_number(disc.radius))


def _text(text: Text) -> Element:
    x, y = map(_number, text.baseline)
    return tag(
        "text",
        text.text,
        x=x,
        y=y,
        font_size=_number(text.size),
        fill=text.colour,
        text_anchor=None if text.anchor == "start" else text.anchor,
        font_weight="bold" if text.bold else None,
        transform=f"rotate(-90 {x} {y})" if text.turned else None,
    )


@lru_cache(maxsize=4096)  # most coordinates occur many times
def _number(value: float) -> str:
    return f"{round(value, 2) + 0:.10g}"

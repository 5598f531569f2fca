"""A picture as plain shapes, which every writer draws alike. One unit is a CSS pixel or a PDF point; y points down."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import mul
from typing import Any, Literal, NamedTuple

Point = tuple[float, float]

INK, MUTED, EDGE, PAPER, SHADE = "#1b1f24", "#59636e", "#8a939e", "#ffffff", "#f1f3f6"
_DOTS, _DASHES = (1.0, 2.6), (2.4, 2.4)  # the dash and the gap of a broken line, in line widths


class Pen(NamedTuple):
    """How a shape is stroked and filled."""

    stroke: str = "none"
    width: float = 1.0
    fill: str = "none"
    dotted: bool = False
    dashed: bool = False
    opacity: float = 1.0

    @property
    def dashes(self) -> tuple[float, ...]:
        """The dash and the gap, in line widths. Nothing for a solid line."""
        return _DOTS if self.dotted else _DASHES if self.dashed else ()


class Line(NamedTuple):
    """A polyline, or a polygon if `closed`. If `curved`, a parabola that leans towards the second of three points."""

    points: Sequence[Point]
    pen: Pen
    closed: bool = False
    curved: bool = False

    def at(self, share: float) -> Point:
        """Return the point so far along a single segment or curve."""
        weights = ((1 - share) ** 2, 2 * share * (1 - share), share**2) if self.curved else (1 - share, share)
        x, y = (sum(map(mul, weights, values)) for values in zip(*self.points, strict=True))
        return x, y


class Disc(NamedTuple):
    x: float
    y: float
    radius: float
    pen: Pen


class Text(NamedTuple):
    """One line of text. (x, y) is at half the height of a capital; `turned` text reads upwards."""

    x: float
    y: float
    text: str
    size: float
    colour: str = INK
    anchor: Literal["start", "middle", "end"] = "start"
    bold: bool = False
    turned: bool = False

    @property
    def baseline(self) -> Point:
        drop = 0.36 * self.size
        return (self.x + drop, self.y) if self.turned else (self.x, self.y + drop)


Shape = Line | Disc | Text


class Target(NamedTuple):
    """An area that a page's script can find by its `facts`, and that shows a tooltip. It is never painted."""

    x: float
    y: float
    width: float
    height: float
    facts: Mapping[str, Hashable]  # its data attributes in SVG; None leaves one out
    tooltip: str = ""


@dataclass(frozen=True)
class Box:
    """Shapes and smaller boxes, back to front, in coordinates that start at the box's top left corner."""

    items: Sequence[Shape | Box]
    width: float = 0.0
    height: float = 0.0
    x: float = 0.0
    y: float = 0.0
    role: str = ""  # its class in SVG
    data: Mapping[str, Any] = field(default_factory=dict)  # for the legend, and for the script of an HTML page
    targets: Sequence[Target] = ()

    def at(self, x: float, y: float) -> Box:
        return replace(self, x=x, y=y)

    def shapes(self, x: float = 0.0, y: float = 0.0) -> Iterator[tuple[Point, Shape]]:
        """Yield each shape with the origin of its coordinates. Boxes nest a fixed number of times."""
        origin = (x + self.x, y + self.y)
        for item in self.items:
            if isinstance(item, Box):
                yield from item.shapes(*origin)
            else:
                yield origin, item


def rectangle(x: float, y: float, width: float, height: float, pen: Pen) -> Line:
    return Line([(x, y), (x + width, y), (x + width, y + height), (x, y + height)], pen, closed=True)


def diamond(x: float, y: float, reach: float, pen: Pen) -> Line:
    return Line([(x, y - reach), (x + reach, y), (x, y + reach), (x - reach, y)], pen, closed=True)


def cross(x: float, y: float, reach: float, pen: Pen) -> list[Line]:
    return [Line([(x - reach, y - way), (x + reach, y + way)], pen) for way in (reach, -reach)]


def row(boxes: Sequence[Box], gap: float) -> Box:
    """Put boxes side by side, flush at the top."""
    placed, x = [], 0.0
    for box in boxes:
        placed.append(box.at(x, 0))
        x += box.width + gap
    return Box(placed, max(0, x - gap), max((box.height for box in boxes), default=0))


def stack(boxes: Sequence[Box], gap: float) -> Box:
    """Put boxes one under another, flush at the left. Boxes without height take no room."""
    placed, y = [], 0.0
    for box in boxes:
        if box.height:
            placed.append(box.at(0, y))
            y += box.height + gap
    return Box(placed, max((box.width for box in placed), default=0), max(0, y - gap))


def flow(boxes: Sequence[Box], width: float, gap: float, leading: float) -> Box:
    """Put boxes in rows of at most `width`, like words in a paragraph."""
    rows: list[list[Box]] = []
    used = float("inf")
    for box in boxes:
        if used + box.width > width:
            rows.append([])
            used = 0
        rows[-1].append(box)
        used += box.width + gap
    return stack([row(members, gap) for members in rows], leading)

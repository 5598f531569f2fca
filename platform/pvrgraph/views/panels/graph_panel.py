"""Draws a laid-out tree or pvr graph: its arcs, vertices and names, and the median of the chosen pair."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from ...core.median.replacement import UNLABELLED, Replacement
from ..layout.diagram import FOLD_HEIGHT, Diagram, Kind, Spot, lay_out
from ..layout.folding import Node, Outline
from ..layout.lettering import counted, width_of
from ..layout.scene import EDGE, INK, MUTED, PAPER, SHADE, Box, Disc, Line, Pen, Shape, Text
from .colours import ABSENT
from .panel import GLOW, NAME_GAP, RING, TRACE, Style

_STALK = 22.0  # above a module that is not the root
_RING_GAP = 3.5
_SKIP_FONT_SIZE = 10


def graph_panel(
    outline: Outline, replacements: Mapping[int, Replacement], style: Style, height: float = 0, mark_primes: bool = True
) -> Box:
    """Draw the outline with these replacements for its primes; with none, that is the decomposition tree.

    It is drawn out so that its root stands at least `height` above its leaves. One replacement for a whole map
    and all its modules stands for no prime, and so is drawn without `mark_primes`.
    """
    names = {tip: style.name(tip) for tip in outline.tips}
    names |= {node: f"{node.hidden:,} more" for node in outline.nodes if node.hidden}
    widest = max(width_of(name, style.font_size, node.element in style.marked) for node, name in names.items())
    pitch, turned = _pitch(names.values(), style.font_size)
    radius = max(3.6, min(7.5, 0.2 * pitch))
    diagram = lay_out(outline, replacements, pitch).stretched(height)
    if not mark_primes:
        diagram.spots[0], diagram.shades = diagram.spots[0]._replace(kind="inner"), []

    root, margin = diagram.spots[0], radius + _RING_GAP + 2
    stalk = _STALK if outline.nodes[0].module.depth else 0
    shapes = [
        *(Line(shade, Pen(SHADE, 2 * margin, SHADE), closed=True) for shade in diagram.shades),
        *([Line([root[:2], (root.x, root.y - stalk)], _arc_pen(radius, dotted=True))] if stalk else []),
        *_arcs(diagram, radius),
        Box(list(_pair_paths(diagram, radius, style)), role="pair"),
        *sorted((shape for spot in diagram.spots for shape in _vertex(spot, radius, style)), key=lambda s: s.pen),
        *(_name(spot, spot.node, names[spot.node], margin, turned, style) for spot in diagram.spots if spot.node),
    ]
    top, below = max(margin, stalk) - root.y, margin + (widest if turned else 1.4 * style.font_size)
    data = {"diagram": diagram, "radius": radius, "pitch": pitch, "below": below}
    keys: set[str] = {spot.kind for spot in diagram.spots if spot.kind != "inner" or spot.code == UNLABELLED}
    keys |= {"dotted"} if stalk or any(arc.dotted for arc in diagram.arcs) else set()
    inner = Box(shapes, x=margin, y=top, role="diagram", data=data)
    return Box([inner], diagram.width + 2 * margin, top + below, data={"keys": keys, "height": diagram.height})


def _pitch(names: Collection[str], font_size: float) -> tuple[float, bool]:
    """Return the distance between columns, and whether names are turned. Neither depends on which ones are bold."""
    pitch = max(18 if len(names) <= 50 else 14, min(44, 340 / len(names)))
    upright = max(width_of(name, font_size, bold=True) for name in names) + NAME_GAP
    return (pitch, True) if upright > max(1.3 * pitch, 380 / len(names)) else (max(pitch, upright), False)


def glyph(kind: Kind, x: float, y: float, radius: float, colour: str | None) -> list[Line | Disc]:
    """Return the shapes of a vertex whose label has `colour`. A folded module hangs from (x, y)."""
    pen = Pen(MUTED if colour == ABSENT else INK, 0.45 + radius / 14, colour or PAPER)
    if kind == "element":
        return [Disc(x, y, 0.5 * radius + 0.4, Pen(fill=INK))]
    if kind == "rest":
        return [Disc(x + shift, y + 2, 1, Pen(fill=MUTED)) for shift in (-3.5, 0, 3.5)]
    if kind == "folded":
        return [Line([(x, y), (x + 5.5, y + FOLD_HEIGHT), (x - 5.5, y + FOLD_HEIGHT)], pen, closed=True)]
    if kind == "prime":
        reach = radius + 3
        corners = [(x, y - reach), (x + reach, y), (x, y + reach), (x - reach, y)]
        return [Line(corners, pen._replace(width=1.4), closed=True)]
    return [Disc(x, y, radius, pen) if colour else Disc(x, y, 0.62 * radius, pen._replace(stroke=MUTED))]


def _vertex(spot: Spot, radius: float, style: Style) -> list[Line | Disc]:
    colour = None if spot.code == UNLABELLED else style.palette.colours[spot.code]
    return glyph(spot.kind, spot.x, spot.y, radius, colour)


def _arc_pen(radius: float, dotted: bool) -> Pen:
    return Pen(EDGE, 0.6 + radius / 9, dotted=dotted)


def _arcs(diagram: Diagram, radius: float) -> Iterator[Shape]:
    for arc in sorted(diagram.arcs, key=lambda arc: arc.dotted):
        yield Line(arc.points, _arc_pen(radius, arc.dotted))
    for arc in diagram.arcs:
        if arc.skipped:
            x, y = arc.points[-1]
            yield Text(x - 10, y - 14, counted(arc.skipped, "level"), _SKIP_FONT_SIZE, MUTED, turned=True)


def _name(spot: Spot, node: Node, name: str, margin: float, turned: bool, style: Style) -> Text:
    is_element = spot.kind == "element"
    bold = is_element and node.element in style.marked
    text = Text(spot.x, margin, name, style.font_size, INK if is_element else MUTED, "end", bold, turned)
    return text if turned else text._replace(y=margin + 0.6 * style.font_size, anchor="middle")


def _pair_paths(diagram: Diagram, radius: float, style: Style) -> Iterator[Shape]:
    if not style.pair:
        return
    a, b = map(diagram.tips().__getitem__, style.pair)
    median, arcs = diagram.median_paths(a, b)
    yield from (Line(arc.points, GLOW) for arc in arcs)
    yield from (Line(arc.points, TRACE._replace(dotted=arc.dotted)) for arc in arcs)
    for spot in (diagram.spots[median], diagram.spots[a], diagram.spots[b]):
        yield Disc(spot.x, spot.y, ring_radius(spot, radius), RING)


def ring_radius(spot: Spot, radius: float) -> float:
    return _RING_GAP + (radius + 2 if spot.kind == "prime" else radius if spot.kind == "inner" else radius / 2)

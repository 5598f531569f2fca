"""Draws a laid-out tree or pvr graph: its arcs, vertices and names, and the median of the chosen pair."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from ...core.median.replacement import UNLABELLED, HalfGrid, Replacement
from ..layout.diagram import FOLD_HEIGHT, Diagram, Kind, Spot, lay_out
from ..layout.folding import Node, Outline
from ..layout.lettering import counted, width_of
from ..layout.scene import EDGE, INK, MUTED, PAPER, SHADE, Box, Disc, Line, Pen, Shape, Target, Text, diamond
from .colours import ABSENT, ALERT
from .legend import KEY_X, KEY_Y, Key
from .panel import GLOW, NAME_GAP, RING, TRACE, Style

_STALK = 22.0  # above a module that is not the root
_RING_GAP = 3.5
_MARK_RADIUS = 8.0
_SKIP_FONT_SIZE = 10
_MOST_PLAIN_CYCLES = 20  # a layered graph with more is a tangle
_MOST_TARGETS = 5_000  # vertices; in a larger graph only the leaves have tooltips


def graph_panel(
    outline: Outline,
    replacements: Mapping[int, Replacement],
    style: Style,
    is_part: bool,
    height: float = 0,
    mark_primes: bool = True,
) -> Box:
    """Draw the outline with these replacements for its primes; with none, that is the decomposition tree.

    A part of a larger tree hangs from a stalk. It is drawn out so that its root stands at least `height` above its
    leaves. One replacement for a whole map and all its modules stands for no prime, and has no `mark_primes`.
    """
    names = {tip: style.name(tip) for tip in outline.tips}
    names |= {node: f"{node.hidden:,} more" for node in outline.nodes if node.hidden}
    widest = max(width_of(name, style.font_size, node.element in style.marked) for node, name in names.items())
    pitch, turned = _pitch(names.values(), style.font_size)
    mark = min(_MARK_RADIUS, pitch / 2 - 0.5) if style.species else 0  # the radius of a gene's disc
    radius = max(3.6, min(7.5, 0.2 * pitch))
    diagram = lay_out(outline, replacements, pitch).stretched(height)
    if not mark_primes:
        diagram.spots[0], diagram.shades = diagram.spots[0]._replace(kind="inner"), []

    is_layered = any(not isinstance(replacement, HalfGrid) for replacement in replacements.values())
    is_tangled = is_layered and len(diagram.arcs) - len(diagram.spots) > _MOST_PLAIN_CYCLES
    root, margin = diagram.spots[0], radius + _RING_GAP + 2
    stalk, drop = _STALK if is_part else 0, max(margin, mark + 4)
    shapes = [
        *(Line(shade, Pen(SHADE, 2 * margin, SHADE), closed=True) for shade in diagram.shades),
        *([Line([root[:2], (root.x, root.y - stalk)], _arc_pen(radius, dotted=True))] if stalk else []),
        *_arcs(diagram, radius, is_tangled, style),
        Box(list(_pair_paths(diagram, radius, style)), role="pair"),
        *sorted((shape for spot in diagram.spots for shape in _vertex(spot, radius, style)), key=lambda s: s.pen),
        *(shape for spot in diagram.spots if mark for shape in _gene(spot, mark, style)),
        *(_name(spot, spot.node, names[spot.node], drop, turned, style) for spot in diagram.spots if spot.node),
    ]
    top, below = max(margin, stalk) - root.y, drop + (widest if turned else 1.4 * style.font_size)
    data = {"diagram": diagram, "radius": radius}
    keys = _keys(diagram, bool(stalk), style)
    if is_tangled:
        keys.append(Key([], "A line has the colour of the vertex above it.", 0))
    targets = list(_targets(diagram, radius, pitch, below, style))
    inner = Box(shapes, x=margin, y=top, role="diagram", data=data, targets=targets)
    return Box([inner], diagram.width + 2 * margin, top + below, data={"keys": keys, "height": diagram.height})


def _keys(diagram: Diagram, has_stalk: bool, style: Style) -> list[Key]:
    kinds = {spot.kind for spot in diagram.spots if spot.kind != "inner" or spot.code == UNLABELLED}
    harmless = {spot.prime in style.harmless for spot in diagram.spots if spot.kind == "prime"}
    keys = []
    if False in harmless:
        meaning = "conflict (a prime): no tree explains what is below" if style.species else "prime"
        keys.append(Key(glyph("prime", KEY_X, KEY_Y, 4, None, _prime_pen(False, style)), meaning))
    if True in harmless:
        meaning = "prime that is no conflict: it comes from uncompared species"
        keys.append(Key(glyph("prime", KEY_X, KEY_Y, 4, None, _prime_pen(True, style)), meaning))
    if "inner" in kinds:
        keys.append(Key(glyph("inner", KEY_X, KEY_Y, 6, None), "no label"))
    if "folded" in kinds:
        keys.append(Key(glyph("folded", KEY_X, KEY_Y - FOLD_HEIGHT / 2, 6, None), "folded module"))
    if has_stalk or any(arc.dotted for arc in diagram.arcs):
        keys.append(Key([Line([(1, KEY_Y), (14, KEY_Y)], Pen(EDGE, 1.4, dotted=True))], "parts left out"))
    return keys


def _targets(diagram: Diagram, radius: float, pitch: float, below: float, style: Style) -> Iterator[Target]:
    """Each column, and each inner vertex by its number in the picture."""
    for number, spot in enumerate(diagram.spots):
        if spot.node and spot.kind != "rest":
            yield style.target(spot.node, spot.x - pitch / 2, spot.y - 8, spot.x + pitch / 2, below)
        elif not spot.node and len(diagram.spots) <= _MOST_TARGETS:
            label = None if spot.code == UNLABELLED else style.label(spot.code)
            facts = {"vertex": number, "kind": spot.kind, "label": label}
            reach, tooltip = ring_radius(spot, radius, style), label or ("prime" if spot.kind == "prime" else "")
            yield Target(spot.x - reach, spot.y - reach, 2 * reach, 2 * reach, facts, tooltip)


def _pitch(names: Collection[str], font_size: float) -> tuple[float, bool]:
    """Return the distance between columns, and whether names are turned. Neither depends on which ones are bold."""
    pitch = max(18 if len(names) <= 50 else 14, min(44, 340 / len(names)))
    upright = max(width_of(name, font_size, bold=True) for name in names) + NAME_GAP
    return (pitch, True) if upright > max(1.3 * pitch, 380 / len(names)) else (max(pitch, upright), False)


def glyph(
    kind: Kind, x: float, y: float, radius: float, colour: str | None, rim: Pen | None = None
) -> list[Line | Disc]:
    """Return the shapes of a vertex whose label has `colour`. A folded module hangs from (x, y)."""
    pen = Pen(MUTED if colour == ABSENT else INK, 0.45 + radius / 14, colour or PAPER)
    if kind == "element":
        return [Disc(x, y, 0.5 * radius + 0.4, Pen(fill=INK))]
    if kind == "rest":
        return [Disc(x + shift, y + 2, 1, Pen(fill=MUTED)) for shift in (-3.5, 0, 3.5)]
    if kind == "folded":
        return [Line([(x, y), (x + 5.5, y + FOLD_HEIGHT), (x - 5.5, y + FOLD_HEIGHT)], pen, closed=True)]
    if kind == "prime":
        return [diamond(x, y, radius + 3, rim._replace(fill=pen.fill) if rim else pen._replace(width=1.4))]
    return [Disc(x, y, radius, pen) if colour else Disc(x, y, 0.62 * radius, pen._replace(stroke=MUTED))]


def _vertex(spot: Spot, radius: float, style: Style) -> list[Line | Disc]:
    colour = None if spot.code == UNLABELLED else style.palette.colours[spot.code]
    return glyph(spot.kind, spot.x, spot.y, radius, colour, _prime_pen(spot.prime in style.harmless, style))


def _prime_pen(is_harmless: bool, style: Style) -> Pen | None:
    return Pen(EDGE, 1) if is_harmless else Pen(ALERT, 2.4) if style.species else None


def _gene(spot: Spot, radius: float, style: Style) -> list[Shape]:
    if not spot.node or spot.kind != "element":
        return []
    return style.species.mark(style.species_of(spot.node), spot.x, spot.y, radius)


def _arc_pen(radius: float, dotted: bool) -> Pen:
    return Pen(EDGE, 0.6 + radius / 9, dotted=dotted)


def _arcs(diagram: Diagram, radius: float, is_tangled: bool, style: Style) -> Iterator[Shape]:
    """In a tangle an arc has the colour of the vertex above it, or is faint, so that crossing arcs stay apart."""
    lines = []
    for arc in diagram.arcs:
        pen = _arc_pen(radius, arc.dotted)
        if is_tangled:
            colour = style.palette.colours.get(diagram.spots[arc.tail].code, ABSENT)
            pen = pen._replace(width=0.9, opacity=0.7, stroke=EDGE if colour == ABSENT else colour)
        lines.append(Line(arc.points, pen))
    yield from sorted(lines, key=lambda line: (line.pen.stroke != EDGE, line.pen))
    for arc in diagram.arcs:
        if arc.skipped:
            x, y = arc.points[-1]
            yield Text(x - 10, y - 14, counted(arc.skipped, "level"), _SKIP_FONT_SIZE, MUTED, turned=True)


def _name(spot: Spot, node: Node, name: str, margin: float, turned: bool, style: Style) -> Text:
    plain = Text(spot.x, margin, name, style.font_size, MUTED)
    text = (style.name_at(node, spot.x, margin) if spot.kind == "element" else plain)._replace(
        anchor="end", turned=turned
    )
    return text if turned else text._replace(y=margin + 0.6 * style.font_size, anchor="middle")


def _pair_paths(diagram: Diagram, radius: float, style: Style) -> Iterator[Shape]:
    if not style.pair:
        return
    a, b = map(diagram.tips().__getitem__, style.pair)
    median, arcs = diagram.median_paths(a, b)
    yield from (Line(arc.points, GLOW) for arc in arcs)
    yield from (Line(arc.points, TRACE._replace(dotted=arc.dotted)) for arc in arcs)
    for spot in (diagram.spots[median], diagram.spots[a], diagram.spots[b]):
        yield Disc(spot.x, spot.y, ring_radius(spot, radius, style), RING)


def ring_radius(spot: Spot, radius: float, style: Style) -> float:
    if spot.kind == "element" and style.species:
        return _MARK_RADIUS + _RING_GAP - 1
    return _RING_GAP + (radius + 2 if spot.kind == "prime" else radius if spot.kind == "inner" else radius / 2)

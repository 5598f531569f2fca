"""The genes as a graph of calls: a disc for each gene in the colour of its species, and a line for each call."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import combinations

import numpy as np

from ..layout.folding import Node
from ..layout.network import Network, lay_out_network
from ..layout.scene import INK, MUTED, PAPER, Box, Disc, Line, Pen, Shape, rectangle
from .colours import ALERT
from .legend import KEY_X, KEY_Y, Key, line_key
from .panel import GLOW, RING, Style

_RING_GAP = 3.0
_WITNESS_RING, _WITNESS_GLOW = Pen(ALERT, 2, PAPER), Pen("#fbc9a9", 8)
_MISSING, _UNCOMPARED = Pen(ALERT, 1.6, dashed=True), Pen(MUTED, 1.4, dotted=True)


def links_of(tips: Sequence[Node], style: Style) -> np.ndarray:
    return style.is_link(style.codes_among(tips)) & ~np.eye(len(tips), dtype=bool)


def name_sizes(tips: Sequence[Node], style: Style) -> tuple[list[float], float, float]:
    """Return the width of each name, their height, and the room that a disc takes, as a layout needs them."""
    return [style.name_width(tip) + 2 for tip in tips], 1.25 * style.font_size, _radius(tips, style) + _RING_GAP


def network_of(tips: Sequence[Node], style: Style) -> Network:
    """Lay out the calls. The pairs of the witness count as lines, since they are drawn too."""
    in_witness = np.isin([tip.element for tip in tips], style.witness)
    species = [style.species_of(tip) for tip in tips]
    apart = np.array([[a is None or a != b for b in species] for a in species]) & ~np.eye(len(tips), dtype=bool)
    return lay_out_network(links_of(tips, style) | (np.outer(in_witness, in_witness) & apart), *name_sizes(tips, style))


def calls_panel(tips: Sequence[Node], style: Style, network: Network, marks: Sequence[Shape] = ()) -> Box:
    """Draw the tips where `network` puts them. `marks` lie on the lines and under the discs."""
    radius, keys = _radius(tips, style), dict[str, Key]()
    widths, height, room = name_sizes(tips, style)
    bounds = [place.bounds(width, height) for place, width in zip(network.names, widths, strict=True)]
    lines = list(_lines(tips, style, network, keys))
    shapes: list[Shape | Box] = [*(line for _, line in sorted(lines, key=lambda line: (line[0], line[1].pen))), *marks]
    shapes.append(Box(list(_pair(tips, style, network, room)), role="pair"))
    backing = Pen(fill=PAPER, opacity=0.8)
    shapes += [rectangle(left, top + 1, right - left, height - 2, backing) for left, top, right, _ in bounds]
    targets = []
    for tip, (x, y), place, box in zip(tips, network.points, network.names, bounds, strict=True):
        if tip.element in style.witness:
            shapes.append(Disc(x, y, room - 0.5, _WITNESS_RING))
        shapes += _disc(tip, x, y, radius, style)
        shapes.append(style.name_at(tip, place.x, place.y)._replace(anchor=place.anchor))
        reach = min(box[0], x - room), min(box[1], y - room), max(box[2], x + room), max(box[3], y + room)
        targets.append(style.target(tip, *reach))
    if style.witness:
        ring = Key([Disc(KEY_X, KEY_Y, 6, _WITNESS_RING)], f"witness: a few {style.noun}s that alone show the conflict")
        keys = {"witness": ring} | keys
    drawn = {"elements": [tip.element for tip in tips], "codes": style.codes_among(tips).tolist()}
    inner = Box(shapes, role="calls", data=drawn | {"points": network.points, "room": room}, targets=targets)
    return Box([inner], network.width, network.height, data={"keys": list(keys.values())})


def _radius(tips: Sequence[Node], style: Style) -> float:
    return (9.0 if len(tips) <= 20 else 7.0) if style.species else 5.0


def _disc(tip: Node, x: float, y: float, radius: float, style: Style) -> list[Shape]:
    if style.species:
        return style.species.mark(style.species_of(tip), x, y, radius)
    return [Disc(x, y, radius, Pen(PAPER, 1, INK) if tip.module.is_leaf else Pen(MUTED, 1, PAPER))]


def _lines(tips: Sequence[Node], style: Style, network: Network, keys: dict[str, Key]) -> Iterator[tuple[int, Line]]:
    """Yield each line with its layer, and note in `keys` the kinds that are used."""
    codes, links, uncompared = style.codes_among(tips), links_of(tips, style), style.uncompared(tips)
    degree = links.sum() / len(tips)
    width, opacity = (1.7, 1.0) if degree <= 6 else (1.1, 0.75) if degree <= 14 else (0.7, 0.45)
    pen_for = cache(lambda code, dotted: Pen(style.palette.colours[code], width, dotted=dotted, opacity=opacity))
    at = np.nonzero(np.triu(links))
    for a, b, code, is_filled in zip(*(column.tolist() for column in (*at, codes[at], uncompared[at])), strict=True):
        yield 0, network.line(a, b, pen := pen_for(code, is_filled))
        if pen.dotted:
            keys["filled"] = line_key("filled in, where the species were never compared", pen._replace(width=1.7))
    pair = "call" if style.call_code >= 0 else "pair"
    for a, b in combinations([place for place, tip in enumerate(tips) if tip.element in style.witness], 2):
        line, species = partial(network.line, a, b), style.species_of(tips[a])
        if uncompared[a, b]:
            yield 2, line(_UNCOMPARED)
            keys["uncompared"] = line_key("species never compared", _UNCOMPARED)
        elif links[a, b]:
            pen = Pen(style.palette.colours[codes[a, b]], 2.4)
            yield from ((1, line(_WITNESS_GLOW)), (3, line(pen)))
            keys["linked"] = line_key(f"{pair} in the witness", _WITNESS_GLOW, pen)
        elif species is None or species != style.species_of(tips[b]):
            yield 2, line(_MISSING)
            absent = "not called" if style.call_code >= 0 else style.label(codes[a, b])
            keys[f"absent {absent}"] = line_key(f"{absent}, in the witness", _MISSING)


def _pair(tips: Sequence[Node], style: Style, network: Network, room: float) -> Iterator[Shape]:
    ends = [place for place, tip in enumerate(tips) if tip.element in (style.pair or ())]
    if len(ends) == 2:
        yield network.line(ends[0], ends[1], GLOW._replace(opacity=0.6))
        yield from (Disc(x, y, room + 2.5, RING) for x, y in map(network.points.__getitem__, ends))

"""The legend: the colour of each label, and what the shapes of vertices mean."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from ..layout.diagram import FOLD_HEIGHT, Kind
from ..layout.lettering import counted, line_of, shortened_apart
from ..layout.scene import EDGE, INK, MUTED, Box, Line, Pen, Shape, Text, flow, rectangle, row
from .colours import MOST_STEPS, OTHER, ramp
from .graph_panel import glyph
from .panel import Style

FONT_SIZE = 12.0

_MIDDLE, _SWATCH = 7.8, 16.0
_BAR_STEPS, _BAR_STEP = 48, 3.0
_MEANINGS: dict[Kind, str] = {"prime": "prime", "inner": "no label", "folded": "folded module"}


def legend(style: Style, body: Box, keys: Collection[str], width: float) -> Box:
    """Explain the colours in `body`, in rows of at most `width`. `keys` holds kinds of vertices, and "dotted"."""
    pens = {shape.pen for _, shape in body.shapes() if not isinstance(shape, Text)}
    used = {colour for pen in pens for colour in (pen.fill, pen.stroke)}
    return flow([*_labels(style, used), *_keys(keys)], width, gap=18, leading=6)


def _labels(style: Style, used: Collection[str]) -> Iterator[Box]:
    palette = style.palette
    on_scale = [code for code in palette.scale if palette.colours.get(code) in used]
    if len(on_scale) > MOST_STEPS:
        yield _colour_bar(style.label(palette.scale[0]), style.label(palette.scale[-1]), len(palette.scale))
    unlisted = {*on_scale, *palette.others}
    listed = on_scale if len(on_scale) <= MOST_STEPS else []
    listed += [code for code in palette.colours if code not in unlisted and palette.colours[code] in used]
    for code, text in zip(listed, shortened_apart([style.label(code) for code in listed]), strict=True):
        yield _entry([_swatch(palette.colours[code])], text)
    if palette.others and OTHER in used:
        yield _entry([_swatch(OTHER)], counted(len(palette.others), "other label"), MUTED)


def _keys(keys: Collection[str]) -> Iterator[Box]:
    for kind, meaning in _MEANINGS.items():
        if kind in keys:
            y = _MIDDLE - (FOLD_HEIGHT / 2 if kind == "folded" else 0)
            yield _entry(glyph(kind, _SWATCH / 2, y, 4 if kind == "prime" else 6, None), meaning, MUTED)
    if "dotted" in keys:
        yield _entry(
            [Line([(1, _MIDDLE), (_SWATCH - 2, _MIDDLE)], Pen(EDGE, 1.4, dotted=True))], "parts left out", MUTED
        )


def _swatch(colour: str) -> Line:
    return rectangle(2, _MIDDLE - 6, 12, 12, Pen(INK, 0.5, colour))


def _entry(shapes: Sequence[Shape], text: str, colour: str = INK) -> Box:
    return row([Box(shapes, _SWATCH), line_of(text, FONT_SIZE, colour)], 4)


def _colour_bar(lowest: str, highest: str, count: int) -> Box:
    """Colours follow the rank of a number, not its size: the bar says so, and names its two ends."""
    colours = ramp(min(count, _BAR_STEPS))
    step = _BAR_STEPS * _BAR_STEP / len(colours)
    steps = [rectangle(n * step, _MIDDLE - 6, step, 12, Pen(colour, 0.4, colour)) for n, colour in enumerate(colours)]
    low, high = (line_of(text, FONT_SIZE) for text in shortened_apart([lowest, highest]))
    note = line_of(f"({count:,} values, by rank)", FONT_SIZE, MUTED)
    return row([low, Box(steps, _BAR_STEPS * _BAR_STEP), high, note], 6)

"""The legend: the colour of each label, and what the marks in the panels mean."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..layout.lettering import counted, line_of, shortened_apart
from ..layout.scene import INK, MUTED, Box, Line, Pen, Shape, Text, rectangle, row
from .colours import MOST_STEPS, OTHER, ramp
from .panel import Style

FONT_SIZE = 12.0
KEY_X, KEY_Y = 8.0, 7.8  # the middle of a key's shapes

_BAR_STEPS, _BAR_STEP = 48, 3.0


class Key(NamedTuple):
    """A mark and what it means. A panel lists those that it uses in its box's `data["keys"]`."""

    shapes: Sequence[Shape]
    meaning: str
    width: float = 2 * KEY_X


def line_key(meaning: str, *pens: Pen) -> Key:
    return Key([Line([(2, KEY_Y), (24, KEY_Y)], pen) for pen in pens], meaning, 27)


def swatch(colour: str) -> Line:
    return rectangle(KEY_X - 6, KEY_Y - 6, 12, 12, Pen(INK, 0.5, colour))


def entry(key: Key, colour: str = INK) -> Box:
    return row([Box(key.shapes, key.width), line_of(key.meaning, FONT_SIZE, colour)], 4)


def key_entries(panels: Iterable[Box]) -> list[Box]:
    """Return an entry for each meaning that one of the panels has a key for."""
    keys: dict[str, Key] = {}
    for panel in panels:
        for key in panel.data.get("keys", ()):
            keys.setdefault(key.meaning, key)
    return [entry(key, MUTED) for key in keys.values()]


def label_entries(style: Style, panels: Iterable[Box]) -> list[Box]:
    """Return an entry for each label whose colour is in the panels."""
    pens = {shape.pen for panel in panels for _, shape in panel.shapes() if not isinstance(shape, Text)}
    return list(_labels(style, {colour for pen in pens for colour in (pen.fill, pen.stroke)}))


def _labels(style: Style, used: Collection[str]) -> Iterator[Box]:
    palette = style.palette
    on_scale = [code for code in palette.scale if palette.colours.get(code) in used]
    if len(on_scale) > MOST_STEPS:
        yield _colour_bar(style.label(palette.scale[0]), style.label(palette.scale[-1]), len(palette.scale))
    unlisted = {*on_scale, *palette.others}
    listed = on_scale if len(on_scale) <= MOST_STEPS else []
    listed += [code for code in palette.colours if code not in unlisted and palette.colours[code] in used]
    for code, text in zip(listed, shortened_apart([style.label(code) for code in listed]), strict=True):
        yield entry(Key([swatch(palette.colours[code])], text))
    if palette.others and OTHER in used:
        yield entry(Key([swatch(OTHER)], counted(len(palette.others), "other label")), MUTED)


def _colour_bar(lowest: str, highest: str, count: int) -> Box:
    """Colours follow the rank of a number, not its size: the bar says so, and names its two ends."""
    colours = ramp(min(count, _BAR_STEPS))
    step = _BAR_STEPS * _BAR_STEP / len(colours)
    steps = [rectangle(n * step, KEY_Y - 6, step, 12, Pen(colour, 0.4, colour)) for n, colour in enumerate(colours)]
    low, high = (line_of(text, FONT_SIZE) for text in shortened_apart([lowest, highest]))
    note = line_of(f"({count:,} values, by rank)", FONT_SIZE, MUTED)
    return row([low, Box(steps, _BAR_STEPS * _BAR_STEP), high, note], 6)

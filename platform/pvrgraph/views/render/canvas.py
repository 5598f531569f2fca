"""Writes a scene as PNG or PDF through matplotlib, whatever the user's matplotlib settings are."""

from __future__ import annotations

import io
import logging
import warnings
from itertools import groupby
from math import ceil, sqrt
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager, get_font
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

from ..layout.lettering import FONT, has_glyph
from ..layout.scene import PAPER, Box, Disc, Line, Pen, Point, Text

PNG_SCALE = 3  # pixels to a unit, which is 216 dots to the inch
MAX_PNG_PIXELS = 25_000_000  # a larger picture gets fewer pixels to a unit
MAX_PNG_SIDE = 30_000

_SHAPES_PER_PATH = 100  # the PDF writer is slow for each path, and the PNG writer for very long ones
_CIRCLE = np.asarray(Path.unit_circle().vertices)
_ALIGNMENT = {"start": "left", "middle": "center", "end": "right"}
_SETTINGS = {"pdf.fonttype": 42, "text.parse_math": False, "text.hinting": "none", "path.snap": False}


def render(scene: Box, title: str, image_format: str) -> bytes:
    """Return the scene as "png" or "pdf". The same scene gives the same bytes."""
    width, height = ceil(scene.width), ceil(scene.height)
    scale = min(PNG_SCALE, sqrt(MAX_PNG_PIXELS / (width * height)), MAX_PNG_SIDE / max(width, height))
    metadata = {"Title": title} | ({"CreationDate": None} if image_format == "pdf" else {})
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # `_fonts` says it once
        figure = Figure(figsize=(width / 72, height / 72), facecolor=PAPER)
        _draw(scene, figure, Affine2D().scale(1 / width, -1 / height).translate(0, 1) + figure.transFigure)
        figure.savefig(buffer := io.BytesIO(), format=image_format, dpi=72 * scale, metadata=metadata)
    return buffer.getvalue()


def _draw(scene: Box, figure: Figure, transform: Transform) -> None:
    shapes = list(scene.shapes())
    fonts = _fonts({character for _, shape in shapes if isinstance(shape, Text) for character in shape.text})
    runs = groupby(shapes, lambda placed: None if isinstance(placed[1], Text) else placed[1].pen)
    for layer, (pen, run) in enumerate(runs):
        paths = []
        for (x, y), shape in run:
            if isinstance(shape, Text):
                at = (x + shape.baseline[0], y + shape.baseline[1])
                figure.text(*at, shape.text, transform=transform, zorder=layer, family=fonts, **_text_options(shape))
            else:
                paths.append(_path((x, y), shape))
        if pen:
            starts = range(0, len(paths), _SHAPES_PER_PATH)
            joined = [Path.make_compound_path(*paths[start : start + _SHAPES_PER_PATH]) for start in starts]
            figure.add_artist(PathCollection(joined, transform=transform, zorder=layer, **_pen_options(pen)))


def _path(origin: Point, shape: Line | Disc) -> Path:
    x, y = origin
    if isinstance(shape, Disc):
        return Path(_CIRCLE * shape.radius + (x + shape.x, y + shape.y), Path.unit_circle().codes)
    points = [(x + right, y + down) for right, down in shape.points]
    if shape.curved:
        return Path(points, [Path.MOVETO, Path.CURVE3, Path.CURVE3])
    return Path(points + points[:1], closed=True) if shape.closed else Path(points)


def _pen_options(pen: Pen) -> dict[str, Any]:
    colours: dict[str, Any] = {"edgecolor": pen.stroke, "facecolor": pen.fill}
    if pen.opacity < 1:
        colours = {part: colour if colour == "none" else (colour, pen.opacity) for part, colour in colours.items()}
    dashes = [(0, pen.dashes)] if pen.dashes else "solid"
    return colours | {"linewidth": pen.width, "linestyle": dashes, "joinstyle": "round", "capstyle": "round"}


def _text_options(text: Text) -> dict[str, Any]:
    return {
        "size": text.size,
        "color": text.colour,
        "weight": "bold" if text.bold else "normal",
        "horizontalalignment": _ALIGNMENT[text.anchor],
        "verticalalignment": "baseline",
        "rotation": 90 * text.turned,
        "rotation_mode": "anchor",
    }


def _fonts(characters: set[str]) -> list[str]:
    """Return the usual font, and after it installed ones that have the characters that it lacks."""
    fonts, missing = [FONT], {character for character in characters if not has_glyph(character)}
    for entry in sorted(fontManager.ttflist, key=lambda entry: entry.name) if missing else ():
        if entry.style == "normal" and entry.weight == 400 and not entry.name.startswith("Last Resort"):
            try:
                font = get_font(entry.fname)
            except (OSError, RuntimeError):  # listed in matplotlib's cache, but gone or unreadable
                continue
            if found := {character for character in missing if font.get_char_index(ord(character))}:
                fonts.append(entry.name)
                missing -= found
    if missing:
        message = "No installed font has %s. SVG and HTML keep such characters for the viewer's own fonts."
        logging.getLogger("pvrgraph").warning(message, " ".join(sorted(missing)[:5]))
    return fonts

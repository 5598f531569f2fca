"""Text in pictures: how wide it is, how it is shortened and wrapped, and how things are counted in words."""

from __future__ import annotations

import threading
from collections.abc import Hashable, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.maps.names import printable, text_of
from .scene import INK, Box, Text, stack

if TYPE_CHECKING:
    from matplotlib.ft2font import FT2Font

_FONT_LOCK = threading.Lock()  # FreeType corrupts its memory if two threads use it at once

# All text is measured in the font that matplotlib ships. The others are narrower, so they fit wherever it does.
FONT = "DejaVu Sans"
FONT_STACK = f"'{FONT}', Helvetica, Arial, sans-serif"
MAX_NAME_CHARACTERS = 36

_MEASURED_SIZE = 100
_MISSING_GLYPH_WIDTH = 1.3  # in font sizes; enough for a Chinese character or an emoji


def spelled(value: Hashable) -> str:
    """Return an element, label or title as text that any picture can hold."""
    return printable(text_of(value))


def shortened(text: str, most: int = MAX_NAME_CHARACTERS, head: int | None = None) -> str:
    """Cut the middle out of a long text, keeping `head` characters before the cut.

    >>> shortened("Saccharomyces cerevisiae", 12)
    'Sacch…visiae'
    """
    if len(text) <= most:
        return text
    head = (most - 1) // 2 if head is None else head
    return text[:head] + "…" + text[len(text) - (most - 1 - head) :]


def shortened_apart(texts: Sequence[str]) -> list[str]:
    """Shorten all texts at the one place that keeps most of them apart."""
    heads = sorted(range(MAX_NAME_CHARACTERS), key=lambda head: abs(head - MAX_NAME_CHARACTERS // 3))
    return max(([shortened(text, head=head) for text in texts] for head in heads), key=lambda cut: len(set(cut)))


def counted(count: int, noun: str, plural: str = "") -> str:
    """Return a count with its noun.

    >>> counted(1, "level"), counted(2000, "child", "children")
    ('1 level', '2,000 children')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def width_of(text: str, size: float, bold: bool = False) -> float:
    return size * sum(_advance(character, bold) for character in text)


def has_glyph(character: str, bold: bool = False) -> bool:
    with _FONT_LOCK:
        return bool(_font(bold).get_char_index(ord(character)))


def line_of(text: str, size: float, colour: str = INK, bold: bool = False) -> Box:
    """Return one line of text as a box."""
    height = 1.3 * size
    return Box([Text(0, height / 2, text, size, colour, bold=bold)], width_of(text, size, bold), height)


def paragraph(text: str, size: float, width: float, colour: str = INK, bold: bool = False) -> Box:
    """Return `text` broken at blanks into lines of at most `width`."""
    lines: list[str] = []
    for word in text.split(" ") if text else ():
        if lines and width_of(f"{lines[-1]} {word}", size, bold) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return stack([line_of(line, size, colour, bold) for line in lines], 1)


@cache
def _advance(character: str, bold: bool) -> float:
    if not has_glyph(character, bold):
        return _MISSING_GLYPH_WIDTH
    with _FONT_LOCK:
        return _font(bold).load_char(ord(character)).linearHoriAdvance / 65536 / _MEASURED_SIZE


@cache
def _font(bold: bool) -> FT2Font:
    import matplotlib
    from matplotlib.ft2font import FT2Font

    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    font = FT2Font(str(Path(matplotlib.get_data_path(), "fonts", "ttf", name)))
    font.set_size(_MEASURED_SIZE, 72)
    return font

"""A colour for each label: the same in every view, and told apart with the common kinds of colour blindness."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ...core.maps.symmetric_map import SymmetricMap
from ..layout.lettering import spelled
from ..layout.scene import INK, PAPER

ABSENT, OTHER = "#e1e4e8", "#aab0b9"  # for a label that means "no relation", and for the rare ones among many
CALL = "#0072b2"
ALERT = "#c2410c"  # for a witness, a duplication, and what a repair takes away
GAIN = "#00875a"  # for a new family, and what a repair adds
MOST_STEPS = 8  # of a scale that a legend lists one by one

# The first seven are from Okabe and Ito's "Color Universal Design", the last two from Paul Tol's schemes.
_DISTINCT = (CALL, "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#332288", "#661100")
# Shades of the commonest colour names that differ in lightness too, since hue alone does not tell them apart.
_NAMED = {
    "red": "#cc2a1e",
    "green": "#2bb07f",
    "blue": "#1d56b3",
    "purple": "#b57edc",
    "orange": "#f29e1f",
    "yellow": "#f5e54a",
    "cyan": "#6fd3f2",
    "brown": "#a9825c",
    "white": "#f7f4e9",
}
_CUSTOMARY = {"edge": CALL, "ortholog": CALL, "paralog": _DISTINCT[1]}
_NO_RELATION = ("non-edge", "non-ortholog")
_RANGE = re.compile(r"(<|>=|\[)([^,]+)(?:, .+\))?")  # as binning writes them: <1, [1, 2), >=2
_FEWEST_NUMBERS, _FEWEST_RANGES = 5, 3  # for a scale
_LEAST_DISTANCE = 0.3  # in RGB, between a colour that a label asks for and one that is handed out


@dataclass(frozen=True)
class Palette:
    """The colours of the label codes in one picture, in the order of the legend."""

    colours: dict[int, str]
    scale: tuple[int, ...] = ()  # the codes whose labels are numbers on a colour scale, from low to high
    others: tuple[int, ...] = ()  # the codes that share one grey

    @property
    def is_continuous(self) -> bool:
        """Whether the scale has too many steps to tell neighbours apart."""
        return len(self.scale) > MOST_STEPS


def palette_of(
    m: SymmetricMap, drawn: Collection[int], first: Collection[int] = (), more: Collection[int] = ()
) -> Palette:
    """Choose colours for the codes `drawn`. While colours last, a label has one in all pictures of its map.

    When they do not, they go to the codes `first`, and then to the commonest. `more` are codes that no pair has.
    """
    texts = {code: spelled(m.label_table[code]) for code in (*m.used_codes, *more)}
    colours = _asked_for(texts, m.code_of(m.default) if m.default is not None else -1)
    open_codes = [code for code in texts if code not in colours]
    scale = _by_value(open_codes, texts)
    if scale:
        colours |= dict(zip(scale, ramp(len(scale)), strict=True))
    else:
        free = [colour for colour in _DISTINCT if _is_apart(colour, set(colours.values()) - {ABSENT})]
        if len(open_codes) > len(free):
            open_codes = [code for code in open_codes if code in drawn]
            open_codes.sort(key=lambda code: (code not in first, -m.code_counts[code]))
        colours |= dict(zip(open_codes, free, strict=False))
    in_legend = sorted((code for code in texts if code in drawn), key=lambda code: colours.get(code) == ABSENT)
    others = tuple(code for code in in_legend if code not in colours)
    return Palette({code: colours.get(code, OTHER) for code in in_legend}, scale, others)


def ramp(count: int) -> list[str]:
    """Return `count` colours of the scale for numbers, from low to high."""
    from matplotlib import colormaps

    steps = colormaps["viridis"](np.linspace(0, 1, count), bytes=True)
    return ["#{:02x}{:02x}{:02x}".format(*step) for step in steps.tolist()]


def tint(colour: str, strength: float) -> str:
    """Return `colour` mixed with white, of which a strength of 1 has none."""
    return "#" + bytes(round(255 * (1 - strength * (1 - part))) for part in _rgb(colour)).hex()


def ink_on(colour: str) -> str:
    """Return the colour for text on `colour`."""
    return INK if np.dot(_rgb(colour), (0.3, 0.59, 0.11)) > 0.52 else PAPER


def _asked_for(texts: dict[int, str], default: int) -> dict[int, str]:
    """Return the colours that labels ask for by their name or their role. No two get the same."""
    from matplotlib.colors import CSS4_COLORS

    by_name = {name: str(colour).lower() for name, colour in CSS4_COLORS.items()} | _NAMED
    codes: dict[str, int] = {}
    for code, text in texts.items():
        if text.lower() in by_name:
            codes.setdefault(by_name[text.lower()], code)
    for code, text in texts.items():
        if code not in codes.values() and (code == default or text in _NO_RELATION):
            codes.setdefault(ABSENT, code)
        elif text in _CUSTOMARY and code not in codes.values() and _is_apart(_CUSTOMARY[text], codes):
            codes[_CUSTOMARY[text]] = code
    return {code: colour for colour, code in codes.items()}


def _by_value(codes: Sequence[int], texts: dict[int, str]) -> tuple[int, ...]:
    """Return the codes from the lowest label to the highest if those are many numbers, or ranges. Else nothing."""
    ranges = [_RANGE.fullmatch(texts[code]) for code in codes]
    try:
        values = [_value(texts[code], match) for code, match in zip(codes, ranges, strict=True)]
    except ValueError:
        return ()
    if len(codes) < (_FEWEST_RANGES if all(ranges) else _FEWEST_NUMBERS) or any(map(math.isnan, values)):
        return ()
    return tuple(code for _, code in sorted(zip(values, codes, strict=True), key=lambda ranked: ranked[0]))


def _value(text: str, as_range: re.Match[str] | None) -> float:
    """Return the number, or the lower end of the range."""
    if not as_range:
        return float(text)
    return math.nextafter(float(as_range[2]), -math.inf) if as_range[1] == "<" else float(as_range[2])


def _is_apart(colour: str, taken: Collection[str]) -> bool:
    return all(math.dist(_rgb(colour), _rgb(other)) > _LEAST_DISTANCE for other in taken)


def _rgb(colour: str) -> list[float]:
    return [byte / 255 for byte in bytes.fromhex(colour[1:])]

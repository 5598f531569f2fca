"""What all figures share: a head, panels with their headings, a legend and a caption, as one scene."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from ..layout.lettering import line_of, paragraph, shortened, spelled, width_of
from ..layout.scene import INK, MUTED, Box, flow, row, stack
from ..panels.legend import FONT_SIZE
from ..panels.panel import Style
from ..panels.species_marks import SpeciesMarks

WIDEST_ROW = 1150.0  # of panels side by side
PANEL_GAP, ROW_GAP = 44.0, 26.0

_MARGIN = 22.0
_NARROWEST_TEXT, _WIDEST_TEXT = 300.0, 1000.0
_NARROWEST_TITLE, _TITLE_SIZE = 520.0, 17.0
_NARROWEST_NOTE, _NOTE_SIZE = 230.0, 11.0


@dataclass(frozen=True)
class Figure:
    scene: Box
    title: str
    views: tuple[str, ...]
    omissions: str = ""  # what is folded or left out, in words
    style: Style | None = None  # of a figure in which two elements can be chosen


def headed(heading: str, panel: Box, note: str = "") -> Box:
    """Put a heading above a panel, and under it a note on how to read the panel."""
    words = stack(
        [line_of(heading, 13, bold=True), paragraph(note, _NOTE_SIZE, max(panel.width, _NARROWEST_NOTE), MUTED)], 1
    )
    return stack([words, panel], 12)


def arranged(panels: Sequence[Box]) -> Box:
    """Side by side while that is narrow enough. Otherwise in the arrangement that is nearest to a page's shape."""
    side_by_side = row(panels, PANEL_GAP)
    if side_by_side.width <= WIDEST_ROW:
        return side_by_side
    choices = [stack(panels, ROW_GAP), side_by_side]
    for count in range(len(panels) - 1):  # of the later panels that join the first one in the left column
        for joining in combinations(range(2, len(panels)), count):
            left = [panels[0], *(panels[place] for place in joining)]
            right = [panel for place, panel in enumerate(panels) if place and place not in joining]
            choices.append(row([stack(left, ROW_GAP), stack(right, ROW_GAP)], PANEL_GAP))
    return min(choices, key=lambda box: (max(box.width / 1.6, box.height), box.width * box.height))


def framed(
    body: Box,
    title: str | None,
    summary: str,
    entries: Sequence[Box],
    species: SpeciesMarks | None = None,
    caption: Sequence[str] = (),
    small_print: str = "",
) -> Box:
    """Return the whole scene. With None for a title it has no head."""
    width = max(body.width, _NARROWEST_TITLE if species else _NARROWEST_TEXT)
    text_width = min(width, _WIDEST_TEXT)
    head = [_title(title or "", max(width, _NARROWEST_TITLE)), paragraph(summary, FONT_SIZE, text_width, MUTED)]
    named = [line_of("Species:", FONT_SIZE, MUTED), *species.entries(FONT_SIZE)] if species else []
    sentences = stack([paragraph(spelled(sentence), FONT_SIZE, text_width, INK) for sentence in caption], 2)
    legends = [flow(boxes, width, gap=18, leading=6) for boxes in (entries, named)]
    foot = stack([*legends, sentences, paragraph(small_print, FONT_SIZE, text_width, MUTED)], 8)
    whole = stack([stack(head if title is not None else [], 3), body, foot], 18)
    return Box([whole.at(_MARGIN, _MARGIN)], whole.width + 2 * _MARGIN, whole.height + 2 * _MARGIN)


def stacked(figures: Sequence[Figure]) -> Figure:
    """Return figures as one, from top to bottom."""
    if len(figures) == 1:
        return figures[0]
    return Figure(
        stack([figure.scene for figure in figures], 0),
        figures[0].title,
        tuple(view for figure in figures for view in figure.views),
        " ".join(dict.fromkeys(figure.omissions for figure in figures if figure.omissions)),
        next((figure.style for figure in figures if figure.style), None),
    )


def heading_for(title: str | None, name: str) -> str | None:
    """Return the caller's title, or else the figure's own name. An empty title asks for no head at all."""
    return None if title == "" else spelled(name if title is None else title)


def family_name(run: str | None, family: int) -> str:
    return f"{run}, family {family}" if run else f"Family {family}"


def _title(name: str, width: float) -> Box:
    most = min(len(name), int(width))
    while width_of(shortened(name, most), _TITLE_SIZE, bold=True) > width:
        most -= 1
    return paragraph(shortened(name, most), _TITLE_SIZE, width, bold=True)

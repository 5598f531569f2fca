"""The marks of a repair's edits: a sign in a cell of the matrix, and a line with that sign in the graph of calls."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from ..layout.name_places import places_along
from ..layout.network import Network
from ..layout.scene import INK, PAPER, Disc, Line, Pen, Shape, rectangle
from .colours import ALERT, GAIN
from .legend import KEY_X, KEY_Y, Key

Change = Literal["removed", "added", "changed"]

_COLOURS: dict[Change, str] = {"removed": ALERT, "added": GAIN, "changed": INK}
_FRAME = (Pen(PAPER, 3.2), Pen(INK, 1.5))
_MOST_SIGNS = 16  # on the lines of one graph


class EditMark(NamedTuple):
    a: int  # the places of its two elements in the picture
    b: int
    change: Change
    certain: bool | None


def cell_frames(edits: Sequence[EditMark], cell: float) -> Iterator[Shape]:
    """Frame the cells that will change, and leave their labels in sight."""
    for edit in edits:
        for x, y in ((edit.a, edit.b), (edit.b, edit.a)):
            yield from (rectangle(x * cell + 1.5, y * cell + 1.5, cell - 3, cell - 3, pen) for pen in _FRAME)


def cell_marks(edits: Sequence[EditMark], cell: float) -> Iterator[Shape]:
    for edit in edits:
        for x, y in ((edit.a, edit.b), (edit.b, edit.a)):
            yield from _sign(edit, (x + 0.5) * cell, (y + 0.5) * cell, min(8.5, 0.43 * cell))


def line_marks(edits: Sequence[EditMark], network: Network) -> list[Shape]:
    width = 2.6 if len(edits) <= _MOST_SIGNS else 1.6
    lines = [network.line(edit.a, edit.b, Pen(_COLOURS[edit.change], width, dashed=not edit.certain)) for edit in edits]
    shapes: list[Shape] = [*(line._replace(pen=Pen(PAPER, width + 1.5)) for line in lines), *lines]
    if len(edits) <= _MOST_SIGNS:
        for edit, (x, y) in zip(edits, places_along(lines, 15), strict=True):
            shapes += _sign(edit, x, y, 6.5)
    return shapes


def edit_keys(edits: Sequence[EditMark], link: str) -> list[Key]:
    """Return a key for each kind of edit. `link` is the word for a pair that has a line."""
    keys = [Key([rectangle(KEY_X - 5, KEY_Y - 5, 10, 10, _FRAME[1])], "pair that the repair changes")] if edits else []
    for change in _COLOURS:
        for is_certain in (True, False):
            if alike := [edit for edit in edits if edit.change == change and bool(edit.certain) == is_certain]:
                doubt = "not certain" if all(edit.certain is False for edit in alike) else "not known to be certain"
                line = Line([(1, KEY_Y), (41, KEY_Y)], Pen(_COLOURS[change], 2, dashed=not is_certain))
                meaning = f"{'label' if change == 'changed' else link} {change}, {'certain' if is_certain else doubt}"
                keys.append(Key([line, *_sign(alike[0], KEY_X + 13, KEY_Y, 6.5)], meaning, 44))
    return keys


def _sign(edit: EditMark, x: float, y: float, radius: float) -> list[Shape]:
    """A minus, a plus or a dot, on a disc that is filled if the edit is certain."""
    colour, reach = _COLOURS[edit.change], 0.5 * radius
    disc = Disc(x, y, radius, Pen(PAPER, 1, colour) if edit.certain else Pen(colour, 1.3, PAPER))
    pen = Pen(PAPER if edit.certain else colour, 1.7)
    if edit.change == "changed":
        return [disc, Disc(x, y, 0.3 * radius, Pen(fill=pen.stroke))]
    strokes = [[(x - reach, y), (x + reach, y)], [(x, y - reach), (x, y + reach)]]
    return [disc, *(Line(stroke, pen) for stroke in strokes[: 2 if edit.change == "added" else 1])]

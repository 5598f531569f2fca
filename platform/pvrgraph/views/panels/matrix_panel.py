"""The map as a matrix in tree order, so that each module is a block on the diagonal."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, permutations

import numpy as np

from ..layout.folding import Node, Outline
from ..layout.lettering import width_of
from ..layout.scene import EDGE, INK, MUTED, PAPER, Box, Line, Pen, Shape, Text, rectangle
from .colours import ABSENT, ALERT, ink_on
from .legend import KEY_X, KEY_Y, Key
from .panel import MARK, MARK_EDGE, NAME_GAP, Style

_MARGIN = 6.0  # between the cells and the names
_WITNESS = Pen(ALERT, 2)


def matrix_panel(
    outline: Outline, style: Style, marks: Callable[[float], Iterable[Shape]] | None = None, blocks: bool = True
) -> Box:
    """Draw a row and a column for each tip. Between two modules all pairs have one label, so folding hides none.

    `marks` gives further shapes for cells of some size. `blocks` frames the modules.
    """
    tips = outline.tips
    cell = max(style.font_size + 3, min(26 if style.species else 40, 230 / len(tips)))
    codes, uncompared = style.codes_among(tips).tolist(), style.uncompared(tips)
    widest, margin = max(map(style.name_width, tips)), _MARGIN + (min(cell, 17) if style.species else 0)
    turned = widest + NAME_GAP > cell
    side, left, top = cell * len(tips), widest + margin, (widest if turned else style.font_size) + margin
    colours = np.array([[style.palette.colours.get(code, PAPER) for code in row] for row in codes])
    colours[np.eye(len(tips), dtype=bool) | (uncompared & ~style.is_link(np.array(codes)))] = PAPER
    shapes = [
        *_cells(colours.tolist(), cell),
        *_rules(len(tips), cell),
        *sorted(_slashes(uncompared, colours, cell), key=lambda line: line.pen),
        *_numbers(codes, cell, style),
        *(_blocks(outline, cell) if blocks else ()),
        *_names(tips, cell, margin, turned, style),
        *(_species(tips, cell, margin, style) if style.species else ()),
        *_witness_cells(tips, uncompared, cell, style),
        *(marks(cell) if marks else ()),
        Box(list(_pair_cells(tips, cell, style)), role="pair"),
    ]
    data = {"cell": cell, "elements": [tip.element for tip in tips], "codes": codes}
    targets = [style.target(tip, -left, row * cell, 0, (row + 1) * cell) for row, tip in enumerate(tips)]
    names = [width_of(name, _species_size(style)) + _MARGIN for name in style.species.names.values()]
    inner = Box(shapes, x=left, y=top, role="matrix", data=data, targets=targets)
    keys = [uncompared_key()] if uncompared.any() else []
    keys += [Key([rectangle(KEY_X - 5, KEY_Y - 5, 10, 10, _WITNESS)], "pair in the witness")] if style.witness else []
    return Box([inner], left + side + max(names, default=0), top + side, data={"keys": keys})


def uncompared_mark(x: float, y: float, cell: float, under: str = PAPER) -> list[Line]:
    """Return the mark of a cell whose species were never compared: a slash in a pale frame."""
    pen = Pen(EDGE if under == PAPER else PAPER, max(0.7, min(1.3, cell / 20)))
    slash = Line([(x + 0.25 * cell, y + 0.75 * cell), (x + 0.75 * cell, y + 0.25 * cell)], pen)
    return [rectangle(x + 1, y + 1, cell - 2, cell - 2, Pen(ABSENT, 0.8)), slash]


def uncompared_key() -> Key:
    return Key(uncompared_mark(KEY_X - 7.5, KEY_Y - 7.5, 15), "never compared: no evidence")


def _slashes(uncompared: np.ndarray, colours: np.ndarray, cell: float) -> Iterator[Line]:
    for a, b in np.argwhere(uncompared).tolist():
        yield from uncompared_mark(b * cell, a * cell, cell, str(colours[a, b]))


def _cells(rows: list[list[str]], cell: float) -> Iterator[Shape]:
    """Yield one rectangle for each run of cells with one colour, sorted by colour."""
    runs = []
    for row, colours in enumerate(rows):
        column = 0
        for colour, run in groupby(colours):
            length = len(list(run))
            runs.append(rectangle(column * cell, row * cell, length * cell, cell, Pen(fill=colour)))
            column += length
    yield from sorted(runs, key=lambda run: run.pen)


def _rule_width(cell: float) -> float:
    return min(1.6, cell / 16)


def _rules(count: int, cell: float) -> Iterator[Shape]:
    pen = Pen(PAPER, _rule_width(cell))
    for place in range(1, count):
        yield Line([(place * cell, 0), (place * cell, count * cell)], pen)
        yield Line([(0, place * cell), (count * cell, place * cell)], pen)


def _numbers(codes: list[list[int]], cell: float, style: Style) -> Iterator[Shape]:
    """Write labels that lie on a scale into their cells, if all of them fit."""
    size = min(11, 0.58 * cell)
    texts = {code: style.label(code) for code in style.palette.colours.keys() & style.palette.scale}
    if len(codes) <= 50 and all(width_of(text, size) <= cell - 2 for text in texts.values()):
        for row, row_codes in enumerate(codes):
            for column, code in enumerate(row_codes):
                if row != column and code in texts:
                    colour = ink_on(style.palette.colours[code])
                    yield Text((column + 0.5) * cell, (row + 0.5) * cell, texts[code], size, colour, "middle")


def _blocks(outline: Outline, cell: float) -> Iterator[Shape]:
    """Frame the block of each module below the top one."""
    starts = {tip: place for place, tip in enumerate(outline.tips)}
    ends = {tip: place + 1 for tip, place in starts.items()}
    for node in reversed(outline.nodes[1:]):
        if node.children:
            starts[node], ends[node] = starts[node.children[0]], ends[node.children[-1]]
        if not node.module.is_leaf:
            corner, side = starts[node] * cell, (ends[node] - starts[node]) * cell
            yield rectangle(corner, corner, side, side, Pen(INK, _rule_width(cell)))


def _names(tips: list[Node], cell: float, margin: float, turned: bool, style: Style) -> Iterator[Shape]:
    for place, tip in enumerate(tips):
        middle = (place + 0.5) * cell
        yield style.name_at(tip, -margin, middle)._replace(anchor="end")
        if turned:
            yield style.name_at(tip, middle, -margin)._replace(turned=True)
        else:
            yield style.name_at(tip, middle, -margin - style.font_size / 2)._replace(anchor="middle")


def _species_size(style: Style) -> float:
    return min(style.font_size, 11)


def _species(tips: list[Node], cell: float, margin: float, style: Style) -> Iterator[Shape]:
    """Mark the species at the head of each row and column, and name it at the end of the row."""
    radius = (margin - _MARGIN) / 2 - 0.5
    for place, tip in enumerate(tips):
        middle, species = (place + 0.5) * cell, style.species_of(tip)
        yield from style.species.mark(species, -margin / 2, middle, radius)
        yield from style.species.mark(species, middle, -margin / 2, radius)
        if species:
            yield Text(cell * len(tips) + _MARGIN, middle, style.species.names[species], _species_size(style), MUTED)


def _witness_cells(tips: list[Node], uncompared: np.ndarray, cell: float, style: Style) -> Iterator[Shape]:
    places = [place for place, tip in enumerate(tips) if tip.element in style.witness]
    for pen in (Pen(PAPER, 3.6), _WITNESS):
        for a, b in permutations(places, 2):
            if not uncompared[a, b]:
                yield rectangle(a * cell + 1.5, b * cell + 1.5, cell - 3, cell - 3, pen)


def _pair_cells(tips: list[Node], cell: float, style: Style) -> Iterator[Shape]:
    if style.pair:
        a, b = ([tip.element for tip in tips].index(element) for element in style.pair)
        for pen in (MARK_EDGE, MARK):
            yield rectangle(a * cell, b * cell, cell, cell, pen)
            yield rectangle(b * cell, a * cell, cell, cell, pen)

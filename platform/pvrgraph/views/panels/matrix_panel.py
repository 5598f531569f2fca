"""The map as a matrix in tree order, so that each module is a block on the diagonal."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from ..layout.folding import Node, Outline, codes_between
from ..layout.lettering import width_of
from ..layout.scene import INK, MUTED, PAPER, Box, Line, Pen, Shape, Text, rectangle
from .colours import ink_on
from .panel import MARK, MARK_EDGE, NAME_GAP, Style

_MARGIN = 6.0  # between the cells and the names


def matrix_panel(outline: Outline, style: Style) -> Box:
    """Draw a row and a column for each tip. Between two modules all pairs have one label, so folding hides none."""
    tips = outline.tips
    cell = max(style.font_size + 3, min(40, 230 / len(tips)))
    codes = codes_between(tips).tolist()
    widest = max(map(style.name_width, tips))
    turned = widest + NAME_GAP > cell
    side, left, top = cell * len(tips), widest + _MARGIN, (widest if turned else style.font_size) + _MARGIN
    shapes = [
        *_cells(codes, cell, style),
        *_rules(len(tips), cell),
        *_numbers(codes, cell, style),
        *_blocks(outline, cell),
        *_names(tips, cell, turned, style),
        Box(list(_pair_cells(tips, cell, style)), role="pair"),
    ]
    data = {"cell": cell, "elements": [tip.element for tip in tips], "codes": codes}
    return Box([Box(shapes, x=left, y=top, role="matrix", data=data)], left + side, top + side)


def _cells(codes: list[list[int]], cell: float, style: Style) -> Iterator[Shape]:
    """Yield one rectangle for each run of cells with one colour, sorted by colour."""
    runs = []
    for row, row_codes in enumerate(codes):
        colours = [PAPER if column == row else style.palette.colours[code] for column, code in enumerate(row_codes)]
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


def _names(tips: list[Node], cell: float, turned: bool, style: Style) -> Iterator[Shape]:
    for place, tip in enumerate(tips):
        middle, colour = (place + 0.5) * cell, INK if tip.module.is_leaf else MUTED
        name = Text(-_MARGIN, middle, style.name(tip), style.font_size, colour, "end", tip.element in style.marked)
        yield name
        if turned:
            yield name._replace(x=middle, y=-_MARGIN, anchor="start", turned=True)
        else:
            yield name._replace(x=middle, y=-_MARGIN - style.font_size / 2, anchor="middle")


def _pair_cells(tips: list[Node], cell: float, style: Style) -> Iterator[Shape]:
    if style.pair:
        a, b = ([tip.element for tip in tips].index(element) for element in style.pair)
        for pen in (MARK_EDGE, MARK):
            yield rectangle(a * cell, b * cell, cell, cell, pen)
            yield rectangle(b * cell, a * cell, cell, cell, pen)

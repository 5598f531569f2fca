"""The rows of a table whose layout is known: cut into columns, checked, and with the species of their blocks."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..text.cells import trimmed
from ..text.columnar import EMPTY, CutColumns, number_in
from ..text.table import COMMENTS_SKIPPED
from .table_layout import GeneColumn, Layout
from .table_start import heading_in

Block = tuple[int, dict[GeneColumn, str]]  # the line that opens it, and the species that it gives to each column


class CheckedRows(NamedTuple):
    cut: CutColumns
    blocks: list[Block]  # the first starts at line 0


def checked_rows(layout: Layout) -> CheckedRows:
    dialect, columns, notes = layout.dialect, layout.gene_columns, layout.start.source.notes
    needed = [place for place in map(layout.place_of, dialect.numbers) if place is not None]
    texts = [column.place for column in columns] + [column.species_place for column in columns]
    texts += [link.relation for link in layout.links] + list(
        map(layout.place_of, (*dialect.group, *dialect.also[: dialect.only]))
    )
    scores = [place for link in layout.links for place in link.scores]
    texts, scores = (texts + scores, []) if dialect.score_of else (texts, scores)
    marked_at = columns[0].place if dialect.species_lines else layout.start.margin

    first_line = layout.header[0] + 1 if layout.header else layout.body[0][0] if layout.body else 1
    titles = [line for line, _ in layout.start.rows if line < first_line - bool(layout.header)]
    notes.count("Title lines skipped", len(titles), min(titles, default=None))
    if layout.header and not dialect.is_headed:
        notes.remark(f"Line {layout.header[0]} was read as a header.")
    cut = layout.start.cut((place for place in texts if place is not None), scores + needed, first_line, marked_at)

    blocks = [(0, {column: column.species for column in columns})]
    if dialect.species_lines:
        blocks += _species_lines(layout, [row for row in layout.start.comments if row[0] < first_line] + cut.comments)
    else:
        last = max(column.place for column in columns)
        like_rows = [line for line, cells in cut.comments if len(cells) > last and len(cells[0]) > 1]
        notes.count(COMMENTS_SKIPPED, len(like_rows), min(like_rows, default=None))
    if dialect.is_headed and not dialect.species_lines:
        is_header = _are_headers(layout, cut)
        blocks += [_header_block(layout, cut, row) for row in np.flatnonzero(is_header).tolist()]
        cut = cut.where(~is_header)
    _check(layout, cut, needed)
    return CheckedRows(cut, blocks)


def _check(layout: Layout, cut: CutColumns, numbers: list[int]) -> None:
    dialect, source = layout.dialect, layout.start.source
    if dialect.is_headed and not dialect.species_lines and (too_wide := cut.widths > layout.width).any():
        row = int(too_wide.argmax())
        raise source.error(f"{cut.widths[row]} cells where the header has {layout.width}", int(cut.lines[row]))
    if dialect.expected:
        bad = cut.widths < layout.start.margin + dialect.least_cells
        for column in layout.gene_columns:
            bad |= cut.cells[column.place] == EMPTY
        for place in numbers:
            bad |= np.isnan(cut.numbers[place])
        if bad.any():
            raise source.error(f"expected {dialect.expected}", int(cut.lines[bad.argmax()]))


def _species_lines(layout: Layout, comments: list[tuple[int, list[str]]]) -> list[Block]:
    """Tell a line of two species, which may end in four medians, from column names, medians alone and remarks."""
    a, b = layout.gene_columns
    measured = [found.place for found in layout.all_fitting("(?:evalue|bitscore) (?:ab|ba)")] if layout.header else []
    measured = measured or [b.place + step for step in range(1, 5)]
    blocks = []
    for line, cells in comments:
        places = (a.place, b.place, *measured)
        if "\t" in cells[0] or (a.place and cells[0].startswith("#")):  # the rows were saved anew, but not the comments
            cells, places = "\t".join(cells).split("\t"), tuple(range(6))
        x, y, *medians = (cells[place] if place < len(cells) else "" for place in places)
        x = heading_in(x)
        are_medians = not trimmed(medians) or not any(math.isnan(number_in(cell)) for cell in medians)
        if x and y and are_medians and (x.lower(), y.lower()) != ("file_a", "file_b"):
            blocks.append((line, {a: x, b: y}))
    return blocks


def _are_headers(layout: Layout, cut: CutColumns) -> np.ndarray:
    """Find the headers of further files that were joined to the first."""

    def repeats_heading(place: int) -> np.ndarray:
        heading = layout.heading(place).casefold()
        return np.isin(cut.cells[place], [text for text in cut.used(place) if cut.texts[text].casefold() == heading])

    link = layout.links[0]
    if layout.dialect.only:
        return repeats_heading(layout.place_of(layout.dialect.also[0]) or 0)
    may_be_a_gene = len(layout.heading(link.a.place)) < 3
    return repeats_heading(link.a.place) & (repeats_heading(link.b.place) if may_be_a_gene else True)


def _header_block(layout: Layout, cut: CutColumns, row: int) -> Block:
    """A further header may name other species, but must have its columns where the first has them."""
    assert layout.header
    headings, line = list(layout.header[1]), int(cut.lines[row])
    for place, cells in cut.cells.items():
        headings[place] = heading_in(cut.texts[cells[row]])
    again, species = replace(layout, header=(line, headings)), {}
    for column in layout.gene_columns:
        fitting = [found.species for found in again.all_fitting(column.side.gene) if found.place == column.place]
        is_same = again.heading(column.place) == layout.heading(column.place)
        if not (is_same or fitting) or cut.widths[row] != layout.width:
            raise layout.start.source.error("a second header, with other columns than the first", line)
        species[column] = column.species if is_same else fitting[0]
    return line, species

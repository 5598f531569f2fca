"""Find the dialect of a table from its first rows, and with it the places of its columns."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from ...core.errors import NotFoundError
from ...core.maps.calls import NON_ORTHOLOG, ORTHOLOG, PARALOG
from ...core.messages import Message, Option
from ..text.cells import Row
from ..text.columnar import number_in
from ..text.source import Source
from .dialect import Column, Columns, Dialect, Holding, Shape, Side, choices, compiled, heading_pattern
from .dialect_table import DIALECTS
from .gene_looks import is_like_a_matrix, is_placeholder, may_be_of_a_species
from .table_start import TITLE_ROWS, TableStart, table_starts

FIXED = ("proteinortho", "orthofinder", "oma")  # the formats whose columns no option changes


class Found(NamedTuple):
    """A column that fits, with what its heading says."""

    place: int
    species: str = ""
    is_paralog: bool = False


@dataclass(frozen=True)
class GeneColumn:
    side: Side
    place: int
    species: str  # as its heading has it
    species_place: int | None


@dataclass(frozen=True)
class Link:
    """Two columns whose genes are called. In a table of groups they are the same."""

    a: GeneColumn
    b: GeneColumn
    relation: int | None
    scores: tuple[int, ...]
    label: str  # of a row that names no relation


@dataclass
class Layout:
    dialect: Dialect
    start: TableStart
    header: Row | None
    body: list[Row]  # the first rows of data
    links: list[Link] = field(default_factory=list)

    def cells(self, place: int) -> list[str]:
        return [cells[place] for _, cells in self.body if place < len(cells) and not is_placeholder(cells[place])]

    def heading(self, place: int) -> str:
        return self.header[1][place] if self.header and place < len(self.header[1]) else ""

    @property
    def width(self) -> int:
        return len(self.header[1]) if self.header else max((len(cells) for _, cells in self.body), default=0)

    @property
    def gene_columns(self) -> list[GeneColumn]:
        return list(dict.fromkeys(column for link in self.links for column in (link.a, link.b)))

    def fitting(self, column: Column) -> Iterator[Found]:
        if isinstance(column, int):
            yield Found(self.start.margin + column)
        elif isinstance(column, Holding):
            for place in range(min(self.width, 100)):
                if (cells := self.cells(place)) and all(map(compiled(column.pattern).fullmatch, cells)):
                    yield Found(place)
        elif self.header:
            for place, match in enumerate(map(heading_pattern(column).fullmatch, self.header[1])):
                if match:
                    said = match.groupdict()
                    yield Found(place, (said.get("species") or "").strip("._ "), bool(said.get("paralog")))

    def all_fitting(self, columns: Columns, taken: Sequence[int | None] = ()) -> list[Found]:
        return [found for column in choices(columns) for found in self.fitting(column) if found.place not in taken]

    def place_of(self, columns: Columns, taken: Sequence[int | None] = ()) -> int | None:
        return next((found.place for found in self.all_fitting(columns, taken)), None)


def recognize(source: Source, name: str) -> bool:
    layout = _first_layout(source)
    return layout is not None and layout.dialect.name == name


@lru_cache(1)
def _first_layout(source: Source) -> Layout | None:
    starts = table_starts(source)
    return find_layout(starts[0]) if starts else None


def find_layout(start: TableStart, name: str | None = None) -> Layout | None:
    """Return the layout that the evidence shows. If the format's `name` is given, its columns may go without any."""
    dialects = [dialect for dialect in DIALECTS if dialect.name == name or (not name and _is_wanted(dialect, start))]
    for is_forced in (False, True) if name else (False,):
        for dialect in dialects:
            for layout in _headed(dialect, start) if dialect.is_headed else _unheaded(dialect, start, is_forced):
                if _find_links(layout) and (is_forced or _passes_check(layout)):
                    return _as_asked(layout)
    return None


def _is_wanted(dialect: Dialect, start: TableStart) -> bool:
    """A user who picks a column of labels wants the table as a plain list of pairs."""
    options = start.source.options
    if dialect.name in FIXED:
        return True
    if options.label_name is not None or options.bins is not None or (dialect.is_headed and options.header is False):
        return False
    return not dialect.is_guess or options.default_label in (None, NON_ORTHOLOG, PARALOG)


def _headed(dialect: Dialect, start: TableStart) -> Iterator[Layout]:
    for line, headings in start.headers:
        if all(any(map(heading_pattern(needed).fullmatch, headings)) for needed in dialect.also):
            body = [row for row in start.rows if row[0] > line]
            has_row_names = any(len(cells) == len(headings) + 1 for _, cells in body) and all(
                cells[0].isdecimal() for _, cells in body
            )  # R's write.table gives them no heading
            yield Layout(dialect, start, (line, [""] * has_row_names + headings), body)


def _unheaded(dialect: Dialect, start: TableStart, is_forced: bool) -> Iterator[Layout]:
    """Yield the layout without a header, and then with one that the dialect has no use for."""
    if not is_forced and dialect.file_name and not compiled(dialect.file_name).fullmatch(start.source.name):
        return
    is_signed = bool(dialect.sign and re.search(dialect.sign, start.text, re.IGNORECASE | re.MULTILINE))
    if dialect.sign and not (is_signed or is_forced or dialect.expected):
        return
    wide = (place for place, (_, cells) in enumerate(start.rows[: TITLE_ROWS + 1]) if sum(map(bool, cells)) > 1)
    rows, wanted = start.rows[next(wide, 0) :], start.source.options.header
    if wanted is not False and _fit(dialect, start, rows[1:]) and (wanted or _is_like_a_header(rows)):
        yield Layout(dialect, start, rows[0], rows[1:])
    if is_signed or is_forced or _fit(dialect, start, rows):
        yield Layout(dialect, start, None, rows)


def _is_like_a_header(rows: list[Row]) -> bool:
    """A header has no number, and words that the rows below it have not."""
    (_, first), below = rows[0], [cells for _, cells in rows[1:20]]
    if not below or any(
        number_in(cell) == number_in(cell) or any(cell in row for row in below) for cell in first if cell
    ):
        return False
    forms = {re.sub(r"\d+", "0", cell) for cells in below for cell in cells}
    is_id = (
        re.search(r"\d\d|\||\d\w*2[a-z]|[a-z]2(one|many)", cell) or re.sub(r"\d+", "0", cell) in forms
        for cell in first
        if cell
    )
    return not any(is_id) and (len(first) > 2 or not any(map(str.isdigit, "".join(first))))


def _fit(dialect: Dialect, start: TableStart, rows: list[Row]) -> bool:
    """Tell whether the rows are as the dialect has them. A few may be damaged, which reading then reports."""
    if not dialect.row:
        return bool(rows) and not dialect.sign
    fits = (bool(compiled(dialect.row).fullmatch("\t".join(cells[start.margin :]))) for _, cells in rows)
    return next(fits, False) and 1 + sum(fits) >= len(rows) * (0.5 if dialect.expected and not dialect.file_name else 1)


def _passes_check(layout: Layout) -> bool:
    if layout.dialect.check is None:
        return True
    places = [column.place for column in layout.gene_columns]
    if layout.header and is_like_a_matrix(layout.header[1], [cells for _, cells in layout.body], min(places)):
        return False
    return layout.dialect.check(list(map(layout.heading, places)), list(map(layout.cells, places)))


def _find_links(layout: Layout) -> bool:
    dialect = layout.dialect
    sides = [dialect.a, dialect.b or dialect.a]
    if dialect.is_headed and not layout.all_fitting(sides[0].gene):
        return False
    taken = [layout.place_of(needed) for needed in dialect.also] if dialect.only else []
    if isinstance(dialect.relation, Holding):
        taken.append(layout.place_of(dialect.relation))
        if taken[-1] is None and not dialect.is_headed:
            return False
    species_a = layout.place_of(sides[0].species_column)
    species_b = layout.place_of(sides[1].species_column, [species_a]) if dialect.b else species_a
    if dialect.only and sides[1].species_column and species_b is None:
        return False
    taken += [species_a, species_b]
    for a, b in _column_pairs(layout, *(layout.all_fitting(side.gene, taken) for side in sides)):
        own = a.species or (b.species if b.is_paralog else "")
        first, second = (
            GeneColumn(sides[0], a.place, own, species_a),
            GeneColumn(sides[1], b.place, b.species, species_b),
        )
        scores = (_belonging(layout, score, b) for score in dialect.score)
        relation, label = _belonging(layout, dialect.relation, b), PARALOG if b.is_paralog else ORTHOLOG
        layout.links.append(Link(first, second, relation, tuple(at for at in scores if at is not None), label))
    if own := max((link.a.species for link in layout.links if link.label == PARALOG), default=""):
        layout.links = [replace(link, a=replace(link.a, species=own)) for link in layout.links]
    return bool(layout.links)


def _column_pairs(layout: Layout, a: list[Found], b: list[Found]) -> list[tuple[Found, Found]]:
    dialect = layout.dialect
    if dialect.shape is Shape.ALL:
        a = _one_for_each_species(a)
        return list(combinations(sorted(_one_for_each_species(a + _headed_alike(layout, a))), 2))
    if dialect.shape is Shape.GROUP:
        return [(found, found) for found in a[:1]]
    if dialect.only:
        places = _beyond_doubt(layout, sorted({found.place for found in a + b}), {found.place for found in b})
        fixed = [found.place for found in b] if len(b) == 1 else []
        a, b = [f for f in a if f.place in places and f.place not in fixed], [f for f in b if f.place in places]
    b = [found for found in b if a and found.place != a[0].place]
    if dialect.shape is Shape.STAR:
        b = _one_for_each_species(b) if dialect.is_headed else [found for found in b if found.place < layout.width]
        return [(a[0], found) for found in b]
    return [(a[0], found) for found in b[:1]]


def _one_for_each_species(columns: list[Found]) -> list[Found]:
    best: dict[tuple[str, bool], Found] = {}
    for found in columns:
        best.setdefault((_folded(found.species), found.is_paralog), found)
    return list({found.place: found for found in reversed(best.values())}.values())[::-1]


def _headed_alike(layout: Layout, known: list[Found]) -> list[Found]:
    """Return the columns of genes that are headed as those of two known species are, but by another name."""
    alike = []
    for found in known if len(known) > 1 else ():
        before, _, after = layout.heading(found.place).partition(found.species)
        for place in set(range(layout.width)) - {other.place for other in known}:
            name = re.fullmatch(f"{re.escape(before)}(.+){re.escape(after)}", layout.heading(place), re.IGNORECASE)
            if name and may_be_of_a_species(name[1], layout.cells(place)):
                alike.append(Found(place, name[1]))
    return alike


def _beyond_doubt(layout: Layout, places: list[int], of_b: set[int]) -> list[int]:
    """Return the two columns of genes, if the others are empty, hold remarks, or are not in the file's name."""
    source = layout.start.source
    if source.options.column_names and layout.dialect.name not in FIXED:
        return places[:2]
    tests = (
        lambda place: bool(layout.cells(place)) or not layout.body,
        lambda place: not any(re.search(r"\w \w", cell) for cell in layout.cells(place)),
        lambda place: (
            of_b == {place} or layout.heading(place).lower() in re.split(r"__v__|\.\w+$", source.name.lower())
        ),
    )
    for is_of_genes in tests:
        places = list(filter(is_of_genes, places)) if len(places) > 2 else places
    return places if len(places) == 2 else []


def _belonging(layout: Layout, columns: Columns, b: Found) -> int | None:
    """Return the column that is about the genes of `b`: by the species in its heading, or else the next one."""
    fitting = layout.all_fitting(columns)
    named = [found for found in fitting if found.species and _folded(found.species) == _folded(b.species)]
    near = [found for found in named if found.is_paralog == b.is_paralog] or [f for f in fitting if not f.species]
    return min((found.place for found in near), key=lambda place: (place < b.place, abs(place - b.place)), default=None)


def _as_asked(layout: Layout) -> Layout:
    """Take the genes from the columns that the user named, and all else as the dialect has it."""
    source, link = layout.start.source, layout.links[0]
    if layout.dialect.name in FIXED or not (asked := source.options.column_names):
        return layout
    places = [_asked_place(layout, name) for name in asked]
    if layout.dialect.shape is Shape.GROUP and len(places) == 1:
        places *= 2
    elif len(places) != 2 or places[0] == places[1] or layout.dialect.shape is Shape.GROUP:
        count = "the column" if layout.dialect.shape is Shape.GROUP else "the two columns"
        raise source.error(Message(Option("columns"), f" takes {count} with the names of the genes"))
    link, x, y = max(
        ((link, x, y) for link in layout.links for x, y in (places, places[::-1])),
        key=lambda way: _likeness(layout, way[0].a, way[1]) + _likeness(layout, way[0].b, way[2]),
    )
    layout.links = [replace(link, a=replace(link.a, place=x), b=replace(link.b, place=y))]
    return layout


def _likeness(layout: Layout, column: GeneColumn, place: int) -> float:
    """How likely it is that the column at `place` has other names for the genes of `column`."""
    is_named = bool(column.species) and _folded(column.species) in _folded(layout.heading(place))
    fits = not column.species and place in (found.place for found in layout.all_fitting(column.side.gene))
    return 2 * (place == column.place) + is_named + fits - ((place - column.place) / max(layout.width, 1)) ** 2 / 4


def _asked_place(layout: Layout, name: str) -> int:
    headings = [_folded(layout.heading(place)) for place in range(layout.width)]
    if _folded(name) and _folded(name) in headings:
        return headings.index(_folded(name))
    if name.isdecimal() and len(name) < 10 and 0 < int(name) <= layout.width - layout.start.margin:
        return layout.start.margin + int(name) - 1
    known = layout.header[1] if layout.header else ()
    missing = NotFoundError.among(f"it has {layout.width} columns, and none is {name!r}", name, known)
    raise layout.start.source.error(missing.text)


def _folded(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.casefold())

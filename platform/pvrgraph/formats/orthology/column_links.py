"""Find which columns of a table hold genes that are called with each other, and which columns tell about them."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import combinations

from ...core.errors import NotFoundError
from ...core.maps.calls import ORTHOLOG, PARALOG
from ...core.messages import Message, Option
from ..tables.pair_lists.vocabulary import has_digit
from .dialect import Columns, Holding, Shape
from .gene_looks import may_be_of_a_species
from .table_layout import Found, GeneColumn, Layout, Link

FIXED = ("proteinortho", "orthofinder", "oma")  # the formats whose columns no option changes


def find_links(layout: Layout) -> bool:
    """Fill in the links, and tell whether there are any."""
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
    pairs = _column_pairs(layout, *(layout.all_fitting(side.gene, taken) for side in sides))
    partners = sorted({b for _, b in pairs})
    for a, b in pairs:
        own = a.species or (b.species if b.is_paralog else "")
        first, second = (
            GeneColumn(sides[0], a.place, own, species_a),
            GeneColumn(sides[1], b.place, b.species, species_b),
        )
        scores = (_belonging(layout, score, b, partners) for score in dialect.score)
        relation, label = _belonging(layout, dialect.relation, b, partners), PARALOG if b.is_paralog else ORTHOLOG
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
        b = _one_for_each_species(b) if dialect.is_headed else [found for found in b if _has_ids(layout, found.place)]
        return [(a[0], found) for found in b]
    return [(a[0], found) for found in b[:1]]


def _has_ids(layout: Layout, place: int) -> bool:
    """Tell a further column of genes from one of remarks."""
    cells = layout.cells(place) if place < layout.width else ["none"]
    return place == layout.start.margin + 1 or not cells or any(map(has_digit, cells))


def _one_for_each_species(columns: list[Found]) -> list[Found]:
    best: dict[tuple[str, bool], Found] = {}
    for found in columns:
        best.setdefault((_folded(found.species), found.is_paralog), found)
    return list({found.place: found for found in reversed(best.values())}.values())[::-1]


def _headed_alike(layout: Layout, known: list[Found]) -> list[Found]:
    """Return the columns of genes that are headed as those of two known species are, but by another name."""
    alike = []
    for found in known if len(known) > 1 and all(found.species for found in known) else ():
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


def _belonging(layout: Layout, columns: Columns, b: Found, partners: list[Found]) -> int | None:
    """Return the column that is about the genes of `b`: by the species in its heading, or else by its place."""
    fitting = layout.all_fitting(columns)
    named = [found for found in fitting if found.species and _folded(found.species) == _folded(b.species)]
    near = [found for found in named if found.is_paralog == b.is_paralog] or [f for f in fitting if not f.species]
    if not named and len(near) == len(partners) > 1:
        return sorted(near)[partners.index(b)].place
    return min((found.place for found in near), key=lambda place: (place < b.place, abs(place - b.place)), default=None)


def as_asked(layout: Layout) -> Layout:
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

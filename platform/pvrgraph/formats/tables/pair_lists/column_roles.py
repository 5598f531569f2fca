"""Find the columns of a pair list that hold the elements, the label, the species and the score."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from ....core.errors import NotFoundError
from ....core.maps.headings import CATEGORY_HEADINGS, ELEMENT_HEADING, LABEL_HEADINGS, are_twins, folded
from ....core.messages import Message, Option
from ...text.source import quoted
from ...text.table import Table
from .doubts import NotPairsError
from .vocabulary import PLACEHOLDERS, REMARK_HEADING, Heading, are_two_of_a_kind, call_of

_ELEMENT_PAIRS = (("x", "y"), ("source", "target"), ("from", "to"), ("u", "v"))
_WIDEST = 100  # headings that are compared with each other


class Columns(NamedTuple):
    """Places in a row."""

    header: list[str] | None
    width: int
    x: int
    y: int
    label: int | None
    species: tuple[int, int] | None
    others: list[int]  # all but those of the elements and the species

    def heading(self, place: int) -> str:
        return self.header[place] if self.header else ""

    @property
    def are_roles(self) -> bool:
        """Whether the headings say outright that these are the two ends of a pair."""
        return (folded(self.heading(self.x)), folded(self.heading(self.y))) in _ELEMENT_PAIRS

    @property
    def are_headed(self) -> bool:
        """Whether the headings speak of elements at all."""
        both = self.heading(self.x), self.heading(self.y)
        return are_twins(*both) or any(Heading.of(one).kind or ELEMENT_HEADING.fullmatch(folded(one)) for one in both)

    def name(self, place: int) -> str:
        """Return the heading of a column, or else its number."""
        return self.heading(place) or str(place + 1)

    def shown(self, place: int) -> str:
        return quoted(self.heading(place)) if self.heading(place) else str(place + 1)


def find_columns(table: Table, header: list[str] | None) -> Columns:
    width = len(header) if header else table.width
    x, y = _element_columns(table, header, width)
    species = _species_columns(header, x, y) if header else None
    others = [at for at in range(width) if at not in (x, y, *(species or ())) and (not header or folded(header[at]))]
    if table.source.options.label is None:
        label = _label_column(table, header, others)
    else:
        name = table.source.options.label_name
        label = None if name is None else place_of(table, header, name, width)
    return Columns(header, width, x, y, label, species, others)


def place_of(table: Table, header: list[str] | None, name: str, width: int) -> int:
    """Return the place of the column with this heading, or with this number from 1."""
    for same in (str, str.casefold):
        if same(name) in (headings := [same(heading) for heading in header or ()]):
            return headings.index(same(name))
    if name.isdecimal() and len(name) < 10 and 0 < int(name) <= width:
        return int(name) - 1
    missing = NotFoundError.among(f"it has {width} columns, and none is {name!r}", name, header or ())
    raise table.source.error(missing.text)


def _element_columns(table: Table, header: list[str] | None, width: int) -> tuple[int, int]:
    source = table.source
    if asked := source.options.column_names:
        places = [place_of(table, header, name, width) for name in asked]
        if len(places) != 2 or places[0] == places[1]:
            raise source.error(Message(Option("columns"), " takes the two columns that hold the elements"))
        return places[0], places[1]
    if width < 2:
        raise NotPairsError(
            "expected two elements in a row, separated by a comma, tab, semicolon or blank",
            table.sample[0][0] if table.sample else None,
        )
    if not header:
        return 0, 1
    objections = []
    for x, y in _candidates(header[:_WIDEST], source.options.label is not None):
        objection = None if source.options.format == "pairs" else _objection(header, x, y)
        if not objection:
            return x, y
        objections.append(objection)
    raise NotPairsError(
        objections[0]
        if objections
        else Message(
            f"it is not clear which of the columns {', '.join(map(quoted, header[:12]))} hold the two elements; ",
            *("name them with ", Option("columns"), ", and the label with ", Option("label")),
        )
    )


def _candidates(header: list[str], has_label: bool) -> Iterator[tuple[int, int]]:
    """Yield the two columns that may hold the elements, by ever weaker signs."""
    names, headings = list(map(folded, header)), list(map(Heading.of, header))
    yield from ((names.index(a), names.index(b)) for a, b in _ELEMENT_PAIRS if a in names and b in names)
    known = [at for at, name in enumerate(names) if ELEMENT_HEADING.fullmatch(name)]
    for left_out in ("species|taxon", "species|taxon|id$"):
        if len(places := [at for at in known if not re.match(left_out, names[at])]) == 2:
            yield places[0], places[1]
    alike = [
        (a, b)
        for (a, first), (b, second) in combinations(enumerate(headings), 2)
        if first.kind == second.kind and first.side != second.side
        if first.is_element or (not first.kind and are_two_of_a_kind(header, a, b))
    ]
    yield from sorted(alike, key=lambda pair: not {"name", "symbol"}.isdisjoint(headings[pair[0]].kind))
    if len(known) == 2:
        yield known[0], known[1]
    places = [at for at, name in enumerate(names) if name and name not in LABEL_HEADINGS]
    plain = [at for at in places if not REMARK_HEADING.fullmatch(names[at])]
    places = plain if len(plain) > 1 else places
    if len(places) in (2, 3) or (len(places) > 3 and has_label):
        yield places[0], places[1]


def _objection(header: list[str], x: int, y: int) -> str | None:
    """Return why the headings rule out that these columns hold the two elements of each pair."""
    first, second = Heading.of(header[x]), Heading.of(header[y])
    both = f"the columns {quoted(header[x])} and {quoted(header[y])}"
    if (first.is_group or second.is_group) and (first.kind != second.kind):
        return (
            f"it lists groups and their members, in {both}, and a group gives no pairs. Load the tool's file of pairs"
        )
    if first.is_species != second.is_species and (first.things or second.things or "query" in first.side):
        return f"{both} hold an element and its species, not two elements"
    if (first.is_measure and second.is_element) or (first.is_element and second.is_measure):
        return f"{both} hold an element and something that is known of it, not two elements"
    is_one_thing = len(first.things | second.things) < 2 or "gene" in first.things | second.things
    if first.is_element and second.is_element and first.side == second.side and first.kind != second.kind:
        return f"{both} hold two names of one thing, not two elements" if is_one_thing else None
    sides = {heading.side for heading in map(Heading.of, header) if heading.kind == first.kind == second.kind}
    if first.is_element and len(sides) > 2 and not are_two_of_a_kind(header, x, y):
        return f"{len(sides)} columns hold elements, and a pair has two"
    return None


def _species_columns(header: list[str], x: int, y: int) -> tuple[int, int] | None:
    """Return the columns of species that are headed like those of the elements, or else the only two."""
    headings = list(map(Heading.of, header[:_WIDEST]))
    places = [at for at, heading in enumerate(headings) if heading.is_species and at not in (x, y)]
    places.sort(key=lambda at: "id" in headings[at].kind)
    sides = [Heading.of(header[at]).side for at in (x, y)]
    first, second = (next((at for at in places if headings[at].side == side), None) for side in sides)
    if first is not None and second is not None and first != second:
        return first, second
    if len(places) == 2 and are_twins(header[places[0]], header[places[1]]):
        first, second = sorted(places, key=lambda at: headings[at].side)
        return (second, first) if are_twins(header[x], header[y]) and sides[0] > sides[1] else (first, second)
    return None


def _label_column(table: Table, header: list[str] | None, others: list[int]) -> int | None:
    """A column of calls comes before one of scores, since the rows that say "paralog" must not pass for orthologs."""
    names = {at: folded(header[at]) if header else "" for at in others[:_WIDEST]}
    places = [at for at, name in names.items() if not REMARK_HEADING.fullmatch(name)]
    if len(places) < 2:
        return places[0] if places else None
    values = {at: set(table.column(at)) - {""} for at in places}
    filled = {names[at]: at for at in places if values[at] - PLACEHOLDERS}
    if header and "source" in map(folded, header):
        filled.pop("type", None)  # Gephi's says whether an edge is directed
    best = next((name for name in LABEL_HEADINGS if name in filled), None)
    calls = (at for at in places if (words := values[at] - PLACEHOLDERS) and sum(map(_is_call, words)) > len(words) / 2)
    if best not in (*CATEGORY_HEADINGS, "weight") and (place := next(calls, None)) is not None:
        return place
    return filled[best] if best else None if header else places[0]


def _is_call(word: str) -> bool:
    return call_of(word) is not None

"""Where one table has the columns of its dialect."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..text.cells import Row
from .dialect import Column, Columns, Dialect, Holding, Side, choices, compiled, heading_pattern
from .gene_looks import is_placeholder
from .table_start import TableStart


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

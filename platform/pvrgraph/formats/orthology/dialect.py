"""The record that describes one layout of an orthology table. `dialect_table` holds them all.

A pattern is a regular expression that must match a whole text, in any letter case. In that of a heading, a blank
stands for whatever may part two words, so that "gene stable id" also finds R's `Gene.stable.ID`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto
from functools import cache

from ...core.maps.calls import NON_ORTHOLOG, ORTHOLOG, PARALOG
from ..text.source import Source

XENOLOG = "xenolog"

Words = tuple[tuple[str, str | None], ...]  # patterns of a relation, each with its label, or None if it is no call

RELATIONS: Words = (
    (r"(between_species_|within_species_|other_|in|out|co)?-?paralog\w*|gene_split|\w+_gene_split|alt_allele", PARALOG),
    (r"(apparent_|co-?)?ortholog\w*|(one|many|1|n|m)[_ -]?(2|to|:)[_ -]?(one|many|1|n|m)", ORTHOLOG),
    (r"homoeolog\w*", "homoeolog"),
    (r"xenolog\w*", XENOLOG),
    (r"possible_ortholog", "possible-ortholog"),
    (r"non-?ortholog\w*", NON_ORTHOLOG),
    (r"(one|many)2zero|projection_\w+", None),
)


@dataclass(frozen=True)
class Holding:
    """A column that is known by its cells."""

    pattern: str


# A column is given by its place from 0, the pattern of its heading, or its cells. Of several, the first found counts.
Column = int | str | Holding
Columns = Column | tuple[Column, ...]


class Shape(Enum):
    """Which genes of a row are called."""

    PAIR = auto()  # each of column a with each of column b
    STAR = auto()  # the same, with a column b for each of several species
    ALL = auto()  # those of any two columns a, of which each species has one
    GROUP = auto()  # a row is one gene a, and is called with the genes of other species in its `group`


class Scope(Enum):
    """Which species were compared, where each row names its own. Otherwise headings, blocks and file names say it."""

    HUB = auto()  # all with all, unless one species is in every row: then that one with all
    LISTED = auto()  # the tool compares only chosen pairs of species, and the rows show which
    ALL = auto()


@dataclass(frozen=True)
class Side:
    """Where a row has its genes, and what gives their species.

    That is the first of these: the group `species` in `item`, `species_column`, the group `species` in the pattern of
    the heading, the dialect's `species_of_file`, and `species`.
    """

    gene: Columns
    _: KW_ONLY
    species_column: Columns = ()
    species: str = ""
    item: str = ""  # the pattern of one gene, whose group `id`, if it has one, is the name
    separator: str = ""  # the pattern of what stands between the genes of a cell


@dataclass(frozen=True)
class Dialect:
    name: str  # of its format, which may have several layouts
    a: Side
    b: Side | None = None
    _: KW_ONLY
    shape: Shape = Shape.PAIR

    # The evidence. A header must have the columns of both sides and those of `also`.
    also: tuple[str, ...] = ()
    only: bool = False  # whether there must be no doubt which columns hold the genes
    row: str = ""  # without a header: the pattern of the rows, with tabs between their cells
    sign: str = ""  # what the start of the text has, which settles it even if the rows are damaged
    file_name: str = ""  # what the file must be called, if the rows alone say too little
    check: Callable[[Sequence[str], Sequence[Sequence[str]]], bool] | None = None  # of headings and gene columns
    is_guess: bool = False  # whether it goes by looks alone, and so yields to any option that suggests otherwise

    # What the rows mean.
    relation: Columns = ()
    words: Words = RELATIONS
    score: tuple[Columns, ...] = ()  # the mean of those that are there
    score_of: Callable[[str], float] | None = None  # for a cell that is no plain number
    group: tuple[Columns, ...] = ()
    species_lines: bool = False  # whether a comment with two names gives the species of the rows below it
    species_of_file: Callable[[Source, Source], tuple[str, str]] | None = None  # takes the file and its whole run
    species_of_ids: tuple[tuple[str, str], ...] = ()  # for column a: patterns of ids, each with its species
    has_taxon_prefix: bool = False  # whether "9606.X" in column a is the gene X of "Homo sapiens(9606)" in column b
    scope: Scope = Scope.HUB
    within_species: str = ORTHOLOG  # the label of a row whose genes are of one species
    from_trees: bool = False
    note: str = ""  # what the user should know about reading it so

    # What a row must have.
    expected: str = ""  # in words, for an error; with it, each row must have genes, and no name is a placeholder
    least_cells: int = 0
    numbers: tuple[Columns, ...] = ()
    repeats: bool = True  # whether it is usual for a pair to come twice

    @property
    def is_headed(self) -> bool:
        return isinstance(choices(self.a.gene)[0], str)


def choices(columns: Columns) -> tuple[Column, ...]:
    return columns if isinstance(columns, tuple) else (columns,)


@cache
def compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


@cache
def heading_pattern(pattern: str) -> re.Pattern[str]:
    return compiled(pattern.replace(" ", r"[\s._%-]*"))

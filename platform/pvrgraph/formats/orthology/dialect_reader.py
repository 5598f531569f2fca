"""The engine that reads every dialect: from the checked rows of a run's tables to its map."""

from __future__ import annotations

import itertools
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core import limits
from ...core.maps.calls import NON_ORTHOLOG, ORTHOLOG, PARALOG
from ...core.maps.scores import Scores
from ...core.maps.symmetric_map import Origin, SymmetricMap
from ...core.messages import Message, Option
from ..assembly.compared_species import Compared, has_hub
from ..assembly.genes import named, numbered_genes
from ..assembly.listing import Listing
from ..text.columnar import CutColumns, Index, Texts
from ..text.source import Source, quoted
from .checked_rows import CheckedRows, checked_rows
from .dialect import Scope, Shape, compiled
from .dialect_matching import find_layout
from .gene_cells import NO_SPECIES, GeneCells, Ids, crossed, gene_cells, rows_of_one_group
from .gene_looks import is_placeholder
from .look_alikes import refuse_look_alike
from .table_layout import GeneColumn, Layout, Link
from .table_start import table_starts

_NO_CALL = -1


class _Calls(NamedTuple):
    """Columns with an entry for each pair."""

    species_a: np.ndarray
    id_a: np.ndarray
    species_b: np.ndarray
    id_b: np.ndarray
    labels: np.ndarray
    lines: np.ndarray
    scores: np.ndarray


def read(source: Source, name: str) -> Iterator[SymmetricMap]:
    """Yield the map of a file or a run's folder, or one for each sheet of a workbook."""
    run, any_sheet = _Run(source), False
    for file in source.files():
        starts = table_starts(file)
        for start in starts:
            layout = find_layout(start, name) if start is starts[0] or source.options.format else find_layout(start)
            if layout and start.sheet is not None and not source.members:
                yield _Run(source).add(layout).to_map().replace(name=start.sheet)
                any_sheet = True
            elif layout:
                run.add(layout)
            elif len(starts) > 1:
                source.notes.count(Message("Sheets with another kind of table skipped (see ", Option("sheet"), ")"))
        if not any_sheet and not (run.layouts and run.layouts[-1].start in starts):
            refuse_look_alike(file)
            raise file.error(f"it does not have the columns of the format {name}")
    if not any_sheet:
        yield run.to_map()


class _Run:
    """Gathers the calls of one or more tables."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.layouts: list[Layout] = []  # the first and the latest
        self._ids = Texts()
        self._species: Index[str] = Index({"": NO_SPECIES})
        self._labels: Index[str] = Index({ORTHOLOG: 0})
        self._spellings: dict[str, str] = {}
        self._compared = Compared()
        self._calls: list[_Calls] = []

    def add(self, layout: Layout) -> _Run:
        self.layouts = [*self.layouts[:1], layout]
        dialect, file, rows = layout.dialect, layout.start.source, checked_rows(layout)
        cut, genes, species = rows.cut, {}, {}
        of_file = dialect.species_of_file(file, self.source) if dialect.species_of_file else ("", "")
        ids = Ids(self._ids, self._ids.add_distinct(cut.texts))
        for column in layout.gene_columns:
            genes[column] = gene_cells(cut, column.place, column.side, bool(dialect.expected), ids, self._species)
            if (bad := genes[column].counts < 0).any():
                cell = quoted(cut.texts[cut.cells[column.place][bad.argmax()]])
                raise file.error(f"{cell} is no gene of the format {dialect.name}", int(cut.lines[bad.argmax()]))
            otherwise = of_file[column.side is not dialect.a] or _species_by_ids(layout, column) or column.side.species
            species[column] = np.array(
                [self._species[given[column] or otherwise] for _, given in rows.blocks], np.int32
            )
        if dialect.has_taxon_prefix:
            self._resolve_taxon_prefixes(genes[layout.links[0].a], cut, layout.links[0].b.species_place)
        is_paired = np.zeros(len(cut), bool)
        for link in layout.links:
            calls = self._calls_of(layout, link, rows, genes, species, is_paired)
            self._note_compared(layout, link, calls, species)
            self._calls.append(calls)
            limits.require_within(
                sum(len(some.lines) for some in self._calls), limits.MAX_LISTED_PAIRS, "or more pairs"
            )
        if not is_paired.all():
            file.notes.count("Rows with no pair of genes", int((~is_paired).sum()), int(cut.lines[is_paired.argmin()]))
        if dialect.species_lines and len(cut):
            unknown = int(np.searchsorted(cut.lines, rows.blocks[1][0])) if rows.blocks[1:] else len(cut)
            file.notes.count("Pairs above the first species line, so with no species", unknown, int(cut.lines[0]))
        if dialect.note:
            file.notes.remark(dialect.note)
        return self

    def to_map(self) -> SymmetricMap:
        layout, source = self.layouts[0], self.source
        parts, self._calls = self._calls, []
        calls = parts.pop() if len(parts) == 1 else _Calls(*map(np.concatenate, zip(*parts, strict=True)))
        sides = (calls.species_a, calls.id_a), (calls.species_b, calls.id_b)
        genes, u, v = numbered_genes(self._ids.as_list(), list(self._species), *sides)
        listing = Listing(source, NON_ORTHOLOG)
        listing.repeats_expected = layout.dialect.repeats
        listing.add_many((u, v, calls.labels), self._labels, calls.lines)
        scores = np.where(u == v, np.nan, calls.scores)
        del parts, calls, sides
        m = listing.finish(*named(genes, source.notes))
        if len(self._labels) > 1 and {ORTHOLOG, PARALOG, m.default} <= set(m.labels) and m.default != PARALOG:
            source.notes.remark(
                f"Listed paralogs and unlisted pairs ({m.default!r}) have different labels, which alone can make "
                "conflicts. ",
                Option("default_label", PARALOG),
                " gives them one.",
            )
        return replace(
            m,
            scores=Scores.of_pairs(m.element_table, u, v, scores),
            uncompared=self._compared.uncompared({species for species, _ in genes}),
            origin=_origin(layout, by_number=len(self.layouts) > 1 and layout.header != self.layouts[1].header),
        )

    def _calls_of(
        self,
        layout: Layout,
        link: Link,
        checked: CheckedRows,
        genes: dict[GeneColumn, GeneCells],
        species: dict[GeneColumn, np.ndarray],
        is_paired: np.ndarray,
    ) -> _Calls:
        """Return the calls between two columns, and mark their rows in `is_paired`."""
        dialect, cut, a, b = layout.dialect, checked.cut, genes[link.a], genes[link.b]
        labels = self._labels_of(layout, link, cut, (a.counts > 0) & (b.counts > 0))
        a = a._replace(counts=np.where(labels == _NO_CALL, 0, a.counts))
        rows_a: np.ndarray | slice
        if dialect.shape is Shape.GROUP:
            keys = [cut.cells[place] for place in map(layout.place_of, dialect.group) if place is not None]
            filled = np.flatnonzero(a.counts * keys[0] > 0)
            rows_a, rows_b = (filled[some] for some in rows_of_one_group([key[filled] for key in keys]))
            entries_a, entries_b = a.starts[rows_a], a.starts[rows_b]
        else:
            rows_a, entries_a, entries_b = crossed(a, b)
            rows_b = rows_a
        block_lines = np.array([line for line, _ in checked.blocks], cut.lines.dtype)
        sizes = np.diff(np.searchsorted(cut.lines, block_lines), append=len(cut))
        sides = []
        for column, cells, rows, entries in ((link.a, a, rows_a, entries_a), (link.b, b, rows_b, entries_b)):
            of_rows = (
                np.repeat(species[column], sizes)
                if column.species_place is None
                else self._named(cut, column.species_place)
            )
            of_pairs = of_rows[rows]
            if cells.species.any():
                of_pairs = np.where(cells.species[entries] == NO_SPECIES, of_pairs, cells.species[entries])
            sides += [of_pairs, cells.ids[entries]]
        calls = _Calls._make([*sides, labels[rows_a], cut.lines[rows_a], _scores(layout, link, cut)[rows_a]])
        is_within = calls.species_a == calls.species_b
        if dialect.shape is Shape.GROUP:
            rows_a, rows_b = np.asarray(rows_a)[~is_within], np.asarray(rows_b)[~is_within]
            calls = _Calls(*(column[~is_within] for column in calls))
        elif dialect.within_species != ORTHOLOG and is_within.any():
            calls.labels[is_within] = self._labels[dialect.within_species]
        elif not calls.species_a.any() and (calls.id_a == calls.id_b).any() and not dialect.expected:
            for column, of_pairs in ((link.a, calls.species_a), (link.b, calls.species_b)):
                of_pairs[:] = self._species[layout.heading(column.place) or f"column {column.place + 1}"]
            layout.start.source.notes.remark("Some rows have one name twice, so each column was read as a species.")
        is_paired[rows_a] = is_paired[rows_b] = True
        return calls

    def _resolve_taxon_prefixes(self, genes: GeneCells, cut: CutColumns, species_place: int | None) -> None:
        names = [] if species_place is None else [cut.texts[text] for text in cut.used(species_place)]
        by_taxon, ids = {name.rpartition("(")[2].rstrip(")"): name for name in names}, self._ids.as_list()
        numbers = dict(zip(ids, itertools.count()))
        for entry in np.unique(genes.starts[genes.counts > 0]).tolist():
            taxon, _, gene = ids[genes.ids[entry]].partition(".")
            if taxon in by_taxon and gene in numbers:
                genes.species[entry], genes.ids[entry] = self._species[by_taxon[taxon]], numbers[gene]

    def _named(self, cut: CutColumns, place: int) -> np.ndarray:
        """Return the number of the species that each row has in a column."""
        numbers, counts = np.zeros(len(cut.texts), np.int32), np.bincount(cut.cells[place])
        for text in sorted(cut.used(place), key=lambda text: (-counts[text], cut.texts[text])):
            if not is_placeholder(name := cut.texts[text]):
                usual = self._spellings.setdefault(_plain(name), name)
                numbers[text] = self._species[usual]
                if usual != name:
                    self.source.notes.remark(f"The species {quoted(name)} was read as {quoted(usual)}.")
        return numbers[cut.cells[place]]

    def _labels_of(self, layout: Layout, link: Link, cut: CutColumns, has_genes: np.ndarray) -> np.ndarray:
        labels = np.full(len(cut.texts), self._labels[link.label], np.int8)
        if link.relation is None:
            return np.full(len(cut), labels[0])
        cells = cut.cells[link.relation]
        for text in np.unique(cells[has_genes]).tolist():
            word = cut.texts[text]
            meant = [label for pattern, label in layout.dialect.words if compiled(pattern).fullmatch(_plain(word))]
            if meant and not is_placeholder(word):
                labels[text] = _NO_CALL if meant[0] is None else self._labels[meant[0]]
            elif not is_placeholder(word):
                line = int(cut.lines[(has_genes & (cells == text)).argmax()])
                raise layout.start.source.error(f"the relation {quoted(word)} is no kind of ortholog or paralog", line)
        return labels[cells]

    def _note_compared(self, layout: Layout, link: Link, calls: _Calls, species: dict[GeneColumn, np.ndarray]) -> None:
        names, scope = list(self._species), layout.dialect.scope
        by_row = [c.species_place is not None or "<species>" in c.side.item for c in (link.a, link.b)]
        if not any(by_row):
            self._compared.add_pairs(
                (names[a], names[b]) for a, b in zip(species[link.a], species[link.b], strict=True)
            )
        elif not by_row[0] and scope is not Scope.LISTED:
            self._compared.add_hubs(names[a] for a in species[link.a])
        else:
            keys = np.unique(calls.species_a.astype(np.int64) * len(names) + calls.species_b)
            pairs = [(names[key // len(names)], names[key % len(names)]) for key in keys.tolist()]
            if scope is Scope.LISTED or (scope is Scope.HUB and has_hub(pairs)):
                self._compared.add_pairs(pairs)
            else:
                self._compared.add_all({name for pair in pairs for name in pair})


def _plain(word: str) -> str:
    return unicodedata.normalize("NFKC", word).casefold().rstrip(".")


def _species_by_ids(layout: Layout, column: GeneColumn) -> str:
    cells = layout.cells(column.place) if column.side is layout.dialect.a else []
    fitting = (name for pattern, name in layout.dialect.species_of_ids if all(map(compiled(pattern).fullmatch, cells)))
    return next(fitting, "") if cells else ""


def _scores(layout: Layout, link: Link, cut: CutColumns) -> np.ndarray:
    if not link.scores:
        return np.broadcast_to(np.nan, len(cut))
    if score_of := layout.dialect.score_of:
        numbers, used = np.full(len(cut.texts), np.nan), cut.used(link.scores[0])
        numbers[used] = [np.nan if is_placeholder(cut.texts[at]) else score_of(cut.texts[at]) for at in used]
        return numbers[cut.cells[link.scores[0]]]
    first, last = cut.numbers[link.scores[0]], cut.numbers[link.scores[-1]]
    mean = first / 2
    mean += last / 2
    return np.where(np.isnan(mean), np.fmax(first, last), mean) if np.isnan(mean).any() else mean


def _origin(layout: Layout, by_number: bool) -> Origin:
    """Columns go `by_number` where each file of a run heads them in its own way."""
    places: dict[str, Sequence[int | None]] = {
        "gene": [column.place for column in layout.gene_columns],
        "species": [column.species_place for column in layout.gene_columns],
        "group": list(map(layout.place_of, layout.dialect.group)),
        "relation": [link.relation for link in layout.links],
        "score": [place for link in layout.links for place in link.scores],
    }
    columns = (
        (role, ("" if by_number else layout.heading(place)) or str(place + 1 - layout.start.margin))
        for role, some in places.items()
        for place in dict.fromkeys(some)
        if place is not None
    )
    return Origin(layout.dialect.name, tuple(columns), layout.dialect.from_trees)

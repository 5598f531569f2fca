"""Reciprocal best hits from the tabular output of BLAST, DIAMOND or MMseqs2. They are read only when asked for."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.maps.calls import NON_ORTHOLOG, ORTHOLOG
from ...core.maps.scores import Scores
from ...core.maps.symmetric_map import Origin, SymmetricMap
from ..assembly.compared_species import Compared
from ..assembly.genes import named
from ..assembly.listing import Listing
from ..text.columnar import EMPTY, Index, numbered_as_met
from ..text.source import Source
from .dialect import compiled, heading_pattern
from .gene_looks import WITH_SPECIES
from .table_start import TableStart, table_starts

_HIT = r"[^\t]+\t[^\t]+\t[\d.,]+(?:\t\d+){7}\t[\d.,]+(?:e[+-]?\d+)?\t[\d.,]+(?:e\+?\d+)?(?:\t.*)?"
_HEADINGS = (
    "qseqid|qacc(?:ver)?|query(?: id| acc| acc ver)?",
    "sseqid|sacc(?:ver)?|(?:subject|target)(?: id| acc| acc ver)?",
    "bit score|bits",
)
_TRIED_UP_TO_BYTES = 2_000_000


class _Columns(NamedTuple):
    query: int
    subject: int
    score: int
    first_line: int


def holds_hits(start: TableStart) -> bool:
    return _columns(start) is not None


def may_be_reciprocal(start: TableStart) -> bool:
    """Tell whether some hits are reciprocal best hits. A big file is trusted to have some."""
    return start.source.bulk > _TRIED_UP_TO_BYTES or len(_Hits([start]).reciprocal()[0]) > 0


def read(source: Source) -> Iterator[SymmetricMap]:
    starts = []
    for file in source.files():
        starts += [start for start in table_starts(file) if holds_hits(start)]
        if not starts or starts[-1].source is not file:
            raise file.error("expected hits in the twelve columns of BLAST's -outfmt 6, or under a header")
    hits = _Hits(starts)
    u, v, scores = hits.reciprocal()
    if not len(u):
        raise source.error("no two genes are each other's best hit. That takes the hits of both directions")
    met, (u, v) = numbered_as_met(len(hits.names), u, v)
    genes = [(hits.species[gene], hits.names[gene]) for gene in met.tolist()]
    if not any(hits.species) and len(starts) == 1:
        source.notes.remark("The names do not start with species|, so each gene has one best hit among all species.")
    listing = Listing(source, NON_ORTHOLOG)
    listing.add_many((u, v, np.zeros(len(u), np.uint8)), [ORTHOLOG])
    m = listing.finish(*named(genes, source.notes))
    columns = zip(("gene", "gene", "score"), (str(place + 1) for place in hits.columns), strict=False)
    yield m.replace(
        scores=Scores.of_pairs(m.element_table, u, v, scores),
        uncompared=hits.compared().uncompared({species for species, _ in genes}),
        origin=Origin("rbh", tuple(columns)),
    )


def _columns(start: TableStart) -> _Columns | None:
    fields = re.search(r"^# Fields: (.*)", start.text, re.MULTILINE)
    for line, headings in [(0, re.split(r",\s*|\t", fields[1]))] if fields else start.headers:
        places = [[*map(bool, map(heading_pattern(wanted).fullmatch, headings))] for wanted in _HEADINGS]
        if all(map(any, places)):
            query, subject, score = (fits.index(True) for fits in places)
            return _Columns(query, subject, score, line + 1)
    rows = [row for row in start.rows if sum(map(bool, row[1])) > 1]
    fit = (compiled(_HIT).fullmatch("\t".join(cells[start.margin :])) for _, cells in rows)
    if rows and all(fit) and not all(cells[start.margin + 1].replace(".", "").isdecimal() for _, cells in rows):
        return _Columns(start.margin, start.margin + 1, start.margin + 11, rows[0][0])
    return None


class _Hits:
    """Each gene's best hits: in each file, and in each other species where the names give one. Ties all count."""

    def __init__(self, starts: list[TableStart]) -> None:
        self._genes: Index[str] = Index()
        self._species: Index[str] = Index({"": 0})
        self._species_of: list[int] = []
        self._best = [np.concatenate(column) for column in zip(*map(self._best_in, starts), strict=True)]
        self.names, names = list(self._genes), list(self._species)
        self.species = [names[number] for number in self._species_of]

    def reciprocal(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return each pair of genes that are each other's best hit, with the mean of its two scores."""
        u, v, scores = self._best
        order = np.argsort(-scores, kind="stable")
        keys, firsts = np.unique(u[order].astype(np.int64) * len(self.names) + v[order], return_index=True)
        u, v, scores = (column[order[firsts]] for column in (u, v, scores))
        _, there, back = np.intersect1d(keys, v.astype(np.int64) * len(self.names) + u, True, return_indices=True)
        there, back = there[u[there] < v[there]], back[u[there] < v[there]]
        return u[there], v[there], (scores[there] + scores[back]) / 2

    def compared(self) -> Compared:
        """Two species are compared if each was searched against the other."""
        u, v, _ = self._best
        species, names = np.array(self._species_of), list(self._species)
        searched = {(a, b) for a, b in np.unique(np.stack([species[u], species[v]], axis=1), axis=0).tolist()}
        compared = Compared()
        compared.add_pairs((names[a], names[b]) for a, b in searched if (b, a) in searched)
        return compared

    def _best_in(self, start: TableStart) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        columns = _columns(start)
        assert columns
        self.columns = columns[:3]
        cut = start.cut(columns[:2], [columns.score], columns.first_line, start.margin)
        scores = cut.numbers[columns.score]
        if (
            bad := np.isnan(scores) | (cut.cells[columns.query] == EMPTY) | (cut.cells[columns.subject] == EMPTY)
        ).any():
            raise start.source.error("expected a query, a subject and a bit score", int(cut.lines[bad.argmax()]))
        number = np.array([self._genes[text] for text in cut.texts], np.int32)
        for name in list(self._genes)[len(self._species_of) :]:
            match = compiled(WITH_SPECIES).fullmatch(name)
            self._species_of.append(self._species[match["species"] if match else ""])
        u, v, species = number[cut.cells[columns.query]], number[cut.cells[columns.subject]], np.array(self._species_of)
        apart = (u != v) & ((species[u] != species[v]) | (species[u] == 0))
        u, v, scores = u[apart], v[apart], scores[apart]
        searches, search = np.unique(u.astype(np.int64) * len(self._species) + species[v], return_inverse=True)
        best = np.full(len(searches), -np.inf)
        np.maximum.at(best, search, scores)
        is_best = scores == best[search]
        return u[is_best], v[is_best], scores[is_best]

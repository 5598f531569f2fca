"""Proteinortho's graph files. A comment line with two file names gives the species of the rows below it."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from ...core.maps.calls import NON_ORTHOLOG, ORTHOLOG
from ...core.maps.scores import Scores
from ...core.maps.species import SpeciesPairs
from ...core.maps.symmetric_map import Origin, SymmetricMap
from ..assembly.genes import named, numbered_genes
from ..assembly.label_spelling import is_number
from ..assembly.listing import Listing
from ..text.columnar import EMPTY, Index, cut_columns
from ..text.source import Source

_COLUMN_NAMES = (["file_a", "file_b"], ["a", "b", "evalue_ab"])


def recognize(source: Source) -> bool:
    return bool(re.search(r'^"?#\s*(file_a\W+file_b|a\W+b\W+evalue_ab)', source.head[:2000], re.I | re.M))


def read(source: Source) -> Iterator[SymmetricMap]:
    cut = cut_columns(source, (0, 1), (3, 5), comments="#")
    blocks = [(0, ["", ""])]
    blocks += [(line, two) for line, cells in cut.comments if (two := _species([cells[0].lstrip("# "), *cells[1:]]))]
    block = np.searchsorted([line for line, _ in blocks], cut.lines) - 1
    is_title = np.logical_and.accumulate((cut.widths == 1) & (block == 0))
    source.notes.count("Title lines skipped", int(is_title.sum()), int(cut.lines[0]) if len(cut) else None)
    cut, block = cut.where(~is_title), block[~is_title]
    bad = (cut.widths < 6) | (cut.cells[0] == EMPTY) | (cut.cells[1] == EMPTY) | np.isnan(cut.numbers[3])
    if bad.any():
        raise source.error(
            "expected two genes and four scores, as in a .proteinortho-graph file", int(cut.lines[bad][0])
        )
    if len(cut):
        source.notes.count(
            "Pairs above the first species line, so with no species", int((block == 0).sum()), int(cut.lines[0])
        )
    species: Index[str] = Index()
    a, b = np.array([[species[name] for name in two] for _, two in blocks], np.int32).T
    genes, u, v = numbered_genes(cut.texts, list(species), (a[block], cut.cells[0]), (b[block], cut.cells[1]))
    pairs = Listing(source, NON_ORTHOLOG)
    pairs.add_many((u, v, np.zeros(len(u), np.uint8)), [ORTHOLOG], cut.lines)
    m = pairs.finish(*named(genes, source.notes))
    scores = np.where(u == v, np.nan, (cut.numbers[3] + cut.numbers[5]) / 2)
    yield m.replace(
        scores=Scores.of_pairs(m.element_table, u, v, scores),
        uncompared=SpeciesPairs.all_but((), [(x, y) for _, (x, y) in blocks[1:]]).among(m.species_codes.names),
        origin=Origin("proteinortho"),
    )


def _species(cells: list[str]) -> list[str] | None:
    """Tell a species line, which may end in four medians, from column names, medians alone and other comments."""
    folded = [cell.lower() for cell in cells]
    if any(folded[: len(names)] == names for names in _COLUMN_NAMES) or not all(cells):
        return None
    return cells[:2] if len(cells) == 2 or (len(cells) == 6 and all(map(is_number, cells[2:]))) else None

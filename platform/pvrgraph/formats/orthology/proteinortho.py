"""Proteinortho's graph files. A comment line with two file names gives the species of the rows below it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...core.maps.calls import ORTHOLOG
from ...core.maps.symmetric_map import SymmetricMap
from ..assembly.genes import Orthologs
from ..assembly.label_spelling import is_number
from ..text.cells import text_rows
from ..text.source import Source

_COLUMN_NAMES = (["file_a", "file_b"], ["a", "b", "evalue_ab"])


def recognize(source: Source) -> bool:
    return bool(re.search(r'^"?#\s*(file_a\W+file_b|a\W+b\W+evalue_ab)', source.head[:2000], re.I | re.M))


def read(source: Source) -> Iterator[SymmetricMap]:
    pairs, species = Orthologs(source), ["", ""]
    for line, cells in text_rows(source):
        if cells[0].startswith("#"):
            species = _species([cells[0].lstrip("# "), *cells[1:]]) or species
        elif len(cells) == 1 and not pairs.genes and not species[0]:
            source.notes.count("Title lines skipped", line=line)
        elif len(cells) < 6 or not (cells[0] and cells[1] and is_number(cells[3])):
            raise source.error("expected two genes and four scores, as in a .proteinortho-graph file", line)
        else:
            if not species[0]:
                source.notes.count("Pairs above the first species line, so with no species", line=line)
            pairs.add(pairs.genes[species[0], cells[0]], pairs.genes[species[1], cells[1]], ORTHOLOG, line)
    yield pairs.to_map()


def _species(cells: list[str]) -> list[str] | None:
    """Tell a species line, which may end in four medians, from column names, medians alone and other comments."""
    folded = [cell.lower() for cell in cells]
    if any(folded[: len(names)] == names for names in _COLUMN_NAMES) or not all(cells):
        return None
    return cells[:2] if len(cells) == 2 or (len(cells) == 6 and all(map(is_number, cells[2:]))) else None

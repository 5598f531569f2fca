"""A map as a pair list or a matrix. Both are plain tables that also hold the default label and the species."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import numpy as np

from ...core import limits
from ...core.maps.names import distinct_texts, spreadsheet_safe, text_of
from ...core.maps.symmetric_map import SymmetricMap
from ..text.cells import DEFAULT_IN_CORNER, MATRIX_CORNER, PAIRS_HEADER, SPECIES_HEADER

_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^[\s\ufeff]|\s\Z')


def pair_lines(m: SymmetricMap, separator: str) -> Iterator[str]:
    """List each pair that is not the default, and one default pair for each element that would else be left out."""
    names, labels, species = _cells(m)
    default = m.code_of(m.default) if m.default != "" else -1
    yield separator.join(PAIRS_HEADER + SPECIES_HEADER * bool(m.species)) + "\n"

    def line(u: int, v: int, label: str) -> str:
        cells = [names[u], names[v], label, labels[default] if default >= 0 else ""]
        return separator.join([*cells, species[u], species[v]] if m.species else cells) + "\n"

    listed = np.zeros(len(m), bool)
    for us, vs, codes in m.codes.pairs(default):
        listed[us] = listed[vs] = True
        yield from map(line, us.tolist(), vs.tolist(), map(labels.__getitem__, codes.tolist()))
    if len(m) == 1:
        yield line(0, 0, "")
    else:
        yield from (line(u - 1 if u else 1, u, labels[default]) for u in np.flatnonzero(~listed).tolist())


def matrix_lines(m: SymmetricMap, separator: str) -> Iterator[str]:
    """Write the default label into the corner, and the species on the diagonal, where no pair needs the room."""
    limits.require_all_pairs_within(len(m))
    names, labels, species = _cells(m)
    corner = MATRIX_CORNER if m.default is None else f"{MATRIX_CORNER}{DEFAULT_IN_CORNER}{text_of(m.default)}"
    yield separator.join([*_quoted([corner]), *names]) + "\n"
    texts, everyone = np.array(labels or [""], object), np.arange(len(m))
    for u, name in enumerate(names):
        row = texts[m.codes.lookup(np.full(len(m), u), everyone)]
        row[u] = species[u]
        yield separator.join([name, *row]) + "\n"


def _cells(m: SymmetricMap) -> tuple[list[str], list[str], list[str]]:
    """Return the cell for each element, each label code, and each element's species."""
    names, labels = distinct_texts(m.element_table, "elements"), distinct_texts(m.label_table, "labels")
    name_cells = [cell or '""' for cell in _quoted(names)]  # or its row could pass for a blank one
    return name_cells, _quoted(labels), _quoted(m.species.get(x, "") for x in m.element_table)


def _quoted(texts: Iterable[str]) -> list[str]:
    cells = map(spreadsheet_safe, texts)
    return ['"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell for cell in cells]

"""A map as a pair list or a matrix. Both are plain tables that also hold all else that is known of the run."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from itertools import repeat

import numpy as np

from ...core import limits
from ...core.codes import bands
from ...core.maps.names import distinct_texts, spreadsheet_safe, text_of
from ...core.maps.symmetric_map import SymmetricMap
from ..tables.exported import (
    DEFAULT_IN_CORNER,
    MATRIX_CORNER,
    PAIRS_HEADER,
    SCORE_HEADER,
    SPECIES_HEADER,
    UNCOMPARED_HEADER,
    uncompared_cells,
)

_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^[\s\ufeff]|\s\Z')


def pair_lines(m: SymmetricMap, separator: str) -> Iterator[str]:
    """List each pair that is not the default or has a score, and one for each element that would else be left out."""
    names, labels = _cells(m)
    species = _species(m)
    species_cells, untold = _quoted(species), uncompared_cells(m)
    default = m.code_of(m.default) if m.default != "" else -1
    header = PAIRS_HEADER + SPECIES_HEADER * bool(m.species) + SCORE_HEADER * (m.scores is not None)
    yield separator.join(header + UNCOMPARED_HEADER * bool(m.uncompared)) + "\n"
    for u, v, codes in _listed_pairs(m, default):
        ends = u.tolist(), v.tolist()
        columns: list[Iterable[str]] = [map(names.__getitem__, end) for end in ends]
        columns.append(map([*labels, ""].__getitem__, codes.tolist()))
        columns.append(repeat(labels[default] if default >= 0 else ""))
        if m.species:
            columns += [map(species_cells.__getitem__, end) for end in ends]
        if m.scores is not None:
            columns.append("" if score != score else repr(score) for score in m.scores.lookup(u, v).tolist())
        if m.uncompared:
            columns += [_quoted(untold.pop(species[x], "") for x in end) if untold else repeat("") for end in ends]
        yield from (separator.join(cells) + "\n" for cells in zip(*columns, strict=False))


def _listed_pairs(m: SymmetricMap, default: int) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """A map of one element pairs it with itself, under the code -1."""
    is_listed = np.zeros(len(m), bool)
    for u, v, codes in m.codes.pairs(default):
        is_listed[u] = is_listed[v] = True
        yield u, v, codes
    if m.scores is not None and default >= 0:
        for some in bands(len(m.scores), 1):
            u, v = np.divmod(m.scores.pair_keys[some], len(m))
            is_default = m.codes.lookup(u, v) == default
            u, v = u[is_default], v[is_default]
            is_listed[u] = is_listed[v] = True
            yield u, v, np.full(len(u), default)
    v = np.flatnonzero(~is_listed)
    yield np.where(v > 0, v - 1, min(1, len(m) - 1)), v, np.full(len(v), default if len(m) > 1 else -1)


def matrix_lines(m: SymmetricMap, separator: str) -> Iterator[str]:
    """Write the default label into the corner, and the rest on the diagonal, where no pair needs the room."""
    limits.require_all_pairs_within(len(m))
    names, labels = _cells(m)
    corner = MATRIX_CORNER if m.default is None else f"{MATRIX_CORNER}{DEFAULT_IN_CORNER}{text_of(m.default)}"
    yield separator.join([*_quoted([corner]), *names]) + "\n"
    texts, everyone = np.array(labels or [""], object), np.arange(len(m))
    for u, (name, facts) in enumerate(zip(names, _diagonal(m), strict=True)):
        row = texts[m.codes.lookup(np.full(len(m), u), everyone)]
        row[u] = _quoted([facts])[0]
        yield separator.join([name, *row]) + "\n"


def _diagonal(m: SymmetricMap) -> Iterator[str]:
    """Yield each element's species, or JSON with that, the species never compared with it, and later pairs' scores."""
    untold = uncompared_cells(m)
    u, v, numbers = m.scores.columns() if m.scores is not None else np.zeros((3, 0), int)
    bounds = np.searchsorted(u, np.arange(len(m) + 1)).tolist()
    for species, start, end in zip(_species(m), bounds, bounds[1:], strict=False):
        facts: dict[str, object] = {"species": species}
        if species in untold:
            facts["uncompared"] = untold.pop(species)
        if start < end:
            partners = (text_of(m.element_table[y]) for y in v[start:end].tolist())
            facts["scores"] = dict(zip(partners, numbers[start:end].tolist(), strict=True))
        yield species if len(facts) == 1 and not species.startswith("{") else json.dumps(facts, ensure_ascii=False)


def _cells(m: SymmetricMap) -> tuple[list[str], list[str]]:
    """Return the cell for each element and each label code."""
    names, labels = distinct_texts(m.element_table, "elements"), distinct_texts(m.label_table, "labels")
    return [cell or '""' for cell in _quoted(names)], _quoted(labels)  # or a row could pass for a blank one


def _species(m: SymmetricMap) -> list[str]:
    names = [*m.species_codes.names, ""]
    return list(map(names.__getitem__, m.species_codes.of_element.tolist()))


def _quoted(texts: Iterable[str]) -> list[str]:
    cells = map(spreadsheet_safe, texts)
    return ['"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell for cell in cells]

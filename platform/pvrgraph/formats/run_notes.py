"""What a user should know about the species of a map, whatever it was read from."""

from __future__ import annotations

from itertools import islice

import numpy as np

from ..core.maps.calls import ortholog_code
from ..core.maps.symmetric_map import SymmetricMap
from ..core.notes import Note

WITHIN_SPECIES = "Pairs of orthologs within one species, which should be paralogs"

_PAIRS_NAMED = 3


def with_run_notes(m: SymmetricMap) -> SymmetricMap:
    notes = [note for note in (_uncompared(m), _within_species(m)) if note] if m.species else []
    return m.replace(notes=(*m.notes, *notes)) if notes else m


def _uncompared(m: SymmetricMap) -> Note | None:
    if not m.uncompared:
        return None
    named = ", ".join(" with ".join(sorted(pair)) for pair in islice(m.uncompared, _PAIRS_NAMED))
    more = len(m.uncompared) - _PAIRS_NAMED
    return Note(
        f"Some species were never compared: {named}{f' and {more:,} more' if more > 0 else ''}. "
        "The lack of calls between them can make primes, but no conflicts."
    )


def _within_species(m: SymmetricMap) -> Note | None:
    code, count = ortholog_code(m), 0
    if code < 0 or m.label_table[code] == m.default:
        return None
    species = m.species_codes.of_element
    for u, v, codes in m.codes.pairs(m.code_of(m.default)):
        count += int(np.count_nonzero((codes == code) & (species[u] == species[v]) & (species[u] >= 0)))
    return Note(WITHIN_SPECIES, count) if count else None

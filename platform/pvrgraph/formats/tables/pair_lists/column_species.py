"""The species of the genes in a pair list, from columns of their own or from the headings of the genes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core.maps.headings import ELEMENT_HEADING, are_twins, folded, words_of
from ....core.maps.symmetric_map import SymmetricMap
from ...assembly.compared_species import Compared, has_hub
from ...text.columnar import CutColumns
from ...text.source import quoted
from .column_roles import Columns
from .doubts import NotPairsError
from .vocabulary import PLACEHOLDERS, species_in


class Sides(NamedTuple):
    """The names of species, and the place among them for each row's two genes, or for all of a column."""

    names: Sequence[str] = ("",)
    x: np.ndarray | int = 0
    y: np.ndarray | int = 0


def species_of_columns(columns: Columns) -> tuple[str, str] | None:
    """Return the two species that head the columns of elements."""
    first, second = (species_in(columns.heading(place)) for place in (columns.x, columns.y))
    return (first, second) if first and second and words_of(first)[-1] != words_of(second)[-1] else None


def sides_in_columns(cut: CutColumns, places: tuple[int, int]) -> Sides:
    return Sides(["" if text in PLACEHOLDERS else text for text in cut.texts], *map(cut.cells.__getitem__, places))


def sides_by_headings(columns: Columns, cut: CutColumns) -> Sides:
    """Two species may give an ortholog the same symbol. Such a row is no loop, if each column is one species."""
    x, y = cut.cells[columns.x], cut.cells[columns.y]
    species, loops = species_of_columns(columns), x[x == y]
    if species and (len(loops) or not np.isin(x, y).any()):
        return Sides(species, 0, 1)
    headings = columns.heading(columns.x), columns.heading(columns.y)
    are_roles = are_twins(*headings) or all(ELEMENT_HEADING.fullmatch(folded(one)) for one in headings)
    if len(loops) > max(1, len(x) / 5) and all(headings) and not are_roles:
        return Sides(headings, 0, 1)
    if len(loops) > max(1, len(x) / 2):
        are_self_hits = np.isin(loops, x[x != y]) & np.isin(loops, y[x != y])
        if np.count_nonzero(~are_self_hits) > len(x) / 2:
            raise NotPairsError(
                f"most rows have one name twice, such as {quoted(cut.texts[loops[0]])}. If the columns are the genes "
                "of two species, head them with the names of those",
                int(cut.lines[np.argmax(x == y)]),
            )
    return Sides()


def with_uncompared(m: SymmetricMap, u: np.ndarray, v: np.ndarray) -> SymmetricMap:
    """If one species is in every row, the run compared it with the others, and those not with each other."""
    names, of_element = m.species_codes
    if len(names) < 3 or m.default is None or (of_element < 0).any():
        return m
    keys = np.unique(of_element[u].astype(np.int64) * len(names) + of_element[v]).tolist()
    pairs = [(names[key // len(names)], names[key % len(names)]) for key in keys]
    if not has_hub(pairs):
        return m
    compared = Compared()
    compared.add_pairs(pairs)
    return m.replace(uncompared=compared.uncompared(set(names)))

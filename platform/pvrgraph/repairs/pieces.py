"""A piece: a set of elements that is solved on its own, as small matrices that owe nothing to the order of the rows."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.maps.calls import ortholog_code
from ..core.maps.names import sort_key
from ..core.maps.symmetric_map import SymmetricMap
from .prices import Prices

MAX_SEARCHED_ELEMENTS = 2_500
_LABEL_CELLS = 250_000  # elements times labels; the search leaves out the rarest labels of a piece with more

NO_EVENTS = np.zeros((1, 2), np.int64)


class Piece(NamedTuple):
    """What the kernels take; `pair_costs.Costs` says what it means."""

    cells: np.ndarray  # int32: the matrices of labels, of weights and of meets
    label_count: int
    ortholog: int
    event_gains: np.ndarray = NO_EVENTS

    @property
    def size(self) -> int:
        return self.cells.shape[1]

    @property
    def labels(self) -> np.ndarray:
        return self.cells[0]

    @property
    def weights(self) -> np.ndarray:
        return self.cells[1]

    def edits_to(self, labels: np.ndarray) -> np.ndarray:
        """Return the flat cells, above the diagonal, of the compared pairs to which `labels` gives another label."""
        cells = np.flatnonzero((labels != self.labels) & (self.weights > 0))
        return cells[cells // self.size < cells % self.size]

    def cost_of(self, edits: np.ndarray) -> int:
        return int(self.weights.take(edits).sum(dtype=np.int64))

    def with_commonest_labels(self) -> tuple[Piece, np.ndarray]:
        """Return the piece without the labels that are too many to search, and the old number of each that is left."""
        most = min(2 * self.size, _LABEL_CELLS // self.size)
        if self.label_count <= most:
            return self, np.arange(self.label_count)
        weights = np.bincount(self.labels.ravel(), self.weights.ravel(), self.label_count)
        kept = np.sort(np.argsort(-weights, kind="stable")[:most])
        number = np.full(self.label_count + 1, -1)
        number[kept] = np.arange(most)
        labels = number[self.labels]
        cells = np.array([np.maximum(labels, 0), self.weights * (labels >= 0), self.cells[2]], np.int32)
        return Piece(cells, most, int(number[self.ortholog]), self.event_gains), kept


def weights_by_code(m: SymmetricMap, prices: Prices) -> np.ndarray:
    """Return what it costs to take a pair off each code."""
    weights = np.full(len(m.label_table), prices.change, np.int32)
    if m.default is not None:
        weights[m.code_of(m.default)] = prices.add
    return weights


class PieceMaker:
    """Cuts pieces out of one map."""

    def __init__(self, m: SymmetricMap, prices: Prices) -> None:
        self.map, self.prices, self.ortholog = m, prices, ortholog_code(m)
        by_label = sorted(range(len(m.label_table)), key=lambda code: sort_key(m.label_table[code]))
        self._code_at = np.array(by_label, np.int64)
        self._place_of = np.argsort(self._code_at).astype(np.int32)
        self._weight_of = weights_by_code(m, prices)

    def piece(self, members: np.ndarray, also: tuple[int, ...] = ()) -> tuple[Piece, np.ndarray]:
        """Return the piece on these indices, and the code of each of its labels, among which are the codes `also`."""
        m, size = self.map, len(members)
        codes = m.codes.restrict(members).matrix()
        cells = np.zeros((3, size, size), np.int32)
        labels, weights, barred = cells
        labels[:], weights[:] = self._place_of.take(codes, mode="clip"), self._weight_of.take(codes, mode="clip")
        weights.flat[:: size + 1] = labels.flat[:: size + 1] = 0
        if m.uncompared:
            weights[m.is_uncompared(members[:, None], members)] = 0
        present = self._code_at
        if len(present) > 2:
            places = np.union1d(labels[weights > 0], self._place_of[list(also)])
            labels[:], present = np.where(weights > 0, np.searchsorted(places, labels), 0), present[places]
        ortholog = next(iter(np.flatnonzero(present == self.ortholog).tolist()), -1)
        if m.species and ortholog >= 0:
            species = m.species_codes.of_element[members]
            barred[:] = (species[:, None] == species) & (species >= 0) & (labels != ortholog) & (weights > 0)
        return Piece(cells, len(present), ortholog), present

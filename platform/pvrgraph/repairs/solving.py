"""Solves one piece by the cheapest means that settles it: subsets, search and packing, or the integer programme.

Effort is counted in steps, and chance comes from the seed alone, so a piece gets the same answer wherever it stands.
"""

from __future__ import annotations

import hashlib
import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..core.kernels.repair.packing import pack
from ..core.kernels.repair.pair_costs import BARRED
from ..core.kernels.repair.regrafting import FINE, anneal
from ..core.kernels.repair.subsets import best_tree
from .changes import Changes
from .edits import CERTAIN, NOT_CERTAIN, NOT_KNOWN
from .pieces import Piece

if TYPE_CHECKING:
    from .integer_programme import IntegerProgramme

# Steps of the programme over subsets, which are labels * 3 ** elements.
_EXACT_AT_ONCE, _EXACT_AT_LAST = 2 * 3**11, 2 * 3**16
_SWEEPS = (4, 12, 40, 120, 400)  # of each search, until the cost meets the bound
_QUENCHES, _QUENCH_SWEEPS = 120, 16  # short searches with no heat, which find the optima that have few trees
_SEARCH_STEPS = 30_000_000  # of each kind of search; a sweep has elements² * labels
_HOT, _COLD = 0.3, 0.06  # as a share of the mean of the weights
_PROGRAMME_STEPS, _CERTAINTY_STEPS = 60_000_000, 5_000_000
_CLOSABLE_GAP = 7  # edits; the programme is not taken further on a piece with a wider gap
_MAX_PROGRAMME_CELLS = 2 * 300**2  # labels * elements²


class Solution(NamedTuple):
    """The changed pairs of a piece, as its flat cells above the diagonal."""

    cells: np.ndarray
    labels: np.ndarray
    certain: np.ndarray
    cost: int
    bound: int

    def changes(self, members: np.ndarray, codes: np.ndarray) -> Changes:
        """Return the same in the indices and codes of the map."""
        x, y = np.divmod(self.cells, len(members))
        return Changes(members[x], members[y], codes[self.labels], self.certain)


class Search:
    """The best labels of a piece so far, and the pairs that other labels of the same cost are known to differ on."""

    def __init__(self, piece: Piece, seed: int) -> None:
        self.piece, self._seed, self._draws = piece, seed, 0
        self.searched, self.kept_labels = piece.with_commonest_labels()
        self.gain = BARRED
        self._labels, self.varies = np.zeros_like(piece.labels), np.zeros(piece.labels.shape, bool)

    @property
    def labels(self) -> np.ndarray:
        return self._labels if self.searched is self.piece else self.kept_labels[self._labels]

    def anneal(self, sweeps: int, hot: float, cold: float, loose: int = 0) -> None:
        """Search once, from a new tree. The heat falls evenly from `hot` to `cold`, and the last sweeps have none."""
        schedule = np.zeros(loose + sweeps + 1, np.int64)
        warm = max(0, sweeps - 3 - sweeps // 10)
        top, bottom = int(FINE * hot), int(FINE * cold)
        schedule[loose + 1 : loose + warm + 1] = top - (top - bottom) * np.arange(warm) // max(warm, 1)
        self.gain = anneal(self.searched, schedule, loose, self._next_seed(), self.gain, self._labels, self.varies)

    def take(self, labels: np.ndarray, saving: int) -> None:
        """Take in labels that cost `saving` less than the best."""
        if saving:
            self.gain, self._labels = self.gain + saving, labels
            self.varies[:] = False
        else:
            self.varies |= labels != self._labels

    def pack(self, piece: Piece, edits: np.ndarray, labels: np.ndarray) -> tuple[int, np.ndarray]:
        """Return a bound on the cost of the edits of a piece, and which of these `edits` are in every optimum."""
        return pack(piece, edits, labels.astype(np.int32, copy=False), self._next_seed())

    def _next_seed(self) -> int:
        self._draws += 1
        return int.from_bytes(hashlib.blake2b(f"{self._seed:x} {self._draws}".encode(), digest_size=7).digest()) | 1


def is_small(piece: Piece, steps: int) -> bool:
    return piece.size <= 16 and piece.label_count * 3**piece.size <= steps


def solve(piece: Piece, effort: float, seed: int) -> Solution:
    """Return the cheapest edits that were found for a piece that no label splits, and a lower bound."""
    if is_small(piece, _EXACT_AT_ONCE):
        return _exactly(piece)
    proof = _Proof(Search(piece, seed))
    sweeps = sweeps_within(proof.search.searched, _SWEEPS, effort)
    proof.search_and_pack(sweeps[:2])
    if not proof.is_settled and is_small(piece, _EXACT_AT_LAST):
        return _exactly(piece)
    if not proof.is_settled:
        proof.search_and_pack(sweeps[2:3])
    if not proof.is_proved:
        proof.relax(int(effort * _PROGRAMME_STEPS / 10))
    if not proof.is_proved:
        proof.search_and_pack(sweeps[3:])
    if not proof.is_proved:
        count = effort * min(_QUENCHES, _affordable_sweeps(proof.search.searched) / _QUENCH_SWEEPS)
        proof.search_and_pack([_QUENCH_SWEEPS] * int(count), heat=0)
    if not proof.is_proved and proof.gap <= effort * _CLOSABLE_GAP:
        proof.relax(int(effort * _PROGRAMME_STEPS))
    if proof.is_proved and not proof.is_settled:
        proof.test_certainty(int(effort * _CERTAINTY_STEPS))
    return proof.solution()


def _exactly(piece: Piece) -> Solution:
    _, labels, varies = best_tree(*piece)
    edits = piece.edits_to(labels)
    cost = piece.cost_of(edits)
    return Solution(edits, labels.take(edits), (~varies.take(edits)).astype(np.int8), cost, cost)


def sweeps_within(piece: Piece, usual: tuple[int, ...], effort: float) -> list[int]:
    """Return the sweeps of each search that the effort pays for. The last may repeat.

    The first is always made. With species so is a second, since either way to start one can go far wrong.
    """
    left = effort * min(sum(usual), _affordable_sweeps(piece))
    sweeps, left = [usual[0]], max(left, 2 * usual[0] * piece.cells[2].any())
    while (left := left - sweeps[-1]) >= usual[0]:
        sweeps.append(int(min(left, usual[min(len(sweeps), len(usual) - 1)])))
    return sweeps


def _affordable_sweeps(piece: Piece) -> float:
    return _SEARCH_STEPS / (piece.size**2 * piece.label_count)


class _Proof:
    """A search with its bound, and the edits that are shown to be in every optimum."""

    def __init__(self, search: Search) -> None:
        self.search, self.piece = search, search.piece
        weights = self.piece.weights
        self._lightest, self._heaviest = int(weights[weights > 0].min()), int(weights.max())
        self.bound, self.cost, self.edits = self._lightest, -1, np.empty(0, np.int64)
        self._certain = np.zeros(weights.size, bool)
        self._is_loose = False  # whether the latest search began with no heed to species; every other one does
        self._programme: IntegerProgramme | None = None

    @property
    def is_proved(self) -> bool:
        return self.cost == self.bound

    @property
    def gap(self) -> float:
        return (self.cost - self.bound) / self._heaviest

    @property
    def is_settled(self) -> bool:
        return self.is_proved and not len(self._doubts())

    def search_and_pack(self, sweeps: list[int], heat: float = 1) -> None:
        search, unit = self.search, heat * math.sqrt(self._lightest * self._heaviest)
        for count in sweeps:
            before, self._is_loose = search.gain, not self._is_loose and bool(self.piece.cells[2].any())
            search.anneal(count, _HOT * unit, _COLD * unit, loose=2 * self._is_loose)
            if search.gain > before:
                self._read_edits()
                bound, self._certain[self.edits] = search.pack(self.piece, self.edits, search.labels)
                self.bound = max(self.bound, bound)
            if self.is_settled or (self.is_proved and count > _SWEEPS[1]):
                break

    def relax(self, steps: int) -> None:
        if programme := self._programme_with(steps):
            self.bound, labels = programme.cheapest(self.bound, self.cost)
            if labels is not None:
                self._take(labels)

    def test_certainty(self, steps: int) -> None:
        """Look for optima that do without an edit in doubt, until there is none."""
        if programme := self._programme_with(steps):
            while programme.steps > 0 and len(doubts := self._doubts()):
                is_open, labels = programme.cheapest_without(doubts, self.search.labels.take(doubts), self.cost)
                self._certain[doubts] = not is_open
                if labels is not None:
                    self._take(labels)

    def solution(self) -> Solution:
        certain = np.full(len(self.edits), NOT_KNOWN, np.int8)
        if self.is_proved:
            certain[self._certain[self.edits]] = CERTAIN
            certain[self.search.varies.take(self.edits)] = NOT_CERTAIN
        return Solution(self.edits, self.search.labels.take(self.edits), certain, self.cost, self.bound)

    def _take(self, labels: np.ndarray) -> None:
        self.search.take(labels, self.cost - self.piece.cost_of(self.piece.edits_to(labels)))
        self._read_edits()

    def _read_edits(self) -> None:
        self.edits = self.piece.edits_to(self.search.labels)
        self.cost = self.piece.cost_of(self.edits)

    def _doubts(self) -> np.ndarray:
        return self.edits[~self._certain[self.edits] & ~self.search.varies.take(self.edits)]

    def _programme_with(self, steps: int) -> IntegerProgramme | None:
        piece = self.piece
        if not steps or self.search.searched is not piece or piece.label_count * piece.size**2 > _MAX_PROGRAMME_CELLS:
            return None
        from .integer_programme import IntegerProgramme

        self._programme = self._programme or IntegerProgramme(piece, 0)
        self._programme.steps = steps
        return self._programme

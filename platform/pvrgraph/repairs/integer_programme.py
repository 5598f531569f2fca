"""Cograph editing for any number of labels as an integer programme, solved by branch and bound under a step limit.

A column says that a pair takes a label other than its own. Rows forbid witnesses, and both are added only when a
solution holds such a witness. HiGHS solves the linear programmes, and is never given a time limit.
"""

from __future__ import annotations

import heapq
import math
from itertools import count

import highspy
import numpy as np

from ..core.kernels.repair.separation import violated_rows
from .pieces import Piece

_WHOLE = 1e-6  # a share this near to 0 or 1 is that
_STEPS_A_SOLVE = 20_000  # besides those of its iterations

Fixings = tuple[tuple[int, int], ...]  # columns with their values


class IntegerProgramme:
    """The programme of one piece. All calls draw on the one stock of `steps`, and keep the rows that they find."""

    def __init__(self, piece: Piece, steps: int) -> None:
        self.piece, self.steps = piece, steps
        self._grain = int(np.gcd.reduce(piece.weights, axis=None))  # every cost is a multiple of it
        self._slack = min(0.4, 1e-4 * piece.weights.max() / self._grain)  # for the solver's tolerances
        self._column = np.full((piece.size**2, piece.label_count), -1, np.int32)  # cell, label -> column
        self._cells = self._labels = np.empty(0, np.int64)  # column -> cell, and label
        self._rows_with = np.empty(0, np.int64)  # column -> number of rows
        self._fixed: Fixings = ()
        self._solver = highspy.Highs()
        for option, value in (("output_flag", False), ("presolve", "off"), ("solver", "simplex"), ("threads", 1)):
            self._solver.setOptionValue(option, value)

    def cheapest_without(self, cells: np.ndarray, labels: np.ndarray, cost: int) -> tuple[bool, np.ndarray | None]:
        """Look for a repair of the optimal `cost` that lacks one of these edits. Return whether there can be one."""
        self._add_columns(cells)
        row = self._solver.getNumRow()
        self._require(self._column[cells, labels][None], np.ones((1, len(cells))), np.array([len(cells) - 1.0]))
        bound, found = self.cheapest(cost, cost + self._grain)
        self._solver.changeRowBounds(row, -highspy.kHighsInf, highspy.kHighsInf)
        return bound == cost, found

    def cheapest(self, bound: int, limit: int) -> tuple[int, np.ndarray | None]:
        """Raise a lower bound, up to `limit`. Return it, and the best repair below `limit` that was found."""
        best, ages = None, count()
        waiting: list[tuple[int, int, Fixings]] = [(bound, 0, ())]  # the lowest bound first, and of those the newest
        while waiting and waiting[0][0] < limit and self.steps > 0:
            bound, age, fixings = heapq.heappop(waiting)
            bound, shares = self._relax(fixings, bound, limit)
            if shares is None:
                heapq.heappush(waiting, (bound, age, fixings))
            elif (column := self._most_in_doubt(shares)) is None:
                best = self._all_shares(shares).argmax(axis=0).astype(np.int32)
                limit = self.piece.cost_of(self.piece.edits_to(best))
            else:
                for value in (0, 1):
                    heapq.heappush(waiting, (bound, -next(ages), (*fixings, (column, value))))
        return min(limit, waiting[0][0]) if waiting else limit, best

    def _relax(self, fixings: Fixings, bound: int, limit: int) -> tuple[int, np.ndarray | None]:
        """Return a node's bound, and the shares of the columns unless it reaches `limit` or the steps run out."""
        self._fix(fixings)
        shares = np.zeros(0)
        while self.steps > 0:
            if len(self._cells):
                status = self._solve()
                if status == highspy.HighsModelStatus.kInfeasible:
                    return limit, None
                if status != highspy.HighsModelStatus.kOptimal:
                    self.steps = 0
                    break
                bound = max(bound, self._grain * math.ceil(self._solver.getObjectiveValue() - self._slack))
                if bound >= limit:
                    break
                shares = np.array(self._solver.getSolution().col_value)
            self.steps -= self.piece.label_count * self.piece.size**3 // 32
            rows = violated_rows(self._all_shares(shares), 200 + 10 * self.piece.size)
            if not len(rows[0]):
                return bound, shares
            self._add_rows(*rows)
        return bound, None

    def _solve(self) -> highspy.HighsModelStatus:
        size = self._solver.getNumRow() + self._solver.getNumCol()
        self._solver.setOptionValue("simplex_iteration_limit", min(self.steps // size + 1, 1 << 30))
        self._solver.run()
        self.steps -= _STEPS_A_SOLVE + size * (20 + max(0, self._solver.getInfo().simplex_iteration_count))
        return self._solver.getModelStatus()

    def _fix(self, fixings: Fixings) -> None:
        for column, _ in set(self._fixed).difference(fixings):
            self._solver.changeColBounds(column, 0, 1)
        for column, value in fixings:
            self._solver.changeColBounds(column, value, value)
        self._fixed = fixings

    def _most_in_doubt(self, shares: np.ndarray) -> int | None:
        """Return the column to branch on, or None if all are whole."""
        doubt = np.minimum(shares, 1 - shares)
        if not (doubt > _WHOLE).any():
            return None
        stake = (self.piece.weights.take(self._cells) / self._grain + 0.1) * self._rows_with
        return int(np.argmax(np.where(doubt > _WHOLE, doubt.round(4) * stake, -1)))

    def _all_shares(self, of_columns: np.ndarray) -> np.ndarray:
        """Return how much each pair has each label, as one symmetric matrix for each label."""
        size = self.piece.size
        shares = np.zeros((self.piece.label_count, size, size))
        shares[self._labels, self._cells // size, self._cells % size] = of_columns
        shares = shares + shares.transpose(0, 2, 1)
        np.put_along_axis(shares, self.piece.labels[None], 1 - shares.sum(axis=0), axis=0)
        return shares

    def _add_columns(self, cells: np.ndarray) -> None:
        """Give the new ones among these cells a column for each label that they may take."""
        piece, labels = self.piece, np.arange(self.piece.label_count)
        cells = np.unique(cells[(self._column[cells] < 0).all(axis=1)])
        allowed = labels != piece.labels.take(cells)[:, None]
        allowed &= (labels != piece.ortholog) | (piece.cells[2].take(cells)[:, None] == 0)
        at, new_labels = np.nonzero(allowed)
        columns = np.arange(len(self._cells), len(self._cells) + len(at), dtype=np.int32)
        self._column[cells[at], new_labels] = columns
        self._cells, self._labels = np.append(self._cells, cells[at]), np.append(self._labels, new_labels)
        self._rows_with = np.append(self._rows_with, np.zeros(len(at), np.int64))
        self._solver.addVars(len(at), np.zeros(len(at)), np.ones(len(at)))
        self._solver.changeColsCost(len(at), columns, piece.weights.take(cells[at]) / self._grain)
        if piece.label_count > 2:  # a pair takes one label at most
            self._require(self._column[cells], allowed.astype(float), np.ones(len(cells)))

    def _add_rows(self, cells: np.ndarray, labels: np.ndarray, signs: np.ndarray) -> None:
        """Add rows over the shares of labels. The share of a pair's own label is 1 less all its columns."""
        self._add_columns(cells[signs != 0])
        is_own = labels == self.piece.labels.take(cells)
        is_taken = labels[:, :, None] == np.arange(self.piece.label_count)
        columns = self._column[cells]
        factors = signs[:, :, None] * (is_taken.astype(float) - is_own[:, :, None]) * (columns >= 0)
        keys = np.sort((factors * (columns + 1)).reshape(len(cells), -1), axis=1)
        distinct = np.sort(np.unique(keys, axis=0, return_index=True)[1])
        self._require(columns[distinct], factors[distinct], 2.0 - (signs * is_own).sum(axis=1)[distinct])

    def _require(self, columns: np.ndarray, factors: np.ndarray, most: np.ndarray) -> None:
        """Add a row for each first index: its columns times their factors add up to `most` or less."""
        used = factors != 0
        starts = np.searchsorted(np.nonzero(used)[0], np.arange(len(most))).astype(np.int32)
        least = np.full(len(most), -highspy.kHighsInf)
        self._solver.addRows(len(most), least, most, int(used.sum()), starts, columns[used], factors[used])
        self._rows_with += np.bincount(columns[used], minlength=len(self._cells))

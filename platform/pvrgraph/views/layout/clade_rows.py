"""Folds a gene tree or a species tree, given by each row's parent, to the rows that fit in a picture."""

from __future__ import annotations

import heapq
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...core.errors import MapError

_FEWEST_SHOWN = 4  # a vertex stays folded rather than show fewer of its children than this, and not all


@dataclass(eq=False)
class Clade:
    """A vertex that is drawn. With several `rows` it stands for those siblings, and all below them."""

    rows: list[int]
    children: list[Clade] = field(default_factory=list)
    x: float = 0.0
    y: float = 0.0

    @property
    def row(self) -> int:
        return self.rows[0]


class RowTree:
    """A rooted tree whose vertices are rows, in any order. Siblings keep the order of their rows."""

    def __init__(self, keys: Sequence[Hashable], parents: Sequence[Hashable | None]) -> None:
        place = {key: row for row, key in enumerate(keys)}
        self.children: list[list[int]] = [[] for _ in keys]
        self.order = [row for row, parent in enumerate(parents) if parent not in place]  # parents first
        roots = len(self.order)
        for row, parent in enumerate(parents):
            if parent in place:
                self.children[place[parent]].append(row)
        for row in self.order:
            self.order += self.children[row]
        if roots != 1 or len(self.order) != len(keys):
            raise MapError("the rows do not make one rooted tree")

    def sums(self, values: Sequence[float] | np.ndarray) -> np.ndarray:
        """Return for each row the sum of the values at and below it."""
        sums = np.array(values)
        for row in reversed(self.order):
            for child in self.children[row]:
                sums[row] += sums[child]
        return sums

    def folded(self, budget: int, interest: np.ndarray) -> list[Clade]:
        """Open the most interesting vertices while there are at most `budget` tips. Return the clades in preorder."""
        root = Clade([self.order[0]])
        spare, waiting = budget - 1, [(0.0, root.row, root)]
        while waiting:
            *_, clade = heapq.heappop(waiting)
            children = self.children[clade.row]
            if not children or spare + 1 < min(len(children), _FEWEST_SHOWN):
                continue
            fitting = len(children) if len(children) <= spare + 1 else max(_FEWEST_SHOWN - 1, spare // 2)
            shown = set(sorted(children, key=lambda child: -interest[child])[:fitting])
            clade.children = [Clade([child]) for child in children if child in shown]
            for child in clade.children:
                heapq.heappush(waiting, (-float(interest[child.row]), child.row, child))
            if rest := [child for child in children if child not in shown]:
                clade.children.append(Clade(rest))
            spare -= len(clade.children) - 1
        clades, unseen = [], [root]
        while unseen:
            clades.append(unseen.pop())
            unseen += reversed(clades[-1].children)
        return clades

    def is_folded(self, clade: Clade) -> bool:
        return not clade.children and (len(clade.rows) > 1 or bool(self.children[clade.row]))

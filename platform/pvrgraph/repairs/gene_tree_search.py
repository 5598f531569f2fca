"""Solves one family against a species tree: the cheapest gene tree, by its edits, duplications and losses."""

from __future__ import annotations

import numpy as np

from ..core.kernels.repair.pair_costs import BARRED
from ..core.kernels.repair.subsets import best_tree
from ..phylogeny.species_tree import SpeciesTree
from .edits import CERTAIN, NOT_CERTAIN, NOT_KNOWN
from .pieces import Piece
from .solving import Search, Solution, is_small, sweeps_within

_EXACT_STEPS = 2 * 3**13
_SWEEPS = (4, 12, 24, 60, 120)
_PATIENCE = 2  # searches in a row that find nothing better, at the effort 1
_HOT, _COLD = 2.0, 0.25  # as a share of the cost 1


class EventCosts:
    """The duplications and losses of binary gene trees, in a form that adds up over their inner vertices.

    An edge loses `losses_to` of its lower end less that of its upper end. Summed over a tree, that is a term for each
    leaf and the root, less one for each inner vertex. A speciation takes back a loss for each lineage of its ancestor.
    """

    def __init__(self, tree: SpeciesTree, price: int) -> None:
        self.tree, self.price, self._descent = tree, price, tree.losses_to.astype(np.int64)
        speciation = np.where(tree.width > 0, price * (self._descent + tree.width), BARRED)
        self.gains = np.append(np.column_stack([price * (self._descent - 1), speciation]), [[0, 0]], axis=0)

    def meets(self, leaves: np.ndarray) -> np.ndarray:
        """Return the last common ancestor of each two of these sorted leaves."""
        distinct, place = np.unique(leaves, return_inverse=True)
        is_right = np.arange(len(distinct)) > np.arange(len(distinct))[:, None]
        steps = np.where(is_right, np.append(0, self._between(distinct)).astype(np.int32), len(self.tree))
        upper = np.minimum.accumulate(steps, axis=1)
        meets = np.minimum(upper, upper.T)
        np.fill_diagonal(meets, distinct)
        return meets[place][:, place]

    def at_leaves(self, leaves: np.ndarray) -> int:
        """Return the cost of the events of a gene tree on these sorted leaves, before its inner vertices gain."""
        return self.price * (int(self._descent[leaves].sum()) - self._descent_of_root(leaves))

    def least(self, leaves: np.ndarray) -> int:
        """Return a bound for any gene tree: a duplication for each further copy, and a loss for each absent clade."""
        distinct, copies = np.unique(leaves, return_counts=True)
        return (
            self.at_leaves(distinct)
            - int(self.gains[self._between(distinct), 1].sum())
            + self.price * (int(copies.max()) - 1)
        )

    def of_joining(self, parts: list[np.ndarray]) -> int:
        """Return the cost of joining gene trees on these sorted leaves by duplications at the root of all."""
        root = self._descent_of_root(np.sort(np.concatenate(parts)))
        return self.price * (sum(self._descent_of_root(leaves) - root + 1 for leaves in parts) - 1)

    def _between(self, distinct: np.ndarray) -> np.ndarray:
        """In preorder, the ancestor of two vertices is the least parent of those after the one, up to the other."""
        return np.minimum.reduceat(self.tree.parent[1 : distinct[-1] + 1], distinct[:-1])

    def _descent_of_root(self, leaves: np.ndarray) -> int:
        first, last = leaves[0], leaves[-1]
        return int(self._descent[first if first == last else self.tree.parent[first + 1 : last + 1].min()])

    def is_binary_on(self, meets: np.ndarray) -> bool:
        """Return whether these ancestors have no polytomy, at which this count can exceed that of `reconcile`."""
        return bool(self.tree.width[meets.diagonal(1)].max() <= 2)


def solve_family(piece: Piece, base: int, least: int, is_binary: bool, unit: int, effort: float, seed: int) -> Solution:
    """Return the labels of the cheapest gene tree that was found. It costs `base` less its gain.

    The events of no tree cost less than `least`, and `unit` stands for the cost 1.
    """
    search, bound = Search(piece, seed), least
    if is_exact := is_small(piece, _EXACT_STEPS):
        gain, labels, varies = best_tree(*piece)
    else:
        in_vain, strict_turn = 0, 1 if np.count_nonzero(piece.weights) < piece.size * (piece.size - 1) else -1
        for turn, sweeps in enumerate(sweeps_within(search.searched, _SWEEPS, effort)):
            before = search.gain
            search.anneal(sweeps, _HOT * unit, _COLD * unit, loose=0 if turn == strict_turn else 4)
            in_vain = 0 if search.gain > before else in_vain + 1
            if base - search.gain == least or in_vain >= _PATIENCE * effort:
                break
        gain, labels, varies = search.gain, search.labels, search.varies
    cost, is_exact = base - gain, is_exact and is_binary
    if is_exact:
        bound = cost
    elif len(edits := piece.edits_to(labels)):
        species = piece.cells[2].diagonal()
        barred = (species[:, None] == species) & (piece.labels != piece.ortholog) & (piece.weights > 0)
        plain = Piece(np.array([piece.labels, piece.weights, barred], np.int32), piece.label_count, piece.ortholog)
        bound += search.pack(plain, edits, labels)[0]
    cells = np.flatnonzero(np.triu((labels != piece.labels) | (piece.weights == 0), 1))
    certain = np.where(varies.take(cells) & (cost == bound), NOT_CERTAIN, CERTAIN if is_exact else NOT_KNOWN)
    return Solution(cells, labels.take(cells), certain.astype(np.int8), cost, bound)

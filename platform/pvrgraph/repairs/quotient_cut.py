"""Repairs a large prime with few children on its quotient. That need not be optimal, but it is near, and quick."""

from __future__ import annotations

import numpy as np

from ..core.mdt.decomposition import decompose
from ..core.mdt.tree import Module
from .changes import Changes
from .pieces import PieceMaker
from .solving import Search, solve
from .splitting import member_lists

_HEAVIEST = 1 << 30


def quotient_cut(
    maker: PieceMaker, members: np.ndarray, widest: int, effort: float, seed: int
) -> tuple[Changes, int] | None:
    """Return changes between the children of the prime on `members`, and a bound on the cost of any such changes.

    Return None if it has more than `widest` children.
    """
    part = maker.map.take(members)
    root = decompose(part).root
    if root.width > widest:
        return None
    children = member_lists(root.tree, root.tree.children_of(0), part.ranks)
    firsts = np.array([child[0] for child in children])
    piece, codes = PieceMaker(part.replace(species=None), maker.prices).piece(firsts)
    pairs, share_a_species = _between_children(root, children)
    piece.cells[1] = np.minimum(piece.weights * pairs, _HEAVIEST)
    piece.cells[2] = share_a_species & (piece.weights > 0) & (piece.labels != piece.ortholog) & (piece.ortholog >= 0)
    solution = solve(piece, effort, seed)
    between = solution.changes(np.arange(root.width), codes)
    changes = Changes.joined(
        Changes.to_code(*(members[end].ravel() for end in np.meshgrid(children[one], children[other])), code)
        for one, other, code in zip(between.u, between.v, between.new, strict=True)
    )
    sample = maker.piece(members[firsts])[0]
    return changes, Search(sample, seed).pack(sample, solution.cells, sample.labels)[0]


def _between_children(root: Module, children: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Return for each two children how many pairs between them were compared, and whether they share a species."""
    m = root.tree.map
    kinds = len(m.species_codes.names) + 1  # the last stands for no species
    counts = np.array([np.bincount(m.species_codes.of_element[child] % kinds, minlength=kinds) for child in children])
    counts = counts.astype(float)
    pairs = np.outer(counts.sum(axis=1), counts.sum(axis=1))
    if m.uncompared:
        pairs -= counts @ m.uncompared_species @ counts.T
    return pairs, counts[:, :-1] @ counts[:, :-1].T > 0

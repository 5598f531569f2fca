"""Quick changes that split a set too large to search: on its quotient if that is small, or else between clusters."""

from __future__ import annotations

import numpy as np

from ..core.codes import Codes
from ..core.kernels.repair.propagation import propagate
from ..core.maps.calls import ortholog_code
from ..core.maps.names import sort_key
from ..core.maps.symmetric_map import SymmetricMap
from ..core.mdt.decomposition import decompose
from ..core.mdt.tree import Module
from .changes import Changes
from .pieces import PieceMaker
from .solving import Search, solve
from .splitting import member_lists

_SMALLEST_LIMIT, _LARGEST_LIMIT = 128, 1_000  # on the size of a cluster; between them it follows the degrees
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
    blocks = []
    for one, other, code in zip(between.u, between.v, between.new, strict=True):
        u, v = np.meshgrid(members[children[one]], members[children[other]])
        blocks.append(Changes.to_code(u.ravel(), v.ravel(), code))
    sample = maker.piece(members[firsts])[0]
    return Changes.joined(blocks), Search(sample, seed).pack(sample, solution.cells, sample.labels)[0]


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


def rough_cut(m: SymmetricMap, members: np.ndarray, code: int | None = None) -> tuple[list[np.ndarray], Changes]:
    """Return two or more clusters of `members`, each in their order, and the changes between the clusters.

    The label between them is `code`, or else the commonest. If that means ortholog, each species stays together.
    """
    codes, ortholog = m.codes.restrict(members), ortholog_code(m)
    counts = codes.counts(len(m.label_table))
    by_count = sorted(range(len(counts)), key=lambda code: (-counts[code], sort_key(m.label_table[code])))
    groups = np.arange(len(members))
    if code is None and by_count[0] == ortholog:
        species = m.species_codes.of_element[members]
        groups = np.unique(np.where(species < 0, -1 - groups, species), return_inverse=True)[1]
        if not groups.any():
            code, groups = by_count[1], np.arange(len(members))
    code = by_count[0] if code is None else code
    u, v = _pairs_off(codes, code)
    compared = ~m.is_uncompared(members[u], members[v])
    clusters = _clusters(groups, u[compared], v[compared])
    across = clusters[u] != clusters[v]
    order = np.argsort(clusters, kind="stable")
    parts = np.split(members[order], np.flatnonzero(np.diff(clusters[order])) + 1)
    return parts, Changes.to_code(members[u[across]], members[v[across]], code)


def _pairs_off(codes: Codes, code: int) -> tuple[np.ndarray, np.ndarray]:
    u, v = zip(*((u.astype(np.int32), v.astype(np.int32)) for u, v, _ in codes.pairs(code)), strict=True)
    return np.concatenate(u), np.concatenate(v)


def _clusters(groups: np.ndarray, u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """Merge the groups of the elements along the pairs, level by level, and return the cluster of each element."""
    degrees = np.bincount(np.append(u, v))
    most = int(np.clip(4 * (degrees @ degrees) // max(1, degrees.sum()), _SMALLEST_LIMIT, _LARGEST_LIMIT))
    while True:
        sizes, across = np.bincount(groups), groups[u] != groups[v]
        u, v = u[across], v[across]
        count, one, other = len(sizes), groups[u], groups[v]
        keys, ties = np.unique(np.append(one * count + other, other * count + one), return_counts=True)
        rows, partners = np.divmod(keys, count)
        work = np.array([np.arange(count), sizes, np.zeros_like(sizes)])
        propagate(np.searchsorted(rows, np.arange(count + 1)), partners, ties, sizes, most, work)
        groups = np.unique(work[0], return_inverse=True)[1][groups]
        if groups.max() + 1 > 0.9 * count:
            return groups

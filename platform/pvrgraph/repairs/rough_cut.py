"""Cuts a set that is too large to search into clusters, and gives all pairs between them one label."""

from __future__ import annotations

import numpy as np

from ..core.codes import Codes
from ..core.kernels.repair.propagation import propagate
from ..core.maps.calls import ortholog_code
from ..core.maps.names import sort_key
from ..core.maps.symmetric_map import SymmetricMap
from .changes import Changes

_SMALLEST_LIMIT, _LARGEST_LIMIT = 128, 1_000  # on the size of a cluster; between them it follows the degrees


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

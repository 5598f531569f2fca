"""The labelled trees of a map's families, before they are resolved against the species tree."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.codes import SparseCodes, concatenated_ranges
from ..core.maps.symmetric_map import SymmetricMap
from ..core.mdt.families import Families
from ..core.mdt.tree import LEAF, PRIME
from .species_tree import SpeciesTree


class Outlines(NamedTuple):
    """A tree for each of some families, by id and in preorder. No vertex has the code of its parent."""

    parent: np.ndarray
    code: np.ndarray  # of the label of the pairs that meet here; -1 for a gene
    element: np.ndarray  # -1 for an inner vertex
    ids: np.ndarray  # by tree, not by vertex

    def only(self, ids: np.ndarray) -> Outlines:
        """Return the trees of these families, in this order."""
        by_id = np.argsort(self.ids)
        trees = by_id[np.searchsorted(self.ids[by_id], ids)]
        bounds = np.append(np.flatnonzero(self.parent < 0), len(self.parent))
        return _cut(self, bounds[trees], bounds[trees + 1] - bounds[trees], ids)

    def merged(self, other: Outlines) -> Outlines:
        """Return the trees of both, which have no family in common."""
        shifted = other._replace(parent=np.where(other.parent < 0, -1, other.parent + len(self.parent)))
        both = Outlines(*map(np.concatenate, zip(self, shifted, strict=True)))
        return both.only(np.sort(both.ids))


def as_labelled(families: Families) -> Outlines:
    """Return the decomposition trees of the families that hold no prime, with uncompared pairs as they stand."""
    tree = families.tree
    ids = np.setdiff1d(np.arange(1, len(families) + 1), families.ids_at(tree.first[tree.code == PRIME]))
    roots = families.vertices[ids - 1]
    element = np.where(tree.code == LEAF, tree.order[tree.first], -1)
    whole = Outlines(tree.parent, np.maximum(tree.code, -1), element, ids)
    return _cut(whole, roots, tree.leaves[tree.last[roots]] + 1 - roots, ids)


def filled(families: Families, species_tree: SpeciesTree, ortholog: int) -> Outlines:
    """Return for each family that is no conflict a tree that keeps its compared pairs, and follows the species tree."""
    from ..core.kernels.phylogeny.filling import Calls, fill

    tree, m = families.tree, families.tree.map
    leaf_of, family_of = species_tree.leaves_of(m), families.ids_at(tree.position)
    genes = np.lexsort((m.ranks, leaf_of, family_of))
    genes = genes[~np.isin(family_of[genes], list(families.conflicts))]
    ids, starts = np.unique(family_of[genes], return_index=True)
    rows, uncompared = _sparse_rows(m), np.ascontiguousarray(m.uncompared_species[:-1, :-1])
    calls = Calls(
        *(rows.starts, rows.partners, rows.codes.astype(np.uint32), int(rows.default)),
        *(m.species_codes.of_element, uncompared, np.append(0, np.cumsum((~uncompared).sum(axis=1)))),
        np.concatenate([np.flatnonzero(~row).astype(np.int32) for row in uncompared]),
    )
    order = np.array(list(dict.fromkeys([ortholog, _unlisted_code(m), *m.used_codes])), np.int64)
    parent, code, element = fill(genes, np.append(starts, len(genes)), calls, order, leaf_of, species_tree.clades)
    return Outlines(parent.copy(), code.copy(), element.copy(), ids)


def _unlisted_code(m: SymmetricMap) -> int:
    return max(m.commonest_code, 0) if m.default is None else m.code_of(m.default)


def _sparse_rows(m: SymmetricMap) -> SparseCodes:
    if isinstance(m.codes, SparseCodes):
        return m.codes
    unlisted = max(m.commonest_code, 0)
    u, v, codes = map(np.concatenate, zip(*m.codes.pairs(unlisted), strict=True))
    return SparseCodes.from_pairs(len(m), (u, v, codes), unlisted)


def _cut(forest: Outlines, roots: np.ndarray, sizes: np.ndarray, ids: np.ndarray) -> Outlines:
    """Return the subtrees with these roots and numbers of vertices."""
    vertices = concatenated_ranges(roots, sizes)
    parent = forest.parent[vertices] - vertices + np.arange(len(vertices))
    parent[np.cumsum(sizes) - sizes] = -1
    columns = (parent, forest.code[vertices], forest.element[vertices])
    return Outlines(*(column.astype(np.int32) for column in columns), ids)  # type: ignore[call-arg]

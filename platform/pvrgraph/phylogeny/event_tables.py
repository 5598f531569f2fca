"""The flat arrays of a reconciliation, over all its families. Numbers of ancestors are vertices of the species tree."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np


class GeneTrees(NamedTuple):
    """One row for each vertex of a gene tree: family after family by id, and each in preorder.

    A duplication has two children, and a speciation one for each lineage that kept the gene.
    """

    parent: np.ndarray  # -1 for the root of a family
    end: np.ndarray  # the first vertex after its descendants
    event: np.ndarray  # GENE, SPECIATION, DUPLICATION or DUBIOUS
    ancestor: np.ndarray  # a gene's species; the ancestor that split; the lower end of the branch of a duplication
    code: np.ndarray  # of the label of the pairs that meet here; -1 for a gene
    element: np.ndarray  # a gene's index in the map; -1 for an inner vertex
    family: np.ndarray  # the id

    def children_of(self, vertex: int) -> list[int]:
        children, child = [], vertex + 1
        while child < self.end[vertex]:
            children.append(child)
            child = int(self.end[child])
        return children

    def elements_below(self, vertex: int) -> np.ndarray:
        elements = self.element[vertex : self.end[vertex]]
        return elements[elements >= 0]


class FullTrees(NamedTuple):
    """The gene trees with every speciation spelled out, also where one side was lost, and the losses as leaves."""

    parent: np.ndarray
    end: np.ndarray
    event: np.ndarray  # also LOSS
    ancestor: np.ndarray  # for a loss, the ancestor or species that lacks the copy
    source: np.ndarray  # the vertex of `GeneTrees` that it is, or on whose edge it lies
    hog: np.ndarray  # the vertex at or above it whose genes are its smallest HOG of an ancestor, or -1

    def count_by_tree(self, *events: int) -> np.ndarray:
        """Return for each tree the number of its vertices with one of these events."""
        roots = np.flatnonzero(self.parent < 0)
        before = np.append(0, np.cumsum(np.isin(self.event, events)))
        return before[self.end[roots]] - before[roots]


class Losses(NamedTuple):
    """One row for each loss, in the order of `vertex`, and from the top down."""

    vertex: np.ndarray  # of a gene tree: the lost copy left the edge above it, or at a polytomy the vertex itself
    branch: np.ndarray  # the ancestor or species that lacks the copy


class Hogs(NamedTuple):
    """One row for each gene of an ancestor that has living descendants, in the order of `vertex`, from the top down."""

    level: np.ndarray  # the ancestor, which is never a species
    vertex: np.ndarray  # of a gene tree; the genes below it are the members
    parent: np.ndarray  # the HOG that holds it at the ancestor just above, or -1
    number: np.ndarray  # its place among the HOGs of its level, from 0
    of_element: np.ndarray  # not by row, but by element index: the HOG at the ancestor just above its species, or -1


class Branches(NamedTuple):
    """One row for each vertex of the species tree: what happened on the branch that leads to it."""

    genes: np.ndarray  # at its lower end: the HOGs of an ancestor, or the genes of a species
    new_families: np.ndarray
    duplications: np.ndarray  # with the dubious ones
    dubious: np.ndarray
    losses: np.ndarray

"""A reconciliation as the rows that the store keeps: its clades, gene trees and events."""

from __future__ import annotations

import json

import numpy as np

from ...core.kernels.phylogeny.event_codes import DUBIOUS, DUPLICATION, EVENT_NAMES, GENE, LOSS
from ...core.maps.names import text_of
from ...phylogeny.reconciliation import Reconciliation
from ..contents.annexes import RECONCILIATION, Annex
from ..contents.graph_columns import Table, narrowed, objects


def reconciliation_annex(h: Reconciliation) -> Annex:
    """Events are the vertices of `h.full_trees` that are no genes, numbered in their order."""
    properties = {
        "species_tree": h.species_tree.newick(),
        "species_tree_record": json.dumps(h.species_tree.record()),
        "reconciled_families": len(h.roots),
        "duplications": h.duplications,
        "losses": h.losses,
        "contradicting_families": list(h.contradicting),
    }
    full = h.full_trees
    event_above = np.append(np.cumsum(full.event != GENE) - 1, -1)[full.parent]
    tables = {
        "Clade": _clades(h),
        "GeneTree": _gene_trees(h),
        "Event": narrowed(_events(h, event_above)),
        "Gene": _genes(h, event_above),
    }
    return RECONCILIATION.sealed(properties, tables)


def _clades(h: Reconciliation) -> Table:
    tree = h.species_tree
    return {
        "number": list(range(len(tree))),
        "parent": _or_none(tree.parent),
        "name": list(tree.names),
        "is_species": (tree.width == 0).tolist(),
        "depth": tree.depth.tolist(),
        "last": (tree.end - 1).tolist(),
        **{name: counts.tolist() for name, counts in h.branches._asdict().items()},
    }


def _gene_trees(h: Reconciliation) -> Table:
    return {
        "family": h.gene_trees.family[h.roots].tolist(),
        "clade": h.gene_trees.ancestor[h.roots].tolist(),
        "duplications": h.full_trees.count_by_tree(DUPLICATION, DUBIOUS).tolist(),
        "losses": h.full_trees.count_by_tree(LOSS).tolist(),
        "contradicts": (h.full_trees.count_by_tree(DUBIOUS) > 0).tolist(),
    }


def _events(h: Reconciliation, event_above: np.ndarray) -> Table:
    full = h.full_trees
    vertices = np.flatnonzero(full.event != GENE)
    genes_before = np.append(0, np.cumsum(full.event == GENE))
    event = full.event[vertices]
    hogs = np.full(len(vertices), None, object)
    hogs[full.hog[vertices] == vertices] = objects(h.hog_ids)
    return {
        "number": np.arange(len(vertices)),
        "parent": _or_none(event_above[vertices]),
        "family": h.gene_trees.family[full.source[vertices]],
        "event": objects(EVENT_NAMES)[np.where(event == DUBIOUS, DUPLICATION, event)],
        "clade": full.ancestor[vertices],
        "size": genes_before[full.end[vertices]] - genes_before[vertices],
        "dubious": event == DUBIOUS,
        "hog": hogs,
    }


def _genes(h: Reconciliation, event_above: np.ndarray) -> Table:
    vertices = np.flatnonzero(h.full_trees.event == GENE)
    sources = h.full_trees.source[vertices]
    names = objects(text_of(h.map.element_table[index]) for index in h.gene_trees.element[sources].tolist())
    order = np.argsort(names, kind="stable")
    return {
        "name": names[order],
        "parent": _or_none(event_above[vertices[order]]),
        "family": h.gene_trees.family[sources[order]],
    }


def _or_none(numbers: np.ndarray) -> np.ndarray:
    return np.ma.array(numbers, np.int32, mask=numbers < 0)

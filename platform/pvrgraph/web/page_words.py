"""The words for a dataset: those of genes if it has species or orthologs, and else those of graphs."""

from __future__ import annotations

from typing import NamedTuple

from ..core.maps.calls import ORTHOLOG
from ..core.maps.input_encoding import EDGE
from ..store.connection import Row


class Words(NamedTuple):
    dataset: str
    element: str
    elements: str
    family: str
    families: str
    calls: str
    partner: str
    conflict: str  # what a family is that no tree explains
    conflicts: str


OF_GENES = Words("run", "gene", "genes", "family", "families", "calls", "ortholog", "conflict", "conflicts")
OF_GRAPHS = Words(
    "graph", "vertex", "vertices", "component", "components", "edges", "neighbour", "not tree-like", "not tree-like"
)
OF_MAPS = OF_GRAPHS._replace(dataset="map", element="element", elements="elements", calls="pairs", partner="partner")


def words_for(*datasets: Row) -> Words:
    """Return the words that suit all these rows of the template `dataset_facts`."""
    if all(facts["species"] or facts["ortholog_label"] == ORTHOLOG for facts in datasets):
        return OF_GENES
    return OF_GRAPHS if all(facts["ortholog_label"] == EDGE for facts in datasets) else OF_MAPS

"""Chooses the figures that `pvr draw` shows of a dataset, and reads no more of it than they need."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from ..core.median.constructions import CONSTRUCTIONS
from ..store.connection import Row
from ..views.figures.framing import Figure
from ..views.figures.subjects import Choices, map_figures
from ..views.layout.focus import Run, holds_genes, in_another_family
from ..views.layout.selection import Subject, module_around
from ..views.picture_options import MAP_VIEWS
from .stored_figures import (
    edits_of,
    is_reconciled,
    is_repair,
    run_of,
    stored_gene_tree,
    stored_repair,
    stored_species_tree,
)

if TYPE_CHECKING:
    from ..store.api import Store
    from ..store.read.stored_family import StoredFamily


def dataset_figures(store: Store, dataset: Row, choices: Choices, kind: str | None) -> Callable[[bool], list[Figure]]:
    """Read what is to be drawn, and return what lays it out. `kind` is a median graph in place of the stored one.

    With no view chosen, an edited family of a repair is drawn before and after, and a reconciled dataset as its trees.
    """
    name, options = dataset["name"], choices.of_any_figure
    if "repair" in choices.views and choices.family is None and is_repair(dataset):
        first = store.query("edits", dataset=name, skip=0, limit=1)
        choices = replace(choices, family=first[0]["x_family"] if first else 1)
    family = None if choices.family is None else store.family(name, choices.family)
    edits = edits_of(store, family) if family and is_repair(dataset) else []
    trees = ["gene-tree", "species-tree"] if is_reconciled(dataset) else []
    usual = ["repair"] * bool(edits) + (trees[1:] if not family else [] if family.is_conflict else trees[:1])
    views = choices.views_among([*["repair"] * is_repair(dataset), *trees], [] if kind else usual)

    above = [stored_repair(store, family, edits, **options)] if family and "repair" in views else []
    below = [stored_gene_tree(store, family, **options)] if family and "gene-tree" in views else []
    below += [stored_species_tree(store, dataset, **options)] if "species-tree" in views else []
    if views and not set(views) & set(MAP_VIEWS):
        return lambda _: [*above, *below]
    subject, run = _subject(store, dataset, family or _family_around(store, dataset, choices), choices, kind)
    return lambda interactive: [*above, *map_figures(subject, views, choices, interactive, run), *below]


def _subject(
    store: Store, dataset: Row, family: StoredFamily | None, choices: Choices, kind: str | None
) -> tuple[Subject, Run | None]:
    if family is None:
        return CONSTRUCTIONS[kind](store.get(dataset["name"])) if kind else store.graph(dataset["name"]), None
    for x in (*choices.around, *(choices.pair or ())):
        if x not in family.map:
            raise in_another_family(x, store.family(dataset["name"], x).id, family.id)
    if kind:
        return CONSTRUCTIONS[kind](family.map), run_of(family)
    is_compact = any(replacement.kind == "compact" for replacement in family.graph.replacements.values())
    return family.graph if is_compact else family.graph.tree, run_of(family)


def _family_around(store: Store, dataset: Row, choices: Choices) -> StoredFamily | None:
    """Return the family that holds the module to be drawn around some elements, if one does."""
    if not choices.around or (dataset["families"] == 1 and not dataset["species_count"]):
        return None
    family = store.family(dataset["name"], choices.around[0])
    if not all(x in family.map for x in (*choices.around, *(choices.pair or ()))):
        return None
    if len(family) == 1:
        return family if holds_genes(family.map) and not choices.up else None
    lowest = module_around(family.graph.tree.root, choices.around, choices.pair or (), 0)
    return family if choices.up <= lowest.depth else None

"""Chooses the figures for anything that Python can hand over: a map and its kin, a repair, or a reconciliation."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from ...core.errors import MapError
from ...core.messages import Message, Option, Phrase
from ...phylogeny.reconciliation import Reconciliation
from ...repairs.result import Repair
from ..layout.focus import Run, family_named
from ..layout.selection import Subject, map_behind, select
from ..picture_options import MAP_VIEWS
from .framing import Figure
from .gene_tree_figure import gene_tree_figure
from .map_figure import compose
from .repair_figure import repair_figure
from .species_tree_figure import species_tree_figure

Drawable: TypeAlias = "Subject | Repair | Reconciliation"

_RECONCILED = Message("a reconciliation, from ", Phrase(python="pvrgraph.reconcile", cli="pvr reconcile on a dataset"))
_NEEDS = {
    "repair": Message("a repair, from ", Phrase(python="pvrgraph.repair", cli="pvr repair on a dataset")),
    "gene-tree": _RECONCILED,
    "species-tree": _RECONCILED,
}


@dataclass(frozen=True)
class Choices:
    """The options of `draw`, once they are checked."""

    views: tuple[str, ...] = ()
    family: Hashable | None = None
    pair: Sequence[Hashable] | None = None
    around: Sequence[Hashable] = ()
    up: int = 0
    max_leaves: int | None = None
    title: str | None = None

    @property
    def of_any_figure(self) -> dict[str, Any]:
        return {"max_leaves": self.max_leaves, "title": self.title}

    def views_among(self, offered: Sequence[str], usual: Sequence[str]) -> tuple[str, ...]:
        """Return the views to draw of a result that has the views `offered`, besides those of its map.

        With no view chosen those are the `usual` ones, unless a pair or a module is asked for, which only a map has.
        """
        for view in self.views:
            if view not in (*MAP_VIEWS, *offered):
                raise MapError(Message(f"the view {view!r} needs ", _NEEDS[view]))
            if view == "gene-tree" and self.family is None:
                raise MapError(Message("a gene tree is that of one family: choose it with ", Option("family")))
        return self.views or (() if self.pair or self.around else tuple(usual))


def figures_of(subject: Drawable, choices: Choices, interactive: bool = False) -> list[Figure]:
    """Return the figures of one picture, from top to bottom."""
    if isinstance(subject, Repair):
        return _of_repair(subject, choices, interactive)
    if isinstance(subject, Reconciliation):
        return _of_reconciliation(subject, choices, interactive)
    return map_figures(subject, choices.views_among((), ()), choices, interactive)


def has_element(subject: Drawable, x: Hashable) -> bool:
    if isinstance(subject, Repair | Reconciliation):
        subject = subject.map
    try:
        return x in map_behind(subject)
    except TypeError:  # a tuple that holds a list
        return False


def map_figures(
    subject: Subject, views: Sequence[str], choices: Choices, interactive: bool, run: Run | None = None
) -> list[Figure]:
    """Return the figure with those `views` that a map has, or no figure if all are of another kind."""
    own = [view for view in views if view in MAP_VIEWS]
    if views and not own:
        return []
    family = None if run else choices.family
    selection = select(subject, own, choices.pair, choices.around, choices.up, choices.max_leaves, family, run)
    return [compose(selection, choices.title, interactive)]


def _of_repair(repair: Repair, choices: Choices, interactive: bool) -> list[Figure]:
    """A family goes by its id in the source, as in the edits. By default it is the one with the most edits."""
    views = choices.views_among(["repair"], ["repair"])
    if choices.family is None and "repair" not in views:
        return map_figures(repair.map, views, choices, interactive)
    most_edited = int(np.argmax(repair.families.edits)) + 1
    family = family_named(repair.source_families, most_edited if choices.family is None else choices.family)
    after, run = repair.map.take(family.indices), Run(repair.source.name, family.id, repair.map.species_codes.names)
    figures = map_figures(after, views, replace(choices, family=None), interactive, run)
    if "repair" in views:
        edits = (edit._asdict() for edit in repair.edits.of_family(family.id))
        figures.insert(0, repair_figure(after, edits, run, **choices.of_any_figure))
    return figures


def _of_reconciliation(result: Reconciliation, choices: Choices, interactive: bool) -> list[Figure]:
    usual = ["species-tree" if choices.family is None else "gene-tree"]
    views, m = choices.views_among(["gene-tree", "species-tree"], usual), result.map
    figures = map_figures(result.families.tree, views, choices, interactive)
    if "gene-tree" in views:
        run = Run(m.name, family_named(result.families, choices.family).id, m.species_codes.names)
        rows = result.gene_tree(run.family)
        figures.append(gene_tree_figure(rows, run, result.events(), **choices.of_any_figure))
    if "species-tree" in views:
        figures.append(species_tree_figure(result.events(), m.name, len(result.conflicts), **choices.of_any_figure))
    return figures

"""Figures of stored data. Each reads what it shows, and so one family costs one family."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

from ..core.errors import NotFoundError
from ..core.maps.names import sort_key
from ..core.maps.symmetric_map import SymmetricMap
from ..core.messages import Message
from ..phylogeny.reconciliation import REPAIR
from ..store.connection import Row
from ..views.figures.framing import Figure
from ..views.figures.gene_tree_figure import gene_tree_figure
from ..views.figures.heat_map_figure import MOST_SPECIES, heat_map_figure
from ..views.figures.repair_figure import repair_figure
from ..views.figures.species_tree_figure import species_tree_figure
from ..views.layout.focus import Run

if TYPE_CHECKING:
    from ..store.api import Store
    from ..store.read.stored_family import StoredFamily


def run_of(family: StoredFamily) -> Run:
    return Run(family.dataset["name"], family.id, family.run_species)


def is_repair(dataset: Row) -> bool:
    return dataset.get("edits") is not None


def is_reconciled(dataset: Row) -> bool:
    return bool(dataset.get("species_tree"))


def stored_heat_map(store: Store, dataset: str, title: str | None = None) -> Figure | None:
    """Return the heat maps of a run's pairs of species, or None if it has no such pair."""
    species = store.query("species_summary", dataset=dataset)
    if len(species) <= MOST_SPECIES:
        pairs = store.query("species_pairs", dataset=dataset)
    else:
        ranked = sorted(species, key=lambda row: (-row["conflicts"], -(row["calls"] or 0)))
        pairs = _pairs_among(store, dataset, [row["species"] for row in ranked[:MOST_SPECIES]])
    return heat_map_figure(pairs, dataset, species_count=len(species), title=title) if len(species) > 1 else None


def stored_species_tree(store: Store, dataset: Row, **options: Any) -> Figure:
    """Return the species tree of a reconciled dataset, with its events. The options are `title` and `max_leaves`."""
    branches = store.query("events", dataset=dataset["name"])
    return species_tree_figure(branches, dataset["name"], dataset["conflicts"], **options)


def stored_gene_tree(store: Store, family: StoredFamily, **options: Any) -> Figure:
    """Return the gene tree of a family of a reconciled dataset."""
    name = family.dataset["name"]
    if family.is_conflict:
        raise NotFoundError(Message(f"family {family.id} is a conflict, and has no gene tree before ", REPAIR))
    rows = store.query("gene_tree", dataset=name, family=family.id)
    return gene_tree_figure(rows, run_of(family), store.query("events", dataset=name), **options)


def edits_of(store: Store, family: StoredFamily) -> list[Row]:
    """Return all edits of the source's family from which this family of a repair comes."""
    return store.query("edits", dataset=family.dataset["name"], repaired_family=family.id)


def stored_repair(store: Store, family: StoredFamily, edits: Sequence[Row], **options: Any) -> Figure:
    """Return a family of a repair before and after its `edits`, with the families that were split from it.

    The source is not read, so it may be gone.
    """
    name, others = family.dataset["name"], {edit[end] for edit in edits for end in ("x_family", "y_family")}
    parts = [family.map, *(store.family(name, other).map for other in sorted(others - {family.id}))]
    after = _joined(parts)
    if len(parts) > 1 and family.dataset["uncompared_pairs"]:
        pairs = _pairs_among(store, name, after.species_codes.names)
        after = after.replace(uncompared=[(row["species_a"], row["species_b"]) for row in pairs if row["uncompared"]])
    source = Run(family.dataset["repair_of"], edits[0]["family"], family.run_species) if edits else run_of(family)
    return repair_figure(after, edits, source, **options)


def _joined(parts: Sequence[SymmetricMap]) -> SymmetricMap:
    """Return one map of families of one run."""
    if len(parts) == 1:
        return parts[0]
    default = parts[0].default
    pairs = chain.from_iterable(part.pairs(default) for part in parts)
    whole = SymmetricMap.from_pairs(pairs, default, sorted((x for part in parts for x in part.elements), key=sort_key))
    return whole.replace(species={x: species for part in parts for x, species in part.species.items()})


def _pairs_among(store: Store, dataset: str, species: Sequence[str]) -> list[Row]:
    chosen = set(species)
    rows = ((name, row) for name in species for row in store.query("species_pairs", dataset=dataset, species=name))
    return [row for name, row in rows if row["species_a"] == name and row["species_b"] in chosen]

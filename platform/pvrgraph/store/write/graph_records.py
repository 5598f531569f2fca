"""The nodes and relationships of a batch of datasets, as columns. Nothing here talks to Neo4j."""

from __future__ import annotations

import secrets
from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from ...core.codes import concatenated_ranges
from ...core.maps.checksum import fingerprints
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.tree import PRIME
from ...core.median.patches import Children, patch_of, stacked
from ...core.median.replacement import HalfGrid
from ..contents.annexes import RECONCILIATION
from ..contents.graph_columns import (
    LOOSE_NODES,
    NODES,
    RELATIONSHIPS,
    Lists,
    Table,
    end_to_end,
    joined,
    narrowed,
    objects,
    row_count,
    selected,
    starts_of,
)
from .family_records import FamilyColumns
from .forest import Forest
from .preparation import Draft


class Records:
    """A table for each kind of node and relationship. `place`, `tail` and `head` are places in the `Forest`."""

    def __init__(self, drafts: Sequence[Draft]) -> None:
        forest = Forest(drafts)
        families = FamilyColumns(forest)
        self.datasets = [draft.dataset for draft in drafts]
        for dataset, calls in zip(self.datasets, np.bincount(families.owner, families.calls).tolist(), strict=True):
            dataset["calls"] = int(calls)
        self.roots = forest.roots
        found: dict[str, list[Table]] = {kind: [] for kind in (*NODES, *RELATIONSHIPS, *LOOSE_NODES)}
        found["Family"] = [families.table()]
        for kind, table in chain(_trees(forest, families), _pairs(forest), _grids(forest), _loose_nodes(drafts)):
            found[kind].append(narrowed(table))
        self.tables = {kind: joined(kind, found.pop(kind)) for kind in list(found)}

    def take_new_ids(self) -> None:
        """The ids of a batch sort together, so that its entries fill a few pages of each index and not one each."""
        stem = secrets.token_hex(8)
        for number, dataset in enumerate(self.datasets):
            dataset["id"] = f"{stem}{number:03x}"
            if RECONCILIATION.is_in(dataset):
                dataset["reconciliation_id"] = f"{dataset['id']}r"


def _trees(forest: Forest, families: FamilyColumns) -> Iterable[tuple[str, Table]]:
    species = objects(chain.from_iterable(_species(draft.entry.map) for draft in forest.drafts))
    elements = {"name": forest.leaf_names, "species": species[forest.order], "family": families.ids_of(forest.leaves)}
    yield "Element", forest.nodes(forest.leaves) | elements | _scores(forest)

    def modules(rows: np.ndarray) -> Table:
        sizes = selected({"size": forest.size, "width": forest.width}, rows)
        return forest.nodes(rows) | sizes | {"fingerprint": objects(fingerprints(forest.name_sums[rows]))}

    complete = np.flatnonzero(forest.code >= 0)
    yield "Complete", modules(complete) | {"label": forest.labels(forest.owner[complete], forest.code[complete])}
    if rows := [prime.properties for prime in forest.primes]:
        properties = {key: objects(row[key] for row in rows) for key in rows[0]}
        yield "Prime", modules(forest.prime_rows) | properties | {"family": families.ids_of(forest.prime_rows)}

    heads = np.flatnonzero(forest.parent >= 0)
    for kind, below in (("CHILD", heads), ("ARC", heads[forest.code[forest.parent[heads]] != PRIME])):
        yield kind, {"tail": forest.places[forest.parent[below]], "head": forest.places[below]}
    u, v, codes = forest.quotient_pairs
    labels = forest.labels(forest.owner[u], codes)
    yield "QUOTIENT", {"tail": forest.places[u], "head": forest.places[v], "label": labels}


def _species(m: SymmetricMap) -> Iterable[str | None]:
    return objects((*m.species_codes.names, None))[m.species_codes.of_element] if m.species else [None] * len(m)


def _scores(forest: Forest) -> Table:
    """Each score goes to the left element of its pair, with the distance to the other."""
    counts, offsets, numbers = np.zeros(len(forest.order), np.int64), [], []
    for start, draft in zip(forest.element_starts.tolist(), forest.drafts, strict=True):
        if (scores := draft.entry.map.scores) is not None:
            size = len(draft.names)
            keys, moved = scores.renumbered(draft.tree.position)
            counts[start : start + size] = np.diff(np.searchsorted(keys, np.arange(size + 1) * size))
            keys %= size + 1  # u * size + v is u * (size + 1) + (v - u)
            offsets.append(keys.astype(np.int32))
            numbers.append(moved)
    columns = {"scores": numbers, "score_offsets": offsets}
    return {key: Lists(end_to_end(parts), starts_of(counts), counts) for key, parts in columns.items()}


def _pairs(forest: Forest) -> Iterable[tuple[str, Table]]:
    """Each pair that lacks the default label, from left to right in the tree."""
    owners, u, v, codes = stacked(
        3,
        (
            (owner, block)
            for owner, draft in enumerate(forest.drafts)
            if draft.dataset["pairs_stored"]
            for block in draft.entry.map.codes.pairs(draft.default)
        ),
    )
    places = np.empty(len(forest.order), np.int64)
    places[forest.order] = forest.places[forest.leaves]
    u, v = places[forest.element_starts[owners] + u], places[forest.element_starts[owners] + v]
    yield "PAIR", {"tail": np.minimum(u, v), "head": np.maximum(u, v), "label": forest.labels(owners, codes)}


def _grids(forest: Forest) -> Iterable[tuple[str, Table]]:
    stored = [n for n, prime in enumerate(forest.primes) if prime.properties["grid_stored"]]
    replacements, rows = [forest.primes[n].replacement for n in stored], forest.prime_rows[stored]
    widths = forest.width[rows]
    below = forest.child(np.repeat(rows, widths), concatenated_ranges(np.zeros_like(widths), widths))
    children = Children(widths, forest.places[below], forest.first[below], forest.last[below])
    patch = patch_of(replacements, forest.places[rows], forest.grid_starts[stored], children)
    yield "ARC", {"tail": patch.tails, "head": patch.heads}

    owners = forest.owner[rows][patch.owner]
    is_half_grid = np.array([isinstance(replacement, HalfGrid) for replacement in replacements], bool)[patch.owner]
    i, j = patch.coordinates if is_half_grid.all() else np.where(is_half_grid, patch.coordinates, np.array(None))
    nodes = {"place": patch.number, "number": patch.number - forest.roots[owners], "i": i, "j": j}
    nodes |= {"first": patch.first, "last": patch.last, "label": forest.labels(owners, patch.code)}
    yield "Grid", selected(nodes, patch.number != forest.places[rows][patch.owner])


def _loose_nodes(drafts: Sequence[Draft]) -> Iterable[tuple[str, Table]]:
    for owner, draft in enumerate(drafts):
        for kind, table in draft.loose_nodes.items():
            yield kind, table | {"owner": np.full(row_count(table), owner)}

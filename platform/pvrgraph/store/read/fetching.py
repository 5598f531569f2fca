"""Fetch datasets from Neo4j as they are, damage included. `rebuilding` makes sense of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..catalog import find_datasets
from ..connection import Connection, Row, Transaction
from ..contents.annexes import LAYOUTS, REPAIR
from ..contents.graph_columns import FOLDED, NODES, RELATIONSHIPS
from ..contents.packed_columns import GrowingTable
from ..driver_errors import OutOfMemoryError
from ..stages import owned_by_id
from .branch_columns import Branches
from .gene_tree_columns import read_gene_trees

VERTICES_AT_ONCE = 20_000
_BRANCHES_AT_ONCE = 500
_KIND_OF = {frozenset(labels.split(":")): kind for kind, (labels, _) in NODES.items()}

# With `whole` false: what holds the map, and the compact graphs, which cannot be derived from it.
_FETCH = """
UNWIND $ids AS id
WITH id, $whole OR EXISTS {
  MATCH (p:Prime {dataset_id: id}) USING INDEX SEEK p:Prime(dataset_id) WHERE p.replacement <> 'half-grid'
} AS with_arcs
MATCH (v:Vertex {dataset_id: id}) USING INDEX SEEK v:Vertex(dataset_id)
WHERE with_arcs OR NOT v:Grid
RETURN id, labels(v), properties(v), [
  [(v)-[r:CHILD]->(w) | CASE WHEN w.dataset_id = id THEN w.number END],
  CASE WHEN with_arcs THEN [(v)-[r:ARC]->(w) | CASE WHEN w.dataset_id = id THEN w.number END] ELSE [] END,
  CASE WHEN $whole THEN [(v)-[r:PAIR]->(w) | [CASE WHEN w.dataset_id = id THEN w.number END, r.label]] ELSE [] END,
  [(v)-[r:QUOTIENT]->(w) | [CASE WHEN w.dataset_id = id THEN w.number END, r.label]]
], CASE WHEN $whole THEN COUNT { (v)<-[:CHILD|ARC|PAIR|QUOTIENT]-() } ELSE 0 END
"""
# The nodes that are no vertices. Each kind is read for the ids in the parameter of its name.
_FETCH_OTHERS = " UNION ALL ".join(
    f"UNWIND $ids.{kind} AS id {owned_by_id(f'Pvr{kind}')} RETURN id, '{kind}' AS kind, properties(v) AS properties, "
    "[(v)-[:MODULE]->(w) | CASE WHEN w.dataset_id = id THEN w.number END] AS modules"
    for kind in ("Family", "Species", *REPAIR.tables)
)
_MISFOLDED = f"""
UNWIND $ids AS id
MATCH (e:Element {{dataset_id: id}}) USING INDEX SEEK e:Element(dataset_id, name) WHERE e.name IS NOT NULL
WITH id, e, toStringOrNull(e.name) AS name, toStringOrNull(e.species) AS species
WHERE {" OR ".join(f"coalesce(e.{key}, 0) <> coalesce({value}, 0)" for key, value in FOLDED.items())}
RETURN id, count(e)
""".replace("{name}", "name").replace("{species}", "species")
# What changes when a dataset is amended or reconciled, which leaves its id as it is.
_VERSION = ("families", "migrated", "reconciliation_id")
_STILL_THERE = """
UNWIND $ids AS id
MATCH (d:PvrDataset {id: id})
RETURN id, d {.families, .migrated, .reconciliation_id} AS version,
       [(d)-[:ROOT]->(v) | CASE WHEN v.dataset_id = id THEN v.number END] AS roots
"""


class _Extent(NamedTuple):
    whole: bool
    annexes: bool
    scores: bool
    by_vertex: bool


@dataclass
class Links:
    """The relationships of one type, between vertex numbers. A head outside the dataset is None."""

    tails: list[Any] = field(default_factory=list)
    heads: list[Any] = field(default_factory=list)
    labels: list[Any] = field(default_factory=list)


@dataclass
class Stored:
    dataset: Row
    vertices: list[tuple[str | None, Row]] = field(default_factory=list)  # kind (None if unknown) and properties
    links: dict[str, Links] = field(default_factory=lambda: {kind: Links() for kind in RELATIONSHIPS})
    incoming: int = 0  # relationships of those types that end in the dataset
    roots: list[Any] = field(default_factory=list)
    others: dict[str, list[Row]] = field(default_factory=lambda: defaultdict(list))  # nodes that are no vertices
    annex_tables: dict[str, GrowingTable] = field(default_factory=dict)
    stray_events: int = 0  # that belong to no gene tree
    branches: Branches | None = None  # in the place of `vertices`, `links` and `incoming`
    misfolded: int = 0  # elements whose `folded` is not their name in lower case


def fetch(
    connection: Connection,
    datasets: Iterable[Row],
    whole: bool,
    annexes: bool = False,
    scores: bool = True,
    by_vertex: bool = False,
) -> Iterator[Stored]:
    """Yield each dataset as one version, even while it is being replaced. One that is deleted meanwhile is left out.

    Without `whole` that is only what holds the map, with its `scores` or not. `annexes` adds its repair and its gene
    trees. A big dataset comes as `branches` where it can, unless `by_vertex`.
    """
    for batch in batches(datasets):
        yield from _fetch_batch(connection, batch, _Extent(whole, annexes, scores, by_vertex))


def batches(datasets: Iterable[Row]) -> Iterator[list[Row]]:
    """Group small datasets, so that many are read at once."""
    batch: list[Row] = []
    weight = 0
    for dataset in datasets:
        batch.append(dataset)
        weight += dataset.get("pvr_vertices", 0)
        if weight >= VERTICES_AT_ONCE:
            yield batch
            batch, weight = [], 0
    yield from [batch] if batch else []


def _fetch_batch(connection: Connection, datasets: list[Row], extent: _Extent) -> Iterator[Stored]:
    def work(tx: Transaction) -> dict[str, Stored]:
        by_id = {dataset.get("id", ""): Stored(dataset) for dataset in datasets}
        for stored in by_id.values():
            stored.branches = branches.get(stored.dataset.get("id"))
            for layout in LAYOUTS if extent.annexes else ():
                if layout.is_in(stored.dataset) or f"{layout.name}_id" in stored.dataset:
                    stored.annex_tables |= {kind: GrowingTable(keys) for kind, keys in layout.tables.items()}
            if not extent.scores:
                stored.dataset = stored.dataset | {"scores_checksum": None}
        ids = [id_ for id_, stored in by_id.items() if not stored.branches]
        for id_, labels, properties, outgoing, incoming in tx.run(_FETCH, ids=ids, whole=extent.whole) if ids else ():
            add_vertex(by_id[id_], _kind_of(labels), properties, outgoing)
            by_id[id_].incoming += incoming
        _add_others(tx, by_id, extent.whole, extent.annexes)
        for stored in by_id.values():
            if extent.annexes and "reconciliation_id" in stored.dataset:
                count = stored.dataset.get("reconciled_families")
                total = count if type(count) is int else None  # a damaged dataset may hold anything
                with connection.watcher("Reading gene trees", "trees", total) as advance:
                    stored.stray_events = read_gene_trees(tx, stored.dataset, stored.annex_tables, advance)
        return by_id

    while datasets:
        branches = {dataset.get("id"): _branches(connection, dataset, extent) for dataset in datasets}
        by_id = connection.read_with(work)
        for row in connection.read(_STILL_THERE, ids=list(by_id)):
            if all(row["version"][key] == by_id[row["id"]].dataset.get(key) for key in _VERSION):
                stored = by_id.pop(row["id"])
                stored.roots = row["roots"]
                yield stored
        # These were retired while they were read: take their successors.
        names = [stored.dataset["name"] for stored in by_id.values()]
        datasets = list(find_datasets(connection, names).values()) if names else []
        yield from (Stored(dataset) for dataset in datasets if "id" not in dataset)
        datasets = [dataset for dataset in datasets if "id" in dataset]


def _branches(connection: Connection, dataset: Row, extent: _Extent) -> Branches | None:
    if extent.by_vertex or dataset.get("pvr_vertices", 0) < VERTICES_AT_ONCE:
        return None

    def work(tx: Transaction) -> Branches | None:
        found = Branches(dataset, extent.whole, extent.scores)
        with connection.watcher(f"Reading {dataset['name']}", "elements", dataset["elements"]) as advance:
            return found if found.read(tx, advance) else None

    try:
        return connection.read_with(work, records_at_once=_BRANCHES_AT_ONCE)
    except (OutOfMemoryError, KeyError):  # one branch is too big for the server, or the dataset is damaged
        return None


def _add_others(tx: Transaction, by_id: dict[str, Stored], whole: bool, annexes: bool) -> None:
    def having(key: str) -> list[str]:
        return [id_ for id_, stored in by_id.items() if whole or key in stored.dataset]

    ids = {"Family": list(by_id) if whole else [], "Species": having("uncompared_checksum")}
    ids |= dict.fromkeys(REPAIR.tables, having(REPAIR.checksum_key) if annexes else [])
    for id_, kind, properties, modules in tx.run(_FETCH_OTHERS, ids=ids) if any(ids.values()) else ():
        by_id[id_].others[kind].append(properties | {"head": modules[0] if len(modules) == 1 else None})
        if table := by_id[id_].annex_tables.get(kind):
            table.add({key: [properties.get(key)] for key in REPAIR.tables[kind]})
    for id_, count in tx.run(_MISFOLDED, ids=list(by_id)) if whole else ():
        by_id[id_].misfolded = count


def _kind_of(labels: list[str]) -> str | None:
    own_labels = frozenset(labels)
    return _KIND_OF.get(own_labels) or next((kind for known, kind in _KIND_OF.items() if known < own_labels), None)


def add_vertex(stored: Stored, kind: str | None, properties: Row, outgoing: list[list[Any]]) -> None:
    """`outgoing` has for each type of relationship the numbers of the heads, each with its label if it has one."""
    stored.vertices.append((kind, properties))
    for (type_, keys), ends in zip(RELATIONSHIPS.items(), outgoing, strict=True):
        if ends:
            links = stored.links[type_]
            links.tails += [properties.get("number")] * len(ends)
            links.heads += [end[0] for end in ends] if keys else ends
            links.labels += [end[1] for end in ends] if keys else []

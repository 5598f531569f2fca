"""Fetch datasets from Neo4j as they are, damage included. `rebuilding` makes sense of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ..catalog import find_datasets
from ..connection import Connection, Row, Transaction
from ..graph_columns import NODES, RELATIONSHIPS

_VERTICES_AT_ONCE = 20_000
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
_STILL_THERE = """
UNWIND $ids AS id
MATCH (d:PvrDataset {id: id})
RETURN id, [(d)-[:ROOT]->(v) | CASE WHEN v.dataset_id = id THEN v.number END] AS roots
"""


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


def fetch(connection: Connection, datasets: Iterable[Row], whole: bool) -> Iterator[Stored]:
    """Yield each dataset as one version, even while it is being replaced. One that is deleted meanwhile is left out."""
    batch: list[Row] = []
    weight = 0
    for dataset in datasets:
        batch.append(dataset)
        weight += dataset.get("pvr_vertices", 0)
        if weight >= _VERTICES_AT_ONCE:
            yield from _fetch_batch(connection, batch, whole)
            batch, weight = [], 0
    yield from _fetch_batch(connection, batch, whole)


def _fetch_batch(connection: Connection, datasets: list[Row], whole: bool) -> Iterator[Stored]:
    def work(tx: Transaction) -> dict[str, Stored]:
        by_id = {dataset.get("id", ""): Stored(dataset) for dataset in datasets}
        for id_, labels, properties, outgoing, incoming in tx.run(_FETCH, ids=list(by_id), whole=whole):
            _add_vertex(by_id[id_], labels, properties, outgoing)
            by_id[id_].incoming += incoming
        return by_id

    while datasets:
        by_id = connection.read_with(work)
        for row in connection.read(_STILL_THERE, ids=list(by_id)):
            stored = by_id.pop(row["id"])
            stored.roots = row["roots"]
            yield stored
        # These were retired while they were read: take their successors.
        names = [stored.dataset["name"] for stored in by_id.values()]
        datasets = list(find_datasets(connection, names).values()) if names else []
        yield from (Stored(dataset) for dataset in datasets if "id" not in dataset)
        datasets = [dataset for dataset in datasets if "id" in dataset]


def _add_vertex(stored: Stored, labels: list[str], properties: Row, outgoing: list[list[Any]]) -> None:
    own_labels = frozenset(labels)
    kind = _KIND_OF.get(own_labels) or next((kind for known, kind in _KIND_OF.items() if known < own_labels), None)
    stored.vertices.append((kind, properties))
    for (type_, keys), ends in zip(RELATIONSHIPS.items(), outgoing, strict=True):
        if ends:
            links = stored.links[type_]
            links.tails += [properties.get("number")] * len(ends)
            links.heads += [end[0] for end in ends] if keys else ends
            links.labels += [end[1] for end in ends] if keys else []

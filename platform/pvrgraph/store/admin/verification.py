"""Check a stored dataset against its checksum, and against the records that its map should have."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...core.errors import PvrError
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.witness import is_symbolic_ultrametric
from ...core.median.recognition import is_median_graph
from ..graph_columns import NODES, RELATIONSHIPS
from ..load_items import Entry
from ..read.fetching import Stored
from ..read.rebuilding import DamagedError, Rebuilder
from ..write.graph_records import Records
from ..write.preparation import Draft


def problems_of(stored: Stored) -> list[str]:
    """Return what is wrong with a dataset that was fetched whole: nothing, if it is as it was written."""
    rebuilder, problems, maps = Rebuilder(stored), [], []
    for source, rebuild in (("MDT", rebuilder.from_tree), ("pvr graph", rebuilder.from_pvr_graph)):
        try:
            maps.append(rebuilder.checked_map(rebuild(), source))
        except DamagedError as error:
            problems.append(error.problem)
    if not maps:
        return problems
    try:
        entry = Entry.as_stored(maps[0], stored.dataset, rebuilder.compact_graphs())
        problems += _differences(stored, Records([Draft(entry, stored.dataset["checksum"])]))
    except (PvrError, LookupError, TypeError, ValueError):
        return problems or ["its properties or compact graphs are not as they were written"]
    return [*problems, *_false_witnesses(stored, maps[0]), *_false_median_graphs(entry)]


def _differences(stored: Stored, expected: Records) -> Iterator[str]:
    for key, value in expected.datasets[0].items():
        if stored.dataset.get(key) != value:
            yield f"its {key} is {stored.dataset.get(key)!r}, not {value!r}"
    if stored.roots != [0]:
        yield "its ROOT relationship is missing or wrong"
    if stored.incoming != sum(len(links.tails) for links in stored.links.values()):
        yield "relationships cross its border"
    if unknown := sum(kind is None for kind, _ in stored.vertices):
        yield f"vertices that lack their labels: {unknown:,}"
    for kind in (*NODES, *RELATIONSHIPS):
        # In a batch of one, a place is a number. Any witness will do.
        table = {key: column for key, column in expected.tables[kind].items() if key not in ("place", "witness")}
        found: Any
        if kind in NODES:
            rows = (properties for own_kind, properties in stored.vertices if own_kind == kind)
            found = (tuple(_frozen(properties.get(key)) for key in table) for properties in rows)
        else:
            links = stored.links[kind]
            found = zip(links.tails, links.heads, *([map(_frozen, links.labels)] if links.labels else []), strict=True)
        surplus = Counter(found)
        surplus.subtract(zip(*(column.tolist() for column in table.values()), strict=True))
        for rows_off, fault in ((-surplus, "missing"), (+surplus, "not expected")):
            if rows_off:
                example = ", ".join(f"{key}={value!r}" for key, value in zip(table, next(iter(rows_off)), strict=True))
                yield f"{kind} {fault}: {rows_off.total():,}, such as ({example})"


def _false_witnesses(stored: Stored, m: SymmetricMap) -> Iterator[str]:
    position = {vertex.get("name"): vertex.get("first") for kind, vertex in stored.vertices if kind == "Element"}
    for prime in (vertex for kind, vertex in stored.vertices if kind == "Prime"):
        try:
            witness = prime["witness"]
            inside = all(prime["first"] <= position[x] <= prime["last"] for x in witness)
            holds = inside and len(witness) <= 4 and not is_symbolic_ultrametric(m.restrict(witness))
        except (PvrError, LookupError, TypeError):
            holds = False
        if not holds:
            yield f"the witness of the prime with number {prime.get('number')} is not one"


def _false_median_graphs(entry: Entry) -> Iterator[str]:
    for prime, replacement in entry.replacements.items():
        import networkx as nx  # slow, and most datasets have no compact graph

        if not is_median_graph(nx.Graph(np.column_stack(replacement.arcs()).tolist())):
            yield f"the compact graph of the prime with number {prime} is not a median graph"


def _frozen(value: Any) -> Any:
    return tuple(value) if isinstance(value, list) else value

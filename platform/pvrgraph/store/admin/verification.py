"""Check a stored dataset against its checksum, and against the records that its map should have."""

from __future__ import annotations

import reprlib
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...core.errors import PvrError
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.families import families
from ...core.mdt.witness import is_symbolic_ultrametric
from ...core.median.recognition import is_median_graph
from ..connection import Connection, Row
from ..contents.graph_columns import NODES, RELATIONSHIPS, as_lists, row_count, runs_of
from ..contents.load_items import Entry
from ..read.branch_columns import Branches, digest_of
from ..read.fetching import VERTICES_AT_ONCE, Stored, fetch
from ..read.rebuilding import DamagedError, Rebuilder
from ..write.graph_records import Records
from ..write.preparation import Draft


def verify(connection: Connection, datasets: list[Row]) -> Iterator[tuple[str, list[str]]]:
    """Yield the name of each dataset and what is wrong with it: nothing, if it is as it was written."""
    with connection.watcher("Verifying", "datasets", len(datasets)) as advance:
        for stored in fetch(connection, datasets, whole=True, annexes=True):
            if not stored.branches:
                yield stored.dataset["name"], _problems_of(stored)
            elif _has_the_right_digests(stored, stored.branches):
                yield stored.dataset["name"], []
            else:  # only its vertices can tell whether that is damage, and where
                for again in fetch(connection, [stored.dataset], whole=True, annexes=True, by_vertex=True):
                    yield again.dataset["name"], _problems_of(again)
            advance(1)


def _has_the_right_digests(stored: Stored, found: Branches) -> bool:
    """Return whether a dataset is exactly what storing its map would write. Then its pvr graph gives that map too."""
    try:
        rebuilder = Rebuilder(stored)
        m = rebuilder.checked_map(rebuilder.from_tree(), "MDT")
        entry = Entry.as_stored(m, stored.dataset, {}, rebuilder.annexes())
        expected = Records([Draft(entry, stored.dataset["checksum"])])
    except (PvrError, LookupError, TypeError, ValueError):
        return False
    counts, digests = Counter[str](), Counter[str]()
    for kind in (*NODES, *RELATIONSHIPS):
        table = {key: column for key, column in expected.tables.pop(kind).items() if key != "place"}
        counts.update(dict.fromkeys((kind, "vertices" if kind in NODES else "incoming"), row_count(table)))
        digests[kind] = sum(digest_of(as_lists(rows)) for rows in runs_of(table, VERTICES_AT_ONCE))
    return (found.counts, found.digests) == (counts, digests) and not any(_differences(stored, expected))


def _problems_of(stored: Stored) -> list[str]:
    rebuilder, problems, maps = Rebuilder(stored), [], []
    for source, rebuild in (("MDT", rebuilder.from_tree), ("pvr graph", rebuilder.from_pvr_graph)):
        try:
            maps.append(rebuilder.checked_map(rebuild(), source))
        except DamagedError as error:
            problems += [] if error.problem in problems else [error.problem]
    if not maps:
        return problems
    try:
        annexes = rebuilder.annexes()
    except DamagedError as error:
        return [*problems, error.problem]
    try:
        entry = Entry.as_stored(maps[0], stored.dataset, rebuilder.compact_graphs(), annexes)
        draft = Draft(entry, stored.dataset["checksum"], witnesses=_true_witnesses(stored, maps[0]))
        problems += _differences(stored, Records([draft]))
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
    if stored.misfolded:
        yield f"elements whose folded is not their name in lower case: {stored.misfolded:,}"
    for kind, columns in expected.tables.items():
        # In a batch of one, a place is a number. Any witness will do for a prime.
        left_out = {"place", "owner", *(["witness"] if kind == "Prime" else [])}
        if "incoming_scores" in stored.dataset:  # a load that was adding scores was stopped, and they do not count
            left_out |= {"scores", "score_offsets"}
        table = {key: column for key, column in columns.items() if key not in left_out}
        surplus = Counter(_rows(stored, kind, list(table)))
        surplus.subtract(zip(*(map(_frozen, column.tolist()) for column in table.values()), strict=True))
        for rows_off, fault in ((-surplus, "missing"), (+surplus, "not expected")):
            if rows_off:
                cells = zip(table, next(iter(rows_off)), strict=True)
                example = ", ".join(f"{key}={reprlib.repr(value)}" for key, value in cells)
                yield f"{kind} {fault}: {rows_off.total():,}, such as ({example})"


def _rows(stored: Stored, kind: str, keys: list[str]) -> Iterator[tuple[Any, ...]]:
    if kind in RELATIONSHIPS:
        links = stored.links[kind]
        return zip(links.tails, links.heads, *([map(_frozen, links.labels)] if links.labels else []), strict=True)
    nodes = (node for own, node in stored.vertices if own == kind) if kind in NODES else stored.others[kind]
    return (tuple(_frozen(node.get(key)) for key in keys) for node in nodes)


def _true_witnesses(stored: Stored, m: SymmetricMap) -> dict[int, list[str]]:
    """Return by family those stored witnesses that lie in it and are conflicts."""
    family_of = {vertex.get("name"): vertex.get("family") for kind, vertex in stored.vertices if kind == "Element"}
    return {
        row["id"]: witness
        for row in stored.others["Family"]
        if isinstance(witness := row.get("witness"), list)
        and {family_of.get(x) for x in witness} == {row.get("id", 0)}
        and families(m.restrict(witness)).conflicts
    }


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

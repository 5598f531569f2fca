"""From a map to the nodes and relationships of its dataset, as columns. Nothing here talks to Neo4j."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core.checksum import fingerprints, graph_checksum
from ..core.compact import compact_replacement
from ..core.decomposition import decompose
from ..core.errors import LimitError
from ..core.maps import SymmetricMap
from ..core.names import distinct_texts, text_of
from ..core.pvr import PvrGraph
from ..core.replacement import HalfGrid, Replacement
from ..core.shapes import shape_of
from ..core.summary import summarize
from ..core.tree import PRIME, DecompositionTree, Module
from ..core.witness import prime_witness
from .budgets import MAX_STORED_VERTICES
from .entries import Entry, require_storable
from .tables import Table


@dataclass
class Records:
    """One dataset: the properties of its `:Dataset` node, and tables for each kind of node and relationship."""

    dataset: dict[str, Any]
    tables: dict[str, list[Table]] = field(default_factory=dict)

    def add(self, kind: str, **columns: np.ndarray) -> None:
        self.tables.setdefault(kind, []).append(columns)


def replacement_for(prime: Module, entry: Entry) -> Replacement:
    """Return what stands in for a prime of `entry`. Past the width budget it is a half-grid, left implicit."""
    if prime.vertex in entry.replacements:
        return entry.replacements[prime.vertex]
    if entry.compact and prime.width <= entry.max_width:
        return compact_replacement(prime.quotient)
    return HalfGrid(prime.quotient)


def build_records(entry: Entry, checksum: str, check_cancelled: Callable[[], None] = lambda: None) -> Records:
    m = entry.map
    names = distinct_texts(m.element_table, "elements")
    labels = _objects([*distinct_texts(m.label_table, "labels"), None])  # code -1 is no label
    require_storable(names, "element name")
    require_storable([labels[code] for code in m.used_codes], "label")
    require_storable(set(m.species.values()), "species")
    tree = decompose(m)
    primes = {prime.vertex: prime for prime in tree.primes()}  # each keeps its quotient

    def replace(prime: Module) -> Replacement:
        check_cancelled()  # a search may take seconds for each prime
        return replacement_for(primes[prime.vertex], entry)

    graph = PvrGraph(tree, replace)
    default = m.commonest_code if m.default is None else m.code_of(m.default)
    listed_pairs = int(m.code_counts.sum() - m.code_counts[default])
    records = Records(
        {
            "name": entry.name,
            "collection": m.collection,
            "source": m.source and m.source.encode(errors="replace").decode(),
            "checksum": checksum,
            "default_label": labels[default],
            "pairs_stored": listed_pairs <= entry.max_pairs,
            "max_width": entry.max_width,
            **summarize(tree),
            "pvr_vertices": graph.vertex_count,
        }
    )
    ordered_names = _objects(names)[tree.order]
    _add_elements(records, tree, ordered_names)
    details = [_describe_prime(records, graph, prime, labels, entry.max_width) for prime in primes.values()]
    _add_modules(records, graph, labels, ordered_names, details)
    _add_grids(records, graph, labels, entry.max_width)
    if listed_pairs <= entry.max_pairs:
        _add_pairs(records, "PAIR", m, default, tree.leaves[tree.position], labels)
    return records


def _add_elements(records: Records, tree: DecompositionTree, names: np.ndarray) -> None:
    species, elements = tree.map.species, tree.map.element_table
    known = _objects([species.get(elements[i]) for i in tree.order.tolist()] if species else [None] * len(names))
    records.add("Element", **_places(tree, tree.leaves), name=names, species=known)


def _add_modules(
    records: Records, graph: PvrGraph, labels: np.ndarray, names: np.ndarray, primes: list[Mapping[str, Any]]
) -> None:
    tree = graph.tree
    inner = np.flatnonzero(tree.width)
    modules = _places(tree, inner)
    modules["size"] = modules["last"] - modules["first"] + 1
    modules["width"] = tree.width[inner]
    modules["fingerprint"] = _objects(fingerprints(names.tolist(), modules["first"], modules["last"]))
    prime = tree.code[inner] == PRIME
    records.add("CHILD", tail=tree.parent[1:], head=np.arange(1, len(tree.parent)))
    if len(primes) < len(inner):
        complete = {key: column[~prime] for key, column in modules.items()}
        records.add("Complete", **complete, label=labels[tree.code[complete["number"]]])
        tails, heads = graph.tree_arcs()
        records.add("ARC", tail=tails, head=heads)
    if primes:
        details = {key: _objects([row[key] for row in primes]) for key in primes[0]}
        records.add("Prime", **{key: column[prime] for key, column in modules.items()}, **details)


def _describe_prime(
    records: Records, graph: PvrGraph, prime: Module, labels: np.ndarray, max_width: int
) -> Mapping[str, Any]:
    quotient, replacement = prime.quotient, graph.replacements[prime.vertex]
    _add_pairs(records, "QUOTIENT", quotient, quotient.commonest_code, graph.tree.children_of(prime.vertex), labels)
    compact_checksum = None
    if not isinstance(replacement, HalfGrid):  # which follows from the map, as a compact graph does not
        compact_checksum = graph_checksum(*replacement.arcs(), labels[replacement.vertices()[2]].tolist())
    return {
        "label": labels[replacement.vertex(0)[2]],
        "default_label": labels[quotient.commonest_code],
        "witness": [text_of(x) for x in prime_witness(prime)],
        "shape": shape_of(quotient),
        "replacement": replacement.kind,
        "compact_checksum": compact_checksum,
        "grid_stored": prime.width <= max_width,
    }


def _add_grids(records: Records, graph: PvrGraph, labels: np.ndarray, max_width: int) -> None:
    stored = {vertex: inside for vertex, inside in graph.replacements.items() if graph.tree.width[vertex] <= max_width}
    if (count := sum(replacement.size for replacement in stored.values())) > MAX_STORED_VERTICES:
        raise LimitError(
            f"the half-grids have {count:,} vertices, past the limit of {MAX_STORED_VERTICES:,}; lower --max-width"
        )
    for prime, replacement in stored.items():
        patch = graph.patch(prime)
        i, j = patch.low[1:] + 1, patch.high[1:]
        if not isinstance(replacement, HalfGrid):
            i = j = np.full(len(i), None)
        first, last = patch.first[1:], patch.last[1:]
        records.add("Grid", number=patch.number[1:], first=first, last=last, label=labels[patch.code[1:]], i=i, j=j)
        records.add("ARC", tail=patch.tails, head=patch.heads)


def _add_pairs(
    records: Records, kind: str, m: SymmetricMap, default: int, vertices: np.ndarray, labels: np.ndarray
) -> None:
    """Add each pair that lacks the default label, from left to right in the tree."""
    for u, v, codes in m.codes.pairs(default):
        u, v = vertices[u], vertices[v]
        records.add(kind, tail=np.minimum(u, v), head=np.maximum(u, v), label=labels[codes])


def _places(tree: DecompositionTree, vertices: np.ndarray) -> Table:
    return {
        "number": vertices,
        "first": tree.first[vertices],
        "last": tree.last[vertices],
        "depth": tree.depth[vertices],
    }


def _objects(values: Sequence[Any]) -> np.ndarray:
    return np.fromiter(values, object, len(values))

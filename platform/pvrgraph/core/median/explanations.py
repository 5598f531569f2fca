"""Checks that a caller's graph is a median graph that explains a map, and makes a prime's replacement of it."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from ..errors import MapError
from ..maps.symmetric_map import SymmetricMap
from ..mdt.blocks import codes_of_blocks
from ..mdt.map_arguments import AnyMap, map_of
from .explicit import ExplicitReplacement
from .graph_arguments import AnyGraph, networkx_of
from .recognition import find_offending_triple
from .replacement import UNLABELLED
from .rooted import RootedGraph


def median_graph_of(graph: AnyGraph) -> RootedGraph:
    simple = networkx_of(graph)
    rooted = RootedGraph.of(simple)
    if triple := find_offending_triple(simple):
        raise MapError("the graph is not a median graph: {!r}, {!r} and {!r} have no single median".format(*triple))
    return rooted


def explanation_of(graph: AnyGraph, m: AnyMap | None) -> tuple[RootedGraph, SymmetricMap]:
    """Return a graph whose elements are leaves, and its map. Raise `MapError` if that is not `m`."""
    rooted = median_graph_of(graph)
    if m is not None and (fault := fault_of(rooted, map_of(m))):
        raise MapError(f"the graph does not explain the map: {fault}")
    inner = {parent for above in rooted.parents for parent in above}
    for vertex, x in rooted.elements.items():
        if vertex in inner or len(rooted.parents[vertex]) > 1:
            raise MapError(f"the element {x!r} must be a leaf of the graph")
    return rooted, map_under(rooted, rooted.labels) if m is None else map_of(m)


def required_codes(rooted: RootedGraph, m: SymmetricMap) -> np.ndarray:
    """Return for each vertex the code in `m` of a pair whose median it is, or `UNLABELLED`."""
    index, meetings = np.array([m.index(x) for x in rooted.order]), rooted.meetings
    codes = np.full(len(rooted.nodes), UNLABELLED)
    codes[meetings.code] = m.codes.lookup(index[meetings.top], index[meetings.left])
    return codes


def replacement_of(graph: AnyGraph, quotient: SymmetricMap, kind: str) -> ExplicitReplacement:
    """Return the graph as a prime's replacement, or raise `MapError` if it does not explain `quotient`."""
    rooted, _ = explanation_of(graph, quotient)
    inner = [vertex for vertex in range(len(rooted.nodes)) if vertex not in rooted.elements]
    number = {vertex: place for place, vertex in enumerate(inner)}
    number |= {vertex: len(inner) + quotient.index(x) for vertex, x in rooted.elements.items()}
    arcs = np.array([(number[u], number[v]) for v, above in enumerate(rooted.parents) for u in above])
    return ExplicitReplacement(len(quotient), arcs[:, 0], arcs[:, 1], required_codes(rooted, quotient)[inner], kind)


def fault_of(rooted: RootedGraph, m: SymmetricMap) -> str | None:
    if set(rooted.elements.values()) != set(m.element_table):
        return "their elements differ"
    labels = rooted.labels
    if all(label is None for label in labels):
        labels = [None if code == UNLABELLED else m.label_table[code] for code in required_codes(rooted, m).tolist()]
    if any(labels[vertex] is None for vertex in rooted.meetings.code.tolist()):
        return "a median has no label"
    return None if map_under(rooted, labels) == m else "some pair has another label than its median"


def map_under(rooted: RootedGraph, labels: list[Hashable | None]) -> SymmetricMap:
    if not rooted.elements:
        raise MapError('the graph has no leaf, and no node with the attribute "element"')
    blocks, code_of = rooted.meetings, dict[Hashable, int]()
    codes = np.zeros(len(labels), np.int64)
    for vertex in np.unique(blocks.code).tolist():
        if labels[vertex] is None:
            raise MapError(f'the vertex {rooted.nodes[vertex]!r} is the median of a pair, but has no "label"')
        codes[vertex] = code_of.setdefault(labels[vertex], len(code_of))
    if not code_of:
        return SymmetricMap.from_pairs([], elements=rooted.order)
    blocks = blocks._replace(code=codes[blocks.code])
    commonest = np.bincount(blocks.code, (blocks.bottom - blocks.top + 1) * (blocks.right - blocks.left + 1)).argmax()
    held = codes_of_blocks(len(rooted.order), blocks, len(code_of), int(commonest))
    unsorted = SymmetricMap(tuple(rooted.order), tuple(code_of), held)
    return unsorted.take(np.argsort(unsorted.ranks))

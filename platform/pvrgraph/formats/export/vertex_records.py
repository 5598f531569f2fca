"""The vertices of a tree or pvr graph as plain records, from which every form is written."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ...core.maps.names import distinct_texts, text_of
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.tree import DecompositionTree, Module
from ...core.median.pvr_graph import PvrGraph

Record = dict[str, Any]  # id, kind, first, last; and where they apply label, element and species, as text


def tree_records(tree: DecompositionTree) -> Iterator[Record]:
    """Yield the vertices in preorder."""
    _check_texts(tree.map)
    for vertex in range(len(tree.parent)):
        module = Module(tree, vertex)
        element = module.elements[0] if module.is_leaf else None
        yield _record(tree.map, vertex, module.kind, module.label, module.first, module.last, element)


def graph_records(graph: PvrGraph) -> Iterator[Record]:
    _check_texts(graph.map)
    for vertex in graph.vertices():
        yield _record(graph.map, vertex.number, vertex.kind, vertex.label, vertex.first, vertex.last, vertex.element)


def quotient_pairs(prime: Module) -> tuple[str, list[tuple[int, int, str]]]:
    """Return the commonest label among a prime's children, and each pair of child vertices that has another."""
    quotient, children = prime.quotient, prime.tree.children_of(prime.vertex)
    labels, pairs = quotient.label_table, list[tuple[int, int, str]]()
    for u, v, codes in quotient.codes.pairs(quotient.commonest_code):
        texts = (text_of(labels[code]) for code in codes.tolist())
        pairs += zip(children[u].tolist(), children[v].tolist(), texts, strict=True)
    return text_of(labels[quotient.commonest_code]), pairs


def json_lines(fields: Mapping[str, Any], **lists: Iterable[Record]) -> Iterator[str]:
    """Write one object with `fields` and then `lists`, a record to a line."""
    yield json.dumps(fields).removesuffix("}")
    for key, records in lists.items():
        yield f',\n"{key}": ['
        yield from (("," if place else "") + "\n" + json.dumps(record) for place, record in enumerate(records))
        yield "\n]"
    yield "}\n"


def _record(m: SymmetricMap, number: int, kind: str, label: Any, first: int, last: int, element: Any) -> Record:
    texts = {"label": label, "element": element, "species": m.species.get(element)}
    known = {key: text_of(value) for key, value in texts.items() if value is not None}
    return {"id": number, "kind": kind, "first": first, "last": last, **known}


def _check_texts(m: SymmetricMap) -> None:
    distinct_texts(m.element_table, "elements")
    distinct_texts(m.labels, "labels")

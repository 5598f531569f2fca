"""The decomposition tree as Newick, NHX or JSON. Only JSON has room for the quotients of primes."""

from __future__ import annotations

from collections.abc import Iterator

from ...core.maps.calls import ORTHOLOG, PARALOG
from ...core.maps.names import text_of
from ...core.mdt.tree import DecompositionTree, Module
from ..trees.newick import DEFAULT_TAG, LABEL_TAG, PRIME_TAG
from .escaping import newick_name, nhx_tags
from .vertex_records import Record, json_lines, quotient_pairs, tree_records

_DUPLICATION = {ORTHOLOG: "N", PARALOG: "Y"}


def newick_lines(tree: DecompositionTree, tags: bool) -> Iterator[str]:
    """Name each inner vertex by its label, or "prime". With `tags`, a tree with no prime loads back as its map."""
    path: list[Record] = []

    def text(record: Record) -> str:
        name = newick_name(record["element"] if "element" in record else record.get("label", "prime"))
        return name + _tags(record, None if record["id"] else tree.map.default) if tags else name

    for record in tree_records(tree):
        if path and record["first"] > path[-1]["first"]:
            yield ","
        if record["kind"] != "element":
            path.append(record)
            yield "("
            continue
        yield text(record)
        while path and path[-1]["last"] == record["last"]:
            yield ")" + text(path.pop())
    yield ";\n"


def _tags(record: Record, default: object) -> str:
    tags = {
        "S": record.get("species"),
        "D": _DUPLICATION.get(record.get("label", "")),
        LABEL_TAG: record.get("label"),
        PRIME_TAG: "Y" if record["kind"] == "prime" else None,
        DEFAULT_TAG: None if default is None else text_of(default),
    }
    return nhx_tags(tags)


def tree_json_lines(tree: DecompositionTree) -> Iterator[str]:
    """List the vertices flat, since JSON parsers fail on the nesting of a deep tree."""

    def records() -> Iterator[Record]:
        for record in tree_records(tree):
            if record["kind"] != "element":
                record["children"] = tree.children_of(record["id"]).tolist()
            if record["kind"] == "prime":
                default, pairs = quotient_pairs(Module(tree, record["id"]))
                record["quotient"] = {"default_label": default, "pairs": pairs}
            yield record

    return json_lines({"name": tree.map.name, "root": 0}, vertices=records())

"""Gene trees as Ensembl's REST service gives them in JSON: one, several in a row, a list, or an object of them."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from ...core.maps.calls import ORTHOLOG, PARALOG
from ...core.messages import Message, Option
from ..text.source import Source
from .gene_tree import DUBIOUS, UNKNOWN, GeneTree

_EVENTS = {
    "speciation": ORTHOLOG,
    "sub-speciation": ORTHOLOG,  # of strains or breeds
    "duplication": PARALOG,
    "gene_split": PARALOG,
    "dubious": DUBIOUS,
}
_NAMES = {"gene": ("id", "accession"), "protein": ("sequence", "id", "accession"), "name": ("sequence", "name")}
_SPECIES = (("taxonomy", "scientific_name"), ("taxonomy", "id"))
_BLANKS = re.compile(r"\s*")


def recognize(source: Source) -> bool:
    head = source.head
    return bool(
        head.startswith(("{", "["))
        and re.search(r'"tree"\s*:\s*\{', head)
        and re.search(r'"(branch_length|events|taxonomy|mol_seq)"\s*:', head)
    )


def gene_trees(source: Source) -> Iterator[GeneTree]:
    asked = source.options.column_names[:1]
    if asked and asked[0] not in _NAMES:
        raise source.error(Message(Option("columns"), f" takes what names a gene: {', '.join(_NAMES)}"))
    naming = [_NAMES[word] for word in (*asked, *_NAMES)]
    for value in _values(source):
        is_keyed = isinstance(value, dict) and "tree" not in value
        for record in value if isinstance(value, list) else value.values() if is_keyed else [value]:
            if not isinstance(record, dict) or not isinstance(record.get("tree"), dict):
                raise source.error('this JSON is no gene tree of Ensembl, which is an object with the key "tree"')
            yield _tree(source, record, naming)


def _values(source: Source) -> Iterator[Any]:
    text, decoder, place = "".join(source.blocks()), json.JSONDecoder(parse_int=str), 0
    while (blanks := _BLANKS.match(text, place)) and blanks.end() < len(text):
        try:
            value, place = decoder.raw_decode(text, blanks.end())
        except json.JSONDecodeError as error:
            reason = error.msg.removesuffix(" at").lower() if text[error.pos :].strip() else "it ends too early"
            raise source.error(f"not well-formed JSON: {reason} (column {error.colno})", error.lineno) from None
        except RecursionError:
            raise source.error("the tree is too deep for JSON; fetch it as NHX or phyloXML") from None
        yield value


def _tree(source: Source, record: dict[str, Any], naming: list[tuple[str, ...]]) -> GeneTree:
    tree = GeneTree(key=_text(record, ("id",)) or None)
    waiting: list[dict[str, Any] | None] = [record["tree"]]
    while waiting:
        node = waiting.pop()
        if node is None:
            tree.family.leave()
        elif children := node.get("children"):
            if not isinstance(children, list) or not all(isinstance(child, dict) for child in children):
                raise source.error("the children of a node are not a list of nodes")
            vertex = tree.family.enter()
            if event := _text(node, ("events", "type")):
                tree.family.labels[vertex] = _EVENTS.get(event.lower(), UNKNOWN)
            waiting += [None, *reversed(children)]
        elif name := _text(node, *naming):
            tree.family.add_leaf()
            tree.genes.append((_text(node, *_SPECIES), name))
        else:
            raise source.error(
                "a leaf has no id of a gene or protein. Is it a species tree, or one of gains and losses?"
            )
    return tree


def _text(node: dict[str, Any], *paths: tuple[str, ...]) -> str:
    """Return the first text that one of these paths of keys leads to. Of a list, the first item is taken."""
    for path in paths:
        value: Any = node
        for key in path:
            value = value.get(key) if isinstance(value, dict) else None
            value = value[0] if isinstance(value, list) and value else value
        if isinstance(value, str) and value.strip():
            return value.strip().encode(errors="replace").decode()
    return ""

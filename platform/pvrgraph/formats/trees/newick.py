"""Gene trees in Newick or NHX: a map per tree. The event at the last common ancestor of two leaves labels them.

The tree parsers of Biopython, DendroPy and ETE recurse, or drop tags; hence the one in `newick_syntax`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from urllib.parse import unquote

from ...core.maps.calls import ORTHOLOG, PARALOG
from ..text.source import SideFileError, Source
from .gene_tree import DUBIOUS, UNKNOWN, XENOLOG, GeneTree
from .newick_syntax import Node, Tree, trees

LABEL_TAG, DEFAULT_TAG, PRIME_TAG = "pair_label", "default_label", "prime"  # as `pvr export` writes them

_YES, _NO = ("Y", "T", "YES", "TRUE", "1"), ("N", "F", "NO", "FALSE", "0")
_EVENTS = {
    **dict.fromkeys(("S", "SPEC", "SPECIATION"), ORTHOLOG),
    **dict.fromkeys(("D", "DUP", "DUPLICATION"), PARALOG),
    **dict.fromkeys(("T", "H", "HGT", "TRANSFER"), XENOLOG),
    "DUBIOUS": DUBIOUS,
}
_COUNTED_EVENTS = {(True, False): PARALOG, (False, True): ORTHOLOG}  # Ev=duplications>speciations>...


def recognize(source: Source) -> bool:
    start = re.match(r"(?:\[[^\]]*\]\s*|#.*\n\s*)*+(?:[^\s(:]+:?[ \t]+)?\(", source.head)
    rest = source.head[start.end() :] if start else ""
    closed_tree = re.search(r"\)[^\s(),;]*;\s*(//\s*)?(\(|$)", rest, re.M) and "," in rest
    return "[&&NHX" in source.head or rest.startswith("((") or bool(closed_tree)


def gene_trees(source: Source) -> Iterator[GeneTree]:
    return (with_events(tree, source) for tree in trees(source))


def with_events(tree: Tree, source: Source) -> GeneTree:
    """Return a tree with what its tags say of events and species."""
    if any(PRIME_TAG.upper() in node.tags for node in tree.inner):
        raise SideFileError(
            "the tree has prime nodes, whose pairs it does not label. Export the map as .csv to load it again",
            source.shown,
        )
    tree.family.labels = _events(tree, source)
    genes = [(_species(leaf), leaf.name) for leaf in tree.leaves]
    default = (tree.inner or tree.leaves)[-1].tags.get(DEFAULT_TAG.upper()) if genes else None
    return GeneTree(tree.line, tree.key, tree.family, genes, default and unquote(default))


def _species(leaf: Node) -> str:
    return unquote(leaf.tags.get("S") or leaf.tags.get("SPECIES") or leaf.tags.get("T", ""))


def _events(tree: Tree, source: Source) -> dict[int, str]:
    """Return the label of each inner vertex that has an event."""
    by_name = all(node.name.upper() in _EVENTS for node in tree.inner if node.name)  # as in ((a,b)D,c)S;
    on_branches = _transferred_branches(tree, source)
    for node in on_branches:
        del node.tags["H"]
    events = {node.vertex: _event(node) or (by_name and _EVENTS.get(node.name.upper())) for node in tree.inner}
    events |= {node.parent: XENOLOG for node in on_branches}
    return {vertex: label for vertex, label in events.items() if label and vertex is not None}


def _transferred_branches(tree: Tree, source: Source) -> list[Node]:
    """Notung puts H=Y@donor@recipient on the child that moved; GeneRax puts it on the parent, and H=N elsewhere."""
    nodes = tree.leaves + tree.inner
    marked = [node for node in nodes if node.tags.get("H", "").startswith("Y@") and node.parent >= 0]
    if not marked or any(node.tags.get("H") == "N" for node in nodes):
        return []
    is_notung = "&&NOTUNG" in source.head or any(n.vertex is None or "NSET" in n.tags for n in marked)
    return marked if is_notung else []


def _event(node: Node) -> str | None:
    tags, event = node.tags, node.event
    if LABEL_TAG.upper() in tags:
        return unquote(tags[LABEL_TAG.upper()])
    duplication = tags.get("D", "").upper()
    if tags.get("H", "").upper().partition("@")[0] in _YES:
        return XENOLOG
    if tags.get("DD", "").upper() in _YES:
        return DUBIOUS
    if duplication in _YES + _NO:
        return PARALOG if duplication in _YES else ORTHOLOG
    if event == "L":  # ETE fills in the species tree around lost lineages, and marks all of it so
        return ORTHOLOG
    if counts := re.match(r"(\d+)>(\d+)", event):
        return _COUNTED_EVENTS.get((counts[1] != "0", counts[2] != "0"), UNKNOWN)
    return _EVENTS.get(event, UNKNOWN) if event or duplication else None

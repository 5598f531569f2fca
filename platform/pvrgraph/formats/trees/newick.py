"""Gene trees in Newick or NHX: a map per tree. The event at the last common ancestor of two leaves labels them.

The tree parsers of Biopython, DendroPy and ETE recurse, or drop tags; hence the one in `newick_syntax`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from urllib.parse import unquote

from ...core.maps.calls import ORTHOLOG, PARALOG
from ...core.maps.symmetric_map import SymmetricMap
from ..assembly.genes import named
from ..text.source import SideFileError, Source
from .newick_syntax import Node, Tree, trees

DUBIOUS, XENOLOG, UNKNOWN = "dubious-paralog", "xenolog", "unknown"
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


def read(source: Source) -> Iterator[SymmetricMap]:
    @cache
    def file_has_events() -> bool:
        again = Source(source.path, source.options, source.shown)
        return any(_events(tree, again) for tree in trees(again))

    for tree in trees(source):
        if not tree.leaves:
            continue
        if any(PRIME_TAG.upper() in node.tags for node in tree.inner):
            raise SideFileError(
                "the tree has prime nodes, whose pairs it does not label. Export the map as .csv to load it again",
                source.shown,
            )
        events = _events(tree, source)
        unmarked = tree.family.branching() - events.keys()
        if unmarked and not events and source.options.unmarked is None and not file_has_events():
            raise _no_events(source)
        label = source.options.unmarked or (UNKNOWN if ORTHOLOG in events.values() else ORTHOLOG)
        source.notes.count(f"Inner nodes with no event, whose pairs are {label!r} (see --unmarked)", len(unmarked))
        tree.family.labels = dict.fromkeys(unmarked, label) | events
        genes = [(_species(leaf), leaf.name) for leaf in tree.leaves]
        default = (tree.inner or tree.leaves)[-1].tags.get(DEFAULT_TAG.upper())
        m = tree.family.to_map(source, *named(genes, source.notes), default=default and unquote(default))
        yield m.replace(name=tree.key)


def _no_events(source: Source) -> SideFileError:
    return SideFileError(
        "the tree marks no speciations or duplications, so it does not say which genes are orthologs. Load a "
        "reconciled tree (NHX with D=Y or D=N), or from OrthoFinder the folder Orthologues, instead",
        source.shown,
    )


def _species(leaf: Node) -> str:
    return unquote(leaf.tags.get("S") or leaf.tags.get("SPECIES") or leaf.tags.get("T", ""))


def _events(tree: Tree, source: Source) -> dict[int, str]:
    """Return the label of each inner vertex that has an event."""
    by_name = all(node.name.upper() in _EVENTS for node in tree.inner if node.name)  # as in ((a,b)D,c)S;
    on_branches = _transferred_branches(tree, source)
    for node in on_branches:
        del node.tags["H"]
    events = {node.vertex: _event(node.tags) or (by_name and _EVENTS.get(node.name.upper())) for node in tree.inner}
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


def _event(tags: dict[str, str]) -> str | None:
    if LABEL_TAG.upper() in tags:
        return unquote(tags[LABEL_TAG.upper()])
    duplication = tags.get("D", "").upper()
    event = (tags.get("EV") or tags.get("EVOLTYPE") or tags.get("EVENT", "")).upper()
    if tags.get("H", "").upper().partition("@")[0] in _YES:
        return XENOLOG
    if tags.get("DD", "").upper() in _YES:
        return DUBIOUS
    if duplication in _YES + _NO:
        return PARALOG if duplication in _YES else ORTHOLOG
    if counts := re.match(r"(\d+)>(\d+)", event):
        return _COUNTED_EVENTS.get((counts[1] != "0", counts[2] != "0"), UNKNOWN)
    return _EVENTS.get(event, UNKNOWN) if event or duplication else None

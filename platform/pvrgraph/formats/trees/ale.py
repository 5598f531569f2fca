"""The reconciled trees of ALE and AleRax, whose labels hold the events at a node and along its branch.

`.7` or `.S@7` is a speciation, `D@7` a duplication and `T@7->9` a transfer. ALE's undated model writes a node's own
event first. Its dated model, whose events hold a time as in `T@3|7`, writes it last, and so does AleRax.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...core.maps.calls import ORTHOLOG, PARALOG
from ..assembly.genes import Gene
from ..text.source import SideFileError, Source
from .gene_tree import XENOLOG, GeneTree
from .newick_syntax import Node, Tree, trees_in

_LABELS = {"S": ORTHOLOG, "D": PARALOG, "T": XENOLOG}
_IN_LABELS = re.compile(r"\)(?:\.\d+)*(?:\.[SDT]@|(?:D|Tb?)@-?\d+\|)")
_DATED = re.compile(r"@-?\d+\|")
_ON_LEAF = re.compile(r"\.(?:[ST]|Leaf)@|@-?\d+\|")
_CLADE_COUNTS = "#constructor_string"


def recognize(source: Source) -> bool:
    head = source.head
    is_bare = head.startswith("(") and "[&&" not in head and _IN_LABELS.search(head)
    return bool(is_bare or re.match(rf"#ALE(ml|mcmc|sample|evaluate)|{_CLADE_COUNTS}|(#.*\n\s*)*S:\t\(", head))


def gene_trees(source: Source) -> Iterator[GeneTree]:
    if source.head.startswith(_CLADE_COUNTS):
        raise SideFileError("it is ALE's input, with no events. Load its .uml_rec or .ml_rec instead", source.shown)
    species_tree = _SpeciesTree(None)
    is_alerax, count = source.suffix == ".rec_uml" or ").S@" in source.head, 0
    for line, text in source.lines():
        start, bracket, rest = text.partition("(")
        if not bracket or not re.fullmatch(r"\s*(S:|reconciled G:)?\s*", start):
            continue
        for tree in trees_in(source, iter([(line, bracket + rest)])):
            if start.strip() == "S:":
                species_tree = _SpeciesTree(tree)
                continue
            events = ((node.vertex, _event(node.name, is_alerax)) for node in tree.inner if node.name)
            tree.family.labels = {vertex: label for vertex, label in events if vertex is not None and label}
            genes = [species_tree.gene(leaf.name, is_alerax) for leaf in tree.leaves]
            if (count := count + 1) == 2:
                source.notes.remark("The trees are samples for one family, and each is a map of its own.")
            yield GeneTree(line, None, tree.family, genes)


def _event(label: str, is_alerax: bool) -> str | None:
    if is_alerax:
        kinds = re.findall(r"\.([SDT])@", label)
        return _LABELS[kinds[-1]] if kinds else None
    if _DATED.search(label):
        return PARALOG if "D@" in label else ORTHOLOG if re.search(r"\.-?\d+$", label) else XENOLOG
    if first := re.match(r"\.([DT])@", label):
        return _LABELS[first[1]]
    return ORTHOLOG if label.startswith(".") else None


class _SpeciesTree:
    """Tells the species of a gene, and its name from the events after it: `A_XP1.1.7` may be `A_XP1.1` below 7."""

    def __init__(self, tree: Tree | None) -> None:
        self._leaves = {leaf.name: leaf for leaf in tree.leaves} if tree else {}
        self._inner = {node.vertex: node for node in tree.inner} if tree else {}
        self._numbers = {node.name for node in self._inner.values()}

    def gene(self, label: str, is_alerax: bool) -> Gene:
        name = _ON_LEAF.split(label, maxsplit=1)[0] or label
        if is_alerax:
            given = re.search(r"\.Leaf@(.+?)\.*$", label)
            return given[1] if given else "", name
        starts = [name, *(name[: mark.start()] for mark in reversed(list(re.finditer(r"[\W_]", name))))]
        species = next((start for start in starts if start in self._leaves), "")
        passed = self._numbers if not species or _DATED.search(label) else self._ancestors(self._leaves[species])
        while (number := re.search(r"(?<=.)\.(\d+)$", name)) and (number[1] in passed or not self._leaves):
            name = name[: number.start()]
        return species or (name.partition("_")[0] if "_" in name else ""), name

    def _ancestors(self, node: Node) -> set[str]:
        names = set()
        while node.parent >= 0:
            node = self._inner[node.parent]
            names.add(node.name)
        return names

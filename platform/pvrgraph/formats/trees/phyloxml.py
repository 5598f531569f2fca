"""phyloXML, and recPhyloXML, which gives each clade the events along its branch. A map per gene tree.

The readers of Biopython and ETE hold the whole document, recurse, and know no line numbers.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from ...core.maps.calls import ORTHOLOG, PARALOG
from ...core.messages import Message, Option
from ..text.source import SideFileError, Source
from ..text.xml_events import has_root, results
from .gene_tree import DUBIOUS, LOST_LEAVES, UNKNOWN, XENOLOG, GeneTree

_RECONCILED = {
    "speciation": ORTHOLOG,
    "duplication": PARALOG,
    **dict.fromkeys(("branchingOut", "bifurcationOut", "speciationOut"), XENOLOG),
}
_LOSSES = ("loss", "speciationLoss", "speciationOutLoss")
_NAMES = {  # in the order in which they are tried
    "name": "name",
    "geneName": "leaf/geneName",
    "accession": "sequence/accession",
    "sequence": "sequence/name",
    "symbol": "sequence/symbol",
    "id": "node_id",
}
_SPECIES = ("leaf/speciesLocation", "taxonomy/scientific_name", "taxonomy/code", "taxonomy/common_name", "taxonomy/id")
_TEXTS = {*_NAMES.values(), *_SPECIES, "events/type", "events/duplications", "events/speciations"}
_NO_GENE_TREES = {
    "homology": "homologies, a pair at a time",
    "Gene Gain/Loss Tree": "counts of gains and losses",
    "genomic align tree": "genome alignments",
}
_OWN_LABEL = "pvrgraph:pair_label"  # a property of the trees that `pvr export` writes


@dataclass(slots=True)
class _Clade:
    depth: int  # among the open XML elements
    line: int
    vertex: int | None = None  # in the family, once it has a child
    values: dict[str, str] = field(default_factory=dict)  # by their path below the clade


def recognize(source: Source) -> bool:
    return has_root(source, "phyloxml|phylogeny")


def recognize_reconciled(source: Source) -> bool:
    return has_root(source, "recPhylo|recGeneTree|eventsRec")


def gene_trees(source: Source) -> Iterator[GeneTree]:
    reader = _Reader(source)
    yield from results(source, reader)
    if reader.species_trees and not reader.gene_trees:
        raise SideFileError("it holds a species tree, but no gene tree. Load the gene trees instead", source.shown)


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.species_trees = self.gene_trees = 0
        self._path: list[str] = []
        self._tree: GeneTree | None = None
        self._clades: list[_Clade] = []
        self._in_species_tree = self._is_ensembl = False
        self._property = ""  # the name of the latest
        asked = source.options.column_names[:1]
        if asked and asked[0] not in _NAMES:
            raise source.error(Message(Option("columns"), f" takes what names a gene: {', '.join(_NAMES)}"))
        self._naming = [_NAMES[word] for word in (*asked, *_NAMES)]

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self._path.append(tag)
        if tag == "spTree":
            self._in_species_tree = True
            self.species_trees += 1
        elif self._in_species_tree:
            return
        elif tag == "clade":
            self._start_clade(line)
        elif self._clades:
            self._take_attributes(tag, attributes, self._clades[-1].values)
        elif tag == "phylogeny":
            self._tree = GeneTree(line)
            if what := _NO_GENE_TREES.get(attributes.get("type", "")):
                raise SideFileError(f"it holds Ensembl's {what}, not gene trees. Load those instead", self.source.shown)

    def end(self, tag: str, text: str) -> GeneTree | None:
        """Return the tree, if it ends here."""
        depth, tree, text = len(self._path), self._tree, " ".join(text.split())
        below = "/".join(self._path[self._clades[-1].depth :][:3]) if self._clades else ""
        self._path.pop()
        if tag == "spTree":
            self._in_species_tree = False
        elif tree and self._clades and depth == self._clades[-1].depth:
            self._end_clade(tree, self._clades.pop())
            return None if self._clades else self._finished(tree)
        elif below == "property":
            self._clades[-1].values[self._property] = text
            self._is_ensembl |= self._property == "Compara:genome_db_name"
        elif below in _TEXTS and text:
            self._clades[-1].values.setdefault(below, text)
        elif tree and tag in ("name", "id") and self._path[-1:] == ["phylogeny"]:
            tree.key = tree.key or text or None
        return None

    def _start_clade(self, line: int) -> None:
        tree = self._tree = self._tree or GeneTree(line)
        if self._clades and self._clades[-1].vertex is None:
            self._clades[-1].vertex = tree.family.enter()
        self._clades.append(_Clade(len(self._path), line))

    def _take_attributes(self, tag: str, attributes: dict[str, str], values: dict[str, str]) -> None:
        if self._path[-2] == "eventsRec":
            values["eventsRec"] = tag  # the last is the clade's own; those before it lie on its branch
            if tag == "leaf":
                values.update((f"leaf/{key}", value.strip()) for key, value in attributes.items())
        elif tag == "property":
            self._property = attributes["ref"] if ":" in attributes.get("ref", "") else ""

    def _end_clade(self, tree: GeneTree, clade: _Clade) -> None:
        values = clade.values
        if clade.vertex is not None:
            tree.family.leave()
            if label := _event(values):
                tree.family.labels[clade.vertex] = label
        elif values.get("eventsRec") in _LOSSES:
            self.source.notes.count(LOST_LEAVES, line=clade.line)
        elif values.get("eventsRec", "leaf") != "leaf":
            self.source.notes.count("Branches that end in no gene, left out", line=clade.line)
        else:
            species = next(filter(None, map(values.get, _SPECIES)), "")
            name = next(filter(None, map(values.get, self._naming)), species)
            if not name:
                raise self.source.error("a leaf has no name", clade.line)
            tree.family.add_leaf()
            tree.genes.append((species, name))

    def _finished(self, tree: GeneTree) -> GeneTree:
        if self._is_ensembl:  # which marks each node that is no speciation
            tree.family.labels = dict.fromkeys(tree.family.branching(), ORTHOLOG) | tree.family.labels
        self._tree, self._is_ensembl = None, False
        self.gene_trees += 1
        return tree


def _event(values: dict[str, str]) -> str | None:
    if values.get(_OWN_LABEL):
        return values[_OWN_LABEL]
    if "eventsRec" in values:
        return _RECONCILED.get(values["eventsRec"], UNKNOWN)
    if "Compara:dubious_duplication" in values:
        return DUBIOUS
    if values.get("events/type") == "transfer":
        return XENOLOG
    duplicated, split = (bool(values.get(f"events/{kind}s", "").strip("0")) for kind in ("duplication", "speciation"))
    if duplicated != split:
        return PARALOG if duplicated else ORTHOLOG
    if "events/type" in values:
        return _RECONCILED.get(values["events/type"], UNKNOWN)
    return UNKNOWN if duplicated else None

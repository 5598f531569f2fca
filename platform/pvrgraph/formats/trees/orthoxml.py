"""OrthoXML: a map per top-level group. The smallest group that holds two genes makes them orthologs or paralogs."""

from __future__ import annotations

from collections.abc import Iterator

from ...core import limits
from ...core.maps.calls import ORTHOLOG, PARALOG
from ...core.maps.symmetric_map import SymmetricMap
from ..assembly.genes import Gene, gene_names, note_renamed, species_of
from ..text.source import SideFileError, Source, quoted
from ..text.xml_events import START, Event, events, has_root
from .gene_tree import Family

_GROUPS = {"orthologGroup": ORTHOLOG, "paralogGroup": PARALOG}
_ID_ATTRIBUTES = ("protId", "geneId", "transcriptId", "id")


def recognize(source: Source) -> bool:
    return has_root(source, "orthoXML")


def read(source: Source) -> Iterator[SymmetricMap]:
    stream = events(source)
    genes = _declared_genes(source, stream)
    names = dict(zip(genes, gene_names(genes.values()), strict=True))
    ungrouped = set(genes)
    for key, family, members in _families(source, stream, genes):
        ungrouped.difference_update(members)
        own_genes, own_names = [genes[member] for member in members], [names[member] for member in members]
        note_renamed(own_genes, own_names, source.notes)
        yield family.to_map(source, own_names, species_of(own_genes, own_names)).replace(name=key)
    if len(ungrouped) == len(genes):
        raise SideFileError(
            f"it lists {len(genes):,} genes but no groups, so it relates none of them. "
            "From an OMA run, load HierarchicalGroups.orthoxml or the folder PairwiseOrthologs instead",
            source.shown,
        )
    source.notes.count("Genes in no group, left out", len(ungrouped))


def _declared_genes(source: Source, stream: Iterator[Event]) -> dict[str, Gene]:
    """Read up to the groups. Return the genes by the number that groups refer to."""
    preferred = source.options.column_names[:1]
    if preferred and preferred[0] not in _ID_ATTRIBUTES:
        raise source.error(f"--columns takes the attribute that names a gene: {', '.join(_ID_ATTRIBUTES)}")
    genes: dict[str, Gene] = {}
    species = ""
    for kind, tag, attributes, line in stream:
        if kind == START and tag == "groups":
            break
        if kind == START and tag == "species":
            species = attributes.get("name", "").strip() or attributes.get("NCBITaxId", "")
        elif kind == START and tag == "gene":
            number = attributes.get("id", "").strip()
            if not number or number in genes:
                raise source.error(f"each gene needs an id of its own, but this one has {quoted(number)}", line)
            ids = (attributes.get(attribute, "").strip() for attribute in (*preferred, *_ID_ATTRIBUTES))
            genes[number] = species, next(filter(None, ids))
            limits.require_within(len(genes), limits.MAX_DECLARED_GENES, "or more genes")
    return genes


def _families(
    source: Source, stream: Iterator[Event], genes: dict[str, Gene]
) -> Iterator[tuple[str | None, Family, list[str]]]:
    """Yield the id, the tree and the leaves of each top-level group."""
    key, family, members = None, Family(), list[str]()
    for kind, tag, attributes, line in stream:
        if kind == START and tag in _GROUPS:
            key = key if family.open else (attributes.get("id") or attributes.get("og") or "").strip() or None
            family.labels[family.enter()] = _GROUPS[tag]
        elif kind == START and tag == "geneRef":
            members.append(attributes.get("id", "").strip())
            if members[-1] not in genes or not family.open:
                fault = "is not declared above the groups" if family.open else "stands in no group"
                raise source.error(f"the gene with the id {quoted(members[-1])} {fault}", line)
            family.add_leaf()
        elif tag in _GROUPS and family.leave() == 0:
            if members:
                yield key, family, members
            else:
                source.notes.count("Groups with no gene skipped")
            family, members = Family(), []

"""OrthoXML: a map per top-level group. The smallest group that holds two genes makes them orthologs or paralogs."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core import limits
from ...core.errors import InputError
from ...core.maps.calls import ORTHOLOG, PARALOG
from ...core.maps.symmetric_map import Origin, SymmetricMap
from ...core.messages import Message, Option
from ..assembly.combining import UNRELATED
from ..assembly.genes import Gene, gene_names, note_renamed, species_of
from ..assembly.listing import Listing
from ..text.source import SideFileError, Source, quoted
from ..text.xml_events import START, Event, events, has_root
from .gene_tree import Family
from .species_overlap import Links, by_overlap

_GROUPS = {"orthologGroup": ORTHOLOG, "paralogGroup": PARALOG}
_ID_ATTRIBUTES = ("protId", "geneId", "transcriptId", "id")


class _Group(NamedTuple):
    """A group at the top level."""

    key: str | None
    line: int
    family: Family
    members: list[str]  # the ids of its leaves

    @property
    def is_nested(self) -> bool:
        return len(self.family.labels) > 1


def recognize(source: Source) -> bool:
    return has_root(source, "orthoXML")


def read(source: Source) -> Iterator[SymmetricMap]:
    stream = events(source)
    genes = _declared_genes(source, stream)
    groups: list[_Group] = []
    fault = None
    try:
        groups.extend(_groups(source, stream, genes))
    except InputError as error:
        fault = error  # the families before it are kept
    if not groups:
        raise fault or SideFileError(
            f"it lists {len(genes):,} genes but no groups, so it relates none of them. "
            "From an OMA run, load HierarchicalGroups.orthoxml or the folder PairwiseOrthologs instead",
            source.shown,
        )
    maker = _MapMaker(source, genes, from_trees=any(group.is_nested for group in groups))
    yield from map(maker.map_of, _sharing_genes(groups))
    if fault:
        raise fault
    source.notes.count(
        "Genes in no group, left out", len(genes.keys() - {x for group in groups for x in group.members})
    )


def _sharing_genes(groups: list[_Group]) -> list[list[_Group]]:
    """Put together the groups that share genes. If all are pairs and some share one, the file is one list of pairs."""
    links, first_with = Links(), dict[str, int]()
    for number, group in enumerate(groups):
        for member in group.members:
            if first_with.setdefault(member, number) != number:
                links.join(number, first_with[member])
    families: dict[int, list[_Group]] = {}
    for number, group in enumerate(groups):
        families.setdefault(links.leader(number), []).append(group)
    is_list = len(families) < len(groups) and all(len(group.members) <= 2 for group in groups)
    return [groups] if is_list else list(families.values())


class _MapMaker:
    def __init__(self, source: Source, genes: dict[str, Gene], from_trees: bool) -> None:
        self._source, self._genes, self._from_trees = source, genes, from_trees
        self._names = dict(zip(genes, gene_names(genes.values()), strict=True))
        species = {species for species, _ in genes.values()}
        self._knows_species = len(species) > 1 and "" not in species

    def map_of(self, groups: list[_Group]) -> SymmetricMap:
        groups = [self._without_calls_within_species(group) for group in groups]
        members = groups[0].members if len(groups) == 1 else list(dict.fromkeys(x for g in groups for x in g.members))
        genes, names = [self._genes[x] for x in members], [self._names[x] for x in members]
        note_renamed(genes, names, self._source.notes)
        if len(groups) == 1:
            m = groups[0].family.to_map(self._source, names, species_of(genes, names))
        else:
            m = self._pairs(groups, members).finish(names, species_of(genes, names))
        return m.replace(name=groups[0].key, origin=Origin("orthoxml", from_trees=self._from_trees))

    def _without_calls_within_species(self, group: _Group) -> _Group:
        """In a flat group, genes of one species are in-paralogs. A nested one is a tree, and taken at its word."""
        species = [self._genes[x][0] for x in group.members]
        is_flat = not group.is_nested and group.family.labels[0] == ORTHOLOG
        if not is_flat or not self._knows_species or len(set(species)) == len(set(group.members)):
            return group
        self._source.notes.count("Flat groups whose genes of one species were taken as paralogs", line=group.line)
        family, order = by_overlap(group.family, species)
        return group._replace(family=family, members=[group.members[leaf] for leaf in order])

    def _pairs(self, groups: list[_Group], members: list[str]) -> Listing:
        source, index = self._source, {member: place for place, member in enumerate(members)}
        source.notes.count("Groups read as one map with others, since genes stand in several groups", len(groups))
        listing = Listing(source, UNRELATED)
        listing.repeats_expected = True
        for group in groups:
            if len(group.members) == 2:  # a list of pairs has millions of these
                label = group.family.labels[group.family.branching().pop()]
                listing.add(index[group.members[0]], index[group.members[1]], label, group.line)
                continue
            m = group.family.to_map(source, group.members, {})
            places = np.array([index[str(member)] for member in m.element_table], np.int32)
            for u, v, codes in m.codes.pairs(-1):
                listing.add_many((places[u], places[v], codes), m.label_table, group.line)
        return listing


def _declared_genes(source: Source, stream: Iterator[Event]) -> dict[str, Gene]:
    """Read up to the groups. Return the genes by the number that groups refer to."""
    preferred = source.options.column_names[:1]
    if preferred and preferred[0] not in _ID_ATTRIBUTES:
        raise source.error(
            Message(Option("columns"), f" takes the attribute that names a gene: {', '.join(_ID_ATTRIBUTES)}")
        )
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


def _groups(source: Source, stream: Iterator[Event], genes: dict[str, Gene]) -> Iterator[_Group]:
    group = None
    for kind, tag, attributes, line in stream:
        if kind == START and tag in _GROUPS:
            key = (attributes.get("id") or attributes.get("og") or "").strip() or None
            group = group or _Group(key, line, Family(), [])
            group.family.labels[group.family.enter()] = _GROUPS[tag]
        elif kind == START and tag == "geneRef":
            member = attributes.get("id", "").strip()
            if member not in genes or not group:
                fault = "is not declared above the groups" if group else "stands in no group"
                raise source.error(f"the gene with the id {quoted(member)} {fault}", line)
            group.members.append(member)
            group.family.add_leaf()
        elif group and tag in _GROUPS and group.family.leave() == 0:
            if group.members:
                yield group
            else:
                source.notes.count("Groups with no gene skipped")
            group = None
        elif kind == START and tag == "orthoXML":
            raise source.error("a second document begins here; give each its own file", line)

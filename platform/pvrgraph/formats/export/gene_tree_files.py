"""The gene trees of a reconciliation as NHX, Newick or recPhyloXML, family after family."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...core.kernels.phylogeny.event_codes import DUBIOUS, DUPLICATION, EVENT_NAMES, GENE, LOSS, SPECIATION
from ...core.maps.calls import ORTHOLOG, PARALOG
from ...core.maps.names import distinct_texts, text_of
from ...phylogeny.reconciliation import Reconciliation
from ..trees.newick import DEFAULT_TAG, LABEL_TAG
from .escaping import XML_DECLARATION, newick_name, nhx_tags, xml_text

_PLAIN_LABELS = {SPECIATION: ORTHOLOG, DUPLICATION: PARALOG}  # what a reader takes the event for


def walk(end: np.ndarray) -> Iterator[tuple[int, bool]]:
    """Yield each vertex of a forest in preorder with True, and each inner one again with False when it is left."""
    ends, path = end.tolist(), list[int]()
    for vertex, stop in enumerate(ends):
        yield vertex, True
        if stop > vertex + 1:
            path.append(vertex)
        while path and ends[path[-1]] == vertex + 1:
            yield path.pop(), False


def gene_newick_lines(h: Reconciliation, tags: bool) -> Iterator[str]:
    """Write a tree to a line, without its losses. With no `tags`, an inner vertex is named S or D for its event."""
    trees, m = h.gene_trees, h.map
    genes, labels = distinct_texts(m.element_table, "elements"), distinct_texts(m.label_table, "labels")
    parent, _, event, ancestor, code, element, family = (column.tolist() for column in trees)
    losses = np.bincount(h.loss_table.vertex, minlength=len(parent)).tolist()
    default, root, parts = None if m.default is None else text_of(m.default), 0, list[str]()

    def tags_of(vertex: int) -> str:
        own: dict[str, str | None] = {"S": h.species_tree.names[ancestor[vertex]]}
        if event[vertex] != GENE:
            own["D"] = "N" if event[vertex] == SPECIATION else "Y"
            own["DD"] = "Y" if event[vertex] == DUBIOUS else None
            own[LABEL_TAG] = _unless_plain(labels[code[vertex]], event[vertex])
            own["node"] = f"n{vertex - root}"
        if losses[vertex]:
            own["losses"] = str(losses[vertex])
        if vertex == root:
            own |= {"family": str(family[vertex]), DEFAULT_TAG: default}
        return nhx_tags(own)

    for vertex, enters in walk(trees.end):
        if enters and parent[vertex] < 0:
            root = vertex
        elif enters and parent[vertex] != vertex - 1:
            parts.append(",")
        if enters and event[vertex] != GENE:
            parts.append("(")
            continue
        parts.append(newick_name(genes[element[vertex]]) if enters else ")")
        parts.append(tags_of(vertex) if tags else "" if enters else "S" if event[vertex] == SPECIATION else "D")
        if vertex == root:
            yield "".join(parts) + ";\n"
            parts.clear()


def recphyloxml_lines(h: Reconciliation) -> Iterator[str]:
    """Write the species tree, and each gene tree with all its speciations and losses."""
    trees, full, m = h.gene_trees, h.full_trees, h.map
    places = list(map(xml_text, h.species_tree.names))
    genes, labels = distinct_texts(m.element_table, "elements"), distinct_texts(m.label_table, "labels")
    yield f'{XML_DECLARATION}<recPhylo xmlns="http://www.recg.org">\n<spTree>\n<phylogeny rooted="true">\n'
    for clade, enters in walk(h.species_tree.end):
        yield f"<clade><name>{places[clade]}</name>" if enters else "</clade>"
        yield "</clade>\n" if enters and not h.species_tree.width[clade] else "\n"
    yield "</phylogeny>\n</spTree>\n"

    is_own = (trees.event[full.source] == full.event) & (trees.ancestor[full.source] == full.ancestor)
    columns = (full.parent, full.event, full.ancestor, full.source, is_own)
    parent, event, ancestor, source, is_in_gene_tree = (column.tolist() for column in columns)
    code, element, root = trees.code.tolist(), trees.element.tolist(), 0
    for vertex, enters in walk(full.end):
        kind, place, own = event[vertex], f'speciesLocation="{places[ancestor[vertex]]}"', source[vertex]
        if enters and parent[vertex] < 0:
            root = own
            yield f'<recGeneTree>\n<phylogeny rooted="true">\n<name>{trees.family[root]}</name>\n'
        if not enters:
            yield "</clade>\n"
        elif kind == GENE:
            gene = xml_text(genes[element[own]])
            yield f'<clade><name>{gene}</name><eventsRec><leaf {place} geneName="{gene}"/></eventsRec></clade>\n'
        elif kind == LOSS:
            yield f"<clade><name>LOSS</name><eventsRec><loss {place}/></eventsRec></clade>\n"
        else:
            name = f"n{own - root}" if is_in_gene_tree[vertex] else f"n{own - root}.{places[ancestor[vertex]]}"
            label = _unless_plain(labels[code[own]], kind) if is_in_gene_tree[vertex] else None
            happened = f"<eventsRec><{EVENT_NAMES[min(kind, DUPLICATION)]} {place}/></eventsRec>"
            yield f"<clade><name>{name}</name>{happened}{_label_property(label)}\n"
        if parent[vertex] < 0 and (kind == GENE or not enters):
            yield "</phylogeny>\n</recGeneTree>\n"
    yield "</recPhylo>\n"


def species_tree_lines(h: Reconciliation) -> Iterator[str]:
    yield h.species_tree.newick() + "\n"


def _unless_plain(label: str, event: int) -> str | None:
    return None if label == _PLAIN_LABELS.get(event) else label


def _label_property(label: str | None) -> str:
    if label is None:
        return ""
    return f'<property ref="pvrgraph:{LABEL_TAG}" datatype="xsd:string" applies_to="node">{xml_text(label)}</property>'

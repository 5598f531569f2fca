"""The HOGs of a reconciliation as OrthoXML or as a table like OrthoFinder's, and the table of its events."""

from __future__ import annotations

from collections.abc import Iterator
from importlib.metadata import version
from itertools import groupby

import numpy as np

from ...core.kernels.phylogeny.event_codes import GENE
from ...core.maps.names import distinct_texts
from ...phylogeny.reconciliation import Reconciliation, hog_id
from .escaping import XML_DECLARATION, table_row, xml_text
from .gene_tree_files import walk


def orthoxml_lines(h: Reconciliation) -> Iterator[str]:
    """Write an orthologGroup for each HOG. Several HOGs or genes of one lineage within it are a paralogGroup.

    The format has no duplication above its oldest groups, so such copies are groups of their own.
    """
    tree, names = h.species_tree, distinct_texts(h.map.element_table, "elements")
    taxa = list(map(xml_text, tree.names))
    is_gene = h.gene_trees.event == GENE
    genes, species = h.gene_trees.element[is_gene], h.gene_trees.ancestor[is_gene]
    yield XML_DECLARATION
    origin = f'origin="pvrgraph" originVersion="{version("pvrgraph")}"'
    yield f'<orthoXML xmlns="http://orthoXML.org/2011/" version="0.5" {origin}>\n'
    database = f'<database name="{xml_text(h.map.name or "pvrgraph")}" version="unknown">'
    for leaf, places in groupby(np.argsort(species, kind="stable").tolist(), species.tolist().__getitem__):
        yield f'<species name="{taxa[leaf]}" NCBITaxId="-1" taxonId="{leaf + 1}">\n{database}\n<genes>\n'
        yield from (f'<gene id="{place + 1}" protId="{xml_text(names[genes[place]])}"/>\n' for place in places)
        yield "</genes>\n</database>\n</species>\n"
    yield "<taxonomy>\n"
    for clade, enters in walk(tree.end):
        closed = "" if tree.width[clade] else "/"
        yield f'<taxon id="{clade + 1}" name="{taxa[clade]}"{closed}>\n' if enters else "</taxon>\n"
    yield "</taxonomy>\n<groups>\n"
    yield from _groups(h, genes, species, taxa)
    yield "</groups>\n</orthoXML>\n"


def _groups(h: Reconciliation, genes: np.ndarray, species: np.ndarray, taxa: list[str]) -> Iterator[str]:
    """The members of groups are numbered: first the HOGs, then the genes."""
    hogs = h.hog_table
    parent, level = np.append(hogs.parent, hogs.of_element[genes]), np.append(hogs.level, species)
    order = np.lexsort((level, parent))
    starts = np.searchsorted(parent[order], np.arange(len(hogs.level) + 1)).tolist()
    members, level_of = order.tolist(), level.tolist()
    ids = [xml_text(id.replace("_", "-")) for id in h.hog_ids]  # pyham cuts an id at its first underscore
    waiting: list[int | str] = np.flatnonzero(hogs.parent < 0)[::-1].tolist()
    while waiting:
        member = waiting.pop()
        if isinstance(member, str):
            yield member
        elif member >= len(ids):
            yield f'<geneRef id="{member - len(ids) + 1}"/>\n'
        else:
            yield f'<orthologGroup id="{ids[member]}" taxonId="{level_of[member] + 1}">\n'
            yield f'<property name="TaxRange" value="{taxa[level_of[member]]}"/>\n'
            waiting.append("</orthologGroup>\n")
            for _, group in groupby(reversed(members[starts[member] : starts[member + 1]]), level_of.__getitem__):
                copies = list(group)
                waiting += ["</paralogGroup>\n", *copies, "<paralogGroup>\n"] if len(copies) > 1 else copies


def hog_table_lines(h: Reconciliation, separator: str, level: int = 0) -> Iterator[str]:
    """Write a row for each HOG of an ancestor, with a column for each species. OG is the family."""
    trees, names = h.gene_trees, distinct_texts(h.map.element_table, "elements")
    species, column_of = h.map.species_codes
    yield table_row(["HOG", "OG", "Gene Tree Parent Clade", *species], separator)
    vertices = h.hog_vertices(level)
    tops = vertices - h.roots[np.searchsorted(h.roots, vertices, side="right") - 1]
    for number, (vertex, top) in enumerate(zip(vertices.tolist(), tops.tolist(), strict=True)):
        genes = trees.elements_below(vertex)
        genes = genes[np.argsort(h.map.ranks[genes])]
        columns: list[list[str]] = [[] for _ in species]
        for gene, column in zip(genes.tolist(), column_of[genes].tolist(), strict=True):
            columns[column].append(names[gene])
        node = "-" if trees.event[vertex] == GENE else f"n{top}"
        cells = [
            hog_id(h.species_tree.names[level], number),
            f"OG{trees.family[vertex]:07d}",
            node,
            *map(", ".join, columns),
        ]
        yield table_row(cells, separator)


def event_table_lines(h: Reconciliation, separator: str) -> Iterator[str]:
    rows = h.events()
    for cells in (list(rows[0]), *(row.values() for row in rows)):
        yield table_row(("" if cell is None else str(cell) for cell in cells), separator)

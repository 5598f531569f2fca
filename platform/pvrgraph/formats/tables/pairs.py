"""Pair lists: `x, y, label`, or two columns of edges or orthologs. KONECT's edge lists are one kind."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...core import limits
from ...core.maps.calls import NON_ORTHOLOG, ORTHOLOG
from ...core.maps.encoding import EDGE, NON_EDGE, UnlabelledPairError
from ...core.maps.names import undo_spreadsheet_safe
from ...core.maps.symmetric_map import SymmetricMap
from ..assembly.genes import Gene, named
from ..assembly.listing import Index, Listing
from ..text.cells import PAIRS_HEADER, SPECIES_HEADER, exported_rows
from ..text.source import Source, quoted
from ..text.table import COMMENTS_SKIPPED, Table
from .columns import Columns, find_columns, folded

NO_TIE = "no tie"
EDGE_LIST_SUFFIXES = (".edges", ".edgelist", ".el", ".ncol")

_SIGNS = re.compile(r"[+-]|[+\u2212-]?1([.,]0*)?")
_GENE_ID = re.compile(  # RefSeq, UniProt with and without its prefix, GenBank, Ensembl, OMA
    r"[ANWXYZ][PMR]_\d+|(sp|tr|gi)\||[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d[A-Z][A-Z\d]{2}\d|[A-Z]{3}\d{5}|ENS[A-Z]*\d{6}|"
    r"[A-Z][A-Z\d]{4}\d{5}"
)
_ORTHOLOGY_TYPE = re.compile(r"(1|n|m|many):(1|n|m|many)")


def read_pairs(table: Table, kind: str | None = None) -> SymmetricMap:
    """Read a pair list. `kind` is "edges" or "orthologs" if the user said so."""
    source, columns = table.source, find_columns(table)
    comments = [" ".join(cells).split() for _, cells in table.comments]
    konect = comments[0][0] if comments and comments[0][:1] in (["sym"], ["asym"], ["bip"]) else None
    if konect or source.suffix in EDGE_LIST_SUFFIXES:
        kind = kind or "edges"
    if source.options.label is None and (kind == "orthologs" or _all_labels_match(table, columns, _ORTHOLOGY_TYPE)):
        kind, columns = "orthologs", _without_label(source, columns)
    if kind is None and columns.label is None:
        kind = _kind_of_two_columns(table, columns)
    listed, default = (ORTHOLOG, NON_ORTHOLOG) if kind == "orthologs" else (EDGE, NON_EDGE)
    directed = konect == "asym" or any(words[:2] == ["Directed", "graph"] for words in comments)  # as SNAP says it
    listing = Listing(source, _default_label(table, columns, default if kind else None), directed)
    listing.has_values = columns.label is not None
    sides = ("left", "right") if konect == "bip" else ("", "")
    genes = _fill(listing, table, columns, listed, sides)
    for line, cells in table.comments:
        if len(cells) == table.width > 1 and not konect and ("", cells[1]) in genes:  # so it may have been a pair
            source.notes.count(COMMENTS_SKIPPED, line=line)
    if konect:
        _add_declared(genes, comments[1:2], sides)
    if konect == "bip":
        return listing.finish([":".join(gene) for gene in genes])
    try:
        return listing.finish(*named(genes, source.notes))
    except UnlabelledPairError as error:
        raise UnlabelledPairError(f"{error}. If the rows are just edges, add --label none") from None


def _fill(listing: Listing, table: Table, columns: Columns, label: str, sides: tuple[str, str]) -> Index[Gene]:
    source, (header, x, y, at_label, at_species, at_default) = table.source, columns
    genes: Index[Gene] = Index()
    width = max(len(header) if header else table.width, x + 1, y + 1)
    for line, cells in table.rows():
        if len(cells) < width:
            cells += [""] * (width - len(cells))
        elif len(cells) > width and (header or width <= 3) and source.options.label is None:
            raise source.error(
                f"{len(cells)} cells where other rows have {width}; put quotes around a cell that holds the "
                "separator, or pick the columns with --columns and --label",
                line,
            )
        if at_default is not None:
            cells = list(map(undo_spreadsheet_safe, cells))
        if cells == header:
            source.notes.count("Repeated headers skipped", line=line)
        elif at_label is not None and not (cells[x] and cells[y] and cells[at_label]):
            lacking = "label" if cells[x] and cells[y] else "element"
            raise source.error(
                f"the row {quoted(', '.join(cells).strip(', '))} has no {lacking}; expected x, y and a label", line
            )
        elif not (cells[x] and cells[y]):
            source.notes.count("Rows without two elements skipped", line=line)
        else:
            if at_species:
                sides = cells[at_species[0]], cells[at_species[1]]
            text = label if at_label is None else cells[at_label]
            listing.add(genes[sides[0], cells[x]], genes[sides[1], cells[y]], text, line)
    return genes


def _without_label(source: Source, columns: Columns) -> Columns:
    if columns.label is not None:
        source.notes.remark(
            f"Each row was read as two orthologs; --label {columns.label + 1} takes that column instead."
        )
    return columns._replace(label=None)


def _kind_of_two_columns(table: Table, columns: Columns) -> str:
    words = " ".join([table.source.name, *(columns.header or ())]).lower()
    ids = [cell for _, cells in table.sample for cell in cells[columns.x : columns.x + 1]]
    if (
        "ortholog" in words
        or "gene" in words.partition(" ")[2]
        or sum(map(bool, map(_GENE_ID.match, ids))) > len(ids) / 2
    ):
        table.source.notes.remark("The rows were read as pairs of orthologs; --format edges reads them as edges.")
        return "orthologs"
    return "edges"


def _default_label(table: Table, columns: Columns, of_kind: str | None) -> str | None:
    """A list of signs or weights is a graph, which leaves pairs out. Any other list of labels has no default."""
    if columns.label is None:
        return of_kind
    if columns.default is not None and table.sample:
        return undo_spreadsheet_safe("".join(table.sample[0][1][columns.default : columns.default + 1])) or None
    labels = [cells[columns.label] for _, cells in table.sample if columns.label < len(cells)]
    heading = folded(columns.header[columns.label]) if columns.header else ""
    signed = any("signed" in " ".join(cells) for _, cells in table.comments) or heading == "sign"
    if _all_labels_match(table, columns, _SIGNS) and (
        signed or not table.is_whole or any(label.startswith(("-", "\u2212")) for label in labels)
    ):
        default: str | None = NO_TIE
    else:
        default = NON_EDGE if heading == "weight" else of_kind
    if default and table.source.options.default_label is None:
        table.source.notes.remark(
            f"Pairs that are not listed have the label {default!r}; --default-label names another."
        )
    return default


def _all_labels_match(table: Table, columns: Columns, pattern: re.Pattern[str]) -> bool:
    place = columns.label
    return place is not None and all(pattern.fullmatch("".join(c[place : place + 1])) for _, c in table.sample)


def _add_declared(genes: Index[Gene], comments: list[list[str]], sides: tuple[str, str]) -> None:
    """Add the isolated vertices that KONECT's second line reveals: edges, then the vertices on each side."""
    for counts in comments:
        if len(counts) == 3 and all(count.isdecimal() and len(count) < 100 for count in counts):
            for side, count in dict(zip(sides, map(int, counts[1:]), strict=True)).items():
                limits.require_within(count, limits.MAX_ELEMENTS, "declared vertices")
                if all(name.isdecimal() for _, name in genes):
                    for number in range(1, count + 1):
                        genes.setdefault((side, str(number)), len(genes))


def read_exported_pairs(source: Source) -> Iterator[SymmetricMap]:
    """Read what `pvr export` wrote. A map of one element has that element paired with itself."""
    rows = exported_rows(source)
    _, header = next(rows)
    elements: Index[str] = Index()
    species: dict[str, str] = {}
    listing = None
    for line, cells in rows:
        if len(cells) != len(header) or len(cells) < len(PAIRS_HEADER):
            raise source.error(f"{len(cells)} cells where the header has {len(header)}", line)
        x, y, label, default, *both = cells
        if listing is None:
            listing = Listing(source, default or None)
            listing.has_values, listing.repeats_expected = source.options.bins is not None, True
        u, v = elements[x], elements[y]
        if u != v or label:
            listing.add(u, v, listing.default if default and label == default and listing.default else label, line)
        if tuple(header[4:6]) == SPECIES_HEADER:
            species.update((element, name) for element, name in zip((x, y), both, strict=False) if name)
    if listing is not None:
        yield listing.finish(list(elements), species)

"""Every format that can be read, and how the format of a file or folder is found.

To add a format, write a module with `read` and `recognize`, and give it a row here and in `docs/formats.md`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..core.errors import InputError, NotFoundError
from ..core.maps.symmetric_map import SymmetricMap
from .graphs import dimacs, gml, graph6, graphml, matrix_market, metis
from .orthology import oma, orthofinder, proteinortho
from .side_files import refuse_side_file
from .tables import delimited, npy, phylip
from .tables.pairs import EDGE_LIST_SUFFIXES
from .text import xlsx
from .text.cells import is_exported
from .text.source import Source
from .trees import newick, orthoxml

_OF_TABLES = "label columns bins header separator sheet"


@dataclass(frozen=True)
class Format:
    name: str
    description: str
    suffixes: str  # separated by blanks, as are the next two; each also names the format
    aliases: str
    options: str  # those that it heeds, beyond the ones for all formats
    read: Callable[[Source], Iterator[SymmetricMap]]
    recognize: Callable[[Source], bool] = lambda source: False
    members: Callable[[Path], list[Path]] = lambda folder: []  # the files of a folder that is one map
    unmistakable: bool = False  # whether `recognize` outweighs the signs of a side file


# fmt: off
FORMATS = (  # in the order in which they get to recognize a file
    Format("xlsx", "Excel workbook of pair lists or matrices", ".xlsx .xlsm", "excel", _OF_TABLES,
           delimited.read, xlsx.recognize, unmistakable=True),
    Format("npy", "NumPy array", ".npy", "numpy", "bins", npy.read, npy.recognize, unmistakable=True),
    Format("orthoxml", "OrthoXML groups", ".orthoxml", "", "columns",
           orthoxml.read, orthoxml.recognize, unmistakable=True),
    Format("graphml", "GraphML", ".graphml", "", "label columns bins",
           graphml.read, graphml.recognize, unmistakable=True),
    Format("proteinortho", "Proteinortho graph", ".proteinortho-graph .poff-graph .blast-graph", "", "separator",
           proteinortho.read, proteinortho.recognize),
    Format("orthofinder", "OrthoFinder orthologues: a file, Orthologues or a results folder", "", "", "separator",
           orthofinder.read, orthofinder.recognize, orthofinder.members),
    Format("oma", "OMA standalone: a file, PairwiseOrthologs or an output folder", "", "", "separator",
           oma.read, oma.recognize, oma.members),
    Format("matrix-market", "Matrix Market, coordinate or array", ".mtx .mm", "", "label bins",
           matrix_market.read, matrix_market.recognize),
    Format("gml", "GML", ".gml", "", "label columns bins", gml.read, gml.recognize),
    Format("newick", "Gene trees with events, Newick or NHX", ".nhx .nwk .newick .nw .nh .tre .tree", "", "unmarked",
           newick.read, newick.recognize),
    Format("dimacs", "DIMACS graph", ".col .clq .dimacs", "", "label bins", dimacs.read, dimacs.recognize),
    Format("pace", "PACE challenge graph", ".gr", "", "label bins", dimacs.read),
    Format("phylip", "PHYLIP distances: square, lower or upper", ".phy .phylip", "dist", "bins",
           phylip.read, phylip.recognize),
    Format("metis", "METIS graph", ".graph .metis", "", "label bins", metis.read, metis.recognize),
    Format("graph6", "graph6, sparse6 or digraph6, a graph per line", ".g6 .s6 .d6", "sparse6 digraph6", "",
           graph6.read, graph6.recognize),
    Format("matrix", "Matrix with or without names; R and NCBI layouts", "", "ncbi", "bins header separator sheet",
           partial(delimited.read, kind="matrix")),
    Format("pairs", "Pair list: x, y, label", "", "", _OF_TABLES, partial(delimited.read, kind="pairs")),
    Format("orthologs", "Ortholog pairs in two columns", "", "", _OF_TABLES, partial(delimited.read, kind="orthologs")),
    Format("edges", "Edge list: plain, signed or weighted; KONECT, SNAP", " ".join(EDGE_LIST_SUFFIXES), "konect",
           _OF_TABLES, partial(delimited.read, kind="edges")),
    Format("table", "Any of the four above, told apart by content", ".csv .tsv .txt", "", _OF_TABLES, delimited.read),
)
# fmt: on
OPTIONAL = sorted({option for known in FORMATS for option in known.options.split()})


def format_named(name: str) -> Format:
    def plain(text: str) -> str:
        return text.lower().strip(".").replace("-", "").replace("_", "")

    for known in FORMATS:
        if plain(name) in map(plain, (known.name, *known.aliases.split(), *known.suffixes.split())):
            return known
    raise InputError(str(NotFoundError.among(f"there is no format {name!r}", name, (known.name for known in FORMATS))))


def detect(source: Source) -> Format:
    """Go by the user's word, then by content, then by suffix. What is left is a table."""
    if not source.head and source.head_is_whole:
        raise source.error("is empty")
    if source.options.format:
        return format_named(source.options.format)
    if is_exported(source):
        return FORMATS[-1]
    for known in FORMATS:
        if known.unmistakable and known.recognize(source):
            return known
    refuse_side_file(source)
    by_content = (known for known in FORMATS if known.recognize(source))
    by_suffix = (known for known in FORMATS if source.suffix in known.suffixes.split())
    return next(by_content, None) or next(by_suffix, FORMATS[-1])

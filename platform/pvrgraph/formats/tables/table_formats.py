"""The formats of tables and matrices, in the order in which they get to recognize a file."""

from functools import partial

from ..format_record import Format
from ..text import xlsx
from . import delimited
from .matrices import mega, nexus_distances, npy, phylip
from .pair_lists.pairs import EDGE_LIST_SUFFIXES

_OF_TABLES = "label columns bins header separator sheet"

# fmt: off
MARKED_TABLE_FORMATS = (
    Format("xlsx", "Excel workbook of pair lists or matrices", ".xlsx .xlsm", "excel", _OF_TABLES,
           delimited.read, xlsx.recognize, unmistakable=True),
    Format("npy", "NumPy array", ".npy", "numpy", "bins", npy.read, npy.recognize, unmistakable=True),
    Format("nexus-distances", "The DISTANCES blocks of a NEXUS file", "", "", "bins",
           nexus_distances.read, nexus_distances.recognize, unmistakable=True),
    Format("mega", "MEGA distances", ".meg", "", "bins", mega.read, mega.recognize, unmistakable=True),
    Format("phylip", "PHYLIP distances: square, lower or upper", ".phy .phylip", "dist", "bins",
           phylip.read, phylip.recognize),
)
PLAIN_TABLE_FORMATS = (
    Format("matrix", "Matrix or triangle, with or without names; R, NCBI and Clustal layouts", "", "ncbi",
           "bins header separator sheet", partial(delimited.read, kind="matrix")),
    Format("pairs", "Pair list: x, y, label", "", "", _OF_TABLES, partial(delimited.read, kind="pairs")),
    Format("orthologs", "Ortholog pairs in two columns", "", "", _OF_TABLES, partial(delimited.read, kind="orthologs")),
    Format("edges", "Edge list: plain, signed or weighted; KONECT, SNAP", " ".join(EDGE_LIST_SUFFIXES), "konect",
           _OF_TABLES, partial(delimited.read, kind="edges")),
    Format("table", "Pair list or matrix, told apart by content", ".csv .tsv .txt", "", _OF_TABLES, delimited.read),
)
# fmt: on

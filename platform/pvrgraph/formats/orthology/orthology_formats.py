"""The formats of orthology tools, in the order in which they get to recognize a file."""

from ..format_record import Format
from . import oma, orthofinder, proteinortho

# fmt: off
ORTHOLOGY_FORMATS = (
    Format("proteinortho", "Proteinortho graph", ".proteinortho-graph .poff-graph .blast-graph", "", "separator",
           proteinortho.read, proteinortho.recognize),
    Format("orthofinder", "OrthoFinder orthologues: a file, Orthologues or a results folder", "", "", "separator",
           orthofinder.read, orthofinder.recognize, orthofinder.members),
    Format("oma", "OMA standalone: a file, PairwiseOrthologs or an output folder", "", "", "separator",
           oma.read, oma.recognize, oma.members),
)
# fmt: on

"""The formats of gene trees, in the order in which they get to recognize a file."""

from ..format_record import Format
from . import newick, orthoxml

# fmt: off
TREE_FORMATS = (
    Format("orthoxml", "OrthoXML groups", ".orthoxml", "", "columns",
           orthoxml.read, orthoxml.recognize, unmistakable=True),
    Format("newick", "Gene trees with events, Newick or NHX", ".nhx .nwk .newick .nw .nh .tre .tree", "", "unmarked",
           newick.read, newick.recognize),
)
# fmt: on

"""The formats of gene trees, in the order in which they get to recognize a file."""

from collections.abc import Callable
from functools import partial

from ..format_record import Format
from ..text.source import Source
from . import ale, emf, ensembl_json, newick, nexus_trees, orthoxml, phyloxml
from .tree_maps import GeneTrees, read_trees


def _trees(
    name: str,
    description: str,
    suffixes: str,
    gene_trees: GeneTrees,
    recognize: Callable[[Source], bool],
    options: str = "",
    unmistakable: bool = True,
) -> Format:
    read = partial(read_trees, gene_trees=gene_trees, name=name)
    options = f"unmarked species_overlap {options}"
    return Format(name, description, suffixes, "", options, read, recognize, unmistakable=unmistakable)


# fmt: off
TREE_FORMATS = (
    Format("orthoxml", "OrthoXML groups", ".orthoxml", "", "columns",
           orthoxml.read, orthoxml.recognize, unmistakable=True),
    _trees("recphyloxml", "Reconciled gene trees in recPhyloXML", ".recphyloxml .recphylo",
           phyloxml.gene_trees, phyloxml.recognize_reconciled, "columns"),
    _trees("phyloxml", "Gene trees in phyloXML", ".phyloxml", phyloxml.gene_trees, phyloxml.recognize, "columns"),
    _trees("ensembl-json", "Ensembl's gene trees in JSON", "",
           ensembl_json.gene_trees, ensembl_json.recognize, "columns"),
    _trees("emf", "Ensembl's EMF dumps of gene trees", ".emf", emf.gene_trees, emf.recognize),
    _trees("ale", "Reconciled gene trees of ALE or AleRax", ".uml_rec .ml_rec .rec_uml", ale.gene_trees, ale.recognize),
    _trees("nexus-trees", "Gene trees in NEXUS", "", newick.gene_trees, nexus_trees.recognize),
    _trees("newick", "Gene trees with events, Newick or NHX", ".nhx .nwk .newick .nw .nh .tre .tree",
           newick.gene_trees, newick.recognize, unmistakable=False),
)
# fmt: on

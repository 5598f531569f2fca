"""The formats of orthology tools. Each but the last is one or more layouts of `dialect_table`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ..format_record import Format
from . import best_hits, dialect_reader, run_folders
from .column_links import FIXED
from .dialect_matching import recognize


def _format(
    name: str,
    description: str,
    aliases: str = "",
    suffixes: str = "",
    members: Callable[[Path], list[Path]] = lambda folder: [],
) -> Format:
    options = "separator sheet" if name in FIXED else "columns header label separator sheet"
    read = partial(dialect_reader.read, name=name)
    return Format(name, description, suffixes, aliases, options, read, partial(recognize, name=name), members)


# fmt: off
ORTHOLOGY_FORMATS = (
    _format("proteinortho", "Proteinortho graph", suffixes=".proteinortho-graph .poff-graph .blast-graph"),
    _format("orthofinder", "OrthoFinder orthologues: a file, Orthologues or a results folder",
            members=run_folders.of_orthofinder),
    _format("oma", "OMA standalone: a file, PairwiseOrthologs or an output folder", members=run_folders.of_oma),
    _format("biomart", "Ensembl BioMart homologues, with any choice of columns"),
    _format("compara", "Ensembl Compara homologies"),
    _format("ncbi-orthologs", "NCBI gene_orthologs", "gene_orthologs"),
    _format("alliance", "Alliance of Genome Resources orthology", "agr"),
    _format("hcop", "HGNC's HCOP, with six or fifteen columns"),
    _format("mgi", "MGI's homology reports", "jax"),
    _format("panther", "PANTHER orthologs"),
    _format("orthomcl", "OrthoMCL or PorthoMCL pairs", "porthomcl"),
    _format("inparanoid", "InParanoid or SonicParanoid: a table, an SQL table or a run's folder", "sonicparanoid",
            members=run_folders.of_inparanoid),
    _format("eggnog", "eggNOG-mapper orthologs", "emapper eggnog-mapper"),
    _format("broccoli", "Broccoli's orthologous pairs, or its folder", members=run_folders.of_broccoli),
    _format("possvm", "Possvm pairs"),
    _format("toga", "TOGA orthology classification"),
    _format("revolutionhtl", "REvolutionH-tl orthologs"),
    _format("mcscanx", "MCScanX collinear pairs", suffixes=".collinearity"),
    _format("jcvi", "JCVI (MCscan) anchors and blocks", "mcscan"),
    _format("species-columns", "Orthologs with a column for each species"),
    _format("homologies", "Pairs of genes with Ensembl's homology types, numbered pairs, or lists in two columns"),
    Format("rbh", "Reciprocal best hits of BLAST, DIAMOND or MMseqs2; only if asked for", "", "reciprocal-best-hits",
           "separator sheet", best_hits.read, reads_together=True),
)
# fmt: on

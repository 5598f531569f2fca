"""Every layout of an orthology table, in the order in which they get to recognize a file."""

from __future__ import annotations

import re
from dataclasses import replace

from ...core.maps.calls import ORTHOLOG, PARALOG
from ..assembly.genes import QUERY, REFERENCE
from ..text.columnar import number_in
from . import file_species
from .dialect import RELATIONS, XENOLOG, Dialect, Holding, Scope, Shape, Side
from .gene_looks import SPECIES, WITH_SPECIES, are_genes_of_known_species, are_genes_of_species, are_lists_of_genes

_NUMBER = r"[+-]?[\d.,]+(?:e[+-]?\d+)?"
_MORE = r"(?:\t.*)?"
_ANY_NAME = r"(?!(?:species|orthologs|remarks?|notes?|comments?|description)$)(?P<species>.+)"
_COMMA = r"\s*,\s*"

_PROTEINORTHO = Dialect(
    "proteinortho",
    Side("a"),
    Side("b"),
    also=("evalue ab",),
    score=("bitscore ab", "bitscore ba"),
    numbers=("bitscore ab", "bitscore ba"),
    species_lines=True,
    expected="two genes and four scores, as in a .proteinortho-graph file",
    repeats=False,
)
_ORTHOFINDER = Dialect(
    "orthofinder",
    Side(_ANY_NAME, separator=_COMMA),
    Side(_ANY_NAME, separator=_COMMA),
    also=("orthogroup",),
    only=True,
    from_trees=True,
    expected="genes of both species, as in OrthoFinder's folder Orthologues",
)

# BioMart heads a column by its display name, and biomaRt by its attribute. "Source of gene name" names no species.
_NOT_SPECIES = "source|associated|external|ensembl|ncbi|entrez|uniprot|wiki|mim|havana|vega|rfam|clone|xenbase|lrg"
_TARGET = rf"(?!{_NOT_SPECIES})(?P<species>.+?)[\s._](?P<paralog> paralog(?:ue)?)? "
_NAMED_TARGET = rf"(?=(?-i:[A-Z])|{SPECIES})(?!target|query|other|partner){_TARGET}"
_ATTRIBUTE = r"(?P<species>[a-z\d_]+?)(?:[_\s]eg)?[\s_.](?:homolog|homoeolog|(?P<paralog>paralog)) "
_HOMOLOGY_TYPE = "(?:homology|orthology) type"
_ENSEMBL_SPECIES = (
    ("ENSG", "Human", "hsapiens"),
    ("ENSMUSG", "Mouse", "mmusculus"),
    ("ENSDARG", "Zebrafish", "drerio"),
    ("ENSGALG", "Chicken", "ggallus"),
)
_QUERY_GENE = Side(
    (
        "gene stable id|(?:ensembl )?gene id",
        "gene stable id version|ensembl gene id version",
        "(?:associated |external )?gene name|(?:hgnc|mgi) symbol",
        "protein stable id|ensembl (?:protein|peptide) id",
        "query protein or transcript id",
    ),
    species=QUERY,
)
_BIOMART = Dialect(
    "biomart",
    _QUERY_GENE,
    Side(
        (
            f"{_TARGET}(?:gene stable|ensembl gene) id",
            f"{_NAMED_TARGET}gene id",
            f"{_NAMED_TARGET}(?:associated )?gene name",
            f"{_TARGET}(?:protein or transcript stable|protein stable|ensembl protein) id",
        )
    ),
    shape=Shape.STAR,
    relation=(f"{_TARGET}{_HOMOLOGY_TYPE}", _HOMOLOGY_TYPE),
    score=(
        ("(?:x|paralogue)? id target (?P<species>.+?) gene identical to query gene", "x? identity"),
        "(?:x|paralogue)? id query gene identical to target (?P<species>.+?) gene",
    ),
    species_of_ids=tuple((rf"{prefix}\d+(\.\d+)?", name) for prefix, name, _ in _ENSEMBL_SPECIES),
    from_trees=True,
)
_BIOMART_ATTRIBUTES = replace(
    _BIOMART,
    b=Side(tuple(_ATTRIBUTE + kind for kind in ("ensembl gene", "associated gene name", "ensembl peptide"))),
    relation=f"{_ATTRIBUTE}orthology type",
    score=(f"{_ATTRIBUTE}perc id", f"{_ATTRIBUTE}perc id r1"),
    species_of_ids=tuple((rf"{prefix}\d+(\.\d+)?", name) for prefix, _, name in _ENSEMBL_SPECIES),
)
_ENSEMBL_TYPE = Holding(
    r"(apparent_)?ortholog_[a-z]+2[a-z]+|possible_ortholog|(within_species|between_species|other)_paralog|gene_split|"
    r"homoeolog_\w+|(one|many)(2|_to_|-to-)(one|many)"
)
_ENSEMBL_GENE = Holding(r"ENS[A-Z]*G\d+(\.\d+)?|FBgn\d+|WBGene\d+|Y[A-P][LR]\d{3}[CW](-[A-Z])?")
_NAME = Holding(rf"(?!(?:{_NUMBER}|true|false|yes|no)$)\S+")

_PANTHER_GENE = r"(?P<species>[A-Z\d]{3,5})\|[^|\t]+=[^|\t]*\|[^\t]+"
_POSSVM_GENE = r"(?:(?P<species>[^_|]+)[_|])?.+"
_EGGNOG_GENE = r"\*?(?P<id>(?P<species>\d+)\.[^\s,]+)"
_WITH_CONFIDENCE = r"\s+\d+(?:[.,]\d+)?(?:\s+|$)"
_SURE = r"(?:1[.,]0+|1|0[.,]\d+)"  # how sure InParanoid is of a gene
_IN_SYNTENY = "Genes in collinear blocks were read as orthologs. Within one genome they are paralogs instead."

_INPARANOID = Dialect(
    "inparanoid",
    Side("orth?o a", item=r"\S+", separator=_WITH_CONFIDENCE),
    Side("orth?o b", item=r"\S+", separator=_WITH_CONFIDENCE),
    score=("score",),
    species_of_file=file_species.of_inparanoid,
    expected="genes of both species, each followed by its confidence",
)
_JCVI = Dialect(
    "jcvi",
    Side(0),
    Side(1),
    row=rf"\S+\t\S+\t{_NUMBER}L?{_MORE}",
    file_name=r".*\.anchors(\.new)?(\.\w+)?",
    score=(2,),
    score_of=lambda cell: number_in(cell.rstrip("Ll")),  # L marks an anchor that was added in a second pass
    species_of_file=file_species.of_jcvi,
    note=_IN_SYNTENY,
)

_SPECIES = rf"(?P<species>{SPECIES})"
_OF_A_SPECIES = f".*(?:{SPECIES}|ortholog).*"  # spares most files the compiling of the patterns below
_ENSEMBL_ID = "(?:ensembl|ens|ensg|gene stable|ensembl gene) id"
_ID = "(?:gene|ortholog(?:ue)? gene|entrez|entrez gene|ncbi gene)? id"
_SYMBOL = "(?:gene |ortholog(?:ue)? |homolog )?(?:symbol|gene name)s?"
_OTHER_NAME = "(?:genes?|orthologs?|orthologues?|homologs?|name|protein|protein id|uniprot|uniprot id|ensembl|entrez)"
_GENES_OF_SPECIES = (
    *(
        pattern
        for kind in (_ENSEMBL_ID, _ID, _SYMBOL, _OTHER_NAME)
        for pattern in (f"{_SPECIES} {kind}", f"{kind} {_SPECIES}")
    ),
    _SPECIES,
)

DIALECTS = (
    _PROTEINORTHO,
    replace(
        _PROTEINORTHO,
        a=Side(0),
        b=Side(1),
        also=(),
        sign=r'^"?#\s*file_a\W+file_b',
        score=(3, 5),
        numbers=(3,),
        least_cells=6,
    ),
    replace(_ORTHOFINDER, b=Side("orthologs", species_column="species", separator=_COMMA), also=("orthogroup",)),
    _ORTHOFINDER,
    Dialect(
        "oma",
        Side(2),
        Side(3),
        row=rf"\d+\t\d+\t.+\t.+\t(?:1|many):(?:1|many){_MORE}",
        sign=r'^"?# ?Format: Protein 1<tab>',
        species_of_file=file_species.of_oma,
        expected="two numbers, two ids and the type of orthology",
        least_cells=5,
        numbers=(0, 1),
        repeats=False,
    ),
    Dialect(
        "compara",
        Side(("gene stable id", "stable id", "protein stable id"), species_column=("species", "genome db id")),
        Side(
            ("homology gene stable id", "homology stable id", "homology protein stable id"),
            species_column=("homology species", "homology genome db id"),
        ),
        relation="homology type",
        score=("identity|perc id", "homology (?:identity|perc id)"),
        from_trees=True,
    ),
    _BIOMART_ATTRIBUTES,
    _BIOMART,
    Dialect(  # biomaRt's getLDS, where R tells two equal headings apart by a number
        "biomart",
        _QUERY_GENE,
        Side(("gene stable id 1", "gene name 1"), species="target"),
        from_trees=True,
    ),
    Dialect(
        "ncbi-orthologs",
        Side("gene id", species_column="tax id"),
        Side("other gene id", species_column="other tax id"),
        relation="relationship",
        words=(*RELATIONS, (".*", None)),
        scope=Scope.LISTED,
    ),
    Dialect(  # an early release heads the species of both genes "Gene1"
        "alliance",
        Side(("gene1 id", "gene1 symbol"), species_column=("gene1 species name", "gene1 species taxon id")),
        Side(("gene2 id", "gene2 symbol"), species_column=("gene[12] species name", "gene[12] species taxon id")),
        also=("gene[12] species taxon id|algorithms(?: match)?",),
        score=("algorithms match",),
    ),
    Dialect(
        "hcop",
        Side(("human ensembl gene", "human entrez gene", "human symbol"), species="human"),
        Side(
            tuple(rf"(?!human)(?P<species>.+?)[\s_.]{kind}" for kind in ("ensembl gene", "entrez gene", "symbol")),
            species_column="ortholog species",
        ),
        also=("support",),
        score=("support",),
        score_of=lambda sources: len(set(sources.split(","))),
    ),
    Dialect(
        "mgi",
        Side(("symbol", "entrez gene id"), species_column=("common organism name", "ncbi taxon id")),
        shape=Shape.GROUP,
        also=("db class key|homologene id",),
        group=("db class key|homologene id",),
        scope=Scope.ALL,
    ),
    Dialect("mgi", Side(0, species="human"), Side(2, species="mouse"), row=rf"\S+\t{_NUMBER}\t\S+\tMGI:\d+{_MORE}"),
    Dialect(
        "mgi",
        Side(0, species="human"),
        Side(4, species="mouse"),
        row=rf"\S+\t\d+\t\d*\t(?:yes|no)\t\S+\tMGI:\d+{_MORE}",
    ),
    Dialect(
        "panther",
        Side(0, item=_PANTHER_GENE),
        Side(1, item=_PANTHER_GENE),
        row=r"[A-Z\d]+\|\S+=[^\t]+\t[A-Z\d]+\|\S+=[^\t]+\t(?:LDO|O|P|X|LDX)" + _MORE,
        relation=2,
        words=(("LDO|O", ORTHOLOG), ("P", PARALOG), ("LDX|X", XENOLOG)),
        from_trees=True,
        expected="two genes such as HUMAN|HGNC=1|UniProtKB=P1, and the type of orthology",
        least_cells=3,
    ),
    _INPARANOID,
    replace(
        _INPARANOID,
        a=Side(2, item=r"\S+", separator=_WITH_CONFIDENCE),
        b=Side(3, item=r"\S+", separator=_WITH_CONFIDENCE),
        row=rf"\d+\t{_NUMBER}(?:\t\S+ +[01][\d.,]*(?: +\S+ +[01][\d.,]*)*){{2}}",
        score=(1,),
    ),
    Dialect(
        "inparanoid",
        Side(4, species_column=2),
        shape=Shape.GROUP,
        row=rf"{_NUMBER}\t{_NUMBER}\t(?:\S*[a-z]\S*\t{_SURE}\t\S+|\d+\t{_SURE}\t\S*[a-z]\S*)(?:\t{_NUMBER} ?%?)?",
        check=lambda headings, genes: len(set(genes[0])) > len(genes[0]) / 2,
        group=(0, 1),
        score=(1,),
        expected="a group, its score, a species, a confidence and a gene",
        least_cells=5,
        numbers=(0, 1, 3),
    ),
    Dialect(
        "eggnog",
        Side("query(?: name)?", species=QUERY),
        Side("orthologs", species_column="species", item=r"\*?(?P<id>.+)", separator=_COMMA),
        also=("orth type",),
        has_taxon_prefix=True,
        scope=Scope.LISTED,
        from_trees=True,
    ),
    Dialect(
        "eggnog",
        Side(0, item=r"(?:(?P<species>\d+)\.)?.+", species=QUERY),
        Side(1, item=_EGGNOG_GENE, separator=_COMMA),
        row=r"\S+(?:\t\d+\.[^\s,]*[A-Z][^\s,]*(?:,\d+\.[^\s,]+)*|\t\d+\.[^\s,]+(?:,\d+\.[^\s,]+)+)?",
        check=lambda headings, genes: (
            2 * len(genes[1]) > len(genes[0]) and any(re.match(r"\d+\.\S+,", cell) for cell in genes[1])
        ),
        scope=Scope.LISTED,
        from_trees=True,
    ),
    Dialect(
        "broccoli",
        Side(0),
        Side(1),
        row=rf"[^\t]+\t[^\t]+{_MORE}",
        file_name=r".*orthologous_pairs\.txt",
        from_trees=True,
        expected="two genes",
        repeats=False,
    ),
    Dialect(
        "possvm",
        Side("in gene", item=_POSSVM_GENE),
        Side("out gene", item=_POSSVM_GENE),
        also=("ev type",),
        relation="ev type",
        words=(("S", ORTHOLOG), ("D", PARALOG), *RELATIONS),
        score=("branch support",),
        scope=Scope.ALL,
        from_trees=True,
    ),
    Dialect(
        "toga",
        Side("t gene", species=REFERENCE),
        Side("q gene"),
        relation="orthology class",
        species_of_file=file_species.of_toga,
    ),
    Dialect(
        "revolutionhtl",
        Side("a", species_column="species a"),
        Side("b", species_column="species b"),
        also=("og|normalized bit score",),
        score=("normalized bit score",),
        scope=Scope.ALL,
        from_trees=True,
    ),
    Dialect(
        "mcscanx",
        Side(1),
        Side(2),
        row=rf"\d+- *\d+:\t\S+\t\S+{_MORE}",
        sign=r'^"?## Alignment \d+: score=',
        note=_IN_SYNTENY,
        expected="the number of a block and of a pair, and two genes",
    ),
    _JCVI,
    replace(_JCVI, file_name="", sign=r"\A###\s*\n\S+\t\S+\t\d+L?\n"),
    replace(
        _JCVI,
        b=Side(tuple(range(1, 100)), item=r"(?P<id>.+?)'?"),
        shape=Shape.STAR,
        row=r"\S+(?:\t\S+)+",
        file_name=r".*\.(blocks|ortholog)",
        score=(),
    ),
    Dialect(
        "orthomcl",
        Side(0, item=WITH_SPECIES),
        Side(1, item=WITH_SPECIES),
        row=rf"{WITH_SPECIES}\t[^|\s]+\|\S+\t{_NUMBER}",
        score=(2,),
        within_species=PARALOG,
        expected="two genes such as species|id, and their weight",
        numbers=(2,),
    ),
    Dialect(
        "species-columns",
        Side(_GENES_OF_SPECIES),
        shape=Shape.ALL,
        also=(_OF_A_SPECIES,),
        check=are_genes_of_known_species,
        is_guess=True,
        relation=Holding("|".join(pattern for pattern, _ in RELATIONS)),
    ),
    Dialect(
        "species-columns",
        Side(("(?:ensembl )?gene id", "(?:gene )?symbol|gene name", "(?:input )?gene"), species=QUERY),
        Side((*_GENES_OF_SPECIES[:-1], "(?P<species>ortholog)(?:ue)? (?:gene id|gene|id|symbol)")),
        shape=Shape.STAR,
        also=(_OF_A_SPECIES,),
        check=are_genes_of_known_species,
        is_guess=True,
        relation=Holding("|".join(pattern for pattern, _ in RELATIONS)),
    ),
    Dialect(
        "species-columns", Side("hgnc symbol", species="human"), Side("mgi symbol", species="mouse"), is_guess=True
    ),
    Dialect("homologies", Side(_ENSEMBL_GENE), Side(_ENSEMBL_GENE), only=True, relation=_ENSEMBL_TYPE),
    Dialect("homologies", Side(_NAME), Side(_NAME), only=True, relation=_ENSEMBL_TYPE),
    Dialect("homologies", Side(1), Side(2), row=r"(?:ortholog|orthologue|rbh)[\w-]*\d\t\S+\t\S+", is_guess=True),
    Dialect(
        "homologies",
        Side(0),
        Side(1),
        row=r"[^\t]+(?:\t[^\t]+)?",
        check=are_lists_of_genes,
        is_guess=True,
        note="Each gene of a row's first cell was read as an ortholog of each gene in its second.",
    ),
    Dialect(
        "species-columns",
        Side(_ANY_NAME),
        shape=Shape.ALL,
        check=are_genes_of_species,
        is_guess=True,
        note="The headings were read as species, and the genes of a row as orthologs of each other.",
    ),
)

"""Tables of genes that hold no calls, and would pass for lists of pairs. Each gets told what to load instead."""

from __future__ import annotations

from typing import NamedTuple

from ...core.messages import Message, Option
from ..side_files import GROUPS, OMA, ORTHOFINDER
from ..text.source import SideFileError, Source
from . import best_hits
from .dialect import compiled
from .table_start import TableStart, table_starts


class LookAlike(NamedTuple):
    """One piece of evidence is enough. Both are patterns of a row with tabs between its cells."""

    reason: str
    header: str = ""
    rows: str = ""  # all of them but a first


_ANY_TOOL = "Load the tool's file of ortholog pairs instead"
_GROUP = r"(?:ortho(?:log(?:ous)?)?[ _]?groups?|group|og|hog|cluster|family|gene[ _]family)(?:[ _]?(?:id|name))?"
_GENE = r"(?:gene|protein|seq|sequence)s?(?:[ _]?(?:id|name)s?)?"
_OTHER = r"(?:\t(?:species|organism|taxon|genome|orthogroup_|reference_)[^\t]*)*"
_GROUP_ID = r"(?:OG|HOG|N\d+\.HOG|COG|KOG|RefOG|ORTHOMCL|orthogroup|cluster|family)[_:-]?\d[\w.()]*"
_MCL_GENE = r"[^|\s]+\|\S+"

LOOK_ALIKES = (
    LookAlike(f"{GROUPS}. Load Broccoli's dir_step4/orthologous_pairs.txt instead", header=r"OG_name\t.*"),
    LookAlike(
        "it holds statistics. Load Broccoli's dir_step4/orthologous_pairs.txt instead",
        header=r"species_file\tprotein_name.*|species\tperc_prot_assigned.*|nb_species\tnb_OGs",
    ),
    LookAlike(
        f"{GROUPS}. Load SonicParanoid's folder species_to_species_orthologs instead", header=r"group_id\t[^\t]+\t.*"
    ),
    LookAlike(
        f"{GROUPS}. Load Possvm's .pairs_orthologs.csv instead", header=r"gene\torthogroup\torthogroup_support.*"
    ),
    LookAlike(
        f"{GROUPS}. Load FastOMA's orthologs.tsv or FastOMA_HOGs.orthoxml instead",
        header=r"(Group|RootHOG)\tProtein(\t.*)?",
    ),
    LookAlike(f"{GROUPS}. {ORTHOFINDER}", header=r"Orthogroup\t.+", rows=r"OG\d{7}:\t.*"),
    LookAlike(f"{GROUPS}. {OMA}", rows=r"OMA\d{5}\t.*"),
    LookAlike(
        f"{GROUPS}. Load OrthoMCL's pairs/orthologs.txt instead",
        rows=rf"[\w.]*\d:[ \t]{_MCL_GENE}.*|{_MCL_GENE}(?:\t{_MCL_GENE})+|ORTHOMCL\d+\s?\(\d+.*",
    ),
    LookAlike(
        f"{GROUPS}. {_ANY_TOOL}",
        header=rf"{_GROUP}{_OTHER}\t{_GENE}{_OTHER}|{_GENE}{_OTHER}\t{_GROUP}{_OTHER}|\w+_Level\t\w*OG_ID\t.*",
        rows=rf"{_GROUP_ID}\t(?!{_GROUP_ID}(?:\t|$)).+|[a-z_]+\d+:\t\S*[a-z]\S*\t.+",
    ),
    LookAlike(
        f"HomoloGene's table {GROUPS[3:]}. Load NCBI's gene_orthologs instead",
        rows=r"(?:\d+\t){3}[^\t]+\t\d+\t[NXY]P_\S+",
    ),
    LookAlike("it describes genes. Load NCBI's gene_orthologs instead", header=r"tax_id\tGeneID\tSymbol\t.*"),
    LookAlike(
        "it has eggNOG-mapper's annotations or hits. Run that with --report_orthologs, and load its .emapper.orthologs",
        header=r"query(?:_name)?\t(?:seed_(?:eggNOG_)?ortholog|best_hit_eggNOG_ortholog)\t.*",
    ),
    LookAlike(
        "it has hits, which are not orthology calls. Load REvolutionH-tl's .orthologs.tsv instead",
        header=r".*Query_accession\t.*Target_accession.*",
    ),
    LookAlike(
        "it is a BioMart export with no column of homologues. Export it again from the attributes 'Homologues'",
        header=r"(?!.*(?:homolog|ortholog|paralog))(?:.*\t)?(?:Gene.stable.ID|ensembl.gene.id)(?:\t.*)?",
    ),
)


def refuse_look_alike(source: Source) -> None:
    """Raise `SideFileError` for such a table, unless the user has said which columns to read."""
    if source.options.column_names or source.options.label_name:
        return
    for start in table_starts(source)[:1]:
        if best_hits.holds_hits(start):
            raise SideFileError(_about_hits(start), source.shown)
        for known in LOOK_ALIKES:
            if _is(known, start):
                raise SideFileError(known.reason, source.shown)


def _is(known: LookAlike, start: TableStart) -> bool:
    headers = ("\t".join(headings).strip("\t") for _, headings in start.headers)
    if known.header and any(map(compiled(known.header).fullmatch, headers)):
        return True
    rows = [cells[start.margin :] for _, cells in start.rows if sum(map(bool, cells)) > 1]
    rows = rows[len(rows) > 2 :]
    if not (known.rows and rows) or not all(compiled(known.rows).fullmatch("\t".join(cells)) for cells in rows):
        return False
    return "|" not in rows[0][0] or max(map(len, rows)) > 2  # or they are pairs of OrthoMCL's names


def _about_hits(start: TableStart) -> Message:
    reason = "it has the hits of BLAST or DIAMOND, which are not orthology calls. "
    if best_hits.may_be_reciprocal(start):
        return Message(reason, Option("format", "rbh"), " takes the reciprocal best hits as orthologs")
    return Message(
        reason,
        "Reciprocal best hits need the hits of both directions: give this file and that of the reverse search, with ",
        Option("merge"),
        " and the format rbh",
    )

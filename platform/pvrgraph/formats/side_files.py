"""Files that lie next to those that hold a map, and are easily taken for them. Each gets told what to load instead."""

from __future__ import annotations

import re

from ..core.messages import Message, Phrase
from .foreign import refuse_foreign
from .text.source import SideFileError, Source

GROUPS = "it lists groups, which mix orthologs and paralogs"
ORTHOFINDER = "Load OrthoFinder's folder Orthologues instead"
OMA = "Load OMA's folder PairwiseOrthologs, or HierarchicalGroups.orthoxml, instead"

_PROTEINORTHO = "Load the run's .proteinortho-graph file instead"
_ANY_TOOL = "Load the output of an orthology tool, or a distance matrix, instead"
_SEE = Message(Phrase(python="docs/formats.md", cli="`pvr formats`"), " lists what can be loaded instead")

_BY_NAME = (
    (r"(?!.*__v__)(.*[._-])?Orthogroups[._].*", f"{GROUPS}. {ORTHOFINDER}"),
    (r"(Statistics|OrthologuesStats|Duplications)_.*\.[tc]sv", f"it holds statistics. {ORTHOFINDER}"),
    (r"(Sequence|Species)IDs\.txt", f"it is a list of ids. {ORTHOFINDER}"),
    (r".*\.proteinortho-graph\.summary", f"it holds statistics. {_PROTEINORTHO}"),
    (r"(README|LICEN[CS]E|COPYING)(\.txt)?|.*\.(md|rst|log|html?|pdf)", Message("it is a document. ", _SEE)),
)
_BY_START = (
    (r"Orthogroup\W+Species Tree Node", f"it lists duplications, not pairs of genes. {ORTHOFINDER}"),
    (r"Orthogroup\t[^\t\n]+\tOther\n", f"it lists putative xenologs. {ORTHOFINDER}"),
    (r"HOG\W+OG\W+Gene Tree Parent", f"{GROUPS}. {ORTHOFINDER}"),
    (r"# ?Format: genome<tab>", f"it is a list of ids, with no pairs. {OMA}"),
    (r"(#.*\n)*OMA\d{5}\t", f"it lists groups, not pairs of genes. {OMA}"),
    (r"# ?Species\W+Genes\W+Alg", f"it lists groups, not pairs of genes. {_PROTEINORTHO}"),
    (r"name\W+root_kind\W+num_nodes", "it holds statistics of graphs. Load the graphs (.gr) instead"),
    (r">[^>].*\n[A-Z*-]{20}", f"it holds sequences. {_ANY_TOOL}"),
    (r"##g[tf]f-version", f"it is an annotation of a genome. {_ANY_TOOL}"),
    (r"T?BLAST[NPX] \d", "it is a report of BLAST, whose hits are not orthology calls. Run it with -outfmt 6"),
    (r"#NEXUS", "this NEXUS file has neither distances nor gene trees. Load a file with one of those instead"),
)
_ARCHIVE = "it is an archive; name it by itself to read its files"
_BY_MAGIC = (
    (b"PK\x03\x04", _ARCHIVE),
    (b"\xd0\xcf\x11\xe0", "it is an old or encrypted Excel workbook. Save it as .xlsx or .csv"),
    (b"\x28\xb5\x2f\xfd", "it is packed with Zstandard. Unpack it, or use gzip, bzip2 or xz"),
)


def refuse_side_file(source: Source) -> None:
    reasons = [reason for magic, reason in _BY_MAGIC if source.magic.startswith(magic)]
    if source.magic[257:262] == b"ustar":
        reasons.append(_ARCHIVE)
    if "\0" in source.head:
        reasons.append(Message("it is not text. ", _SEE))
    if not reasons:
        refuse_foreign(source)
    reasons += [reason for start, reason in _BY_START if re.match(start, source.head[:2000], re.I)]
    reasons += [reason for name, reason in _BY_NAME if re.fullmatch(name, source.name)]
    if reasons:
        raise SideFileError(reasons[0], source.shown)

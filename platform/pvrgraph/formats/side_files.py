"""Files that lie next to those that hold a map, and are easily taken for them. Each gets told what to load instead."""

from __future__ import annotations

import re

from .text.cells import is_exported
from .text.source import SideFileError, Source

_ORTHOFINDER = "Load OrthoFinder's folder Orthologues instead"
_OMA = "Load OMA's folder PairwiseOrthologs, or HierarchicalGroups.orthoxml, instead"
_PROTEINORTHO = "Load the run's .proteinortho-graph file instead"
_SEE = "`pvr formats` lists what can be loaded instead"

_BY_NAME = (
    (r"Orthogroups(\.|_)(?!.*__v__).*", f"it lists groups, which mix orthologs and paralogs. {_ORTHOFINDER}"),
    (r"(Statistics|OrthologuesStats|Duplications)_.*\.[tc]sv", f"it holds statistics. {_ORTHOFINDER}"),
    (r"(Sequence|Species)IDs\.txt", f"it is a list of ids. {_ORTHOFINDER}"),
    (r".*\.proteinortho-graph\.summary", f"it holds statistics. {_PROTEINORTHO}"),
    (r"(README|LICEN[CS]E|COPYING)(\.txt)?|.*\.(md|rst|log|html?|pdf)", f"it is a document. {_SEE}"),
)
_BY_START = (
    (r"Orthogroup\W+Species Tree Node", f"it lists duplications, not pairs of genes. {_ORTHOFINDER}"),
    (r"Orthogroup\t[^\t\n]+\tOther\n", f"it lists putative xenologs. {_ORTHOFINDER}"),
    (r"HOG\W+OG\W+Gene Tree Parent", f"it lists groups, which mix orthologs and paralogs. {_ORTHOFINDER}"),
    (r"# ?Format: genome<tab>", f"it is a list of ids, with no pairs. {_OMA}"),
    (r"(#.*\n)*OMA\d{5}\t", f"it lists groups, not pairs of genes. {_OMA}"),
    (r"# ?Species\W+Genes\W+Alg", f"it lists groups, not pairs of genes. {_PROTEINORTHO}"),
    (r"name\W+root_kind\W+num_nodes", "it holds statistics of graphs. Load the graphs (.gr) instead"),
    (
        r">[^>].*\n[A-Z*-]{20}",
        "it holds sequences. Load the output of an orthology tool, or a distance matrix, instead",
    ),
    (r"#NEXUS", "NEXUS is not read. Save its trees as NHX, or its distances as PHYLIP, and load that instead"),
    (r'\{\s*"|\[\s*[\[{]', f"JSON is not read. To load a map again, export it as .csv; {_SEE}"),
    (r"(strict )?(di)?graph\b[^\n,;]*\{", "DOT is not read. Load the graph as GraphML or GML instead"),
    (r"<[?!]|<\w+[\s>][^\n]*(xmlns|</)", "this XML is neither OrthoXML nor GraphML. Load one of those instead"),
)
_BY_MAGIC = (
    (b"PK\x03\x04", "it is a zip archive, but no .xlsx workbook. Unpack it, or save it as .xlsx or .csv"),
    (b"\xd0\xcf\x11\xe0", "it is an old or encrypted Excel workbook. Save it as .xlsx or .csv"),
    (b"\x28\xb5\x2f\xfd", "it is packed with Zstandard. Unpack it, or use gzip, bzip2 or xz"),
)


def refuse_side_file(source: Source) -> None:
    reasons = [reason for magic, reason in _BY_MAGIC if source.magic.startswith(magic)]
    if source.magic[257:262] == b"ustar":
        reasons.append("it is a tar archive. Unpack it, and load the folder")
    if "\0" in source.head and not is_exported(source):
        reasons.append(f"it is not text. {_SEE}")
    reasons += [reason for start, reason in _BY_START if re.match(start, source.head[:2000], re.I)]
    reasons += [reason for name, reason in _BY_NAME if re.fullmatch(name, source.name)]
    if reasons:
        raise SideFileError(reasons[0], source.shown)

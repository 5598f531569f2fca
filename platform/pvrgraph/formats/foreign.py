"""Markup and graph languages that are not read. Each is refused by its name, so that none is taken for a table."""

from __future__ import annotations

import re

from ..core.messages import Message, Phrase
from .text.source import SideFileError, Source, quoted
from .text.xml_events import root_of

_LIST = Phrase(python="docs/formats.md", cli="`pvr formats`")
_SEE = Message(_LIST, " lists what can be loaded instead")
_AS_GRAPH = "Save the graph as GraphML, GML or an edge list, and load that instead"
_PAGE = "it is a web page (HTML). If it was meant to be a download, fetch the raw file and load that instead"

_BY_ROOT = {
    **dict.fromkeys(("html", "head", "body", "table", "div", "meta", "pre"), _PAGE),
    "graph": f"Cytoscape's XGMML is not read. {_AS_GRAPH}",
    "gxl": f"GXL is not read. {_AS_GRAPH}",
    "pathway": f"KEGG's KGML and GPML are not read. {_AS_GRAPH}",
    "sbml": f"SBML is not read. {_AS_GRAPH}",
    "nexml": "NeXML is not read. Save its trees as NHX or phyloXML, and load that instead",
    "workbook": "Excel's XML spreadsheet is not read. Save it as .xlsx or .csv, and load that instead",
    "blastoutput": "BLAST's XML holds hits, not orthology calls. Load the output of an orthology tool instead",
    "seqxml": "SeqXML holds sequences. Load the output of an orthology tool instead",
    "svg": Message("it is a picture (SVG). ", _SEE),
}
_JSON = re.compile(r"""\{\s*(["'}]|\d+\s*:)|\[\s*([\[{\]]|"[^"\n]*"\s*[,\]])""")
_REMARKS = re.compile(r"(?:(?:```|~~~|//|#|%|HTTP/|[\w-]+: ).*\n\s*+)++|[^\n,;\t]*\n\s*+")
_IN_JSON = (
    (r'"homologies"\s*:', "Ensembl's JSON of homologies is not read. Load its gene tree or a BioMart table instead"),
    (r'"(nodes|links|edges|elements|adjacency)"\s*:', f"a graph in JSON is not read. {_AS_GRAPH}"),
    (r"\A\{\s*['\d]", f"a printed Python dictionary is not read, nor is JSON. {_AS_GRAPH}"),
)
_DL_MATRIX = re.compile(r"dl\s+n\s*=\s*\d+\s+(format\s*=\s*fullmatrix\s+)?(labels embedded:?\s+)?data:\s*\n", re.I)
_LANGUAGES = (
    (r"(?:(?://|#).*\n\s*|/\*[\s\S]*?\*/\s*)*+(strict\s+)?(di)?graph\b[^\n,;]*\s*\{", "DOT"),
    (r"dl\b[\s,]+(n|nr|nc|nm)\s*[=\s]\s*\d|dl[\s,]+(format|labels)\b", "UCINET's DL"),
    (r"\*(node (data|properties)|tie data)", "NetDraw's VNA"),
    (r"(?:#.*\n\s*)*+LEDA\.GRAPH", "LEDA"),
    (r"nodedef>", "GUESS's GDF"),
    (r"\(tlp\s", "Tulip's TLP"),
    (r"\*nodes\b.*\n\s*id\*int", "Network Workbench's NWB"),
    (r"(?:#.*\n\s*)*+@nodes\s", "LEMON's LGF"),
)


def refuse_foreign(source: Source) -> None:
    """Raise `SideFileError` if the file is XML, HTML, JSON or a graph language. Call it after the readers of those."""
    head = source.head
    if reason := _markup(head) or _json(head) or _graph_language(head) or _behind_remarks(head):
        raise SideFileError(reason, source.shown)


def _markup(head: str) -> str | None:
    root = root_of(head)
    if root is None:
        return None
    named = f"XML with the root {quoted(root)}" if root else "XML"
    return _BY_ROOT.get(root.lower()) or (
        f"this {named} is not read. Load OrthoXML, phyloXML, recPhyloXML, GraphML or GEXF instead"
    )


def _json(head: str) -> str | None:
    if not _JSON.match(head):
        return None
    return next((reason for sign, reason in _IN_JSON if re.search(sign, head)), None) or Message(
        "JSON is not read, apart from Ensembl's gene trees. To load a map again, export it as .csv; ", _SEE
    )


def _behind_remarks(head: str) -> str | None:
    """A code fence, a comment or a title hides markup from its reader, and must not make a table of it."""
    remarks = _REMARKS.match(head)
    rest = head[remarks.end() :] if remarks else ""
    is_xml = root_of(rest) is not None and re.match(r"<[^\n]*>\s*(\n|$)|<[?!]|<[\w:]+\s+[\w:]+=", rest)
    kind = "XML" if is_xml else "JSON" if re.match(r'[\[{\s]*\{\s*"[^"\n]*"\s*:', rest) else None
    return (
        kind and f"it is {kind} with other lines above it, the first being {quoted(head.splitlines()[0])}. Remove those"
    )


def _graph_language(head: str) -> str | None:
    if _DL_MATRIX.match(head):  # a matrix with title lines, which is read as one
        return None
    name = next((name for start, name in _LANGUAGES if re.match(start, head[:4000], re.I)), None)
    return name and f"{name} is not read. {_AS_GRAPH}"

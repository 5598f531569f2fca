"""Users' text as it may stand in XML, Newick, NHX and a table."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Mapping

from ...core.maps.names import printable, spreadsheet_safe

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_BLANKS_IN_XML = {ord("\t"): "&#9;", ord("\n"): "&#10;", ord("\r"): "&#13;"}  # an attribute would turn them to spaces
_BARE_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9.|@+-]*")  # a bare underscore would stand for a blank
_NOT_IN_TAGS = re.compile(r"""[\s\x00-\x1f\x7f-\x9f%:=,;&'"()\[\]]""")
_BREAKS_A_ROW = re.compile(r'["\r\n]')

XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


def xml_text(text: str) -> str:
    """Return text for an element or an attribute. Control characters, which XML cannot hold, are spelled out."""
    if text.isprintable():
        return html.escape(text)
    return html.escape(_NOT_IN_XML.sub(lambda control: printable(control[0]), text)).translate(_BLANKS_IN_XML)


def newick_name(text: str) -> str:
    name = printable(text)
    return name if _BARE_NAME.fullmatch(name) else "'" + name.replace("'", "''") + "'"


def nhx_tags(tags: Mapping[str, str | None]) -> str:
    """Return the comment with the tags that have a value. What would end a tag is percent-encoded."""
    written = "".join(f":{key}={_NOT_IN_TAGS.sub(_percent, value)}" for key, value in tags.items() if value is not None)
    return f"[&&NHX{written}]" if written else ""


def table_row(cells: Iterable[str], separator: str) -> str:
    """Return a line whose cells no spreadsheet runs, and which are quoted only where they must be."""
    safe = (spreadsheet_safe(cell) for cell in cells)
    quoted = ('"' + c.replace('"', '""') + '"' if separator in c or _BREAKS_A_ROW.search(c) else c for c in safe)
    return separator.join(quoted) + "\n"


def _percent(character: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in character[0].encode())

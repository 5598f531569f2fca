"""Every format that can be read, and how the format of a file or folder is found.

To add a format, write a module with `read` and `recognize`, and give it a row in its folder's list of formats.
"""

from __future__ import annotations

from ..core.errors import InputError, NotFoundError
from .format_record import Format
from .graphs.graph_formats import GRAPH_FORMATS
from .orthology.look_alikes import refuse_look_alike
from .orthology.orthology_formats import ORTHOLOGY_FORMATS
from .side_files import refuse_side_file
from .tables.exported import is_exported
from .tables.table_formats import MARKED_TABLE_FORMATS, PLAIN_TABLE_FORMATS
from .text import xlsx
from .text.source import Source
from .trees.tree_formats import TREE_FORMATS

# In the order in which they get to recognize a file.
FORMATS = (*ORTHOLOGY_FORMATS, *TREE_FORMATS, *MARKED_TABLE_FORMATS, *GRAPH_FORMATS, *PLAIN_TABLE_FORMATS)
OPTIONAL = sorted({option for known in FORMATS for option in known.options.split()})


def format_named(name: str) -> Format:
    def plain(text: str) -> str:
        return text.lower().strip(".").replace("-", "").replace("_", "")

    for known in FORMATS:
        if plain(name) in map(plain, (known.name, *known.aliases.split(), *known.suffixes.split())):
            return known
    raise InputError(NotFoundError.among(f"there is no format {name!r}", name, (known.name for known in FORMATS)).text)


def detect(source: Source) -> Format:
    """Go by the user's word, then by content, then by suffix. What is left must prove to be a plain table."""
    if not source.head and source.head_is_whole:
        raise source.error("is empty")
    if source.options.format:
        return format_named(source.options.format)
    if is_exported(source):
        return FORMATS[-1]
    known = next((known for known in FORMATS if known.unmistakable and known.recognize(source)), None)
    if known and not xlsx.recognize(source):
        return known
    if not known:
        refuse_side_file(source)
    if dialect := next((known for known in ORTHOLOGY_FORMATS if known.recognize(source)), None):
        return dialect
    refuse_look_alike(source)
    by_content = (known for known in FORMATS if known.recognize(source))
    by_suffix = (known for known in FORMATS if source.suffix in known.suffixes.split())
    return next(by_content, None) or next(by_suffix, FORMATS[-1])

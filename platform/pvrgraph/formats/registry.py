"""Every format that can be read, and how the format of a file or folder is found.

To add a format, write a module with `read` and `recognize`, and give it a row in its folder's list of formats.
"""

from __future__ import annotations

from ..core.errors import InputError, NotFoundError
from .format_record import Format
from .graphs.graph_formats import GRAPH_FORMATS
from .orthology.orthology_formats import ORTHOLOGY_FORMATS
from .side_files import refuse_side_file
from .tables.table_formats import MARKED_TABLE_FORMATS, PLAIN_TABLE_FORMATS
from .text.cells import is_exported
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
    raise InputError(str(NotFoundError.among(f"there is no format {name!r}", name, (known.name for known in FORMATS))))


def detect(source: Source) -> Format:
    """Go by the user's word, then by content, then by suffix. What is left is a table."""
    if not source.head and source.head_is_whole:
        raise source.error("is empty")
    if source.options.format:
        return format_named(source.options.format)
    if is_exported(source):
        return FORMATS[-1]
    for known in FORMATS:
        if known.unmistakable and known.recognize(source):
            return known
    refuse_side_file(source)
    by_content = (known for known in FORMATS if known.recognize(source))
    by_suffix = (known for known in FORMATS if source.suffix in known.suffixes.split())
    return next(by_content, None) or next(by_suffix, FORMATS[-1])

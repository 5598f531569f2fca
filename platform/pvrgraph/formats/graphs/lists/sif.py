"""Cytoscape's SIF: a node, a kind of interaction, and one or more other nodes; or a node alone."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ....core.maps.symmetric_map import SymmetricMap
from ...tables import delimited
from ...text.source import Source, quoted
from .name_rows import NamedGraph, head_rows, is_asked_as_table, rows_of

_KNOWN = re.compile(r"p[pdrm]|rc|cr|gl|mp|interacts?[-_ ]?with|in-complex-with|controls-[a-z-]+-of", re.I)
_HEADING = re.compile(r"(interaction|relation(ship)?|edge)?[-_ ]?(type)?", re.I)
_LABELS = ("interaction", "type", "relation", "2")


def recognize(source: Source) -> bool:
    """Without its suffix, SIF is known by Cytoscape's own words for interactions."""
    if is_asked_as_table(source) or not _KNOWN.search(source.head):
        return False
    rows = [row for row in head_rows(source) if len(row) > 1]
    kinds = {row[1] for row in rows}
    is_apart = kinds.isdisjoint(cell for row in rows for cell in (row[0], *row[2:]))
    has_weights = all(len(row) == 3 and "." in row[2] and row[2].replace(".", "").isdigit() for row in rows)
    return (
        bool(rows) and is_apart and not has_weights and all(len(row) > 2 and _KNOWN.fullmatch(row[1]) for row in rows)
    )


def read(source: Source) -> Iterator[SymmetricMap]:
    if is_asked_as_table(source) or max(map(len, head_rows(source)), default=0) == 2:
        yield from delimited.read(source, kind="edges")  # some programs give plain pairs this suffix
        return
    graph, asked = NamedGraph(source), source.options.label_name
    key = asked if asked and asked.lower() in _LABELS else _LABELS[0]
    end = None  # of the targets in a row
    for number, (line, cells) in enumerate(rows_of(source)):
        if number == 0 and len(cells) > 2 and _HEADING.fullmatch(cells[1]) and _stands_once(cells[1], source):
            source.notes.remark("The first row was taken for a header, and only three columns were read.")
            end = 3
        elif end and cells[:2] == ["PARTICIPANT", "PARTICIPANT_TYPE"]:  # Pathway Commons describes the nodes below
            break
        elif len(cells) == 2:
            raise source.error(
                f"expected a node, an interaction and other nodes, or a node alone, not {quoted(' '.join(cells))}; "
                "names with blanks need tabs between them",
                line,
            )
        else:
            graph.link(cells[0], cells[2:end], line, {key: cells[1]} if cells[1:] else {})
    yield graph.finished()


def _stands_once(word: str, source: Source) -> bool:
    kinds = [row[1] for row in head_rows(source) if len(row) > 1]
    return len(kinds) > kinds.count(word) == 1

"""The format of Large Graph Layout: a line `# name`, then a neighbour on each line, perhaps with a weight."""

from __future__ import annotations

from collections.abc import Iterator

from ....core.maps.symmetric_map import SymmetricMap
from ...assembly.label_spelling import is_number
from ...text.source import Source, quoted
from .name_rows import NamedGraph, head_lines, is_asked_as_table


def recognize(source: Source) -> bool:
    """An edge list may have comments of one word too. But they name no vertex, and its rows are pairs of a kind."""
    if not source.head.startswith("#") or is_asked_as_table(source):
        return False
    rows = [line.replace("#", "# ", 1).split() if line[0] == "#" else line.split() for line in head_lines(source)]
    heads, others = [row for row in rows if row[0] == "#"], [row for row in rows if row[0] != "#"]
    if not others or any(len(row) != 2 for row in heads) or not all(map(_is_neighbour, others)):
        return False
    if any(mark in row[0] for row in others for mark in ",;|"):
        return False
    recurs = not {row[1] for row in heads}.isdisjoint(row[0] for row in others)
    are_pairs = all(len(row) == 2 and row[0].isdecimal() and row[1].isdecimal() for row in others)
    are_distinct = len({row[1] for row in heads}) == len(heads)
    return recurs and are_distinct and len(heads) > 1 and (not are_pairs or _has_numbered_vertices(rows))


def read(source: Source) -> Iterator[SymmetricMap]:
    graph, node = NamedGraph(source), None
    for line, words in source.words(""):
        if words[0].startswith("#") and len(named := " ".join(words)[1:].split()) == 1:
            graph.mention(node := named[0])
        elif node is None or words[0].startswith("#") or not _is_neighbour(words):
            expected = "'# NAME'" + (", or a name and perhaps a weight" if node else "")
            raise source.error(f"expected {expected}, not {quoted(' '.join(words))}", line)
        else:
            graph.link(node, words[:1], line, {"weight": words[1]} if words[1:] else {})
    yield graph.finished()


def _has_numbered_vertices(rows: list[list[str]]) -> bool:
    """Pairs of whole numbers pass for neighbours and weights only in many sections, none with a neighbour twice."""
    sections: list[list[str]] = []
    for row in rows:
        if row[0] == "#":
            sections.append([row[1]])
        else:
            sections[-1].append(row[0])
    return len(sections) > 4 and all(names[0].isdecimal() and len(set(names)) == len(names) for names in sections)


def _is_neighbour(words: list[str]) -> bool:
    return len(words) == 1 or (len(words) == 2 and is_number(words[1]))

"""Adjacency lists: a vertex and then its neighbours on each line, as networkx and Gephi write them.

House of Graphs and nauty's `showg` put a colon after the vertex, and may write many graphs to a file.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from ....core.maps.symmetric_map import SymmetricMap
from ....core.messages import Message, Option
from ...assembly.label_spelling import is_number
from ...text.source import Source, quoted
from .name_rows import NamedGraph, head_lines, head_rows, is_asked_as_table, rows_of

_OF_NETWORKX = re.compile(r"#.*\n\s*# GMT \w{3} \w{3} ")
_OF_SHOWG = re.compile(r"\s*Graph (\d+), order \d+\.")
_WITH_COLON = re.compile(r"\s*([^\s:,;{}'\"]+)\s*(?::|->)(?=[\s\[]|$)(.*)", re.S)
_NEIGHBOUR = re.compile(r"[^\s,;\[\]]+")
_OF_OTHER_FORMATS = (".graph", ".metis", ".sif", ".tgf", ".lgl")


def recognize(source: Source) -> bool:
    if is_asked_as_table(source) or source.suffix in _OF_OTHER_FORMATS:
        return False
    if _OF_NETWORKX.match(source.head):
        return True
    if _has_colons(source):
        return _colons_join_vertices(source)
    rows = head_rows(source)
    if len(rows) < 3 or max(map(len, rows)) < 3 or not _are_lists(rows):
        return False
    if source.head_is_whole:
        return _is_closed(rows) and _is_no_table(rows)
    starts = {row[0] for row in rows}
    is_likely = len(set(map(len, rows))) > 2 and any(cell in starts for row in rows for cell in row[1:])
    return is_likely and _is_no_table(rows) and _is_closed(cells for _, cells in rows_of(source))


def read(source: Source) -> Iterator[SymmetricMap]:
    if _has_colons(source) and not _OF_NETWORKX.match(source.head):
        yield from _read_with_colons(source)
        return
    graph, lines = NamedGraph(source, repeats_expected=True), 0
    for line, cells in rows_of(source):
        graph.link(cells[0], cells[1:], line)
        lines += 1
    m = graph.finished()
    if len(m) != lines and _OF_NETWORKX.match(source.head):
        raise source.error(
            Message(
                f"networkx writes a line for each node, but {lines:,} lines name {len(m):,} nodes. Is it cut short, "
                "or do names have blanks? Those need a tab or a comma between them, or else ",
                Option("separator"),
            )
        )
    yield m


def _read_with_colons(source: Source) -> Iterator[SymmetricMap]:
    """A graph ends at a heading of showg, or where a vertex is listed again after a blank line."""
    graph, listed = NamedGraph(source, repeats_expected=True), set[str]()
    vertex, after_blank, is_showg = None, False, bool(_OF_SHOWG.match(source.head))
    for line, text in source.lines():
        if not text.strip(" \t\r\n,;") or text.startswith("#"):
            after_blank = True
            continue
        heading, row = _OF_SHOWG.match(text), _WITH_COLON.match(text)
        if listed and (heading or (row and after_blank and row[1] in listed)):
            yield graph.finished()
            graph, listed = NamedGraph(source, repeats_expected=True), set()
        if row:
            listed.add(vertex := row[1])
            graph.link(vertex, _NEIGHBOUR.findall(row[2]), line)
        elif is_showg and vertex and not heading:  # it wraps long lines
            graph.link(vertex, _NEIGHBOUR.findall(text), line)
        elif not heading:
            raise source.error(f"expected a vertex, a colon and its neighbours, not {quoted(text.strip())}", line)
        vertex, after_blank = None if heading or text.rstrip().endswith(";") else vertex, False
    yield graph.finished()


def _has_colons(source: Source) -> bool:
    lines = [text for text in head_lines(source) if not text.startswith("#") and text.strip(" \t,;")]
    if _OF_SHOWG.match(source.head):
        return len(lines) > 1 and bool(_WITH_COLON.match(lines[1]))
    return bool(lines) and all(map(_WITH_COLON.match, lines[:20]))


def _colons_join_vertices(source: Source) -> bool:
    """Lists of groups and numbered matrices have colons too, but what follows them starts no line."""
    rows = [(row[1], _NEIGHBOUR.findall(row[2])) for text in head_lines(source) if (row := _WITH_COLON.match(text))]
    vertices, neighbours = {vertex for vertex, _ in rows}, {name for _, names in rows for name in names}
    if _OF_SHOWG.match(source.head):
        return True
    if any(len(set(names)) < len(names) for _, names in rows):
        return False
    known = len(vertices & neighbours)
    if all(map(str.isdecimal, vertices | neighbours)):
        return known > 0 or not source.head_is_whole
    return 2 * known >= len(neighbours) > 0 if source.head_is_whole else known > 0


def _are_lists(rows: list[list[str]]) -> bool:
    """No vertex starts two rows, and no row has a neighbour twice."""
    return len({row[0] for row in rows}) == len(rows) and all(len(set(row[1:])) == len(row) - 1 for row in rows)


def _is_closed(rows: Iterable[list[str]]) -> bool:
    """Every neighbour has a row of its own."""
    vertices, neighbours = set[str](), set[str]()
    for row in rows:
        vertices.add(row[0])
        neighbours.update(row[1:])
    return neighbours <= vertices


def _is_no_table(rows: list[list[str]]) -> bool:
    """Rows of one length below the first must list each edge both ways. A triangle must be a complete graph."""
    steps = {len(below) - len(above) for above, below in pairwise(rows)}
    if len(set(map(len, rows[1:]))) == 1 and len(rows[1]) > 1:
        arcs = {(row[0], other) for row in rows for other in row[1:]}
        return len(rows) > len(rows[1]) and all((y, x) in arcs and x != y for x, y in arcs)
    if steps in ({1}, {-1}) and all(is_number(cell) for row in rows for cell in row[1:]):
        return all(above[1:] == below for above, below in pairwise(rows))
    return True

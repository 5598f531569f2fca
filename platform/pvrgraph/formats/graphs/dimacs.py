"""DIMACS graphs (`p edge n m`, then `e u v`), and the PACE challenges' variant, whose edge lines are just `u v`."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...core.maps.symmetric_map import SymmetricMap
from ..text.source import Source, quoted
from .numbered import NumberedGraph, counts_in

_COMMENTS = "cC#%"
_NOT_GRAPHS = {"cnf": "a formula", "wcnf": "a formula", "hs": "a hypergraph", "htd": "a hypergraph"}


def recognize(source: Source) -> bool:
    first = re.search(rf"^[ \t]*[^{_COMMENTS}\s].*", source.head, re.M)
    return bool(first and re.fullmatch(r"\s*p\s+[a-z]+(\s+\d+){2,4}\s*", first[0], re.I))


def read(source: Source) -> Iterator[SymmetricMap]:
    lines = source.words(_COMMENTS)
    line, words = next(lines, (1, [""]))
    size, declared = _problem(source, words, line)
    graph = NumberedGraph(source, size, declared)
    graph.repeats_expected = words[1].lower() in ("edge", "edges", "col", "sp")  # many list each edge both ways
    for line, words in lines:
        kind = words.pop(0).lower() if words[0].isalpha() else "e"
        if kind in ("n", "v", "d", "x"):
            source.notes.count("Lines about vertices or parameters skipped", line=line)
        elif kind not in ("e", "a") or not 2 <= len(words) <= 3:
            raise source.error("expected an edge: two vertex numbers, and perhaps a weight", line)
        else:
            graph.directed |= kind == "a"
            graph.add_edge(words[0], words[1], words[2] if len(words) > 2 else None, line)
    if len(graph) < declared != 2 * len(graph):
        raise source.error(f"it declares {declared:,} edges but lists {len(graph):,}; is it cut short?")
    if declared < len(graph) != 2 * declared:
        source.notes.count("Edges beyond the declared number, which were kept", len(graph) - declared)
    yield graph.to_map()


def _problem(source: Source, words: list[str], line: int) -> tuple[int, int]:
    """Return the numbers of vertices and edges."""
    expected = "a line such as 'p edge VERTICES EDGES'"
    if words[0].lower() != "p" or len(words) < 4:
        raise source.error(f"expected {expected}, not {quoted(' '.join(words))}", line)
    kind, counts = words[1].lower(), counts_in(source, words[2:], line, expected)
    if kind in _NOT_GRAPHS:
        raise source.error(f"'p {kind}' declares {_NOT_GRAPHS[kind]}, not a graph", line)
    if kind == "ocr" and len(counts) == 3:  # the two sides of a bipartite graph
        return counts[0] + counts[1], counts[2]
    return counts[0], counts[1]

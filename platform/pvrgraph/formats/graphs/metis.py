"""METIS: a line `n m [fmt [ncon]]`, then line i lists the neighbours of vertex i, and is blank if it has none."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...core.maps.symmetric_map import SymmetricMap
from ...core.messages import Message, Option
from ..text.source import Source
from .numbered import NumberedGraph, counts_in

_HEADER = "a line 'VERTICES EDGES', perhaps with a format such as 011"


def recognize(source: Source) -> bool:
    """Without its suffix, METIS is told from an edge list by its counts, or in a long file by its uneven lines."""
    if source.suffix in (".csv", ".tsv"):
        return False
    text = re.sub(r"^%.*\n", "", source.head, flags=re.M)
    if not re.fullmatch(r"\d{1,12}[ \t]+\d{1,12}([ \t]+[01]{1,3})?[ \t]*\n[\d\s]*", text):
        return False
    header, *rows = (line.split() for line in text.rstrip().split("\n"))
    if not source.head_is_whole:
        names_each_row = len({row[0] for row in rows if row}) == len(rows)  # as an adjacency list does
        return len({len(row) for row in rows[:-1] if row}) > 3 and not names_each_row
    per_edge = 4 if header[2:] in (["1"], ["01"], ["001"]) else 2
    fits = 1 < len(rows) <= int(header[0]) and sum(map(len, rows)) == per_edge * int(header[1])
    return fits and any(len(row) != len(header) for row in rows if row)


def read(source: Source) -> Iterator[SymmetricMap]:
    lines = ((line, text.split()) for line, text in source.lines() if not text.lstrip().startswith("%"))
    line, header = next(((line, words) for line, words in lines if words), (1, []))
    counts = counts_in(source, header, line, _HEADER)
    if not 2 <= len(counts) <= 4 or (header[2:] and not re.fullmatch("[01]{1,3}", header[2])):
        raise source.error(f"expected {_HEADER}", line)
    has_size, has_weights, weighted = (digit == "1" for digit in "".join(header[2:3]).zfill(3))
    leading = has_size + has_weights * (counts[3] if len(counts) > 3 else 1)  # numbers about the vertex itself
    graph = NumberedGraph(source, counts[0], counts[1], directed=True)
    for vertex, (line, words) in enumerate(lines, 1):
        if words and vertex > graph.size:
            raise source.error(f"more lines than the {graph.size:,} declared vertices; a blank line counts", line)
        if words and (len(words) < leading or (weighted and (len(words) - leading) % 2)):
            raise source.error(f"a weight is missing: the first line declares the format {header[2]}", line)
        for place in range(leading, len(words), 1 + weighted):
            graph.add_edge(vertex, words[place], words[place + 1] if weighted else None, line)
    if len(graph) < 2 * counts[1] and len(graph) != counts[1] and source.options.on_conflict == "error":
        raise source.error(
            Message(
                f"{counts[1]:,} edges need {2 * counts[1]:,} neighbours, but {len(graph):,} are listed. "
                "Is it cut short? If it lists edges one way only, give ",
                Option("on_conflict", "first"),
            )
        )
    yield graph.to_map()

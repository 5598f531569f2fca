"""What an edge list says of its graph beside the edges: KONECT's and SNAP's comments, and a first row of counts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....core import limits
from ....core.encoding import Numerals
from ....core.messages import Option
from ...text.columnar import CutColumns
from ...text.table import Table

_LONGEST_COUNT = 18  # digits


class Declared(NamedTuple):
    konect: str | None  # "sym", "asym" or "bip"
    directed: bool
    sizes: tuple[int, int] | None  # the vertices of each column, which are numbered
    start: int = 1

    @classmethod
    def in_comments(cls, table: Table) -> Declared:
        comments = [" ".join(cells).split() for _, cells in table.comments]
        konect = comments[0][0] if comments and comments[0][:1] in (["sym"], ["asym"], ["bip"]) else None
        directed = konect == "asym" or any(words[:2] == ["Directed", "graph"] for words in comments)
        counts = comments[1] if konect and len(comments) > 1 else []
        if len(counts) != 3 or not all(count.isdecimal() and len(count) < 100 for count in counts):
            return cls(konect, directed, None)
        sizes = int(counts[1]), int(counts[2])
        limits.require_within(sum(sizes) if konect == "bip" else sizes[1], limits.MAX_ELEMENTS, "declared vertices")
        return cls(konect, directed, sizes)

    def elements(self, sides: list[str], ids: list[str]) -> tuple[Sequence[str], np.ndarray]:
        """Return all vertices, with the isolated ones, and the place among them of each that is listed."""
        is_two_mode, places = self.konect == "bip", np.arange(len(ids))
        names = list(map("{}:{}".format, sides, ids)) if is_two_mode else ids
        if not self.sizes or not all(map(str.isdecimal, ids)):
            return names, places
        numbers = Numerals(range(self.start, self.start + self.sizes[1]))
        if is_two_mode:
            sized = zip(("left", "right"), self.sizes, strict=True)
            every = (f"{side}:{number}" for side, size in sized for number in range(1, size + 1))
        elif all(map(_is_count, ids)) and all(int(name) in numbers.numbers for name in ids):
            return numbers, np.array(list(map(int, ids)), np.int32) - self.start
        else:
            every = iter(numbers)  # type: ignore[assignment]
        listed = set(names)
        return [*names, *(name for name in every if name not in listed)], places


def without_counts(table: Table, cut: CutColumns, declared: Declared) -> tuple[CutColumns, Declared]:
    """Take off a first row "vertices edges". Where it may as well be an edge, it stays, with a note."""
    line, first = table.sample[0]
    if len(first) != 2 or len(cut) < 2 or first[1] != str(len(cut) - 1) or not _is_count(first[0]):
        return cut, declared
    rest = cut.where(np.arange(len(cut)) > 0)
    names = [rest.texts[code] for place in (0, 1) for code in rest.used(place)]
    if not all(map(_is_count, names)):
        return cut, declared
    (size, edges), low, high = map(int, first), min(map(int, names)), max(map(int, names))
    if high > size - (low == 0):
        return cut, declared
    if edges > size or (low == 0 and size == high + 1 and edges > 3) or cut.widths[1] > 2:
        limits.require_within(size, limits.MAX_ELEMENTS, "declared vertices")
        table.source.notes.remark(
            f"Line {line} was read as the numbers of vertices and edges; ",
            *(Option("header", False), " reads it as a pair."),
        )
        return rest, declared._replace(sizes=(size, size), start=min(low, 1))
    table.source.notes.remark(
        f"Line {line} was read as a pair; if it counts the vertices and edges, give ", Option("header", True), "."
    )
    return cut, declared


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdecimal() and len(text) < _LONGEST_COUNT and (text == "0" or text[0] != "0")

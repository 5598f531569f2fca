"""What the formats share whose vertices are the numbers 1..n."""

from __future__ import annotations

from ...core import limits
from ...core.encoding import Numerals
from ...core.maps.encoding import EDGE, NON_EDGE
from ...core.maps.symmetric_map import SymmetricMap
from ..assembly.label_spelling import is_number
from ..assembly.listing import Listing
from ..text.source import Source, quoted

_WEIGHT_NAMES = ("weight", "value", "3")


class NumberedGraph(Listing):
    """The edges of a graph whose size is declared first, and checked before any memory is spent on it."""

    def __init__(self, source: Source, size: int, edges: int, directed: bool = False) -> None:
        limits.require_within(size, limits.MAX_ELEMENTS, "declared vertices")
        limits.require_within(edges, limits.MAX_LISTED_PAIRS, "declared edges")
        super().__init__(source, NON_EDGE, directed)
        self.size = size
        label = source.options.label_name
        if label is not None and label.lower() not in _WEIGHT_NAMES:
            raise source.error(f"its edges have no {label!r}; --label weight takes their weights")
        self.has_values = label is not None or source.options.bins is not None
        self._weights_ignored = False

    def add_edge(self, x: int | str, y: str, weight: str | None, line: int) -> None:
        try:
            u, v = int(x), int(y)
        except ValueError:
            raise self.source.error(f"expected two vertex numbers, not {quoted(f'{x} {y}')}", line) from None
        if not (0 < u <= self.size and 0 < v <= self.size):
            raise self.source.error(f"the edge {u} {v} is not among the declared vertices 1 to {self.size}", line)
        if weight is not None and not is_number(weight):
            raise self.source.error(f"the weight {quoted(weight)} is not a number", line)
        if not self.has_values:
            self._weights_ignored |= weight is not None
            self.add(u - 1, v - 1, EDGE, line)
        elif weight is None:
            raise self.source.error("the edge has no weight to use as its label", line)
        else:
            self.add(u - 1, v - 1, weight, line)

    def to_map(self) -> SymmetricMap:
        if self._weights_ignored and self.source.options.label is None:
            self.source.notes.remark("Edge weights were not used; --label weight makes them the labels.")
        return self.finish(Numerals(range(1, self.size + 1)))


def counts_in(source: Source, words: list[str], line: int, expected: str) -> list[int]:
    """Return the whole numbers of a header line."""
    if not all(word.isdecimal() and len(word) < 100 for word in words):
        raise source.error(f"expected {expected}, not {quoted(' '.join(words))}", line)
    return [int(word) for word in words]

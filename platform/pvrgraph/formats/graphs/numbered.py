"""What the formats share whose vertices are the numbers 1..n."""

from __future__ import annotations

from collections.abc import Sequence

from ...core import limits
from ...core.encoding import Numerals
from ...core.maps.input_encoding import EDGE, NON_EDGE
from ...core.maps.symmetric_map import SymmetricMap
from ...core.messages import Message, Option, Part
from ..assembly.label_spelling import is_number
from ..assembly.listing import Listing
from ..text.source import Source, quoted

_WEIGHT_NAMES = ("weight", "value", "3")


class NumberedGraph(Listing):
    """The edges of a graph whose size is declared first, and checked before any memory is spent on it.

    `other_labels` are the words that the option `label` may have, besides those for the weight.
    """

    def __init__(
        self, source: Source, size: int, edges: int, directed: bool = False, other_labels: tuple[str, ...] = ()
    ) -> None:
        limits.require_within(size, limits.MAX_ELEMENTS, "declared vertices")
        limits.require_within(edges, limits.MAX_LISTED_PAIRS, "declared edges")
        super().__init__(source, NON_EDGE, directed)
        self.size, self.first = size, 1
        label = source.options.label_name
        if label is not None and label.lower() not in (*_WEIGHT_NAMES, *other_labels):
            raise source.error(Message(f"its edges have no {label!r}; ", Option("label"), " takes the word weight"))
        self.has_values = label is not None or source.options.bins is not None
        self.weights_can_label = True
        self._ignored_weights = self._loops = 0
        self._imbalance = 0  # stays 0 if each row has a reverse of the same weight

    def ends(self, x: int | str, y: int | str, line: int) -> tuple[int, int]:
        """Return the indices of two vertices."""
        try:
            u, v = int(x) - self.first, int(y) - self.first
        except ValueError:
            raise self.source.error(f"expected two vertex numbers, not {quoted(f'{x} {y}')}", line) from None
        if not (0 <= u < self.size and 0 <= v < self.size):
            declared = f"{self.first} to {self.first + self.size - 1}"
            raise self.source.error(f"the edge {int(x)} {int(y)} is not among the declared vertices {declared}", line)
        return u, v

    def add_edge(self, x: int | str, y: int | str, weight: str | None, line: int) -> None:
        u, v = self.ends(x, y, line)
        if weight is not None and not is_number(weight):
            raise self.source.error(f"the weight {quoted(weight)} is not a number", line)
        if not self.has_values:
            if weight is not None:
                self._ignored_weights += 1
                self._loops += u == v
                self._imbalance += hash(f"{u} {v} {weight}") - hash(f"{v} {u} {weight}") if self.repeats_expected else 1
            self.add(u, v, EDGE, line)
        elif weight is None:
            raise self.source.error("the edge has no weight to use as its label", line)
        else:
            self.add(u, v, weight, line)

    def to_map(self, names: Sequence[str] | None = None) -> SymmetricMap:
        m = self.finish(names or Numerals(range(self.first, self.first + self.size)))
        if self._ignored_weights and self.source.options.label is None:
            self.source.notes.remark("Edge weights were not used", *self._advice(m), ".")
        return m

    def _advice(self, m: SymmetricMap) -> tuple[Part, ...]:
        """Weights can be the labels if every edge has one, and no pair has two."""
        rows, edges = len(self) - self._loops, m.label_counts().get(EDGE, 0)
        one_each = rows == edges or (rows == 2 * edges and not self._imbalance)
        if self.weights_can_label and self._ignored_weights == len(self) and one_each:
            return "; ", Option("label", "weight"), " makes them the labels"
        return ()


def counts_in(source: Source, words: list[str], line: int, expected: str) -> list[int]:
    """Return the whole numbers of a header line."""
    if not all(word.isdecimal() and len(word) < 100 for word in words):
        raise source.error(f"expected {expected}, not {quoted(' '.join(words))}", line)
    return [int(word) for word in words]

"""What most formats share: nodes with ids, and edges with attributes, one of which may label them."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ...core import limits
from ...core.maps.input_encoding import EDGE, NON_EDGE
from ...core.maps.symmetric_map import SymmetricMap
from ...core.messages import Message, Option
from ..assembly.listing import Index, Listing
from ..text.source import Source, quoted

_NAMING = ("label", "name")


class AttributedGraph:
    """Nodes and edges may come in any order. `is_anonymous` tells the ids that are no names for a user."""

    def __init__(self, source: Source, is_anonymous: Callable[[str], object]) -> None:
        self.source, self.is_anonymous = source, is_anonymous
        self.listing = Listing(source, NON_EDGE)
        self.listing.has_values = source.options.label_name is not None
        self._index: Index[str] = Index()
        self._declared: set[str] = set()
        self._first_use: dict[str, int] = {}
        self._asked = source.options.column_names[:1]
        self._values: dict[str, dict[str, str]] = {key: {} for key in (*_NAMING, "species", *self._asked)}
        self._edge_keys: dict[str, None] = {}

    def add_node(self, node: str | None, attributes: Mapping[str, str], line: int) -> None:
        if not node or node in self._declared:
            raise self.source.error(f"each node needs an id of its own, but this one has {quoted(node or '')}", line)
        self._declared.add(node)
        self._first_use.pop(node, None)
        limits.require_within(self._index[node] + 1, limits.MAX_ELEMENTS, "or more nodes")
        for key, values in self._values.items():
            if attributes.get(key):
                values[node] = attributes[key]

    def mention(self, node: str) -> None:
        """Add a node unless it is there, for a format that does not declare its nodes."""
        if node not in self._index:
            limits.require_within(self._index[node] + 1, limits.MAX_ELEMENTS, "or more nodes")

    def add_edge(self, x: str | None, y: str | None, attributes: Mapping[str, str], line: int, both: bool) -> None:
        """Add an edge; with `both` also its reverse, as an undirected edge needs among directed ones."""
        if not x or not y:
            raise self.source.error("an edge needs a source and a target", line)
        for node in (x, y):
            if node not in self._index:
                self._first_use[node] = line
        self._edge_keys.update(dict.fromkeys(attributes))
        key = self.source.options.label_name
        label = EDGE if key is None else attributes.get(key)
        if not label:
            has = ", ".join(map(quoted, attributes)) or "none"
            raise self.source.error(f"the edge {quoted(x)}, {quoted(y)} has no attribute {key!r}; it has {has}", line)
        self.listing.add(self._index[x], self._index[y], label, line)
        if both and x != y:
            self.listing.add(self._index[y], self._index[x], label, line)

    def to_map(self, directed: bool) -> SymmetricMap:
        for node, line in self._first_use.items():
            raise self.source.error(f"an edge ends in {quoted(node)}, which is not the id of a node", line)
        if self._edge_keys and self.source.options.label is None:
            keys = ", ".join(map(quoted, list(self._edge_keys)[:8]))
            self.source.notes.remark(
                f"Edge attributes not used: {keys}. ", Option("label"), " picks the one that labels pairs."
            )
        self.listing.directed = directed
        self.listing.repeats_expected |= directed
        names = self._names()
        species = {names[self._index[node]]: name for node, name in self._values["species"].items()}
        return self.listing.finish(names, species)

    def _names(self) -> list[str]:
        """Name the nodes by an attribute that tells them all apart, unless their ids are names already."""
        if self._asked == ["id"] or not (self._asked or all(map(self.is_anonymous, self._index))):
            return list(self._index)
        for key in self._asked or _NAMING:
            values = self._values[key]
            if len(set(values.values())) == len(self._index):
                return [values[node] for node in self._index]
            if self._asked:
                raise self.source.error(
                    Message(Option("columns"), f" needs an attribute that tells all nodes apart, and {key!r} does not")
                )
            if values:
                self.source.notes.remark(
                    f"The attribute {key!r} does not tell all nodes apart, so it does not name them."
                )
        return list(self._index)

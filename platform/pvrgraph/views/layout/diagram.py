"""Lays out a decomposition tree or a pvr graph: the root on top, and a column for each tip of the outline."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal, NamedTuple

from ...core.median.replacement import UNLABELLED, HalfGrid, Replacement
from .folding import Node, Outline
from .insets import Fan, Grid, Inset, Placed, Span
from .layers import Layers
from .scene import Point

Kind = Literal["element", "folded", "rest", "prime", "inner"]

FOLD_HEIGHT = 15.0  # of the triangle that stands for a folded module
SKIP_HEIGHT = 84.0  # of an arc that skips levels, with room to say how many

_COMFORTABLE_HEIGHT = 420.0


class Spot(NamedTuple):
    """A vertex in the picture. `node` is given for a column: its tip, or the parent of the rest."""

    x: float
    y: float
    kind: Kind
    code: int = UNLABELLED
    node: Node | None = None
    prime: int | None = None  # the vertex of the tree, if the spot is a prime


class Arc(NamedTuple):
    tail: int
    head: int
    points: list[Point]
    dotted: bool
    skipped: int = 0  # levels of the tree


@dataclass
class Diagram:
    """Each arc leads to a higher spot, and the root is spot 0. The columns stand on y = 0, all else above that."""

    width: float
    spots: list[Spot] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    shades: list[list[Point]] = field(default_factory=list)

    @property
    def height(self) -> float:
        return -self.spots[0].y

    def tips(self) -> dict[int, int]:
        """Map the index of each element that is drawn, or is the first of a folded module, to its spot."""
        return {spot.node.element: n for n, spot in enumerate(self.spots) if spot.node and spot.kind != "rest"}

    def join(self, tail: int, head: int, bends: Sequence[Point], dotted: bool, skipped: int = 0) -> None:
        """Add an arc. Its `bends` are given by their heights."""
        points = [self.spots[tail][:2], *((x, -height) for x, height in bends), self.spots[head][:2]]
        self.arcs.append(Arc(tail, head, [point for point, _ in groupby(points)], dotted, skipped))

    def stretched(self, height: float) -> Diagram:
        """Return the diagram drawn out to `height`, if it is lower. Folded modules keep their size."""
        if not FOLD_HEIGHT < self.height < height:
            return self
        extra = (height - self.height) / (self.height - FOLD_HEIGHT)

        def moved(points: list[Point]) -> list[Point]:
            return [(x, y + extra * min(0, y + FOLD_HEIGHT)) for x, y in points]

        points = moved([spot[:2] for spot in self.spots])
        spots = [spot._replace(y=y) for spot, (_, y) in zip(self.spots, points, strict=True)]
        arcs = [arc._replace(points=moved(arc.points)) for arc in self.arcs]
        return Diagram(self.width, spots, arcs, [moved(shade) for shade in self.shades])

    def median_paths(self, a: int, b: int) -> tuple[int, list[Arc]]:
        """Return the median of the root and the spots `a` and `b`, and the arcs of three paths that meet in it."""
        into = defaultdict(list)
        for arc in self.arcs:
            into[arc.head].append(arc)

        def ancestors(spot: int) -> dict[int, Arc | None]:
            """Map each ancestor to the first arc of a path from it down to `spot`."""
            found: dict[int, Arc | None] = {spot: None}
            for head in (waiting := [spot]):
                for arc in into[head]:
                    if arc.tail not in found:
                        found[arc.tail] = arc
                        waiting.append(arc.tail)
            return found

        above_a, above_b = ancestors(a), ancestors(b)
        median, arcs = max(above_a.keys() & above_b.keys()), []
        for spot, ways in ((0, ancestors(median)), (median, above_a), (median, above_b)):
            while way := ways[spot]:
                arcs.append(way)
                spot = way.head
        return median, arcs


def lay_out(outline: Outline, replacements: Mapping[int, Replacement], pitch: float) -> Diagram:
    """Lay out an outline with columns `pitch` apart. A prime with no replacement is drawn as one vertex."""
    step = max(11.0, min(0.5 * pitch + 18, _COMFORTABLE_HEIGHT / _levels(outline)))

    def inset(node: Node) -> Inset:
        replacement = replacements.get(node.module.vertex)
        if replacement is None:
            return Fan(node, step)
        if isinstance(replacement, HalfGrid):
            return Grid(node, step)
        return Layers(node, step, 4 + 0.6 * pitch, replacement, outline.in_full)

    return _Layout(outline, {node: inset(node) for node in outline.nodes if node.children}, pitch).diagram()


def _levels(outline: Outline) -> int:
    level = {outline.nodes[0]: 1}
    for node in outline.nodes:
        level |= dict.fromkeys(node.children, level[node] + 1)
    return max(level.values())


class _Layout:
    """Widths are summed upwards, room is handed downwards, and then each inset is set on top of its children."""

    def __init__(self, outline: Outline, insets: dict[Node, Inset], pitch: float) -> None:
        self.nodes, self.insets, self.pitch = outline.nodes, insets, pitch
        self.spans = self._spans(self._widths())
        self.placed: dict[Node, Placed] = {}
        self.tops: dict[Node, Point] = {}
        for node in reversed(self.nodes):
            self._place(node)

    def diagram(self) -> Diagram:
        diagram, roots = Diagram(self.spans[self.nodes[0]][1]), {}
        for node in self.nodes:
            roots[node] = len(diagram.spots)
            diagram.spots += self._spots(node)
        for node, placed in self.placed.items():
            inner = range(roots[node], roots[node] + len(placed.points))
            children = self.insets[node].children
            heads = [*inner, *(roots[child] for child in children)]
            for tail, head, dotted, bends in placed.routes:
                skipped = children[head - len(inner)].skipped if head >= len(inner) else 0
                diagram.join(inner[tail], heads[head], bends, dotted or skipped > 0, skipped)
            if node.hidden:
                diagram.join(inner.start, inner.stop, [(diagram.spots[inner.stop].x, placed.knee)], dotted=True)
            if placed.shade:
                diagram.shades.append([(x, -height) for x, height in placed.shade])
        return diagram

    def _widths(self) -> dict[Node, float]:
        widths: dict[Node, float] = {}
        for node in reversed(self.nodes):
            needed = max(self.insets[node].width, sum(map(widths.__getitem__, node.children))) if node.children else 0
            widths[node] = needed + self.pitch * (node.hidden > 0 or not node.children)
        return widths

    def _spans(self, widths: dict[Node, float]) -> dict[Node, Span]:
        """Return the left and right end of each node. Spare room is spread evenly between its children."""
        spans = {self.nodes[0]: (0.0, widths[self.nodes[0]])}
        for node, inset in self.insets.items():
            spare = widths[node] - self.pitch * (node.hidden > 0) - sum(widths[child] for child in node.children)
            gap, left = spare / max(1, len(node.children) - 1), spans[node][0]
            for child in inset.children:
                spans[child] = (left, left + widths[child])
                left += widths[child] + gap
        return spans

    def _place(self, node: Node) -> None:
        if not node.children:
            self.tops[node] = (sum(self.spans[node]) / 2, 0.0 if node.module.is_leaf else FOLD_HEIGHT)
            return
        inset, (left, right) = self.insets[node], self.spans[node]
        xs = [self.tops[child][0] for child in inset.children]
        tops = [self.tops[child][1] + SKIP_HEIGHT * (child.skipped > 0) for child in inset.children]
        self.placed[node] = inset.place(xs, tops, (left, right - self.pitch * (node.hidden > 0)))
        self.tops[node] = self.placed[node].points[0]

    def _spots(self, node: Node) -> list[Spot]:
        module = node.module
        if not node.children:
            x, height = self.tops[node]
            kind: Kind = "element" if module.is_leaf else "folded"
            return [Spot(x, -height, kind, max(UNLABELLED, int(module.tree.code[module.vertex])), node)]
        placed = self.placed[node]
        spots = [Spot(x, -height, "inner", code) for (x, height), code in zip(placed.points, placed.codes, strict=True)]
        if module.is_prime:
            spots[0] = spots[0]._replace(kind="prime", prime=module.vertex)
        if node.hidden:
            spots.append(Spot(self.spans[node][1] - self.pitch / 2, 0, "rest", node=node))
        return spots

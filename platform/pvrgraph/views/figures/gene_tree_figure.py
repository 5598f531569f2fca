"""A family's gene tree, with its speciations, duplications and losses, and the species of its genes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..layout.clade_rows import Clade, RowTree
from ..layout.focus import Run
from ..layout.lettering import counted, shortened, shortened_apart, spelled, width_of
from ..layout.scene import EDGE, INK, MUTED, PAPER, SHADE, Box, Disc, Line, Pen, Shape, Target, Text, cross, rectangle
from ..panels.colours import ALERT, CALL
from ..panels.legend import KEY_X, KEY_Y, Key, key_entries
from ..panels.species_marks import SpeciesMarks
from ..picture_options import columns_for
from .framing import Figure, family_name, framed, headed, heading_for

_PITCH, _STEP, _RADIUS = 19.0, 22.0, 7.5
_NAME_SIZE, _ANCESTOR_SIZE = 12.0, 9.5
_MOST_EXPLAINED = 16  # ancestors, in the caption
_WIDEST_NAMED = 620.0  # of a tree with the ancestors' names on its branches
_BRANCH, _LOST = Pen(INK, 1.2), Pen(EDGE, 1.2, dashed=True)
_MEANINGS = {
    "speciation": "speciation: genes on its different sides are orthologs",
    "duplication": "duplication: genes on its different sides are paralogs",
    "dubious": "dubious duplication: called orthologs, against the species tree",
    "loss": "loss, or a gene that the run missed",
    "folded": "folded clade",
}
_NOTE = "Time runs to the right, not to scale. A name beside an event is the ancestor in which it happened."


class _Vertex(NamedTuple):
    key: Hashable
    parent: Hashable | None
    event: str  # speciation, duplication, dubious, gene or loss
    ancestor: str
    gene: Hashable | None = None


def gene_tree_figure(
    rows: Iterable[Mapping[str, Any]],
    run: Run,
    branches: Sequence[Mapping[str, Any]] = (),
    *,
    max_leaves: int | None = None,
    title: str | None = None,
) -> Figure:
    """Draw rows with `vertex`, `parent`, `event`, `ancestor` and `gene`.

    A loss is a row with the event "loss", or a name among the `losses` of the row whose branch it lies on. The
    rows of the species tree, `branches`, let the picture say whose ancestor a name like N3 is.
    """
    vertices = list(_vertices(rows))
    drawing = _GeneTree(vertices, run.species, _descendants(branches), max_leaves)
    panel, events = drawing.panel(), Counter(vertex.event for vertex in vertices)
    species = {vertex.ancestor for vertex in vertices if vertex.event == "gene"}
    facts = [counted(events["gene"], "gene"), counted(len(species), "species", "species")]
    facts.append(counted(events["duplication"] + events["dubious"], "duplication"))
    facts[-1] += f" ({events['dubious']:,} dubious)" if events["dubious"] else ""
    facts.append(counted(events["loss"], "loss", "losses"))
    named = sum(drawing.kind(clade) == "gene" for clade in drawing.clades)
    omissions = (
        f"Folded: {events['gene'] - named:,} of {events['gene']:,} genes are in folded clades."
        if named < events["gene"]
        else ""
    )
    name = family_name(run.name, run.family)
    body = headed("Gene tree", panel, _NOTE)
    small_print = " ".join(filter(None, [omissions, drawing.ancestors_in_words()]))
    scene = framed(body, heading_for(title, name), " · ".join(facts), key_entries([panel]), small_print=small_print)
    return Figure(scene, spelled(title or name), ("gene-tree",), omissions)


def _vertices(rows: Iterable[Mapping[str, Any]]) -> Iterator[_Vertex]:
    """Spell each loss out, as a leaf under a speciation of which one side is left."""
    for row in rows:
        key, parent = ("gene", row["gene"]) if row["event"] == "gene" else row["vertex"], row["parent"]
        for number, lost in enumerate(row.get("losses") or ()):
            fork = (key, number)
            yield from (_Vertex(fork, parent, "speciation", ""), _Vertex((*fork, "lost"), fork, "loss", lost))
            parent = fork
        yield _Vertex(key, parent, row["event"], row["ancestor"], row.get("gene"))


def _descendants(branches: Sequence[Mapping[str, Any]]) -> dict[str, str]:
    """Name for each ancestor two species whose last common ancestor it is."""
    if not branches:
        return {}
    tree = RowTree([row["branch"] for row in branches], [row["parent"] for row in branches])
    ends: dict[int, tuple[int, int]] = {}
    for row in reversed(tree.order):
        children = tree.children[row]
        ends[row] = (ends[children[0]][0], ends[children[-1]][1]) if children else (row, row)
    names = shortened_apart([spelled(row["branch"]) for row in branches])
    return {branches[row]["branch"]: f"{names[a]} and {names[b]}" for row, (a, b) in ends.items() if a != b}


class _GeneTree:
    def __init__(
        self,
        vertices: Sequence[_Vertex],
        run_species: Sequence[str],
        descendants: dict[str, str],
        max_leaves: int | None,
    ) -> None:
        self.vertices, self.descendants = vertices, descendants
        self.tree = RowTree([vertex.key for vertex in vertices], [vertex.parent for vertex in vertices])
        kinds = [(v.event == "gene", v.event in ("duplication", "dubious"), v.event == "loss") for v in vertices]
        self.genes, self.duplications, self.losses = (
            self.tree.sums(list(map(int, k))) for k in zip(*kinds, strict=True)
        )
        root = self.tree.order[0]
        budget = columns_for(self.genes[root], max_leaves)
        budget += self.losses[root] if self.genes[root] <= budget else 0  # losses do not push genes out
        self.clades = self.tree.folded(budget, self.genes + 3 * self.duplications + self.losses)
        shown = [vertices[clade.row] for clade in self.clades if self.kind(clade) == "gene"]
        self.species = SpeciesMarks.of((vertex.ancestor for vertex in shown), run_species)
        names = shortened_apart([spelled(vertex.gene) for vertex in shown])
        self.names = {vertex.key: name for vertex, name in zip(shown, names, strict=True)}
        species = {vertex.ancestor for vertex in vertices if vertex.event == "gene"}
        ancient = {clade: name for clade in self.clades if (name := vertices[clade.row].ancestor) not in species}
        for named in (("speciation", "duplication", "dubious"), ("duplication", "dubious")):
            self.labels = {c: shortened(spelled(name), 24) for c, name in ancient.items() if self.kind(c) in named}
            if self._place() <= _WIDEST_NAMED:
                break

    def kind(self, clade: Clade) -> str:
        """The event, or "folded", or "fork" for a speciation that left one side only."""
        if self.tree.is_folded(clade):
            return "folded"
        event = self.vertices[clade.row].event
        is_fork = event == "speciation" and sum(self.genes[child] > 0 for child in self.tree.children[clade.row]) < 2
        return "fork" if is_fork else event

    def ancestors_in_words(self) -> str:
        """Say whose ancestors the names in the picture are. Of very many, only those with a duplication or a loss."""
        named = [*self.labels, *(clade for clade in self.clades if self.kind(clade) == "loss")]
        if len({self.vertices[clade.row].ancestor for clade in named}) > _MOST_EXPLAINED:
            named = [clade for clade in named if self.kind(clade) != "speciation"]
        names = sorted(
            {self.vertices[clade.row].ancestor for clade in named} & self.descendants.keys(),
            key=lambda name: (len(name), name),
        )
        pairs = "; ".join(f"{shortened(spelled(name))} of {self.descendants[name]}" for name in names)
        return f"Last common ancestors: {pairs}." if names else ""

    def panel(self) -> Box:
        tips = [clade for clade in self.clades if not clade.children]
        column = max((width_of(name, _NAME_SIZE) for name in self.names.values()), default=0) + 12
        texts = {tip: list(self._texts(tip, column)) for tip in tips}
        ends = {tip: max(text.x + width_of(text.text, text.size) for text in own) for tip, own in texts.items()}
        branches = sorted(self._branches(), key=lambda line: not line.pen.dashed)
        shapes: list[Shape] = [*branches]
        for clade in self.clades:
            shapes += self._glyph(clade)
        shapes += [Text(c.x - 7, c.y - 8, name, _ANCESTOR_SIZE, MUTED, "end") for c, name in self.labels.items()]
        shapes += [text for own in texts.values() for text in own]
        kinds = set(map(self.kind, self.clades))
        keys = [Key(_event_glyph(kind, KEY_X, KEY_Y), text) for kind, text in _MEANINGS.items() if kind in kinds]
        targets = [self._target(clade, ends.get(clade)) for clade in self.clades if self.kind(clade) != "fork"]
        return Box(shapes, max(ends.values()), _PITCH * len(tips) + 6, data={"keys": keys}, targets=targets)

    def _place(self) -> float:
        """Put each vertex as far right as its children's names allow, so the tips line up. Return the width."""
        for row, tip in enumerate(clade for clade in self.clades if not clade.children):
            tip.x, tip.y = 0, _PITCH * (row + 0.5) + 6

        def branch(clade: Clade) -> float:
            least = _STEP / 2 if self.kind(clade) == "fork" else _STEP
            return max(least, width_of(self.labels.get(clade, ""), _ANCESTOR_SIZE) + 15)

        for clade in reversed(self.clades):
            if clade.children:
                clade.x = min(child.x - branch(child) for child in clade.children)
                living = [child for child in clade.children if self.kind(child) != "loss"]
                clade.y = (living[0].y + living[-1].y) / 2
        left = self.clades[0].x - branch(self.clades[0])
        for clade in self.clades:
            clade.x -= left
        return -left

    def _branches(self) -> Iterator[Line]:
        root = self.clades[0]
        yield Line([(0, root.y), (root.x, root.y)], _BRANCH)
        for clade in self.clades:
            for child in clade.children:
                pen = _LOST if self.kind(child) == "loss" else _BRANCH
                yield Line([(clade.x, clade.y), (clade.x, child.y), (child.x, child.y)], pen)

    def _glyph(self, clade: Clade) -> Sequence[Shape]:
        if self.kind(clade) == "gene":
            return self.species.mark(self.vertices[clade.row].ancestor, clade.x, clade.y, _RADIUS)
        return _event_glyph(self.kind(clade), clade.x, clade.y)

    def _texts(self, tip: Clade, column: float) -> Iterator[Text]:
        vertex, x = self.vertices[tip.row], tip.x + _RADIUS + 5
        if self.kind(tip) == "gene":
            yield Text(x, tip.y, self.names[vertex.key], _NAME_SIZE)
            yield Text(x + column, tip.y, self.species.names[vertex.ancestor], 11, MUTED)
        else:
            yield Text(x, tip.y, self._described(tip), 11, MUTED)

    def _described(self, clade: Clade) -> str:
        kind, ancestor = self.kind(clade), shortened(spelled(self.vertices[clade.row].ancestor))
        if kind != "folded":
            return f"{'lost' if kind == 'loss' else _MEANINGS[kind].partition(':')[0]} in {ancestor}"
        counts = [(self.duplications, "duplication", ""), (self.losses, "loss", "losses")]
        parts = [counted(total, *nouns) for sums, *nouns in counts if (total := int(sums[clade.rows].sum()))]
        if genes := int(self.genes[clade.rows].sum()):
            row = max(clade.rows, key=self.genes.__getitem__)
            while self.tree.children[row]:
                row = max(self.tree.children[row], key=self.genes.__getitem__)
            more = f" and {counted(genes - 1, 'more gene')}" if genes > 1 else ""
            parts.insert(0, shortened(spelled(self.vertices[row].gene)) + more)
        return ", ".join(parts)

    def _target(self, clade: Clade, end: float | None) -> Target:
        vertex, reach = self.vertices[clade.row], _PITCH / 2
        area = clade.x - reach, clade.y - reach, (end or clade.x + reach) - clade.x + reach, _PITCH
        if self.kind(clade) == "gene":
            facts = {"gene": vertex.gene, "species": vertex.ancestor}
            return Target(*area, facts, f"{spelled(vertex.gene)} ({spelled(vertex.ancestor)})")
        return Target(*area, {"event": self.kind(clade), "ancestor": vertex.ancestor}, self._described(clade))


def _event_glyph(kind: str, x: float, y: float) -> Sequence[Shape]:
    glyphs: dict[str, Sequence[Shape]] = {
        "speciation": [Disc(x, y, 4.2, Pen(PAPER, 1, CALL))],
        "duplication": [rectangle(x - 5, y - 5, 10, 10, Pen(PAPER, 1, ALERT))],
        "dubious": [rectangle(x - 4.2, y - 4.2, 8.4, 8.4, Pen(ALERT, 1.8, PAPER))],
        "loss": [Disc(x, y, 6, Pen(fill=PAPER)), *cross(x, y, 3.5, Pen(MUTED, 1.6))],
        "folded": [Line([(x - 7, y), (x + 7, y - 6), (x + 7, y + 6)], Pen(INK, 1, SHADE), closed=True)],
    }
    return glyphs.get(kind, [])

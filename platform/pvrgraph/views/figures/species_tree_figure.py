"""The species tree, with a row for each branch: its new families, duplications, losses and genes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..layout.clade_rows import Clade, RowTree
from ..layout.lettering import counted, shortened_apart, spelled, width_of
from ..layout.scene import EDGE, INK, MUTED, SHADE, Box, Disc, Line, Pen, Shape, Target, Text, rectangle
from ..panels.colours import ALERT, CALL, GAIN
from ..picture_options import columns_for
from .framing import Figure, framed, headed, heading_for

_PITCH, _HEAD, _SIZE = 18.0, 24.0, 11.5
_BAR, _GAP, _WIDEST_TREE = 62.0, 18.0, 330.0
_COLUMNS = {  # the heading and the colour of each
    "new_families": ("New families", GAIN),
    "duplications": ("Duplications", ALERT),
    "losses": ("Losses", EDGE),
    "genes": ("Genes", CALL),
}
_NOTE = (
    "Each row counts the events on the branch that leads to its species or ancestor, and the genes at the end of that "
    "branch. A family is new in the last common ancestor of its genes. Each column has its own scale."
)


def species_tree_figure(
    rows: Iterable[Mapping[str, Any]],
    run: str | None,
    conflicts: int = 0,
    *,
    max_leaves: int | None = None,
    title: str | None = None,
) -> Figure:
    """Draw rows with `branch`, `parent`, `new_families`, `duplications`, `losses` and `genes`.

    `conflicts` is the number of families that have no gene tree, and so are in no row.
    """
    rows = list(rows)
    tree = RowTree([row["branch"] for row in rows], [row["parent"] for row in rows])
    species, root = tree.sums([int(not children) for children in tree.children]), tree.order[0]
    own = {key: np.array([row[key] for row in rows]) for key in _COLUMNS}
    below = {key: tree.sums(values) for key, values in own.items()}
    clades = tree.folded(columns_for(species[root], max_leaves), species)
    lines = _in_order(clades)
    names = dict(zip(lines, shortened_apart([spelled(rows[clade.row]["branch"]) for clade in lines]), strict=True))
    for clade in filter(tree.is_folded, lines):
        count = int(species[clade.rows].sum())
        names[clade] = f"{count:,} more species" if clade.rows[1:] else f"{names[clade]} and its {count:,} species"
    counts = {
        key: [int((own if key == "genes" or not tree.is_folded(c) else below)[key][c.rows].sum()) for c in lines]
        for key in _COLUMNS
    }
    named = sum(not tree.children[clade.row] and len(clade.rows) == 1 for clade in clades)
    omissions = ""
    if named < species[root]:
        omissions = (
            f"Folded: {named:,} of {species[root]:,} species are drawn. A folded row sums the events in its clade."
        )
    facts = [counted(species[root], "species", "species"), counted(below["new_families"][root], "family", "families")]
    facts += [counted(below["duplications"][root], "duplication"), counted(below["losses"][root], "loss", "losses")]
    facts += [f"{counted(conflicts, 'conflict')} left out"] if conflicts else []
    body = headed("Events on the species tree", _panel(clades, names, counts), _NOTE)
    scene = framed(body, heading_for(title, run or ""), " · ".join(facts), [], small_print=omissions)
    return Figure(scene, spelled(title or run or "Species tree"), ("species-tree",), omissions)


def _in_order(clades: Sequence[Clade]) -> list[Clade]:
    """Give each clade a line of its own, amid those of its children, and its place in the tree."""
    lines: list[Clade] = []
    waiting = [(clades[0], False)]
    while waiting:
        clade, is_due = waiting.pop()
        if is_due or not clade.children:
            clade.y = _HEAD + _PITCH * (len(lines) + 0.5)
            lines.append(clade)
        else:
            steps = [(child, False) for child in clade.children]
            steps.insert(len(steps) // 2, (clade, True))
            waiting += reversed(steps)
    height: dict[Clade, int] = {}
    for clade in reversed(clades):
        height[clade] = 1 + max((height[child] for child in clade.children), default=-1)
    levels = height[clades[0]] + 1
    for clade in clades:
        clade.x = min(20.0, _WIDEST_TREE / levels) * (levels - height[clade])
    return lines


def _panel(clades: Sequence[Clade], names: Mapping[Clade, str], counts: Mapping[str, Sequence[int]]) -> Box:
    """`names` and each column of `counts` run from the top line to the bottom one."""
    x = max(clade.x + 8 + width_of(name, _SIZE) for clade, name in names.items())
    bars: list[Shape] = []
    for key, (heading, colour) in _COLUMNS.items():
        digits = width_of(f"{max(counts[key]):,}", _SIZE)
        bars += [Text(x + _GAP, _HEAD / 2 - 2, heading, _SIZE, bold=True)]
        bars += _bars(list(names), counts[key], x + _GAP + digits, colour)
        x += _GAP + max(digits + 5 + _BAR, width_of(heading, _SIZE, bold=True))
    bands = [rectangle(0, clade.y - _PITCH / 2, x, _PITCH, Pen(fill=SHADE)) for clade in names if not clade.children]
    branches = [[(c.x, c.y), (c.x, child.y), (child.x, child.y)] for c in clades for child in c.children]
    shapes = [
        *bands,
        *(Line(points, Pen(INK, 1.2)) for points in [[(0, clades[0].y), (clades[0].x, clades[0].y)], *branches]),
        *(Disc(clade.x, clade.y, 2.6, Pen(fill=INK)) for clade in clades),
        *(Text(c.x + 8, c.y, name, _SIZE, MUTED if c.children else INK) for c, name in names.items()),
        *bars,
    ]
    targets = []
    for line, (clade, name) in enumerate(names.items()):
        facts = ", ".join(f"{heading.lower()} {counts[key][line]:,}" for key, (heading, _) in _COLUMNS.items())
        targets.append(Target(0, clade.y - _PITCH / 2, x, _PITCH, {"branch": name}, f"{name}: {facts}"))
    return Box(shapes, x, _HEAD + _PITCH * len(names), targets=targets)


def _bars(lines: Sequence[Clade], values: Sequence[int], x: float, colour: str) -> Iterator[Shape]:
    """Yield numbers that end at `x`, and after them their bars."""
    most = max(values)
    for clade, value in zip(lines, values, strict=True):
        yield Text(x, clade.y, f"{value:,}", _SIZE, INK if value else MUTED, "end")
        if value:
            yield rectangle(x + 5, clade.y - 5, max(1, _BAR * value / most), 10, Pen(fill=colour))

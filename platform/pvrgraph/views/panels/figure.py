"""Puts panels, headings, legend and caption together as one scene."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.median.pvr_graph import PvrGraph
from ...core.median.replacement import HalfGrid
from ..layout.drawn_patches import is_drawn_whole
from ..layout.lettering import counted, line_of, paragraph, shortened, spelled, width_of
from ..layout.scene import MUTED, Box, row, stack
from ..layout.selection import Selection
from .graph_panel import graph_panel
from .legend import FONT_SIZE, legend
from .matrix_panel import matrix_panel
from .panel import Style
from .witness_panel import witness_panel

_MARGIN, _PANEL_GAP = 22.0, 44.0
_WIDEST_ROW = 1150.0  # of panels side by side
_NARROWEST_TEXT, _WIDEST_TEXT = 300.0, 1000.0
_NARROWEST_TITLE, _TITLE_SIZE = 520.0, 17.0
_WHOLE_MAP_HEADINGS = {
    "half-grid": "Extended half-grid",
    "hypercube": "Extended hypercube",
    "least-resolved": "Least-resolved graph",
    "minimal": "Minimal graph",
}


@dataclass(frozen=True)
class Figure:
    scene: Box
    title: str
    style: Style
    omissions: str  # what is folded or left out, in words


def compose(selection: Selection, title: str | None = None, interactive: bool = False) -> Figure:
    """Lay out a figure. The title defaults to the map's name; an empty one leaves out the head of the figure.

    An `interactive` figure says nothing about the pair outside the layers that a script draws anew.
    """
    marked = selection.marked + (() if interactive else selection.pair or ())
    style = Style.of([selection.outline, selection.graph_outline], selection.pair, marked)
    name = spelled(style.map.name or "" if title is None else title)
    panels = _panels(selection, style)
    body = _arranged([stack([line_of(heading, 13, bold=True), box], 12) for heading, box in panels])
    width = max(body.width, _NARROWEST_TEXT)
    omissions = _omissions(selection)
    text_width = min(width, _WIDEST_TEXT)
    head = [_title(name, max(width, _NARROWEST_TITLE)), paragraph(_summary(selection), FONT_SIZE, text_width, MUTED)]
    caption = [
        paragraph("" if interactive else _median(style), FONT_SIZE, text_width),
        paragraph(omissions, FONT_SIZE, text_width, MUTED),
    ]
    keys = {key for _, box in panels for key in box.data.get("keys", ())}
    foot = stack([legend(style, body, keys, width), *caption], 8)
    whole = stack([stack(head if title != "" else [], 3), body, foot], 18)
    scene = Box([whole.at(_MARGIN, _MARGIN)], whole.width + 2 * _MARGIN, whole.height + 2 * _MARGIN)
    return Figure(scene, name or "Symmetric map", style, omissions)


def _title(name: str, width: float) -> Box:
    most = min(len(name), int(width))
    while width_of(shortened(name, most), _TITLE_SIZE, bold=True) > width:
        most -= 1
    return paragraph(shortened(name, most), _TITLE_SIZE, width, bold=True)


def _panels(selection: Selection, style: Style) -> list[tuple[str, Box]]:
    """Return each view with its heading."""
    panels, graph, height = {}, selection.graph, 0.0
    if "matrix" in selection.views:
        panels["matrix"] = "Map", matrix_panel(selection.outline, style)
    if graph:
        ignores_modules = not np.array_equal(graph.tree.code, selection.top.tree.code)
        box = graph_panel(selection.graph_outline, graph.replacements, style, mark_primes=not ignores_modules)
        size = "" if selection.top.depth else f", {counted(graph.vertex_count, 'vertex', 'vertices')}"
        panels["graph"] = _graph_heading(graph, ignores_modules) + size, box
        height = box.data["height"] if box.width < _WIDEST_ROW / 3 else 0  # side by side, the leaves line up
    if "tree" in selection.views:
        panels["tree"] = "Modular decomposition tree", graph_panel(selection.outline, {}, style, height)
    if "witness" in selection.views:
        none = line_of("None: this is tree-like.", FONT_SIZE, MUTED)
        panels["witness"] = "Witness", witness_panel(selection.witness, style) if selection.witness else none
    return [panels[view] for view in selection.views]


def _graph_heading(graph: PvrGraph, ignores_modules: bool) -> str:
    kinds = sorted({replacement.kind for replacement in graph.replacements.values()})
    if ignores_modules or set(kinds) & {"least-resolved", "minimal"}:
        return _WHOLE_MAP_HEADINGS.get(kinds[0], "Median graph")
    return "Compact pvr graph" if "compact" in kinds else "Hypercube pvr graph" if "hypercube" in kinds else "pvr graph"


def _arranged(panels: list[Box]) -> Box:
    """Side by side while that is narrow enough. Otherwise stacked, and next to the first if that fills the room."""
    side_by_side = row(panels, _PANEL_GAP)
    if side_by_side.width <= _WIDEST_ROW:
        return side_by_side
    choices = [stack(panels, 26), row([panels[0], stack(panels[1:], 26)], _PANEL_GAP), side_by_side]
    return min(choices, key=lambda box: max(box.width / 1.6, box.height))


def _summary(selection: Selection) -> str:
    top, m = selection.top, selection.top.tree.map
    size = counted(len(m), "element")
    facts = [f"A module of {top.size:,} of {size}, at depth {top.depth:,}" if top.depth else size]
    if not top.depth:
        facts.append(counted(len(m.used_codes), "label"))
    facts.append(counted(selection.primes, "prime") if selection.primes else "tree-like, so the tree is its pvr graph")
    return " · ".join(facts)


def _omissions(selection: Selection) -> str:
    sentences = [selection.outline.omissions() if selection.views != ("witness",) else ""]
    replacements = selection.graph.replacements if selection.graph else {}
    for node in selection.graph_outline.nodes:
        replacement = replacements.get(node.module.vertex) if node.children else None
        if replacement and not isinstance(replacement, HalfGrid) and not is_drawn_whole(replacement, node):
            sentences.append("Of a large or folded prime's graph, only its root and its medians are drawn.")
            break
    return " ".join(filter(None, sentences))


def _median(style: Style) -> str:
    if not style.pair:
        return ""
    x, y = (style.names[element] for element in style.pair)
    label = shortened(style.label(style.code_between(*style.pair)))
    return f"The median of the root, {x} and {y} has the label {label}."

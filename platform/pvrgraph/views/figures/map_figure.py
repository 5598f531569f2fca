"""The figure of a map, a family or a module: its calls, matrix, tree, median graph and witness."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.mdt.conflict_words import conflict_in_words
from ...core.mdt.families import Families
from ...core.median.pvr_graph import PvrGraph
from ..layout.drawn_patches import is_drawn_whole
from ..layout.lettering import counted, line_of, shortened, spelled
from ..layout.scene import MUTED, Box
from ..layout.selection import Selection
from ..layout.seriation import seriated
from ..panels.calls_panel import calls_panel, network_of
from ..panels.graph_panel import graph_panel
from ..panels.legend import FONT_SIZE, key_entries, label_entries
from ..panels.matrix_panel import matrix_panel
from ..panels.panel import Style
from ..panels.witness_panel import witness_panel
from .framing import WIDEST_ROW, Figure, arranged, family_name, framed, headed, heading_for

_MOST_IN_WORDS = 8  # genes of a witness; of a larger one the caption does not list the pairs
_WHOLE_MAP_HEADINGS = {
    "half-grid": "Extended half-grid",
    "hypercube": "Extended hypercube",
    "least-resolved": "Least-resolved graph",
    "minimal": "Minimal graph",
}
_NOTES = {  # for readers who come with genes, and may not know the paper
    "calls": "A line joins two genes that are called orthologs.",
    "matrix": "A frame holds genes that are alike towards all others.",
    "tree": "Two genes have the label of the node where their paths meet.",
    "graph": "The tree with a network for each prime. Two genes have the label of the lowest node above both.",
    "witness": "These genes alone show the conflict.",
}


def compose(selection: Selection, title: str | None = None, interactive: bool = False, words: bool = True) -> Figure:
    """Lay out a figure. The title defaults to the map's name; an empty one leaves out the head of the figure.

    An `interactive` figure says nothing about the pair outside the layers that a script draws anew. Without `words`
    the caption leaves the conflict to the page around the figure.
    """
    marked, run = selection.marked + (() if interactive else selection.pair or ()), selection.run
    style = Style.of([selection.outline, selection.graph_outline], selection.pair, marked, run.species if run else ())
    style = replace(style, witness=selection.witness if run or style.species else (), harmless=selection.harmless)
    name = family_name(run.name, run.family) if run else style.map.name or ""
    headings, panels = zip(*_panels(selection, style), strict=True)
    notes = [_note(view, selection, style) for view in selection.views]
    body = arranged(list(map(headed, headings, panels, notes)))
    entries = [*label_entries(style, panels), *key_entries(panels)]
    caption = [*(_in_words(style) if words else ()), *([] if interactive else _median(style))]
    omissions = _omissions(selection, style)
    species = style.species if selection.witness or selection.views != ("witness",) else None
    scene = framed(body, heading_for(title, name), _summary(selection, style), entries, species, caption, omissions)
    if title == "" and name:
        name += f": {', '.join(selection.views)}"  # a figure without a head is one of several on a page
    return Figure(scene, spelled(title or name or "Symmetric map"), selection.views, omissions, style)


def _panels(selection: Selection, style: Style) -> list[tuple[str, Box]]:
    """Return each view with its heading."""
    panels, graph, height = {}, selection.graph, 0.0
    is_part = selection.top.vertex != selection.whole.vertex
    of_calls, outline = style.call_code >= 0, selection.outline
    if "calls" in selection.views or style.species:
        outline = seriated(outline)
    if "calls" in selection.views:
        box = calls_panel(outline.tips, style, network_of(outline.tips, style))
        panels["calls"] = "Graph of calls" if of_calls else "Graph", box
    if "matrix" in selection.views:
        panels["matrix"] = "Calls, pair by pair" if of_calls else "Map", matrix_panel(outline, style)
    if graph:
        ignores_modules = not np.array_equal(graph.tree.code, selection.top.tree.code)
        box = graph_panel(selection.graph_outline, graph.replacements, style, is_part, mark_primes=not ignores_modules)
        size = "" if selection.top.depth else f", {counted(graph.vertex_count, 'vertex', 'vertices')}"
        panels["graph"] = _graph_heading(graph, ignores_modules) + size, box
        height = box.data["height"] if box.width < WIDEST_ROW / 3 else 0  # side by side, the leaves line up
    if "tree" in selection.views:
        panels["tree"] = "Modular decomposition tree", graph_panel(outline, {}, style, is_part, height)
    if "witness" in selection.views:
        none = line_of(f"None: this is {'no conflict' if selection.harmless else 'tree-like'}.", FONT_SIZE, MUTED)
        panels["witness"] = "Witness", witness_panel(outline, selection.witness, style) if selection.witness else none
    return [panels[view] for view in selection.views]


def _note(view: str, selection: Selection, style: Style) -> str:
    if style.call_code < 0 or (view == "witness" and not selection.witness):
        return ""
    if view == "witness" and style.map.scores is not None:
        return f"{_NOTES[view]} A number on a line is the score of that call."
    if view == "calls" and style.uncompared(selection.outline.tips).any():
        return f"{_NOTES[view]} Some species were never compared, and a missing line between those says nothing."
    return _NOTES[view]


def _graph_heading(graph: PvrGraph, ignores_modules: bool) -> str:
    kinds = sorted({replacement.kind for replacement in graph.replacements.values()})
    if ignores_modules or set(kinds) & {"least-resolved", "minimal"}:
        return _WHOLE_MAP_HEADINGS.get(kinds[0], "Median graph")
    return "Compact pvr graph" if "compact" in kinds else "Hypercube pvr graph" if "hypercube" in kinds else "pvr graph"


def _summary(selection: Selection, style: Style) -> str:
    top, whole, m = selection.top, selection.whole, style.map
    size, is_part = counted(whole.size, style.noun), top.vertex != whole.vertex
    if not m.species:
        primes = len(selection.conflicts)
        part = [f"A module of {top.size:,} of {size}, at depth {top.depth - whole.depth:,}"]
        facts = part if is_part else [size] if selection.run else [size, counted(len(m.used_codes), "label")]
        return " · ".join([*facts, counted(primes, "prime") if primes else "tree-like, so the tree is its pvr graph"])
    codes = m.species_codes.of_element[top.tree.order[top.first : top.last + 1]]
    part = [f"{top.size:,} of the {'family' if selection.run else 'run'}'s {size}" if is_part else size]
    return " · ".join([*part, counted(len(set(codes.tolist()) - {-1}), "species", "species"), _verdict(selection)])


def _verdict(selection: Selection) -> str:
    conflicts, harmless, top = len(selection.conflicts), len(selection.harmless), selection.top
    if not selection.run and not top.depth and len(families := Families(top.tree)) > 1:
        return f"{counted(len(families), 'family', 'families')} · {counted(len(families.conflicts), 'conflict')}"
    if conflicts:
        return "a conflict: the calls fit no gene tree"
    subject = "no conflict" if top.vertex == selection.whole.vertex else "no conflict among these"
    return f"{subject}: only pairs that were never compared stand in the way of a tree" if harmless else subject


def _omissions(selection: Selection, style: Style) -> str:
    as_tree = bool({"tree", "graph"} & set(selection.views))
    sentences = [selection.outline.omissions(style.noun, as_tree) if selection.views != ("witness",) else ""]
    replacements, outline = selection.graph.replacements if selection.graph else {}, selection.graph_outline
    for node in outline.nodes:
        replacement = replacements.get(node.module.vertex) if node.children else None
        if replacement and replacement.kind != "half-grid" and not is_drawn_whole(replacement, node, outline.in_full):
            sentences.append("Of a large or folded prime's graph, only its root and its medians are drawn.")
            break
    return " ".join(filter(None, sentences))


def _in_words(style: Style) -> list[str]:
    if not style.witness:
        return []
    sentences = conflict_in_words(style.map, [style.map.element_table[index] for index in style.witness])
    return sentences if len(style.witness) <= _MOST_IN_WORDS else sentences[:1]


def _median(style: Style) -> list[str]:
    if not style.pair:
        return []
    x, y = (style.names[element] for element in style.pair)
    label = shortened(style.label(style.code_between(*style.pair)))
    sentences = [f"The median of the root, {x} and {y} has the label {label}."]
    if style.map.is_uncompared(*np.array(style.pair)):
        sentences.append("Their species were never compared, so that label is no evidence.")
    return sentences

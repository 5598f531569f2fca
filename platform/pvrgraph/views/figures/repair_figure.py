"""A family before and after its repair, with the edits marked."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...core.codes import DenseCodes, code_type
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.decomposition import decompose
from ...core.mdt.families import families
from ..layout.focus import Run
from ..layout.folding import fold
from ..layout.lettering import counted, shortened, spelled
from ..layout.network import lay_out_network
from ..layout.scene import row, stack
from ..panels.calls_panel import calls_panel, links_of, name_sizes
from ..panels.colours import palette_of
from ..panels.edit_marks import Change, EditMark, cell_frames, cell_marks, edit_keys, line_marks
from ..panels.legend import entry, key_entries, label_entries
from ..panels.matrix_panel import matrix_panel
from ..panels.panel import Style
from ..picture_options import columns_for
from .framing import PANEL_GAP, ROW_GAP, Figure, family_name, framed, headed, heading_for

_Edit = Mapping[str, Any]

_MOST_LISTED = 8  # edits in the caption
_CERTAINTY = {True: "certain", False: "not certain", None: "not known to be certain"}
_VERBS = {"removed": "Removed", "added": "Added", "changed": "Changed"}


def repair_figure(
    after: SymmetricMap,
    edits: Iterable[_Edit],
    run: Run,
    *,
    max_leaves: int | None = None,
    title: str | None = None,
) -> Figure:
    """Draw the repaired map on the genes of one family of its source, and the same with its edits taken back.

    An edit is a row with `x`, `y`, `old`, `new`, `certain` and `score`. `run.family` is the id in the source.
    """
    edits = sorted(edits, key=lambda edit: not edit["certain"])
    shown = _fitting(after, edits, columns_for(len(after), max_leaves))
    drawn = [edit for edit in edits if edit["x"] in shown and edit["y"] in shown]
    old, new = _before_and_after(shown, drawn)
    outline = fold(decompose(new).root, len(new))
    tips = outline.tips
    place = {new.element_table[tip.element]: number for number, tip in enumerate(tips)}
    style = Style.of([outline], None, [new.index(edit[end]) for edit in drawn for end in "xy"], run.species)
    palette = palette_of(new, {*old.used_codes, *new.used_codes}, more=old.used_codes)
    styles = [replace(style, map=m, palette=palette) for m in (old, new)]
    marks = [EditMark(place[edit["x"]], place[edit["y"]], _change(edit, styles[1]), edit["certain"]) for edit in drawn]
    network = lay_out_network(links_of(tips, styles[0]) | links_of(tips, styles[1]), *name_sizes(tips, style))
    panels, columns = [], []
    for heading, own, unseen, cells in (
        ("Before", styles[0], "added", cell_frames),
        ("After", styles[1], "removed", cell_marks),
    ):
        graph = calls_panel(tips, own, network, line_marks([mark for mark in marks if mark.change != unseen], network))
        matrix = matrix_panel(outline, own, partial(cells, marks), blocks=False)
        panels += [graph, matrix]
        columns.append(stack([headed(heading, graph), matrix], ROW_GAP))
    link = "call" if style.call_code >= 0 else "edge"
    entries = [*label_entries(styles[1], panels), *map(entry, edit_keys(marks, link)), *key_entries(panels)]
    omissions = ""
    if len(shown) < len(after):
        omissions = f"Folded: {len(shown):,} of {len(after):,} {style.noun}s are drawn"
        omissions += f", with {len(drawn):,} of the {counted(len(edits), 'edit')}." if edits else "."
    name = f"Repair of {family_name(run.name, run.family)}" if run.name else f"Repair of family {run.family}"
    caption = _caption(drawn, marks, style)
    summary = _summary(after, edits, style)
    scene = framed(
        row(columns, PANEL_GAP), heading_for(title, name), summary, entries, style.species, caption, omissions
    )
    return Figure(scene, spelled(title or name), ("repair",), omissions)


def _fitting(m: SymmetricMap, edits: Sequence[_Edit], budget: int) -> SymmetricMap:
    """Return the map on the ends of the first edits, and on other elements from all along its tree."""
    if len(m) <= budget:
        return m
    chosen: dict[Hashable, None] = {}
    for edit in edits:
        if len(chosen) + 2 <= 0.75 * budget:
            chosen |= dict.fromkeys((edit["x"], edit["y"]))
    others = [x for x in decompose(m).root.elements if x not in chosen]
    spread = np.linspace(0, len(others) - 1, budget - len(chosen)).astype(int).tolist()
    return m.restrict([*chosen, *(others[place] for place in spread)])


def _before_and_after(after: SymmetricMap, edits: Sequence[_Edit]) -> tuple[SymmetricMap, SymmetricMap]:
    """Return two maps with one table of labels. Before the repair, an uncompared pair had the default label."""
    labels = tuple(dict.fromkeys([*after.label_table, *(edit["old"] for edit in edits)]))
    new = after.codes.matrix().astype(code_type(len(labels)))
    old, indices = new.copy(), np.arange(len(after))
    if after.default is not None:
        old[after.is_uncompared(indices[:, None], indices)] = labels.index(after.default)
    for edit in edits:
        u, v = after.pair_indices(edit["x"], edit["y"])
        old[u, v] = old[v, u] = labels.index(edit["old"])
    before, after = (replace(after, label_table=labels, codes=DenseCodes(cells)) for cells in (old, new))
    return before, after


def _change(edit: _Edit, style: Style) -> Change:
    was_link, is_link = style.is_link(np.array([style.map.code_of(edit["old"]), style.map.code_of(edit["new"])]))
    return "changed" if was_link == is_link else "added" if is_link else "removed"


def _summary(after: SymmetricMap, edits: Sequence[_Edit], style: Style) -> str:
    facts = [counted(len(after), style.noun)]
    facts += [counted(len(after.species_codes.names), "species", "species")] if after.species else []
    certain = sum(bool(edit["certain"]) for edit in edits)
    facts.append(f"{counted(len(edits), 'edit')}, {certain:,} certain" if edits else "no edit was needed")
    if (parts := len(families(after))) > 1:
        facts.append(f"the repair splits it into {parts:,} {'families' if after.species else 'components'}")
    return " · ".join(facts)


def _caption(edits: Sequence[_Edit], marks: Sequence[EditMark], style: Style) -> list[str]:
    sentences = []
    for edit, mark in zip(edits[:_MOST_LISTED], marks, strict=False):
        x, y = (style.names[style.map.index(edit[end])] for end in "xy")
        labels = f", from {shortened(spelled(edit['old']))} to {shortened(spelled(edit['new']))}"
        score = "" if edit.get("score") is None else f", score {edit['score']:g}"
        details = (labels if len(style.map.label_table) > 2 else "") + score
        sentences.append(f"{_VERBS[mark.change]}: {x} with {y}{details} ({_CERTAINTY[mark.certain]}).")
    if len(edits) > _MOST_LISTED:
        sentences.append(f"And {counted(len(edits) - _MOST_LISTED, 'more edit')}.")
    if edits:
        sentences.append("An edit is certain if every cheapest repair makes it.")
    return sentences

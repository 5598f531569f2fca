"""The plot of how the time of a decomposition grows with its input."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

Panel = tuple[Sequence[int], Mapping[str, Sequence[float]]]  # the sizes, and for each family the seconds they took


def draw_growth(panels: Mapping[str, Panel], path: Path) -> None:
    """Draw the panels side by side. In each, an input is ten times as large as the one before."""
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    all_axes = figure.subplots(1, len(panels), sharey=True)
    for axes, (title, panel) in zip(all_axes, panels.items(), strict=True):
        _draw_panel(axes, title, panel)
    all_axes[0].set_ylabel("CPU time (ms)")
    path.parent.mkdir(parents=True, exist_ok=True)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "growth"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def _draw_panel(axes: Axes, title: str, panel: Panel) -> None:
    sizes, curves = panel
    for (name, times), marker in zip(curves.items(), "os^D", strict=False):
        axes.loglog(sizes, [1000 * seconds for seconds in times], marker=marker, markersize=4, label=name)
    slowest = 1000 * max(times[-1] for times in curves.values())
    proportional = [slowest / 10**step for step in reversed(range(len(sizes)))]
    axes.loglog(sizes, proportional, ":", color="grey", label="in proportion to the input")
    axes.set_xticks(sizes, [f"{size:,}" for size in sizes])
    axes.minorticks_off()
    axes.yaxis.set_major_formatter("{x:,g}")
    axes.set(title=title, xlabel="elements")
    axes.grid(color="0.9")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)

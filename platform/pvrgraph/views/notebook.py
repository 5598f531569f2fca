"""The picture that a result shows in Jupyter."""

from __future__ import annotations

from ..core.maps.symmetric_map import SymmetricMap
from ..core.mdt.tree import DecompositionTree, Module
from ..core.median.pvr_graph import PvrGraph
from .figures.framing import stacked
from .figures.subjects import Choices, Drawable, figures_of
from .render.svg import svg_text

MAX_NOTEBOOK_MAP = 5_000  # elements; showing a map decomposes it, and looking at a value must not take long

_VIEWS = {SymmetricMap: "matrix", DecompositionTree: "tree", Module: "tree", PvrGraph: "graph"}


def svg_of(subject: Drawable) -> str | None:
    """Return a map as a matrix, a tree or module as a tree, a pvr graph as a graph, and all else as `draw` does.

    A very big map has no picture.
    """
    if isinstance(subject, SymmetricMap) and len(subject) > MAX_NOTEBOOK_MAP:
        return None
    views = tuple(view for kind, view in _VIEWS.items() if isinstance(subject, kind))
    figure = stacked(figures_of(subject, Choices(views)))
    return svg_text(figure.scene, figure.title)

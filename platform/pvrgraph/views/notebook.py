"""The picture that a result shows in Jupyter."""

from __future__ import annotations

from ..core.maps.symmetric_map import SymmetricMap
from ..core.median.pvr_graph import PvrGraph
from .layout.selection import Subject, select
from .panels.figure import compose
from .render.svg import svg_text

MAX_NOTEBOOK_MAP = 5_000  # elements; showing a map decomposes it, and looking at a value must not take long


def svg_of(subject: Subject) -> str | None:
    """Return a map as a matrix, a tree or module as a tree, and a pvr graph as a graph. None for a very big map."""
    if isinstance(subject, SymmetricMap) and len(subject) > MAX_NOTEBOOK_MAP:
        return None
    view = "matrix" if isinstance(subject, SymmetricMap) else "graph" if isinstance(subject, PvrGraph) else "tree"
    figure = compose(select(subject, [view]))
    return svg_text(figure.scene, figure.title)

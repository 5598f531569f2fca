"""`draw`: a picture of a map, its tree and its median graph, to save or to show in Jupyter."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from pathlib import Path

from .core.errors import InputError
from .formats.text.files import atomic_output
from .views.layout.selection import Selection, Subject, select
from .views.panels.figure import Figure, compose
from .views.picture_options import FORMATS, format_of
from .views.render.interactive import html_text
from .views.render.svg import svg_text

__all__ = ["Picture", "draw"]


class Picture:
    """What `draw` returns. It shows itself in Jupyter."""

    def __init__(self, selection: Selection, title: str | None) -> None:
        self._selection, self._title = selection, title

    @property
    def omissions(self) -> str:
        """What was folded or left out, as the caption says it. Empty if everything is drawn."""
        return self._figure.omissions

    def render(self, format: str) -> bytes:
        """Return the content of an "svg", "png", "pdf" or "html" file."""
        if format not in FORMATS:
            raise InputError(f"there is no picture format {format!r}; choose from {', '.join(FORMATS)}")
        if format == "svg":
            return self._repr_svg_().encode()
        if format == "html":
            return html_text(compose(self._selection, self._title, interactive=True)).encode()
        from .views.render.canvas import render

        return render(self._figure.scene, self._figure.title, format)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture, whole or not at all, in the format that the file's suffix names."""
        content = self.render(format_of(Path(path)))
        with atomic_output(path) as file:
            file.write(content)

    def __repr__(self) -> str:
        return f"<Picture {self._figure.title!r}: {', '.join(self._selection.views)}>"

    def _repr_svg_(self) -> str:
        return svg_text(self._figure.scene, self._figure.title)

    @cached_property
    def _figure(self) -> Figure:
        return compose(self._selection, self._title)


def draw(
    subject: Subject,
    path: str | os.PathLike[str] | None = None,
    *,
    views: str | Iterable[str] = (),
    pair: Sequence[Hashable] | None = None,
    around: Iterable[Hashable] = (),
    up: int = 0,
    max_leaves: int | None = None,
    title: str | None = None,
) -> Picture:
    """Draw a map, a tree, a module, or a median graph of any kind, and save the picture if `path` is given.

    A networkx graph needs a root and labels, as for `explained_map`.

    `views` are any of "matrix", "tree", "graph" and "witness"; by default the first three, less the graph where it is
    the tree. `pair` highlights the median of two elements. `around` draws only the smallest module that holds these
    elements, or the one `up` levels above that. Whatever does not fit in `max_leaves` columns is folded; by default,
    up to 80 elements are drawn whole and more are folded to 48 columns.

    >>> from pvrgraph.examples import five_point_map
    >>> draw(five_point_map(), pair=("b", "e"))
    <Picture 'paper-5': matrix, tree, graph>
    >>> draw(five_point_map(), views="tree", around=["c", "d"]).render("svg")[:4]
    b'<svg'
    """
    views = [views] if isinstance(views, str) else list(views)
    around = [around] if isinstance(around, str) or not isinstance(around, Iterable) else list(around)
    picture = Picture(select(subject, views, pair, around, up, max_leaves), title)
    if path is not None:
        picture.save(path)
    return picture

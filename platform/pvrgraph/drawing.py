"""`draw`: a picture of a map, a family, a repair or a reconciliation, to save or to show in Jupyter."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from typing import Any

from .core.checks import described, require_collection, require_path, require_text, require_whole
from .core.errors import InputError, MapError
from .core.limits import require_within
from .core.messages import Message, Option
from .formats.text.files import atomic_output
from .views.figures.framing import Figure, stacked
from .views.figures.subjects import Choices, Drawable, figures_of, has_element
from .views.picture_options import FORMATS, MAX_LEAVES, MIN_LEAVES, check_views, format_of
from .views.render.interactive import html_text
from .views.render.svg import svg_text

__all__ = ["Picture", "draw"]


class Picture:
    """What `draw` returns. It shows itself in Jupyter.

    >>> from pvrgraph.examples import five_point_map
    >>> draw(five_point_map(), views="matrix")
    <Picture 'paper-5': matrix>
    """

    def __init__(self, figures: Callable[[bool], Sequence[Figure]]) -> None:
        """`figures` lays the picture out: for a page with a script if it is given True, and else for a still file."""
        if not callable(figures):
            raise MapError(f"pvrgraph.draw makes a picture of {described(figures)}; Picture is only what it returns")
        self._figures, self._figure = figures, stacked(figures(False))

    @property
    def omissions(self) -> str:
        """What was folded or left out, as the caption says it. Empty if everything is drawn.

        >>> import networkx as nx, pvrgraph
        >>> draw(pvrgraph.SymmetricMap.from_networkx(nx.empty_graph(9)), max_leaves=5).omissions
        'Folded: 4 of 9 elements are drawn. 5 are under the 5 children marked “more”.'
        """
        return self._figure.omissions

    def render(self, format: str) -> bytes:
        """Return the content of an "svg", "png", "pdf" or "html" file.

        >>> from pvrgraph.examples import five_point_map
        >>> draw(five_point_map()).render("svg")[:4]
        b'<svg'
        """
        if not isinstance(format, str) or format not in FORMATS:
            raise InputError(f"there is no picture format {described(format)}; choose from {', '.join(FORMATS)}")
        if format == "svg":
            return self._repr_svg_().encode()
        if format == "html":
            return html_text(stacked(self._figures(True))).encode()
        from .views.render.canvas import render

        return render(self._figure.scene, self._figure.title, format)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture, whole or not at all, in the format that the file's suffix names.

        >>> from pvrgraph.examples import five_point_map
        >>> draw(five_point_map()).save("five.html")
        >>> os.path.getsize("five.html") > 0
        True
        """
        content = self.render(format_of(require_path(path)))
        with atomic_output(path) as file:
            file.write(content)

    def __repr__(self) -> str:
        return f"<Picture {self._figure.title!r}: {', '.join(self._figure.views)}>"

    def _repr_svg_(self) -> str:
        return svg_text(self._figure.scene, self._figure.title)


def draw(
    subject: Drawable,
    path: str | os.PathLike[str] | None = None,
    *,
    views: str | Iterable[str] = (),
    family: Hashable | None = None,
    pair: Sequence[Hashable] | None = None,
    around: Iterable[Hashable] | Hashable = (),
    up: int = 0,
    max_leaves: int | None = None,
    title: str | None = None,
) -> Picture:
    """Draw a map, a family, a tree, a module, a median graph, a repair or a reconciliation. Save it if given a `path`.

    `family` draws one family, by its id or by one of its genes. A repair is drawn as that family before and after,
    where the id is that of the edits. A reconciliation is drawn as that family's gene tree, or without `family` as the
    species tree with its events. A networkx graph needs a root and labels, as for `explained_map`.

    `views` are any of "calls", "matrix", "tree", "graph" and "witness", and for those results "repair", "gene-tree"
    and "species-tree". `pair` highlights the median of two elements. `around` draws only the smallest module that
    holds these elements, or for one gene the conflict that it lies in; `up` goes so many levels above that. Whatever
    does not fit in `max_leaves` columns is folded. By default 80 elements are drawn whole, and more are folded to 48.

    >>> import pvrgraph
    >>> from pvrgraph.examples import five_point_map
    >>> pvrgraph.draw(five_point_map(), pair=("b", "e"))
    <Picture 'paper-5': matrix, tree, graph>
    >>> calls = [(*pair, "ortholog") for pair in ("ab", "bc", "cd", "xy")]
    >>> m = pvrgraph.SymmetricMap.from_pairs(calls, default="non-ortholog", name="run")
    >>> m = m.replace(species=dict(a="fly", b="man", c="worm", d="man", x="fly", y="man"))
    >>> pvrgraph.draw(m, "family.svg", family="c")
    <Picture 'run, family 1': calls, matrix, tree>
    """
    if path is not None:
        format_of(require_path(path))
    if max_leaves is not None:
        if isinstance(max_leaves, int) and max_leaves < MIN_LEAVES:
            raise MapError(f"a picture needs room for at least {MIN_LEAVES} leaves")
        require_within(require_whole(max_leaves, "max_leaves", MIN_LEAVES), MAX_LEAVES, "leaves in one picture")
    choices = Choices(
        views=check_views(
            [views] if isinstance(views, str) else require_collection(() if views is None else views, "views")
        ),
        family=family,
        pair=None if pair is None else _checked_pair(pair),
        around=_elements(around, subject),
        up=require_whole(up, "up", 0),
        max_leaves=max_leaves,
        title=require_text(title, "title"),
    )
    picture = Picture(partial(figures_of, subject, choices))
    if path is not None:
        picture.save(path)
    return picture


def _checked_pair(pair: Any) -> tuple[Hashable, ...]:
    ends = tuple(require_collection(pair, "two elements for the pair"))
    if len(ends) != 2:
        raise MapError(Message(Option("pair"), f" has two elements, not {len(ends)}"))
    return ends


def _elements(around: Any, subject: Drawable) -> tuple[Hashable, ...]:
    """A tuple or a frozen set is one element if the map has it, and else several."""
    if around is None:
        return ()
    is_one = isinstance(around, str | bytes) or not isinstance(around, Iterable) or getattr(around, "ndim", 1) == 0
    if is_one or (isinstance(around, tuple | frozenset) and around and has_element(subject, around)):
        return (around,)
    return tuple(around)

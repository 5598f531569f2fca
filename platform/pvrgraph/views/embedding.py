"""Pictures to put inside a web page: SVG with no script and no style attribute, whose parts a script can find.

Each gene has a `<rect data-gene="NAME" data-species="...">` over its mark and name, with `data-more` if it stands for
a folded module. An inner vertex has one with `data-vertex`, `data-kind` and `data-label`, an event one with
`data-event` and `data-ancestor`, and a cell of a heat map one with `data-species-a` and `data-species-b`. Control
characters in a name, which XML cannot hold, are spelled out.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from .figures.framing import Figure
from .figures.map_figure import compose
from .layout.focus import Run
from .layout.selection import Subject, select
from .render.svg import svg_text


def family_figure(
    family: Subject,
    run: Run,
    views: Sequence[str],
    *,
    pair: Sequence[Hashable] | None = None,
    max_leaves: int | None = None,
) -> Figure:
    """Draw some views of one family's map, or of its pvr graph, for a page that has its own heading and words.

    >>> from pvrgraph.examples import five_point_map
    >>> figure = family_figure(five_point_map(), Run("paper-5", 1), ["calls"])
    >>> inline_svg(figure).count("data-gene"), figure.title
    (5, 'paper-5, family 1: calls')
    """
    return compose(select(family, views, pair, max_leaves=max_leaves, run=run), title="", words=False)


def inline_svg(figure: Figure) -> str:
    """Return any figure as an `<svg>` element. It is also a whole SVG file."""
    return svg_text(figure.scene, figure.title, targets=True)

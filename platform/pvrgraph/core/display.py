"""Lets maps, trees and graphs show themselves in Jupyter. The package's `__init__` says how they are drawn."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar


class Displayed:
    """A mixin for results that have a picture."""

    _svg_of: ClassVar[Callable[[Any], str | None]] = lambda result: None

    def _repr_svg_(self) -> str | None:
        return Displayed._svg_of(self)


def draw_results_with(svg_of: Callable[[Any], str | None]) -> None:
    Displayed._svg_of = svg_of

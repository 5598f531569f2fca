"""Lets maps, trees and graphs show themselves in Jupyter, without core depending on the code that draws."""

from __future__ import annotations

from importlib import import_module


class Displayed:
    """A mixin for results that have a picture. The drawing code is looked up when a notebook first asks for it."""

    def _repr_svg_(self) -> str | None:
        return import_module("pvrgraph.views.notebook").svg_of(self)

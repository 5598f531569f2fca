"""Modular decomposition trees and rooted median graphs of symmetric maps, stored and queried in Neo4j.

The public names are listed in `__init__.pyi`. Each is imported on first use, so that a program pays for Numba or
for the Neo4j driver only if it needs them.
"""

from typing import Any

import lazy_loader

from .core.display import draw_results_with

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__version__ = "0.2.0"


def _svg_of(result: Any) -> str | None:
    from .views.notebook import svg_of

    return svg_of(result)


draw_results_with(_svg_of)

"""Modular decomposition trees and rooted median graphs of symmetric maps, stored and queried in Neo4j.

The public names are listed in `__init__.pyi`. Each is imported on first use, so that a program pays for Numba or
for the Neo4j driver only if it needs them.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

"""The symmetric map: its elements, labels and species, and the checks on what callers pass to build one."""

from typing import Any


def __getattr__(name: str) -> Any:
    """Pickles of release 0.1 look for `SymmetricMap` here."""
    if name != "SymmetricMap":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .symmetric_map import SymmetricMap

    return SymmetricMap

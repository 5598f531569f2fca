"""The choices and limits of a picture. The command line reads them without importing the code that draws."""

from collections.abc import Iterable
from pathlib import Path

from ..core.errors import InputError, MapError

VIEWS = ("matrix", "tree", "graph", "witness")
FORMATS = ("svg", "png", "pdf", "html")
MIN_LEAVES, MAX_LEAVES = 4, 500
WHOLE_LEAVES, FOLDED_LEAVES = 80, 48  # by default a module up to the first size is drawn whole, else folded to this
DRAWN_PRIMES, MAX_DRAWN_PRIMES = 6, 100  # in a report


def format_of(path: Path) -> str:
    """Return the format that the suffix of `path` names."""
    suffix = path.suffix.lower().removeprefix(".")
    if suffix not in (*FORMATS, "htm"):
        raise InputError(f"the name of a picture must end in one of .{', .'.join(FORMATS)}", str(path))
    return "html" if suffix == "htm" else suffix


def check_views(views: Iterable[str]) -> None:
    for view in views:
        if view not in VIEWS:
            raise MapError(f"there is no view {view!r}; choose from {', '.join(VIEWS)}")

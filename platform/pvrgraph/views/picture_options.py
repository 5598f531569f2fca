"""The choices and limits of a picture. The command line reads them without importing the code that draws."""

from collections.abc import Iterable
from pathlib import Path

from ..core.errors import InputError, MapError

MAP_VIEWS = ("calls", "matrix", "tree", "graph", "witness")
RESULT_VIEWS = ("repair", "gene-tree", "species-tree")  # each is a picture of its own, of a repair or a reconciliation
VIEWS = (*MAP_VIEWS, *RESULT_VIEWS)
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


def check_views(views: Iterable[str]) -> tuple[str, ...]:
    """Return the views, if all of them exist."""
    chosen = tuple(views)
    for view in chosen:
        if not isinstance(view, str) or view not in VIEWS:
            raise MapError(f"there is no view {view!r}; choose from {', '.join(VIEWS)}")
    return chosen


def columns_for(size: int, max_leaves: int | None) -> int:
    """Return how many columns or rows a picture of `size` elements has room for."""
    return max_leaves or (WHOLE_LEAVES if size <= WHOLE_LEAVES else FOLDED_LEAVES)

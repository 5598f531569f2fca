"""Sizes past which input is refused at once. `docs/limits.md` lists them for users."""

from .errors import LimitError

MAX_ELEMENTS = 10_000_000
MAX_LISTED_PAIRS = 200_000_000
MAX_DENSE_ELEMENTS = 50_000
MAX_NAME_BYTES = 2_000  # of UTF-8; a Neo4j index key ends near 8 kB


def require_within(count: int, limit: int, what: str) -> None:
    """Raise `LimitError` if `count` of `what` is more than `limit`."""
    if count > limit:
        raise LimitError(f"{count:,} {what} is past the limit of {limit:,}")

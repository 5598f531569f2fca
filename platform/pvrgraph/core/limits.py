"""Sizes past which input is refused at once. `docs/limits.md` lists them for users."""

from .errors import LimitError

MAX_ELEMENTS = 10_000_000
MAX_LISTED_PAIRS = 200_000_000
MAX_DENSE_ELEMENTS = 50_000
MAX_PARTLY_COMPARED_SPECIES = 20_000
MAX_NAME_BYTES = 2_000  # of UTF-8; a Neo4j index key ends near 8 kB
MAX_DECLARED_GENES = 100_000_000  # in all families of one OrthoXML file
MAX_NESTING = 200_000  # of brackets in a tree or in GML, and of XML elements
MAX_LINE_CHARACTERS = 64_000_000
MAX_UNPACKED_BYTES = 16_000_000_000
MAX_UNPACK_RATIO = 500  # unpacked to packed size, for files that unpack to more than FREELY_UNPACKED_BYTES
FREELY_UNPACKED_BYTES = 100_000_000


def require_within(count: int, limit: int, what: str) -> None:
    """Raise `LimitError` if `count` of `what` is more than `limit`."""
    if count > limit:
        raise LimitError(f"{count:,} {what} is past the limit of {limit:,}")


def require_all_pairs_within(size: int) -> None:
    """Raise `LimitError` if an input that spells out every pair of `size` elements is too big."""
    require_within(size * (size - 1) // 2, MAX_LISTED_PAIRS, f"pairs (of {size:,} elements)")


def require_unpacked_within(unpacked: int, packed: int) -> None:
    """Raise `LimitError` if `packed` bytes unpack to too many."""
    require_within(unpacked, MAX_UNPACKED_BYTES, "unpacked bytes")
    if unpacked > max(FREELY_UNPACKED_BYTES, MAX_UNPACK_RATIO * packed):
        raise LimitError(
            f"it unpacks to over {MAX_UNPACK_RATIO} times its size, which is past the limit; "
            "if that is as it should be, unpack it first"
        )

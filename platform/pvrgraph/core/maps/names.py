"""How elements and labels become text, and the one order in which they are sorted."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from math import inf
from typing import TYPE_CHECKING, Any

from ..errors import MapError

if TYPE_CHECKING:
    import numpy as np

_FORMULA = re.compile(r"'*(?:[=@\t\r]|[+-](?!(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?\Z|\Z))")


def text_of(value: Hashable) -> str:
    """Return the text that stands for an element or label in Neo4j and in files."""
    if isinstance(value, frozenset):  # its own text depends on the process's hash seed
        return "{" + ", ".join(sorted(map(text_of, value))) + "}"
    return str(value)


def distinct_texts(values: Sequence[Hashable], what: str) -> list[str]:
    """Return the text of each value. Two values that would become one text are an error."""
    texts = [value if type(value) is str else text_of(value) for value in values]
    if len(set(texts)) < len(texts):
        seen: dict[str, Hashable] = {}
        for value, text in zip(values, texts, strict=True):
            if text in seen:
                raise MapError(f"the {what} {seen[text]!r} and {value!r} would both become the text {text!r}")
            seen[text] = value
    return texts


def sort_key(value: Hashable) -> tuple[float, str, str]:
    """Order whole numbers by size, then all else by text, so that a value sorts as its text does.

    Checksums of stored datasets depend on this order: it cannot change without a migration.

    >>> sorted(["b", 10, "a", "9"], key=sort_key)
    ['9', 10, 'a', 'b']
    """
    text = text_of(value)
    return len(text) if text.isascii() and text.isdigit() else inf, text, type(value).__name__


def ranks_of(values: Sequence[Hashable]) -> np.ndarray:
    """Return the place of each value in the order of `sort_key`."""
    import numpy as np  # here, since `pvr --help` needs the rest of this module

    ranks = np.arange(len(values), dtype=np.int32)
    if isinstance(values, range) and values.start >= 0 and values.step > 0:
        return ranks
    keys: Sequence[Any] = values if _sort_as_they_are(values) else [sort_key(value) for value in values]
    ranks[sorted(range(len(keys)), key=keys.__getitem__)] = ranks.copy()
    return ranks


def _sort_as_they_are(values: Sequence[Any]) -> bool:
    """Return whether Python's own order of `values` is that of `sort_key`, which is several times slower."""
    kinds = set(map(type, values))
    return min(values) >= 0 if kinds == {int} else kinds == {str} and not any(map(str.isdigit, values))


def printable(text: str) -> str:
    r"""Spell out control characters, so that a name cannot steer a terminal or break a picture.

    >>> printable("a\x1b[2Jb")
    'a\\x1b[2Jb'
    """
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)


def spreadsheet_safe(text: str) -> str:
    """Put an apostrophe before a CSV cell that a spreadsheet would run as a formula. Numbers stay as they are.

    >>> spreadsheet_safe("=1+1"), spreadsheet_safe("-1")
    ("'=1+1", '-1')
    """
    return "'" + text if _FORMULA.match(text) else text


def undo_spreadsheet_safe(text: str) -> str:
    """Return the text that `spreadsheet_safe` was given."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text

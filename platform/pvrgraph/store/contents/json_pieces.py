"""The JSON of a value with millions of items, a piece at a time."""

from __future__ import annotations

from collections.abc import Iterator
from json import JSONEncoder
from typing import Any

import numpy as np

from ...core.codes import bands

_ITEMS_AT_ONCE = 50_000


def json_pieces(value: Any, encoder: JSONEncoder) -> Iterator[str]:
    """Yield `encoder.encode(value)` in pieces. Its dicts may also hold arrays, and iterators of finished pieces.

    >>> "".join(json_pieces({"a": np.arange(2), "b": iter(["1", "2"])}, JSONEncoder()))
    '{"a": [0, 1], "b": 12}'
    """
    if isinstance(value, Iterator):
        yield from value
    elif isinstance(value, dict) and value:
        for place, (key, item) in enumerate(value.items()):
            yield (encoder.item_separator if place else "{") + encoder.encode(key) + encoder.key_separator
            yield from json_pieces(item, encoder)
        yield "}"
    elif isinstance(value, np.ndarray | list) and len(value):
        for some in bands(len(value), 1, _ITEMS_AT_ONCE):
            items = value[some]
            text = encoder.encode(items if isinstance(items, list) else items.tolist())
            yield (encoder.item_separator if some.start else "[") + text[1:-1]
        yield "]"
    else:
        yield "[]" if isinstance(value, np.ndarray) else encoder.encode(value)

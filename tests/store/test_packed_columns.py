"""Columns that are packed, joined and written in pieces give back the values that went in."""

import json
import random

import numpy as np
import pytest

from pvrgraph.store.contents import json_pieces, packed_columns
from pvrgraph.store.contents.packed_columns import GrowingTable

KINDS = {
    "numbers": [0, 1, -5],
    "gaps": [3, None],
    "long": [1, 2**40],
    "flags": [True, False],
    "texts": ["a", "é", None],
    "lists": [[1], [], None],
    "damaged": [1, 1.0, True, "1", None],
}


@pytest.mark.parametrize("count", [0, 1, 4, 50])
@pytest.mark.parametrize("seed", range(5))
def test_rows_come_back_sorted_and_with_their_types(seed, count, monkeypatch):
    monkeypatch.setattr(packed_columns, "_ROWS_AT_ONCE", 2)
    rng = random.Random(seed)
    rows = [{"number": number} | {key: rng.choice(values) for key, values in KINDS.items()} for number in range(count)]
    table = GrowingTable(["number", *KINDS])
    for row in rng.sample(rows, count):
        table.add({key: [value] for key, value in row.items()})
    found = {key: column.tolist() for key, column in table.sorted().items()}
    assert repr(found) == repr({key: [row[key] for row in rows] for key in ("number", *KINDS)})


@pytest.mark.parametrize("options", [{}, {"separators": (",", ":")}])
@pytest.mark.parametrize("count", [0, 1, 3, 7])
def test_json_in_pieces_is_the_json_of_the_whole(count, options, monkeypatch):
    monkeypatch.setattr(json_pieces, "_ITEMS_AT_ONCE", 3)
    plain = {"array": list(range(count)), "inner": {"é": ["x"] * count, "empty": {}}, "none": None}
    pieces = json_pieces.json_pieces(plain | {"array": np.arange(count)}, json.JSONEncoder(**options))
    assert "".join(pieces) == json.dumps(plain, **options)

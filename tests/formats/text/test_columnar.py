import gzip
import random

import numpy as np
import pytest

from pvrgraph.formats.read_options import ReadOptions
from pvrgraph.formats.text import columnar, source
from pvrgraph.formats.text.cells import text_rows
from pvrgraph.formats.text.source import Source

PLAIN = ["a", "b2", " c ", "", "", " ", "é", "1.5", "2,5", "1e-300", "inf", "NULL", "#x", "%y", "two words", "\xa0"]
QUOTED = [*PLAIN, '"a"', '"x,y;z\tw"', '"say ""no"""', '""', '" #q"', '"3"']
WILD = [*QUOTED, '5" end', ' "padded"', '"two\nlines"', "\x1c"]


def random_text(rng):
    separator, words = rng.choice("\t,; "), rng.choice([PLAIN, PLAIN, QUOTED, WILD])
    words = [word for word in words if word.startswith('"') or separator not in word or separator == " "]
    rows = (separator.join(rng.choices(words, k=rng.choice([0, 1, 3, 3, 3, 4, 7]))) for _ in range(40))
    end = rng.choice(["\n", "\r\n", "\r"])
    return separator, f"x{separator}y{end}" + end.join(rows) + rng.choice(["", end])


@pytest.mark.parametrize("from_bytes", [0, 10**9], ids=["by Polars", "by rows"])
def test_columns_are_those_of_the_rows(write, monkeypatch, from_bytes):
    monkeypatch.setattr(columnar, "POLARS_FROM_BYTES", from_bytes)
    monkeypatch.setattr(source, "_LINES_BLOCK", 150)
    rng = random.Random(1)
    for _ in range(60):
        separator, text = random_text(rng)
        data = text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
        file = Source(write("t.txt", rng.choice([bytes, gzip.compress])(data)), ReadOptions(separator=separator))
        rows = list(text_rows(file))
        first = rng.choice(rows[:4])[0]
        rows = [(line, cells) for line, cells in rows if line >= first]
        cut = columnar.cut_columns(file, (0, 2), (1,), first_line=first)
        assert cut.comments == [row for row in rows if row[1][0].startswith(("#", "%"))]
        rows = [row for row in rows if row not in cut.comments]
        assert list(zip(cut.lines, cut.widths, strict=True)) == [(line, len(cells)) for line, cells in rows]
        padded = [[*cells, "", ""] for _, cells in rows]
        for place in (0, 2):
            assert [cut.texts[code] for code in cut.cells[place]] == [cells[place] for cells in padded]
        np.testing.assert_array_equal(cut.numbers[1], [columnar.number_in(cells[1]) for cells in padded])

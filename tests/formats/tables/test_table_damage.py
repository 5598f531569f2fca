"""A damaged table gives a sound map or a `PvrError`, and nothing else."""

import random

import pytest

from pvrgraph import PvrError, read_maps
from tests.formats.tables.table_samples import FILES

PIECES = [*"\n\t ,;:\"'()[]{}#!=-.?*019", "", "NA", "9" * 30, "1e999", "nan", "\u0663", "\n\n", ",,", "\0"]
OPTIONS = [
    *[{}] * 5,
    *({"format": name} for name in ("table", "matrix", "pairs", "orthologs")),
    *({"bins": 2}, {"on_conflict": "mean"}, {"label": "none"}, {"label": "3"}, {"columns": "2,1"}),
    *({"default_label": "0"}, {"header": True}, {"header": False}),
]


def damaged(text, rng):
    lines = text.splitlines(keepends=True)
    if rng.random() < 0.3:
        lines[rng.randrange(len(lines))] = rng.choice(["", rng.choice(lines)])
    text = "".join(lines)
    for _ in range(rng.randint(0, 3)):
        start, other = rng.randrange(len(text) + 1), rng.randrange(len(text) + 1)
        end = start + rng.choice([0, 0, 1, 1, 3, 12, len(text)])
        text = text[:start] + rng.choice([rng.choice(PIECES), text[other : other + 9]]) + text[end:]
    return text


@pytest.mark.parametrize("name", FILES)
def test_damage_gives_only_pvr_errors(write, name):
    rng, outcomes = random.Random(name), set()
    for _ in range(150):
        try:
            for m in read_maps(write(name, damaged(FILES[name], rng)), **rng.choice(OPTIONS)):
                assert len(set(m.elements)) == len(m) > 0
                assert sum(m.label_counts().values()) == len(m) * (len(m) - 1) // 2
                outcomes.add("read")
        except PvrError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}

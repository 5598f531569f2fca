"""MEGA's distance files: statements such as `!Format ...;`, a line `#name` for each taxon, and a triangle."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator

import numpy as np

from ....core import limits
from ....core.maps.symmetric_map import SymmetricMap
from ...assembly.label_spelling import is_value
from ...assembly.listing import Index
from ...text.source import Source, quoted
from ..squares import check_distinct, finish_square
from .bracket_comments import uncommented_lines
from .triangles import SHAPES, Shape, laid_out, row_lengths

_GROUP = re.compile(r"_?\{[^{}]*\}$")
_SEQUENCES = "it holds sequences, not distances. Compute their distances in MEGA, and load those"


def recognize(source: Source) -> bool:
    return bool(re.match(r"#mega\b", source.head, re.I))


def read(source: Source) -> Iterator[SymmetricMap]:
    names: list[str] = []
    name_lines: list[int] = []
    labels: Index[str] = Index({"": 0})
    flat, lengths, preamble, last = array("i"), [], "", 0
    for last, text in uncommented_lines(source, has_quotes=False):
        words = text.split()
        is_in_statement = preamble.rfind("!") > preamble.rfind(";") and not re.search(r"(?i)!title[^!]*$", preamble)
        if text[0] == "#" and preamble and not flat and not is_in_statement:
            names.append(text[1:].strip())
            name_lines.append(last)
            limits.require_all_pairs_within(len(names))
        elif not names:
            preamble = f"{preamble[-100_000:]}\n{text}"
        elif wrong := next((word for word in words if not is_value(word)), None):
            if len(flat) >= len(names) * (len(names) - 1) // 2 > 0:
                source.notes.remark(f"The text from line {last} on, below the matrix, was skipped.")
                break
            raise source.error(f"{quoted(wrong)} is not a number" if flat else _SEQUENCES, last)
        else:
            flat.extend(map(labels.__getitem__, words))
            lengths.append(len(words))
    settings = {key.lower(): value.lower() for key, value in re.findall(r"\b(\w+) *= *([^\s;]+)", preamble)}
    if not settings.get("datatype", "dist").startswith("dist") or (len(names) > 1 and not flat and not settings):
        raise source.error(_SEQUENCES)
    if not names:
        raise source.error("it names no taxa; each needs a line such as #Human")
    plain = [_GROUP.sub("", name) for name in names]
    names = plain if len(set(plain)) == len(plain) else names
    check_distinct(source, names, name_lines)
    shape = _shape(source, len(names), lengths, settings.get("dataformat", "lower").startswith("upper"), last)
    rows = np.split(np.frombuffer(flat, np.int32), np.cumsum(row_lengths(shape, len(names)))[:-1])
    yield finish_square(source, names, laid_out(rows, shape, len(labels)), list(labels))


def _shape(source: Source, size: int, lengths: list[int], is_upper: bool, line: int) -> Shape:
    """Go by the lengths of the lines if they make a triangle. MEGA itself asks where the file does not say."""
    stated = "upper" if is_upper else "lower", False
    for shape in (stated, *SHAPES):
        if lengths == [length for length in row_lengths(shape, size) if length]:
            return shape
    if sum(lengths) != (pairs := size * (size - 1) // 2):
        raise source.error(f"it has {sum(lengths):,} distances, where {size:,} taxa have {pairs:,}", line)
    return stated

"""The DISTANCES blocks of a NEXUS file, as SplitsTree, PAUP* and R write them (Maddison et al. 1997)."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from ....core import limits
from ....core.maps.symmetric_map import SymmetricMap
from ...assembly.label_spelling import is_value
from ...assembly.listing import Index
from ...text.source import Source, quoted
from ..squares import check_distinct, finish_square
from .bracket_comments import uncommented_lines
from .triangles import Shape, laid_out, row_lengths

Word = tuple[int, str]  # with its line

_BLOCK = re.compile(r"begin\s+distances\s*[;\[]", re.I)
_WORD = re.compile(r"""'(?:[^']|'')*+'|"[^"]*"|[;=]|[^\s;=]+""")


class _Format(NamedTuple):
    shape: Shape = ("lower", True)
    labels: bool = True
    interleave: bool = False
    missing: str = "?"


def recognize(source: Source) -> bool:
    return source.head[:6].lower() == "#nexus" and any(_BLOCK.search(text) for _, text in source.lines())


def read(source: Source) -> Iterator[SymmetricMap]:
    words = ((line, word) for line, text in uncommented_lines(source, True) for word in _WORD.findall(text))
    block, form, size, found = "", _Format(), None, False
    taxa: list[str] = []
    for line, command in words:
        if (command := command.lower()) in (";", "#nexus"):
            continue
        rest = _to_semicolon(source, words, line, is_needed=block == "distances" and command == "matrix")
        if command == "begin":
            block, form, size = " ".join(word for _, word in rest).lower(), _Format(), None
        elif command == "taxlabels" and block in ("taxa", "distances"):
            taxa = [_unquoted(word) for _, word in rest]
        elif block != "distances" or command not in ("dimensions", "format", "matrix"):
            for _ in rest:
                pass
        elif command == "matrix":
            found = True
            yield _matrix(source, rest, form, size or len(taxa), taxa, line)
        else:
            text = " ".join(word for _, word in rest).replace(" = ", "=")
            if command == "format":
                form = _format(source, text, line)
            elif count := re.search(r"\bntax=(\d{1,18})\b", text, re.I | re.ASCII):
                limits.require_all_pairs_within(size := int(count[1]))
    if not found:
        raise source.error("it has no DISTANCES block with a MATRIX")


def _to_semicolon(source: Source, words: Iterator[Word], line: int, is_needed: bool) -> Iterator[Word]:
    for word in words:
        if word[1] == ";":
            return
        yield word
    if is_needed:
        raise source.error("the MATRIX has no ; at its end. Is the file cut short?", line)


def _format(source: Source, text: str, line: int) -> _Format:
    def is_set(name: str, default: bool) -> bool:
        found = re.search(rf"(?<![=\w])(no ?)?{name}\w*(?:=(\w+))?", text, re.I)
        return default if not found else not found[1] and (found[2] or "").lower() not in ("no", "false")

    triangle = re.search(r"triangle=(\w+)", text, re.I)
    side = triangle[1].lower() if triangle else "lower"
    if side not in ("lower", "upper", "both"):
        raise source.error(f"the triangle is lower, upper or both, not {quoted(side)}", line)
    missing = re.search(r"missing=(\S+)", text, re.I)
    shape = side, is_set("diag", True)
    return _Format(shape, is_set("label", True), is_set("interleav", False), _unquoted(missing[1]) if missing else "?")


def _matrix(source: Source, words: Iterator[Word], form: _Format, size: int, taxa: list[str], top: int) -> SymmetricMap:
    texts: Index[str] = Index({"": 0, form.missing: 1})
    flat = array("i")
    starts: dict[int, int] = {}  # where each line starts
    for line, word in words:
        starts.setdefault(line, len(flat))
        flat.append(texts[word])
    codes, labels = np.frombuffer(flat, np.int32), list(texts)
    labels[1] = "?"
    has_names = bool(flat) and (form.labels or not is_value(labels[codes[0]]))
    if form.interleave and has_names:
        shape = form.shape
        rows = _interleaved(source, np.split(codes, list(starts.values())[1:]), shape, top)
    else:
        shape, size = _fitting_shape(source, len(codes), has_names, form.shape, size, top)
        bounds = accumulate((length + has_names for length in row_lengths(shape, size)), initial=0)
        rows = [codes[start:end] for start, end in pairwise(bounds)]
    names = [_unquoted(labels[row[0]]) for row in rows] if has_names else taxa
    if len(taxa) == len(rows) and names == list(map(str, range(1, len(rows) + 1))):
        names = taxa
    if len(names) != len(rows):
        raise source.error(f"the matrix has {len(rows):,} rows without names, and TAXLABELS names {len(taxa):,}", top)
    check_distinct(source, names, [top] * len(names))
    cells = laid_out([row[has_names:] for row in rows], shape, len(labels))
    is_word = np.array([not is_value(label) for label in labels])[cells]
    if is_word.any():
        row, column = np.argwhere(is_word)[0]
        raise source.error(f"{quoted(labels[cells[row, column]])} in the row {quoted(names[row])} is not a number", top)
    return finish_square(source, names, cells, labels)


def _fitting_shape(
    source: Source, count: int, has_names: bool, stated: Shape, size: int, line: int
) -> tuple[Shape, int]:
    """Return the shape and the size. Scripts often state the diagonal wrongly, which the number of values shows."""

    def total(shape: Shape, size: int) -> int:
        pairs = size * (size - 1) // 2
        return pairs * (1 + (shape[0] == "both")) + size * (shape[1] + has_names)

    size = size or next(size for size in range(1, count + 3) if total(stated, size) >= count)
    for shape in (stated, (stated[0], not stated[1]), ("both", True)):
        if total(shape, size) == count:
            if shape != stated:
                source.notes.remark("The matrix was read by its number of values, which its FORMAT does not fit.")
            return shape, size
    raise source.error(
        f"the matrix has {count:,} names and values, where {size:,} taxa in this FORMAT have {total(stated, size):,}",
        line,
    )


def _interleaved(source: Source, lines: list[np.ndarray], shape: Shape, line: int) -> list[np.ndarray]:
    """Each line is a name and some more of its values."""
    parts: dict[int, list[np.ndarray]] = {}
    for piece in lines:
        parts.setdefault(int(piece[0]), [piece[:1]]).append(piece[1:])
    rows = [np.concatenate(pieces) for pieces in parts.values()]
    if [len(row) - 1 for row in rows] != row_lengths(shape, len(rows)):
        raise source.error("the rows of the interleaved matrix do not have the lengths that its FORMAT gives", line)
    return rows


def _unquoted(word: str) -> str:
    return word[1:-1].replace(word[0] * 2, word[0]) if len(word) > 1 and word[0] == word[-1] in "'\"" else word

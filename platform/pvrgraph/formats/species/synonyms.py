"""The two-column file, or the dict, that says what the species of a run are called in the species tree."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from typing import Any

from ...core.checks import described, require_path
from ...core.errors import InputError
from ...core.maps.names import text_of
from ...core.messages import Message, Option
from ...core.notes import Notes
from ..read_options import ReadOptions
from ..text.cells import text_rows
from ..text.source import Source, quoted
from .name_matching import matched

Row = tuple[int, str, str]  # the line, and its two names


def names_in_tree(given: Any, species: Sequence[str]) -> dict[str, str]:
    """Return the other name of each of `species` that has one. The columns may come in either order."""
    if isinstance(given, Mapping):
        shown, rows = None, [(0, [text_of(a), text_of(b)]) for a, b in given.items()]
    elif isinstance(given, str | os.PathLike):
        shown, rows = str(given), _rows(Source(require_path(given), ReadOptions()))
    else:
        raise InputError(Message(Option("species_names"), f" takes a dict or a file's path, not {described(given)}"))
    as_given = _found([(line, cells[0], " ".join(cells[1:])) for line, cells in rows], species)
    swapped = _found([(line, cells[-1], " ".join(cells[:-1])) for line, cells in rows], species)
    found = max(as_given, swapped, key=len)
    if not found:
        raise InputError(
            Message("no row of ", Option("species_names"), f" has a species of the run, such as {quoted(species[0])}"),
            shown,
        )
    for name, (first, *others) in found.items():
        for line, _, other in others:
            if other != first[2]:
                raise InputError(f"{quoted(name)} is both {quoted(first[2])} and {quoted(other)}", shown, line)
    return {name: rows[0][2] for name, rows in found.items()}


def _found(rows: Sequence[Row], species: Sequence[str]) -> dict[str, list[Row]]:
    """Return the rows of each species that the first column has. Others are a header, a title or further species."""
    by_name: dict[str, list[Row]] = {}
    for row in rows:
        by_name.setdefault(row[1], []).append(row)
    names = list(by_name)
    return {name: by_name[names[key]] for name, key in matched(species, dict(enumerate(names)), Notes()).items()}


def _rows(source: Source) -> list[tuple[int, list[str]]]:
    """Return the first two cells of each row. Where blanks part the columns, a name may take several: return all."""
    width = 2 if re.search("[\t,;]", source.head) else None
    rows = ((line, list(filter(None, cells))[:width]) for line, cells in text_rows(source))
    return [(line, cells) for line, cells in rows if len(cells) > 1]

"""The ways into delimited text, which may be a pair list or a matrix."""

from __future__ import annotations

from collections.abc import Iterator

from ...core.maps import SymmetricMap
from ..source import Source
from .pairs import read_exported_pairs, read_pairs
from .table import Table
from .text import is_exported, text_rows


def read(source: Source, kind: str | None = None) -> Iterator[SymmetricMap]:
    if is_exported(source):
        yield from read_exported_pairs(source)
    else:
        yield read_pairs(Table(source, text_rows(source)), kind)

"""Every format that can be read, and how a file's format is found."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..core.errors import InputError, NotFoundError
from ..core.maps import SymmetricMap
from .graphs import dimacs, graph6
from .orthology import proteinortho
from .source import Source
from .tables import delimited


@dataclass(frozen=True)
class Format:
    name: str
    description: str
    suffixes: tuple[str, ...]
    read: Callable[[Source], Iterator[SymmetricMap]]
    recognize: Callable[[Source], bool] = lambda source: False


FORMATS = (
    Format("proteinortho", "Proteinortho graph", (".proteinortho-graph",), proteinortho.read, proteinortho.recognize),
    Format("pace", "PACE graph", (".gr",), dimacs.read, dimacs.recognize),
    Format("graph6", "graph6", (".g6", ".s6"), graph6.read, graph6.recognize),
    Format("pairs", "Pair list", (), delimited.read),
)


def format_named(name: str) -> Format:
    for known in FORMATS:
        if known.name == name.lower():
            return known
    raise InputError(str(NotFoundError.among(f"there is no format {name!r}", name, (f.name for f in FORMATS))))


def detect(source: Source) -> Format:
    if not source.head:
        raise source.error("is empty")
    if source.options.format:
        return format_named(source.options.format)
    found = (known for known in FORMATS if known.recognize(source) or source.suffix in known.suffixes)
    return next(found, FORMATS[-1])

"""What the registry knows about one format."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from ..core.maps.symmetric_map import SymmetricMap
from .text.source import Source


@dataclass(frozen=True)
class Format:
    name: str
    description: str
    suffixes: str  # separated by blanks, as are the next two; each also names the format
    aliases: str
    options: str  # those that it heeds, beyond the ones for all formats
    read: Callable[[Source], Iterator[SymmetricMap]]
    recognize: Callable[[Source], bool] = lambda source: False
    members: Callable[[Path], list[Path]] = lambda folder: []  # the files of a folder that is one map
    unmistakable: bool = False  # whether `recognize` outweighs the signs of a side file
    reads_together: bool = False  # whether files to be merged must be read as one, since none is a map alone

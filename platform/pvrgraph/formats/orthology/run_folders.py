"""The files of a folder that together are one run. Each function returns none for any other folder."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from ..read_options import ReadOptions
from ..text.files import unpacked_name
from ..text.source import Source
from .dialect_matching import recognize

_OMA_FOLDER = "PairwiseOrthologs"
_SONICPARANOID_FOLDERS = ("species_to_species_orthologs", "pairwise_orthologs")


def of_orthofinder(folder: Path) -> list[Path]:
    """`folder` may be a run's results, its Orthologues, or a folder within that."""
    inside = [entry for entry in folder.iterdir() if entry.is_dir() and entry.name.startswith("Orthologues")]
    tables = _named(r".*\.[tc]sv", [*folder.iterdir(), *(entry for sub in inside for entry in sub.rglob("*"))])
    by_pair = [entry for entry in tables if "__v__" in entry.name]
    return by_pair or [entry for entry in tables if entry.resolve().parent.name == "Orthologues"]


def of_oma(folder: Path) -> list[Path]:
    """`folder` may be a run's output, or hold only files of pairs."""
    is_output = (folder / _OMA_FOLDER).is_dir()
    files = _named(r".*\.txt", (folder / _OMA_FOLDER if is_output else folder).iterdir())
    return files if is_output or _all_are("oma", files) else []


def of_inparanoid(folder: Path) -> list[Path]:
    """SonicParanoid has a folder for each species. InParanoid may write each pair of species in two layouts."""
    for tables in (folder, *(folder / name for name in _SONICPARANOID_FOLDERS)):
        if tables.name in _SONICPARANOID_FOLDERS and tables.is_dir():
            return _named(r"(?!sqltable\.|relations\.).+-.+", tables.rglob("*"))
    for pattern in (r"sqltable\..+", r"table\..+"):
        files = _named(pattern, folder.iterdir())
        if len(files) > 1 and _all_are("inparanoid", files):
            return files
    return []


def of_broccoli(folder: Path) -> list[Path]:
    pairs = folder / "dir_step4"
    return _named(r"orthologous_pairs\.txt", pairs.iterdir()) if pairs.is_dir() else []


def _named(pattern: str, entries: Iterable[Path]) -> list[Path]:
    name = re.compile(rf"(?!\.)(?:{pattern})", re.IGNORECASE)
    return sorted(entry for entry in entries if name.fullmatch(unpacked_name(entry).name) and entry.is_file())


def _all_are(name: str, files: list[Path]) -> bool:
    return all("-" in file.name and recognize(Source(file, ReadOptions()), name) for file in files)

"""The two species of a file whose name alone gives them. Each function takes the file and its whole run."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

from ..text.files import unpacked_name
from ..text.source import Source

_UNKNOWN = "", ""


def of_oma(file: Source, run: Source) -> tuple[str, str]:
    return _around_dash(file, run, _oma_stem, "A-B.txt")


def of_inparanoid(file: Source, run: Source) -> tuple[str, str]:
    return _around_dash(file, run, _inparanoid_stem, "table.A-B")


def of_jcvi(file: Source, run: Source) -> tuple[str, str]:
    parts = re.sub(r"(\.(lifted|1x1|i\d+))*\.(anchors|blocks|ortholog)\b.*", "", file.name, flags=re.I).split(".")
    return (parts[0], parts[1]) if len(parts) == 2 else _UNKNOWN


def of_toga(file: Source, run: Source) -> tuple[str, str]:
    """TOGA numbers the genes of each query anew, so the query needs a name: the file's, or else its folder's."""
    name = re.sub(r"[._-]?orthology_classification[._-]?", "", Path(file.name).stem)
    return "", name or Path(file.shown).parent.name or file.path.resolve().parent.name or "query"


def _oma_stem(path: Path) -> str:
    return unpacked_name(path).stem


def _inparanoid_stem(path: Path) -> str:
    return re.sub(r"^(sql|m)?table\.|\.(txt|[tc]sv|xlsx)$", "", unpacked_name(path).name, flags=re.IGNORECASE)


def _around_dash(file: Source, run: Source, stem: Callable[[Path], str], usual: str) -> tuple[str, str]:
    """A name may itself hold a dash. Then cut where both parts recur most in the names of the run's other files."""
    splits = _splits(stem(file.path))
    if not splits:
        file.notes.remark(f"The file is not named {usual} after two genomes, so its genes have no species.")
        return _UNKNOWN
    seen = _parts_of_names(run, stem) if len(splits) > 1 else Counter()
    ranked = sorted((min(seen[a], seen[b]), -abs(len(a) - len(b)), a, b) for a, b in splits)
    *_, a, b = ranked[-1]
    if len(ranked) > 1 and ranked[-2][0] == ranked[-1][0]:
        file.notes.remark(f"The name {file.name!r} was taken to mean the species {a!r} and {b!r}.")
    return a, b


@lru_cache(1)
def _parts_of_names(run: Source, stem: Callable[[Path], str]) -> Counter[str]:
    siblings = run.members or run.path.parent.glob("*-*")
    return Counter(species for sibling in siblings for split in _splits(stem(sibling)) for species in split)


def _splits(stem: str) -> list[tuple[str, str]]:
    return [(stem[: dash.start()], stem[dash.end() :]) for dash in re.finditer(r"(?<=.)-(?=.)", stem)]

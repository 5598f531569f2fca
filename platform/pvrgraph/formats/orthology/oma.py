"""The pairwise orthologs of OMA standalone: a file `A-B.txt` for each two genomes, whose name gives the species."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from ...core.maps.calls import ORTHOLOG
from ...core.maps.symmetric_map import SymmetricMap
from ..assembly.genes import Orthologs
from ..assembly.label_spelling import is_number
from ..read_options import ReadOptions
from ..text.cells import text_rows
from ..text.files import unpacked_name
from ..text.source import Source
from ..text.table import COMMENTS_SKIPPED

_FOLDER = "PairwiseOrthologs"
_SIGNS = re.compile(r'^"?# ?Format: Protein 1<tab>|^\d+\t\d+\t.+\t.+\t(1|many):(1|many)(\t|$)', re.I | re.M)


def recognize(source: Source) -> bool:
    return bool(_SIGNS.search(source.head[:2000]))


def members(folder: Path) -> list[Path]:
    """Return the pair files if `folder` is a run's output, or holds only such files."""
    is_output = (folder / _FOLDER).is_dir()
    entries = (folder / _FOLDER if is_output else folder).iterdir()
    files = sorted(entry for entry in entries if unpacked_name(entry).suffix == ".txt" and entry.name[0] != ".")
    is_run = is_output or all("-" in file.name and recognize(Source(file, ReadOptions())) for file in files)
    return files if is_run else []


def read(source: Source) -> Iterator[SymmetricMap]:
    pairs = Orthologs(source)
    siblings = source.members or (source.path.parent.glob("*-*.txt*") if source.name.count("-") > 1 else ())
    seen = Counter(species for sibling in siblings for split in _splits(sibling) for species in split)
    for file in source.files():
        species_a, species_b = _species(file, seen)
        for line, cells in text_rows(file):
            is_like_a_pair = len(cells) >= 5 and is_number(cells[1])
            if cells[0].startswith("#"):
                file.notes.count(COMMENTS_SKIPPED, is_like_a_pair, line)
                continue
            if len(cells) == 1 and not pairs.genes:
                file.notes.count("Title lines skipped", line=line)
                continue
            if not (is_like_a_pair and is_number(cells[0]) and cells[2] and cells[3]):
                raise file.error("expected two numbers, two ids and the type of orthology", line)
            pairs.add(pairs.genes[species_a, cells[2]], pairs.genes[species_b, cells[3]], ORTHOLOG, line)
    yield pairs.to_map()


def _splits(path: Path) -> list[tuple[str, str]]:
    stem = unpacked_name(path).stem
    return [(stem[: dash.start()], stem[dash.end() :]) for dash in re.finditer(r"(?<=.)-(?=.)", stem)]


def _species(file: Source, seen: Counter[str]) -> tuple[str, str]:
    """A name may itself hold a dash. Then cut where both parts recur most in the names of the run's other files."""
    ranked = sorted((min(seen[a], seen[b]), -abs(len(a) - len(b)), a, b) for a, b in _splits(file.path))
    if not ranked:
        file.notes.remark("The file is not named A-B.txt after two genomes, so its genes have no species.")
        return "", ""
    *_, a, b = ranked[-1]
    if len(ranked) > 1 and ranked[-2][0] == ranked[-1][0]:
        file.notes.remark(f"The name {file.name!r} was taken to mean the species {a!r} and {b!r}.")
    return a, b

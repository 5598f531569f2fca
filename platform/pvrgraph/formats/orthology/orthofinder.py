"""OrthoFinder's orthologues: each gene on the left of a row is an ortholog of each gene on its right.

A file `A__v__B.tsv` has the columns Orthogroup, A, B. A file `A.tsv` has Orthogroup, Species, A, Orthologs.
"""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...core import limits
from ...core.codes import concatenated_ranges
from ...core.maps.calls import ORTHOLOG
from ...core.maps.species import SpeciesPairs
from ...core.maps.symmetric_map import Origin, SymmetricMap
from ..assembly.genes import Orthologs
from ..text.cells import text_rows
from ..text.source import Source

_TABLE_NAME = re.compile(r".*\.[tc]sv(\.gz|\.bz2|\.xz)?", re.I)


def recognize(source: Source) -> bool:
    return bool(re.search(r'^[\s,;"]*orthogroup[ "]*[\t,;]', source.head[:1000], re.I | re.M))


def members(folder: Path) -> list[Path]:
    """Return the files of orthologues if `folder` is a run's results, its Orthologues, or a folder within that."""
    inside = [entry for entry in folder.iterdir() if entry.is_dir() and entry.name.startswith("Orthologues")]
    tables = [entry for entry in folder.iterdir() if _TABLE_NAME.fullmatch(entry.name)]
    tables += [entry for sub in inside for entry in sub.rglob("*") if _TABLE_NAME.fullmatch(entry.name)]
    tables = sorted(entry for entry in tables if not entry.name.startswith("."))
    by_pair = [entry for entry in tables if "__v__" in entry.name]
    return by_pair or [entry for entry in tables if entry.resolve().parent.name == "Orthologues"]


def read(source: Source) -> Iterator[SymmetricMap]:
    pairs = Orthologs(source)
    pairs.repeats_expected = True  # B__v__A mirrors A__v__B
    left, right, left_sizes, right_sizes = (array("i") for _ in range(4))
    count = 0
    compared: set[tuple[str, str]] = set()
    for file in source.files():
        for (species_a, a), (species_b, b) in _rows(file, compared):
            count += len(a) * len(b)
            limits.require_within(count, limits.MAX_LISTED_PAIRS, "or more pairs")
            left.extend([pairs.genes[species_a, gene] for gene in a])
            right.extend([pairs.genes[species_b, gene] for gene in b])
            left_sizes.append(len(a))
            right_sizes.append(len(b))
    repeats, lengths = np.asarray(left_sizes), np.asarray(right_sizes)
    starts, lengths = np.repeat(np.cumsum(lengths) - lengths, repeats), np.repeat(lengths, repeats)
    u, v = np.repeat(np.asarray(left), lengths), np.asarray(right)[concatenated_ranges(starts, lengths)]
    pairs.add_many((u, v, np.zeros(len(u), np.uint8)), [ORTHOLOG])
    m = pairs.to_map()
    names = m.species_codes.names
    compared |= {(own, other) for own, partner in compared if not partner for other in names}
    uncompared = SpeciesPairs.all_but(names, compared).among(names)
    yield m.replace(uncompared=uncompared, origin=Origin("orthofinder", from_trees=True))


def _rows(
    file: Source, compared: set[tuple[str, str]]
) -> Iterator[tuple[tuple[str, list[str]], tuple[str, list[str]]]]:
    """Yield the species and the genes of each side of each row."""
    header: list[str] = []
    for line, cells in text_rows(file):
        if not cells[0] and not header:
            cells = [cell for cell in cells if cell]
        if cells[0].lower() == "orthogroup":
            header = cells
            if len(cells) != 3 and [cell.lower() for cell in cells[1::2]] != ["species", "orthologs"]:
                raise file.error(
                    "not a table of orthologues, whose columns are Orthogroup and two species. "
                    "Load OrthoFinder's folder Orthologues instead",
                    line,
                )
            compared.add((cells[1], cells[2]) if len(cells) == 3 else (cells[2], ""))
        elif cells[0].startswith("#") or (not header and len(cells) < 3):
            file.notes.count("Title lines skipped", line=line)
        elif not header:
            raise file.error("expected a header with Orthogroup and the names of two species", line)
        elif len(cells) != len(header):
            raise file.error(f"{len(cells)} cells where the header has {len(header)}", line)
        else:
            a, b = ([gene for gene in map(str.strip, cell.split(",")) if gene] for cell in cells[-2:])
            if not (a and b):
                raise file.error("expected genes of both species", line)
            yield (header[-2], a), (header[2] if len(header) == 3 else cells[1], b)

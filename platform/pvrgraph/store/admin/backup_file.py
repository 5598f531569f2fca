"""The backup file: gzipped lines of JSON. A header, a line per dataset, and a trailer with a SHA-256 of the rest.

A dataset's line holds its map and not its nodes, so a backup does not depend on the store's format.
"""

from __future__ import annotations

import gzip
import hashlib
import io
import json
import zlib
from base64 import b64decode, b64encode
from collections.abc import Generator, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path

import numpy as np

from ...core.codes import bands
from ...core.errors import InputError
from ...core.mdt.blocks import Blocks
from ...core.median.explicit import ExplicitReplacement
from ...formats.text.files import atomic_output
from ..connection import Row
from ..contents.annexes import LAYOUTS, Annex
from ..contents.json_pieces import json_pieces
from ..read.tree_blocks import Outline, ScoreColumns

FORMAT = 2
MAX_LINE_BYTES = 2**31  # one dataset, unpacked

_SCORES = {"counts": "<i4", "offsets": "<i4", "numbers": "<f8"}  # millions of numbers are slow as JSON
_ENCODER = json.JSONEncoder(separators=(",", ":"))
_FIRST_KEY = b'{"dataset":'
_DAMAGE = (gzip.BadGzipFile, EOFError, zlib.error, ValueError, LookupError, TypeError, RecursionError)
_MARK = "pvrgraph backup"
_KEPT = ("name", "collection", "source", "checksum", "created", "default_label", "pairs_stored", "max_width")
_KEPT_SINCE_2 = (
    *("has_default", "migrated", "scores_checksum", "uncompared_checksum"),
    *("origin_format", "origin_roles", "origin_columns", "from_trees"),
)


@dataclass
class Saved:
    """One dataset of a backup."""

    dataset: Row
    outline: Outline
    compact_graphs: Mapping[int, ExplicitReplacement]
    annexes: Mapping[str, Annex]


def write_backup(path: Path, datasets: Iterable[Saved]) -> int:
    """Write the file whole or not at all, and return the number of datasets."""
    digest, written = hashlib.sha256(), 0
    with atomic_output(path) as raw, io.BufferedWriter(gzip.GzipFile("", "wb", 1, raw, mtime=0)) as file:

        def write(record: Row) -> None:
            size = 0
            for piece in map(str.encode, chain(json_pieces(record, _ENCODER), "\n")):
                if (size := size + len(piece)) > MAX_LINE_BYTES:
                    fault = f"{record['dataset']['name']!r} needs more than {MAX_LINE_BYTES:,} bytes"
                    raise InputError(fault, str(path))
                digest.update(piece)
                file.write(piece)

        write({"type": _MARK, "format": FORMAT})
        for saved in datasets:
            write(_encode(saved))
            written += 1
        write({"datasets": written, "sha256": digest.hexdigest()})
    return written


def read_backup(path: Path) -> Generator[Saved]:
    """Yield the datasets. Damage may show only at the end, so read the file through once before using it."""
    digest, numbers, fault = hashlib.sha256(), count(), "is damaged, or is not a pvrgraph backup"
    try:
        with gzip.open(path) as file:
            header = file.readline(1000)
            _check_header(header, path)
            digest.update(header)
            fault = "is damaged"
            yield from iter(lambda: _next_dataset(file, digest, next(numbers)), None)
    except _DAMAGE as error:
        raise InputError(f"the file {fault} ({error}); nothing was restored", str(path)) from None
    except OSError as error:
        raise InputError(error.strerror or str(error), str(path)) from None


def _next_dataset(file: gzip.GzipFile, digest: hashlib._Hash, before: int) -> Saved | None:
    """Return None at the trailer. A line and its JSON are far bigger than their dataset, and end with this call."""
    trailer = {"datasets": before, "sha256": digest.hexdigest()}
    if not (line := file.readline(MAX_LINE_BYTES)):
        raise ValueError("it ends too early")
    digest.update(line)
    text = line.decode()
    del line
    record = json.loads(text)
    del text
    if "sha256" not in record:
        return _decode(record)
    if record != trailer or file.read(1):
        raise ValueError("its checksum does not match")
    return None


def holds_datasets(path: Path) -> bool | None:
    """Return whether a backup has any dataset, without reading one. None if this release cannot read the file."""
    try:
        with gzip.open(path) as file:
            _check_header(file.readline(1000), path)
            if file.read(len(_FIRST_KEY)) == _FIRST_KEY:
                return True
        return any(read_backup(path))  # a trailer alone, or damage
    except (InputError, OSError, *_DAMAGE):
        return None


def _check_header(line: bytes, path: Path) -> None:
    header = json.loads(line)
    if header["type"] != _MARK:
        raise ValueError("it has no backup header")
    if header["format"] > FORMAT:
        raise InputError(
            f"the backup has format {header['format']}, and this pvrgraph reads up to format {FORMAT}; "
            "upgrade pvrgraph. Nothing was restored",
            str(path),
        )


def _encode(saved: Saved) -> Row:
    outline = saved.outline
    return {
        "dataset": {key: saved.dataset.get(key) for key in _KEPT + _KEPT_SINCE_2},
        "elements": outline.elements,
        "species": outline.species,
        "labels": outline.labels,
        "blocks": outline.blocks._asdict(),
        "compact_graphs": [
            {
                "prime": prime,
                "kind": graph.kind,
                "width": graph.width,
                "tails": graph.arcs()[0].tolist(),
                "heads": graph.arcs()[1].tolist(),
                "codes": graph.vertices()[2].tolist(),
            }
            for prime, graph in saved.compact_graphs.items()
        ],
        "scores": outline.scores and {key: _packed(column, key) for key, column in outline.scores._asdict().items()},
        "comparisons": outline.comparisons,
        **{name: {"properties": annex.properties, "tables": annex.tables} for name, annex in saved.annexes.items()},
    }


def _packed(column: np.ndarray, key: str) -> Iterator[str]:
    """Yield a JSON string of base 64. Pieces of three times some bytes need no padding."""
    yield '"'
    for some in bands(len(column), 1, 3 << 16):
        yield b64encode(column[some].astype(_SCORES[key]).tobytes()).decode()
    yield '"'


def _decode(record: Row) -> Saved:
    blocks = Blocks(**{key: np.array(column, np.int64) for key, column in record["blocks"].items()})
    packed = record.get("scores")
    scores = packed and ScoreColumns(*(np.frombuffer(b64decode(packed[key]), kind) for key, kind in _SCORES.items()))
    outline = Outline(
        record["elements"], record["species"], record["labels"], blocks, scores, record.get("comparisons", ())
    )
    graphs = {graph.pop("prime"): ExplicitReplacement(**graph) for graph in record["compact_graphs"]}
    given = record["dataset"]
    dataset = {key: given[key] for key in _KEPT} | {key: given.get(key) for key in _KEPT_SINCE_2}
    if dataset["has_default"] is None:  # it was stored in format 1
        dataset["migrated"] = True
    annexes = {layout.name: layout.checked(**record[layout.name]) for layout in LAYOUTS if layout.name in record}
    return Saved(dataset, outline, graphs, annexes)

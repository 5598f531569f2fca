"""What a map knows of its run beside the labels: scores, uncompared species and origin, as properties of a dataset."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.codes import DenseCodes
from ...core.maps.calls import ortholog_code
from ...core.maps.checksum import checksum
from ...core.maps.names import text_of
from ...core.maps.scores import Scores
from ...core.maps.symmetric_map import Origin, SymmetricMap

_NO_PAIRS = DenseCodes(np.zeros((1, 1), np.uint8))


def detail_properties(m: SymmetricMap) -> dict[str, Any]:
    return {
        "species_count": len(m.species_codes.names) if m.species else 0,
        "uncompared_pairs": len(m.uncompared),
        "uncompared_checksum": uncompared_checksum(m),
        "scored_pairs": 0 if m.scores is None else len(m.scores),
        "scores_checksum": scores_checksum(m),
        **origin_properties(m.origin),
    }


def checksums_of(m: SymmetricMap) -> dict[str, Any]:
    return {
        "checksum": checksum(m),
        "scores_checksum": scores_checksum(m),
        "uncompared_checksum": uncompared_checksum(m),
    }


def origin_properties(origin: Origin | None) -> dict[str, Any]:
    if origin is None:
        return {}
    return {
        "origin_format": _valid(origin.format),
        "origin_roles": [_valid(role) for role, _ in origin.columns],
        "origin_columns": [_valid(heading) for _, heading in origin.columns],
        "from_trees": bool(origin.from_trees),
    }


def origin_of(dataset: Mapping[str, Any]) -> Origin | None:
    if dataset.get("origin_format") is None:
        return None
    columns = zip(dataset["origin_roles"], dataset["origin_columns"], strict=True)
    return Origin(dataset["origin_format"], tuple(columns), dataset["from_trees"])


def scores_checksum(m: SymmetricMap) -> str | None:
    """Return 128 bits of a SHA-256 of the scores, whatever the order of the elements."""
    if (scores := sorted_scores(m)) is None:
        return None
    digest = hashlib.sha256(np.ascontiguousarray(scores.pair_keys, "<i8").data)
    digest.update(np.asarray(scores.numbers + 0.0, "<f8").data)  # adding makes one zero of the two
    return digest.hexdigest()[:32]


def sorted_scores(m: SymmetricMap) -> Scores | None:
    """Return the scores as they would be if the elements were sorted."""
    if m.scores is None or (m.ranks[1:] > m.ranks[:-1]).all():
        return m.scores
    return Scores(m.element_table, *m.scores.renumbered(m.ranks))


def uncompared_checksum(m: SymmetricMap) -> str | None:
    if not m.uncompared:
        return None
    concerned = np.flatnonzero(m.uncompared_species.any(axis=1))
    digest = hashlib.sha256(json.dumps([m.species_codes.names[code] for code in concerned.tolist()]).encode())
    digest.update(np.packbits(m.uncompared_species[np.ix_(concerned, concerned)]).tobytes())
    return digest.hexdigest()[:32]


def ortholog_label(m: SymmetricMap) -> str | None:
    """Return the label of a call, unless no label means ortholog or the unlisted pairs have it."""
    # Labels that no pair has are not stored, so they must not count.
    labels = tuple(dict.fromkeys([*m.labels, *([] if m.default is None else [m.default])]))
    code = ortholog_code(SymmetricMap(range(1), labels, _NO_PAIRS)) if labels else -1
    return None if code < 0 or labels[code] == m.default else text_of(labels[code])


def _valid(text: object) -> str:
    return str(text).encode(errors="replace").decode()

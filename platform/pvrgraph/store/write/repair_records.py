"""The edits and proofs of a repair, as the annex that is stored with its map."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...core.maps.names import text_of
from ..contents.annexes import REPAIR, Annex

if TYPE_CHECKING:
    from ...repairs.result import Repair


def repair_annex(repair: Repair, source: str | None, source_checksum: str) -> Annex:
    settings, each = repair.settings, repair.families
    properties = {
        "repair_of": source,
        "repair_of_checksum": source_checksum,
        "add_cost": float(settings.add_cost),
        "event_cost": None if settings.event_cost is None else float(settings.event_cost),
        "effort": float(settings.effort),
        "seed": int(settings.seed) if settings.seed < 2**63 else str(settings.seed),
        "repair_species_tree": settings.species_tree,
        "edits": len(repair.edits),
        "cost": float(repair.cost),
        "lower_bound": float(repair.lower_bound),
    }
    rows = list(repair.edits)
    edits = {key: [text_of(getattr(edit, key)) for edit in rows] for key in ("x", "y", "old", "new")}
    others = {key: [getattr(edit, key) for edit in rows] for key in ("family", "certain", "score")}
    searched = np.flatnonzero(each.was_conflict | (each.edits + each.filled > 0) | ~each.is_proved)
    columns = {key: getattr(each, key) for key in ("size", "was_conflict", "edits", "filled", "cost", "lower_bound")}
    columns |= {"family": np.arange(1, len(each) + 1), "proved": each.is_proved, "rough": each.is_rough}
    proofs = {key: column[searched].tolist() for key, column in columns.items()}
    return REPAIR.sealed(properties, {"Edit": {"number": np.arange(len(rows)), **edits, **others}, "Proof": proofs})

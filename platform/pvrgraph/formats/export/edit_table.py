"""The edits of a repair as a table."""

from __future__ import annotations

from collections.abc import Iterator

from ...core.maps.names import text_of
from ...repairs.result import Repair
from .escaping import table_row

_CERTAINTY = {True: "yes", False: "no", None: "not known"}


def edit_lines(repair: Repair, separator: str) -> Iterator[str]:
    """Write a row for each edit, with the id of its family before the repair and what is proved of that family."""
    species = repair.source.species
    species_header = ["species_x", "species_y"] if species else []
    yield table_row(["x", "y", "old", "new", "family", "certain", "score", *species_header, "proof"], separator)
    statuses = {family.id: family.status for family in repair.families.changed}
    for edit in repair.edits:
        cells = [*map(text_of, edit[:5]), _CERTAINTY[edit.certain], "" if edit.score is None else repr(edit.score)]
        cells += [species.get(edit.x, ""), species.get(edit.y, "")] if species else []
        yield table_row([*cells, statuses[edit.family]], separator)

"""What a command must refuse or remark because of the kind of run that it is asked about."""

from __future__ import annotations

from ...core.errors import MapError
from ..output import Row, say


def require_species(run: Row) -> None:
    if not run["species_count"]:
        raise MapError(f"the dataset {run['name']!r} has no species, since its input named none")


def say_uncompared(run: Row) -> None:
    if run["uncompared_pairs"]:
        pairs = run["species_count"] * (run["species_count"] - 1) // 2
        say(
            f"Pairs of species that this run never compared: {run['uncompared_pairs']:,} of {pairs:,}. "
            "A missing call between them is no evidence.",
            style="yellow",
        )

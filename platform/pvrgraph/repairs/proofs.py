"""What a repair did in each family, and how near to the optimum that is proved to be."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import NotFoundError

__all__ = ["FamilyRepair", "FamilyRepairs"]


class FamilyRepair(NamedTuple):
    """The repair of one family. `id` is its id in the map that was repaired."""

    id: int
    size: int
    was_conflict: bool
    edits: int
    filled: int  # uncompared pairs that got another label, which are no edits
    cost: float
    lower_bound: float
    is_rough: bool  # a part of it was too large to search, and got a quick answer

    @property
    def is_proved(self) -> bool:
        """Whether no repair of the family is cheaper."""
        return self.cost == self.lower_bound

    @property
    def gap(self) -> float:
        """By how much, at most, another repair of the family is cheaper."""
        return round(self.cost - self.lower_bound, 9)

    @property
    def status(self) -> str:
        """One of "proved", "gap" and "rough"."""
        return "proved" if self.is_proved else "rough" if self.is_rough else "gap"


@dataclass(frozen=True, eq=False, repr=False)
class FamilyRepairs(Sequence[FamilyRepair]):
    """Every family of the map that was repaired, as a sequence and as arrays. The id N is at the place N - 1."""

    size: np.ndarray
    was_conflict: np.ndarray
    edits: np.ndarray
    filled: np.ndarray
    cost: np.ndarray
    lower_bound: np.ndarray
    is_rough: np.ndarray

    def numbered(self, id: int) -> FamilyRepair:
        """Return the repair of the family with this id.

        >>> import networkx, pvrgraph
        >>> r = pvrgraph.repair(pvrgraph.SymmetricMap.from_networkx(networkx.barbell_graph(3, 0)))
        >>> r.families.numbered(1).status
        'proved'
        """
        if not isinstance(id, int | np.integer) or not 1 <= id <= len(self):
            raise NotFoundError(f"the families are 1 to {len(self):,}, not {id!r}")
        return FamilyRepair(int(id), *(getattr(self, name)[id - 1].item() for name in FamilyRepair._fields[1:]))

    @property
    def is_proved(self) -> np.ndarray:
        return self.cost == self.lower_bound

    @property
    def changed(self) -> list[FamilyRepair]:
        """The families with an edit or a filled pair."""
        return [self.numbered(place + 1) for place in np.flatnonzero(self.edits + self.filled).tolist()]

    def __len__(self) -> int:
        return len(self.size)

    def __getitem__(self, place: Any) -> Any:
        ids = range(1, len(self) + 1)[place]
        return self.numbered(ids) if isinstance(ids, int) else [self.numbered(id) for id in ids]

    def __iter__(self) -> Iterator[FamilyRepair]:
        return map(self.numbered, range(1, len(self) + 1))

    def __repr__(self) -> str:
        return f"<FamilyRepairs: {len(self):,}, not proved: {np.count_nonzero(~self.is_proved):,}>"

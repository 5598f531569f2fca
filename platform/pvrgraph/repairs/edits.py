"""The edits of a repair: columns of indices and codes, which give an `Edit` for each row on demand."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..core.checks import require_whole
from ..core.maps.symmetric_map import SymmetricMap

__all__ = ["Edit", "Edits"]

NOT_KNOWN, NOT_CERTAIN, CERTAIN = -1, 0, 1


class Edit(NamedTuple):
    """One pair whose label a repair changes. `x` sorts before `y`."""

    x: Hashable
    y: Hashable
    old: Hashable
    new: Hashable
    family: int  # the id of the pair's family in the map that was repaired
    certain: bool | None  # whether every cheapest repair gives the pair this new label; None if that is not known
    score: float | None  # of the call that is removed


@dataclass(frozen=True, eq=False, repr=False)
class Edits(Sequence[Edit]):
    """The edits of a repair, sorted by family and then by elements. Indices and codes are those of `source`."""

    source: SymmetricMap
    u: np.ndarray
    v: np.ndarray
    old: np.ndarray
    new: np.ndarray
    family: np.ndarray
    certain: np.ndarray  # int8: CERTAIN, NOT_CERTAIN or NOT_KNOWN
    score: np.ndarray = field(init=False)  # NaN where there is none

    def __post_init__(self) -> None:
        scores = self.source.scores
        found = np.full(len(self.u), np.nan) if scores is None else scores.lookup(self.u, self.v)
        object.__setattr__(self, "score", found)

    def of_family(self, id: int) -> Edits:
        """Return the edits in the family with this id in the map that was repaired.

        >>> import networkx, pvrgraph
        >>> r = pvrgraph.repair(pvrgraph.SymmetricMap.from_networkx(networkx.barbell_graph(3, 0)))
        >>> [(edit.x, edit.y) for edit in r.edits.of_family(1)]
        [(2, 3)]
        """
        require_whole(id, "id", 1)
        return self[slice(*np.searchsorted(self.family, [id, id + 1]).tolist())]

    def __len__(self) -> int:
        return len(self.u)

    def __getitem__(self, place: Any) -> Any:
        if isinstance(place, slice):
            return Edits(self.source, *(column[place] for column in self._columns))
        row = range(len(self))[place]
        return next(iter(self[row : row + 1]))

    def __iter__(self) -> Iterator[Edit]:
        elements, labels = self.source.element_table, self.source.label_table
        rows = zip(*(column.tolist() for column in (*self._columns, self.score)), strict=True)
        for u, v, old, new, family, certain, score in rows:
            known = None if certain == NOT_KNOWN else certain == CERTAIN
            number = None if np.isnan(score) else score
            yield Edit(elements[u], elements[v], labels[old], labels[new], family, known, number)

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, Edits | list | tuple) else NotImplemented

    def __repr__(self) -> str:
        return f"<Edits: {len(self):,}, certain: {np.count_nonzero(self.certain == CERTAIN):,}>"

    @property
    def _columns(self) -> tuple[np.ndarray, ...]:
        return self.u, self.v, self.old, self.new, self.family, self.certain

"""The result of a repair: the tree-like map, the edits that lead to it, and what is proved about them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypedDict

import numpy as np

from ..core.checks import described
from ..core.display import Displayed
from ..core.errors import MapError
from ..core.maps.symmetric_map import SymmetricMap
from ..core.mdt.families import Families, families
from .edits import CERTAIN, NOT_KNOWN, Edits
from .proofs import FamilyRepairs

__all__ = ["Repair", "RepairSettings", "RepairSummary"]


class RepairSettings(NamedTuple):
    """The settings that a repair was made with. The same map and settings give the same repair."""

    add_cost: float
    event_cost: float | None  # None without a species tree
    effort: float
    seed: int
    species_tree: str | None  # as Newick


class RepairSummary(TypedDict):
    families: int
    conflicts: int
    edits: int
    added: int  # edits that take a pair off the default label
    removed: int  # edits that give a pair the default label
    certain: int
    certainty_unknown: int
    filled: int
    changed_without_conflict: int  # families; only a species tree changes these
    cost: float
    lower_bound: float
    unproved: int  # families, the rough ones included
    rough: int


@dataclass(frozen=True, eq=False, repr=False)
class Repair(Displayed):
    """A tree-like map near `source`, with the same elements, codes, species and uncompared pairs.

    `edits` and `families` number families as `source` does. A repair may split a family and never joins two, so each
    family of `map` lies in one of `source`: `source_ids` and `parts_of` lead from either numbering to the other.

    >>> import networkx, pvrgraph
    >>> r = pvrgraph.repair(pvrgraph.SymmetricMap.from_networkx(networkx.barbell_graph(3, 0)))
    >>> r, r.edits[0]
    (<Repair: 1 edit, cost 1, proved>, Edit(x=2, y=3, old='edge', new='non-edge', family=1, certain=True, score=None))
    """

    source_families: Families
    map: SymmetricMap
    edits: Edits
    families: FamilyRepairs
    cost: float
    lower_bound: float  # no tree-like map costs less
    settings: RepairSettings
    notes: tuple[str, ...] = ()

    @property
    def source(self) -> SymmetricMap:
        """The map that was repaired."""
        return self.source_families.tree.map

    @property
    def is_proved(self) -> bool:
        """Whether no repair is cheaper."""
        return bool(self.families.is_proved.all())

    @cached_property
    def repaired_families(self) -> Families:
        """The families of `map`, with their own ids."""
        return families(self.map)

    @cached_property
    def source_ids(self) -> np.ndarray:
        """Place of a family of `map`, which is its id less 1 -> the id of the family of `source` that holds it."""
        after, before = self.repaired_families, self.source_families
        return before.ids_at(before.tree.position[after.tree.order[after.tree.first[after.vertices]]])

    def parts_of(self, id: int) -> list[int]:
        """Return the ids in `map` of the families that the family `id` of `source` has become.

        >>> import networkx, pvrgraph
        >>> r = pvrgraph.repair(pvrgraph.SymmetricMap.from_networkx(networkx.barbell_graph(3, 0)))
        >>> r.parts_of(1)
        [1, 2]
        """
        return (np.flatnonzero(self.source_ids == self.source_families.numbered(id).id) + 1).tolist()

    def repaired_ids(self, indices: np.ndarray) -> np.ndarray:
        """Return the id in `map` of the family of each element index, such as those of `edits.u`.

        >>> import networkx, pvrgraph
        >>> r = pvrgraph.repair(pvrgraph.SymmetricMap.from_networkx(networkx.barbell_graph(3, 0)))
        >>> r.repaired_ids(r.edits.u), r.repaired_ids(r.edits.v)
        (array([1]), array([2]))
        """
        try:
            positions = self.repaired_families.tree.position[indices]
        except (IndexError, TypeError, ValueError):
            raise MapError(f"expected indices of elements below {len(self.map):,}, not {described(indices)}") from None
        return self.repaired_families.ids_at(positions)

    def before_and_after(self, id: int) -> tuple[SymmetricMap, SymmetricMap]:
        """Return the family `id` of `source`, and the repaired map on the same elements in the same order.

        >>> import networkx, pvrgraph
        >>> r = pvrgraph.repair(pvrgraph.SymmetricMap.from_networkx(networkx.barbell_graph(3, 0)))
        >>> [m.label(2, 3) for m in r.before_and_after(1)]
        ['edge', 'non-edge']
        """
        family = self.source_families.numbered(id)
        return family.map, self.map.take(family.indices).replace(name=family.map.name)

    def summary(self) -> RepairSummary:
        """Return the figures that `pvr repair` prints.

        >>> import networkx, pvrgraph
        >>> r = pvrgraph.repair(pvrgraph.SymmetricMap.from_networkx(networkx.barbell_graph(3, 0)))
        >>> r.summary()["removed"]
        1
        """
        each, edits, default = self.families, self.edits, self.source.code_of(self.source.default)
        return RepairSummary(
            families=len(each),
            conflicts=int(each.was_conflict.sum()),
            edits=len(edits),
            added=int((edits.old == default).sum()),
            removed=int((edits.new == default).sum()),
            certain=int((edits.certain == CERTAIN).sum()),
            certainty_unknown=int((edits.certain == NOT_KNOWN).sum()),
            filled=int(each.filled.sum()),
            changed_without_conflict=int(((each.edits > 0) & ~each.was_conflict).sum()),
            cost=self.cost,
            lower_bound=self.lower_bound,
            unproved=int((~each.is_proved).sum()),
            rough=int((each.is_rough & ~each.is_proved).sum()),
        )

    def __repr__(self) -> str:
        proof = "proved" if self.is_proved else f"lower bound {self.lower_bound:,.10g}"
        return f"<Repair: {len(self.edits):,} edit{'s' * (len(self.edits) != 1)}, cost {self.cost:,.10g}, {proof}>"

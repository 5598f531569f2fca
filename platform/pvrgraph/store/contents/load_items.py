"""What goes into a load, and what comes of it."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from ...core.errors import LimitError, MapError, PvrError
from ...core.limits import MAX_NAME_BYTES
from ...core.messages import Message, Phrase
from .annexes import Annex
from .budgets import MAX_PAIRS, MAX_WIDTH

if TYPE_CHECKING:
    from ...core.maps.symmetric_map import SymmetricMap
    from ...core.median.replacement import Replacement


@dataclass(frozen=True)
class Entry:
    """A map, and how to store it."""

    map: SymmetricMap
    replace: bool = False
    compact: bool = False
    max_width: int = MAX_WIDTH
    max_pairs: int = MAX_PAIRS
    # For a dataset that was stored before: its compact graphs by prime vertex, and its date.
    replacements: Mapping[int, Replacement] = field(default_factory=dict)
    created: str | None = None
    migrated: bool = False  # whether it comes from format 1, and so may lack scores and uncompared species that it had
    annexes: Mapping[str, Annex] = field(default_factory=dict)  # by the name of their layout

    @classmethod
    def as_stored(
        cls,
        m: SymmetricMap,
        dataset: Mapping[str, Any],
        replacements: Mapping[int, Replacement],
        annexes: Mapping[str, Annex],
        replace: bool = False,
    ) -> Entry:
        """Return the entry that stores `m` again as the dataset with these properties."""
        max_pairs = sys.maxsize if dataset["pairs_stored"] else -1
        created, migrated = dataset.get("created"), bool(dataset.get("migrated"))
        return cls(m, replace, False, dataset["max_width"], max_pairs, replacements, created, migrated, annexes)

    @property
    def name(self) -> str:
        return "" if self.map.name is None else str(self.map.name)


@dataclass(frozen=True)
class Outcome:
    """What became of one map. `dataset` holds the properties of the stored dataset, unless it failed.

    `added` names what an unchanged dataset has gained, since the release that stored it did not keep that.
    """

    name: str
    status: Literal["stored", "replaced", "unchanged", "failed"]
    dataset: Mapping[str, Any] = field(default_factory=dict)
    error: PvrError | None = None
    added: tuple[str, ...] = ()


def require_storable(texts: Iterable[str], what: str) -> None:
    """Refuse text that Neo4j cannot hold or index."""
    for text in texts:
        try:
            size = len(text.encode())
        except UnicodeEncodeError:
            raise MapError(f"the {what} {text!r} is not valid Unicode") from None
        if size > MAX_NAME_BYTES:
            raise LimitError(f"the {what} {text[:40]!r}... has {size:,} bytes, past the limit of {MAX_NAME_BYTES:,}")


def require_dataset_name(name: str) -> None:
    if not name.strip():
        remedy = Phrase(python="for a map in Python, use m.replace(name=...)", cli="an empty one will not do")
        raise MapError(Message("a dataset needs a name; ", remedy))
    require_storable([name], "dataset name")

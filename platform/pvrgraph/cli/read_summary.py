"""What was read, in words: the format, the columns taken, and the numbers of genes, species and pairs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..core.maps.symmetric_map import Origin, SymmetricMap

_LABELS_NAMED = 4


@dataclass
class ReadSummary:
    """The sum of the maps that were read in one way."""

    origin: Origin | None
    sources: dict[str | None, None] = field(default_factory=dict)
    maps: int = 0
    elements: int = 0
    species: set[str] = field(default_factory=set)
    pairs: int = 0  # without those of the default label
    labels: Counter[Hashable] = field(default_factory=Counter)  # left unfinished once they are too many to name

    def add(self, m: SymmetricMap) -> ReadSummary:
        self.sources[m.source] = None
        self.maps += 1
        self.elements += len(m)
        self.species.update(m.species.values())
        listed = {label: count for label, count in m.label_counts().items() if label != m.default}
        self.pairs += sum(listed.values())
        if len(self.labels) <= _LABELS_NAMED:
            self.labels.update(listed)
        return self

    def sentence(self) -> str:
        place = next(iter(self.sources)) if len(self.sources) == 1 else f"{len(self.sources):,} files"
        way = f" as {self.origin.format}" if self.origin else ""
        columns = f" ({columns_in_words(self.origin.columns)})" if self.origin and self.origin.columns else ""
        maps = f"{self.maps:,} maps with " if self.maps > 1 else ""
        return f"Read {place}{way}{columns}: {maps}{self.counts()}."

    def counts(self) -> str:
        from ..core.maps.calls import ORTHOLOG

        noun = "gene" if self.species or ORTHOLOG in self.labels else "element"
        species = f", {len(self.species):,} species" if self.species else ""
        if len(self.labels) == 1 and ORTHOLOG in self.labels:
            pairs = _counted(self.pairs, "ortholog pair")
        elif 1 < len(self.labels) <= _LABELS_NAMED:
            each = ", ".join(f"{label}: {count:,}" for label, count in self.labels.most_common())
            pairs = f"{_counted(self.pairs, 'pair')} ({each})"
        else:
            pairs = _counted(self.pairs, "pair")
        return f"{_counted(self.elements, noun)}{species}, {pairs}"


def columns_in_words(columns: Iterable[tuple[str, str]]) -> str:
    """
    >>> columns_in_words([("gene", "a"), ("gene", "b"), ("score", "3")])
    "gene: 'a', 'b'; score: column 3"
    """
    by_role: dict[str, list[str]] = {}
    for role, heading in columns:
        by_role.setdefault(role, []).append(f"column {heading}" if heading.isdecimal() else repr(heading))
    return "; ".join(f"{role}: {', '.join(headings)}" for role, headings in by_role.items())


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"

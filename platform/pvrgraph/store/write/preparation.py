"""One map, checked and decomposed for storing: all that can fail or take long. Nothing here talks to Neo4j."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ...core.errors import LimitError
from ...core.maps.checksum import graph_checksum
from ...core.maps.names import distinct_texts, text_of
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.decomposition import decompose
from ...core.mdt.shapes import shape_of
from ...core.mdt.tree import Module
from ...core.mdt.witness import prime_witness
from ...core.median.compact import compact_replacement
from ...core.median.replacement import HalfGrid, Replacement
from ...core.summary import summarize
from ..budgets import MAX_STORED_VERTICES
from ..load_items import Entry, require_storable


class Prime(NamedTuple):
    quotient: SymmetricMap
    replacement: Replacement
    properties: dict[str, Any]  # those of its node that other modules lack, and its label


class Draft:
    """`dataset` holds the properties of the `:Dataset` node. `names` and `labels` are texts, by index and by code."""

    def __init__(self, entry: Entry, checksum: str, check_cancelled: Callable[[], None] = lambda: None) -> None:
        m, self.entry = entry.map, entry
        self.names = distinct_texts(m.element_table, "elements")
        self.labels = [*distinct_texts(m.label_table, "labels"), None]  # code -1 is no label
        require_storable(self.names, "element name")
        require_storable([str(self.labels[code]) for code in m.used_codes], "label")
        require_storable(set(m.species.values()), "species")
        self.tree = decompose(m)
        self.primes = []
        for module in self.tree.primes():
            check_cancelled()  # a search may take seconds for each prime
            self.primes.append(self._prime(module))
        stored = sum(prime.replacement.size for prime in self.primes if prime.properties["grid_stored"])
        if stored > MAX_STORED_VERTICES:
            raise LimitError(
                f"the half-grids have {stored:,} vertices, past the limit of {MAX_STORED_VERTICES:,}; lower --max-width"
            )
        self.default = m.commonest_code if m.default is None else m.code_of(m.default)
        listed_pairs = len(m) * (len(m) - 1) // 2 - int(m.code_counts[self.default])
        self.dataset: dict[str, Any] = {
            "name": entry.name,
            "collection": m.collection,
            "source": m.source and m.source.encode(errors="replace").decode(),
            "checksum": checksum,
            "default_label": self.labels[self.default],
            "pairs_stored": listed_pairs <= entry.max_pairs,
            "max_width": entry.max_width,
            **summarize(self.tree),
            "pvr_vertices": len(self.tree.parent) + sum(prime.replacement.size - 1 for prime in self.primes),
        }

    def _prime(self, module: Module) -> Prime:
        quotient, replacement = module.quotient, self._replacement(module)
        compact_checksum = None
        if not isinstance(replacement, HalfGrid):  # which follows from the map, as a compact graph does not
            labels = [self.labels[code] for code in replacement.vertices()[2].tolist()]
            compact_checksum = graph_checksum(*replacement.arcs(), labels)
        properties = {
            "label": self.labels[replacement.vertex(0)[2]],
            "default_label": self.labels[quotient.commonest_code],
            "witness": [text_of(x) for x in prime_witness(module)],
            "shape": shape_of(quotient),
            "replacement": replacement.kind,
            "compact_checksum": compact_checksum,
            "grid_stored": len(quotient) <= self.entry.max_width,
        }
        return Prime(quotient, replacement, properties)

    def _replacement(self, prime: Module) -> Replacement:
        """Past the width budget it is a half-grid, left implicit."""
        if prime.vertex in self.entry.replacements:
            return self.entry.replacements[prime.vertex]
        if self.entry.compact and prime.width <= self.entry.max_width:
            return compact_replacement(prime.quotient)
        return HalfGrid(prime.quotient)

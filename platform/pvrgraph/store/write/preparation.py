"""One map, checked and decomposed for storing: all that can fail or take long. Nothing here talks to Neo4j."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from ...core.errors import LimitError
from ...core.maps.checksum import graph_checksum
from ...core.maps.names import distinct_texts, text_of
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.decomposition import decompose
from ...core.mdt.families import Families
from ...core.mdt.shapes import shape_of
from ...core.mdt.tree import Module
from ...core.mdt.witness import prime_witness
from ...core.median.compact import compact_replacement
from ...core.median.replacement import HalfGrid, Replacement
from ...core.messages import Message, Option
from ...core.summary import summarize
from ..contents.annexes import REPAIR
from ..contents.budgets import MAX_STORED_VERTICES
from ..contents.graph_columns import Table, objects
from ..contents.load_items import Entry, require_storable
from ..contents.run_details import detail_properties, ortholog_label
from .species_records import copy_numbers, species_table


class Prime(NamedTuple):
    quotient: SymmetricMap
    replacement: Replacement
    properties: dict[str, Any]  # those of its node that other modules lack, and its label


class Draft:
    """`dataset` holds the properties of the `:Dataset` node. `names` and `labels` are texts, by index and by code."""

    def __init__(
        self,
        entry: Entry,
        checksum: str,
        check_cancelled: Callable[[], None] = lambda: None,
        witnesses: Mapping[int, Sequence[Hashable]] | None = None,
    ) -> None:
        """Any witness will do for a conflict, so `witnesses` may give some by family."""
        m, self.entry = entry.map, entry
        self.names = distinct_texts(m.element_table, "elements")
        self.labels = [*distinct_texts(m.label_table, "labels"), None]  # code -1 is no label
        require_storable(self.names, "element name")
        require_storable([str(self.labels[code]) for code in m.used_codes], "label")
        require_storable(m.species_codes.names if m.species else (), "species")
        self.tree = decompose(m)
        self.families = Families(self.tree)
        self._conflict_primes = set(self.families.conflict_primes.tolist())
        self.primes = []
        for module in self.tree.primes():
            check_cancelled()  # a search may take seconds for each prime
            self.primes.append(self._prime(module))
        stored = sum(prime.replacement.size for prime in self.primes if prime.properties["grid_stored"])
        if stored > MAX_STORED_VERTICES:
            fault = f"the half-grids have {stored:,} vertices, past the limit of {MAX_STORED_VERTICES:,}"
            raise LimitError(Message(fault, "; lower ", Option("max_width")))
        self.default = m.commonest_code if m.default is None else m.code_of(m.default)
        call_label = ortholog_label(m)
        self.ortholog = -1 if call_label is None else self.labels.index(call_label)
        listed_pairs = len(m) * (len(m) - 1) // 2 - int(m.code_counts[self.default])
        self.dataset: dict[str, Any] = {
            "name": entry.name,
            "collection": m.collection,
            "source": m.source and m.source.encode(errors="replace").decode(),
            "checksum": checksum,
            "default_label": self.labels[self.default],
            "pairs_stored": listed_pairs <= entry.max_pairs,
            "max_width": entry.max_width,
            "has_default": m.default is not None,
            "ortholog_label": call_label,
            **detail_properties(m),
            **summarize(self.tree, self.families),
            "pvr_vertices": len(self.tree.parent) + sum(prime.replacement.size - 1 for prime in self.primes),
            **({"migrated": True} if entry.migrated else {}),
        }
        self.witnesses = {
            id_: (witnesses or {}).get(id_) or self.families.numbered(id_).witness or ()
            for id_ in self.families.conflicts
        }
        self.loose_nodes: dict[str, Table] = {}
        if m.species:
            self.copy_numbers = copy_numbers(self.families)
            self.loose_nodes["Species"] = species_table(
                self.families, self.copy_numbers, self.witnesses, self.ortholog, self.default
            )
        for annex in entry.annexes.values():
            self.dataset |= annex.properties
        if repair := entry.annexes.get(REPAIR.name):
            for kind, table in repair.tables.items():
                self.loose_nodes[kind] = {key: objects(column.tolist()) for key, column in table.items()}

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
            "is_conflict": module.vertex in self._conflict_primes,
        }
        return Prime(quotient, replacement, properties)

    def _replacement(self, prime: Module) -> Replacement:
        """Past the width budget it is a half-grid, left implicit."""
        if prime.vertex in self.entry.replacements:
            return self.entry.replacements[prime.vertex]
        if self.entry.compact and prime.width <= self.entry.max_width:
            return compact_replacement(prime.quotient)
        return HalfGrid(prime.quotient)

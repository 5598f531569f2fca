"""The families of a stored run, its repairs, and its gene trees."""

from __future__ import annotations

import json
from collections.abc import Hashable
from contextlib import closing
from numbers import Integral
from typing import TYPE_CHECKING

from ...core.checks import described, require_flag
from ...core.errors import MapError, NotFoundError, StoreError
from ...core.messages import Message, Option
from .. import catalog, stages
from ..connection import Row
from ..contents.annexes import REPAIR
from ..contents.load_items import Entry, Outcome
from ..query.answering import run_template
from ..query.templates import template
from .dataset_methods import DatasetMethods, all_outcomes
from .open_store import dataset_name

if TYPE_CHECKING:
    from ...core.maps.symmetric_map import SymmetricMap
    from ...phylogeny.reconciliation import Reconciliation
    from ...phylogeny.species_tree import SpeciesTree
    from ...repairs.result import Repair
    from ..read.stored_family import StoredFamily


class RunMethods(DatasetMethods):
    def family(self, dataset: str, id_or_gene: Hashable) -> StoredFamily:
        """Return one family, and read nothing of the others. A whole number is its id, and a string one of its genes.

        >>> import pvrgraph
        >>> calls = [(*pair, "ortholog") for pair in ("ab", "bc", "cd", "xy")]
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs(calls, default="non-ortholog", name="run"))
        ...     store.family("run", 1).witness, store.family("run", "y").elements
        (('a', 'b', 'c', 'd'), ('x', 'y'))
        """
        from ..read.stored_family import family_of_rows

        if isinstance(id_or_gene, bool) or not isinstance(id_or_gene, Integral | str | tuple | frozenset):
            raise MapError(f"expected the id of a family or the name of a gene, not {described(id_or_gene)}")
        name = dataset_name(dataset)
        which = {"family": int(id_or_gene)} if isinstance(id_or_gene, Integral) else {"x": id_or_gene}
        if rows := run_template(self._connection, template("family_nodes"), {"dataset": name, **which}):
            return family_of_rows(rows)
        raise NotFoundError(f"the dataset {name!r} has no family for {id_or_gene!r}")

    def put_repair(
        self, repair: Repair, source: str | None = None, name: str | None = None, replace: bool = False
    ) -> Outcome:
        """Store a repair as a dataset of its own, with its edits, its proofs and its settings.

        `source` is the dataset that was repaired, if it is stored. The default `name` is its name and "-repaired".

        >>> import pvrgraph
        >>> m = pvrgraph.SymmetricMap.from_pairs([(*pair, "edge") for pair in ("ab", "bc", "cd")], "none", name="path")
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(m)
        ...     stored = store.put_repair(pvrgraph.repair(m), "path")
        >>> stored.name, stored.dataset["edits"], stored.dataset["conflicts"]
        ('path-repaired', 1, 0)
        """
        from ...core.maps.checksum import checksum
        from ...repairs.result import Repair
        from ..write.loading import load
        from ..write.repair_records import repair_annex

        if not isinstance(repair, Repair):
            raise MapError(f"expected what `repair` returns, not {described(repair)}")
        if source is None:
            source_name, source_checksum = repair.source.name and dataset_name(repair.source.name), None
        else:
            stored = self._holding(source, repair.source, "repaired")
            source_name, source_checksum = stored["name"], stored["checksum"]
        if name is None and not source_name:
            raise MapError(Message("the repaired map has no name; give one with ", Option("name")))
        name = f"{source_name}-repaired" if name is None else dataset_name(name)
        if name == source_name and (source is not None or name in self):
            raise StoreError(Message(f"a repair never takes the place of its source {name!r}; change ", Option("name")))
        annexes = {REPAIR.name: repair_annex(repair, source_name, source_checksum or checksum(repair.source))}
        m = repair.map.replace(name=name, collection=None)
        return all_outcomes(load(self._connection, [Entry(m, require_flag(replace, "replace"), annexes=annexes)]))[0]

    def repairs(self, source: str) -> list[Row]:
        """Return the properties of each repair of a dataset, the newest first.

        >>> import pvrgraph
        >>> m = pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="two")
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(m), store.put_repair(pvrgraph.repair(m), "two")
        ...     [repair["name"] for repair in store.repairs("two")]
        ['two-repaired']
        """
        return catalog.repairs_of(self._connection, self.describe(source))

    def source_of(self, repair: str) -> Row | None:
        """Return the properties of the dataset that was repaired. It is None once that is deleted or replaced.

        >>> import pvrgraph
        >>> m = pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="two")
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(m), store.put_repair(pvrgraph.repair(m), "two")
        ...     store.source_of("two-repaired")["name"]
        'two'
        """
        dataset = self.describe(repair)
        names = [dataset["repair_of"]] if "repair_of" in dataset else []
        found = catalog.find_datasets(self._connection, names).values()
        return next((source for source in found if source["checksum"] == dataset["repair_of_checksum"]), None)

    def put_reconciliation(self, dataset: str, reconciliation: Reconciliation) -> Row:
        """Give a dataset its gene trees and HOGs, in the place of any that it has, and return its properties.

        >>> import pvrgraph
        >>> m = pvrgraph.SymmetricMap.from_pairs([("a", "b", "ortholog")], "non-ortholog", name="run")
        >>> m = m.replace(species={"a": "cat", "b": "dog"})
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(m)
        ...     store.put_reconciliation("run", pvrgraph.reconcile(m, "(cat,dog);"))["reconciled_families"]
        1
        """
        from ...phylogeny.reconciliation import Reconciliation
        from ..write.batch_writer import Writer
        from ..write.event_records import reconciliation_annex
        from ..write.loading import default_jobs

        if not isinstance(reconciliation, Reconciliation):
            raise MapError(f"expected what `reconcile` returns, not {described(reconciliation)}")
        m, found = reconciliation.map, reconciliation.families
        stored = self._holding(dataset, m, "reconciled")
        if len(found) != stored.get("families") or catalog.has_other_species(self._connection, stored, m):
            raise StoreError(
                f"the map that was reconciled has other species or families than the dataset {stored['name']!r}; "
                "store it first"
            )
        stages.sweep(self._connection)
        with closing(Writer(self._connection, default_jobs())) as writer:
            writer.reconcile(stored, reconciliation_annex(reconciliation))
        return self.describe(dataset)

    def species_tree(self, dataset: str) -> SpeciesTree | None:
        """Return the species tree that a dataset was reconciled with, or None.

        >>> import pvrgraph
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="two"))
        ...     print(store.species_tree("two"))
        None
        """
        from ...phylogeny.species_tree import SpeciesTree

        record = self.describe(dataset).get("species_tree_record")
        return None if record is None else SpeciesTree(**json.loads(record))

    def _holding(self, name: str, m: SymmetricMap, verb: str) -> Row:
        """Return the properties of a dataset, if it holds the map `m`."""
        from ...core.maps.checksum import checksum

        dataset = self.describe(name)
        if dataset["checksum"] != checksum(m):
            raise StoreError(f"the dataset {dataset['name']!r} does not hold the map that was {verb}")
        return dataset

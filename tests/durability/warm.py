"""Computes once, in the process that the clients are forked from, what each of them would."""

from pvrgraph.store.contents.load_items import Entry
from pvrgraph.store.write import event_records, loading, repair_records  # noqa: F401
from pvrgraph.store.write.preparation import Draft
from tests.durability.faults import OTHER_TREE, RUN, gene_trees, repair

Draft(Entry(RUN), "")
repair()
event_records.reconciliation_annex(gene_trees(OTHER_TREE))

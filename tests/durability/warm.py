"""Loads the kernels once in the process that the loaders are forked from."""

import pvrgraph
from pvrgraph.store.load_items import Entry
from pvrgraph.store.write.preparation import Draft
from tests.durability.faults import NEW, OTHER_TREE, RUN

Draft(Entry(NEW), "")
Draft(Entry(RUN), "")
pvrgraph.reconcile(RUN, OTHER_TREE)

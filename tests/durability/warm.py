"""Loads the kernels once in the process that the loaders are forked from."""

from pvrgraph.store.load_items import Entry
from pvrgraph.store.write.preparation import Draft
from tests.durability.faults import NEW

Draft(Entry(NEW), "")

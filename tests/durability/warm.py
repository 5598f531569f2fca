"""Loads the kernels once in the process that the loaders are forked from."""

from pvrgraph.store.drafts import Draft
from pvrgraph.store.entries import Entry
from tests.durability.faults import NEW

Draft(Entry(NEW), "")

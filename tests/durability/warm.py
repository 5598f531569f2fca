"""Loads the kernels once in the process that the loaders are forked from."""

from pvrgraph.store.entries import Entry
from pvrgraph.store.records import build_records
from tests.durability.faults import NEW

build_records(Entry(NEW), "")

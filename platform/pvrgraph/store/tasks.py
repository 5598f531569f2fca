"""How far the store's long work has come, for whoever shows it. The library itself shows nothing."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

Advance = Callable[[int], None]  # gets how much more is done
# Gets what is being done, the unit of its count, and the total if known. The task lasts as long as the block.
Watcher = Callable[[str, str, int | None], AbstractContextManager[Advance]]


@contextmanager
def unwatched(description: str, unit: str, total: int | None) -> Iterator[Advance]:
    yield lambda amount: None

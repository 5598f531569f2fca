"""Spreads pieces over the cores of this machine, or over an executor such as a Dask cluster."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Any, TypeVar

from ..core.throttling import Opaque, executor_of, windowed

Answer = TypeVar("Answer")
Progress = Callable[[int, int], object]  # takes the pieces that are done, and all that there are

_BATCH_CELLS, _BATCH_PIECES = 20_000, 200


@dataclass(frozen=True)
class Workers:
    jobs: int | None = None
    executor: Any = None
    progress: Progress | None = None

    def solve_all(self, solve: Callable[..., Answer], calls: Iterable[tuple[Any, ...]], count: int) -> Iterator[Answer]:
        """Yield `solve(*call)` for each of the `count` calls, in order. A call starts with its piece."""
        with ExitStack() as stack:
            executor, threads = (None, None) if self.executor is None else executor_of(self.executor)
            jobs, done = self.jobs or threads or _cores(), 0
            executor = executor or stack.enter_context(ThreadPoolExecutor(jobs, "pvr-repair"))
            batches = ((solve, Opaque(batch)) for batch in _batches(calls))
            for answers in stack.enter_context(closing(windowed(executor, _solve_batch, batches, 4 * jobs))):
                yield from answers
                done += len(answers)
                if self.progress:
                    self.progress(done, count)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _batches(calls: Iterable[tuple[Any, ...]]) -> Iterator[list[tuple[Any, ...]]]:
    batch: list[tuple[Any, ...]] = []
    cells = 0
    for call in calls:
        batch.append(call)
        cells += call[0].size ** 2
        if cells >= _BATCH_CELLS or len(batch) >= _BATCH_PIECES:
            yield batch
            batch, cells = [], 0
    if batch:
        yield batch


def _solve_batch(solve: Callable[..., Answer], batch: Opaque[list[tuple[Any, ...]]]) -> list[Answer]:
    return [solve(*call) for call in batch.value]

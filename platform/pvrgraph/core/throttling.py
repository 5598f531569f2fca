"""Feed an executor, or a Dask cluster, from a lazy source without running ahead of it."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future, wait
from typing import Any, Generic, TypeVar

from .checks import described
from .errors import MapError
from .messages import Message, Option

T = TypeVar("T")


class Opaque(Generic[T]):
    """Keeps Dask from searching a big argument for tasks."""

    def __init__(self, value: T) -> None:
        self.value = value


def executor_of(given: Any) -> tuple[Executor, int | None]:
    """Return a `concurrent.futures.Executor` for one or for a Dask client, and its number of threads if known."""
    if hasattr(given, "get_executor"):
        return given.get_executor(pure=False), sum(given.nthreads().values())
    if not hasattr(given, "submit"):
        kinds = " takes a Dask client or a concurrent.futures.Executor"
        raise MapError(Message(Option("executor"), f"{kinds}, not {described(given)}"))
    return given, None


def windowed(
    executor: Executor,
    function: Callable[..., T],
    calls: Iterable[tuple[Any, ...]],
    size: int,
    on_abort: Callable[[], None] = lambda: None,
) -> Generator[T]:
    """Yield `function(*call)` for each call, in order, with at most `size` of them pending.

    If `calls` fails, the results of the earlier calls come first. However this ends, no call is left running.
    """
    pending: deque[Future[T]] = deque()

    def drain(keep: int) -> Generator[T]:
        while len(pending) > keep:
            yield pending[0].result()
            pending.popleft()

    source = iter(calls)
    try:
        while True:
            try:
                call = next(source, None)
            except Exception:
                yield from drain(0)
                raise
            if call is None:
                break
            pending.append(executor.submit(function, *call))
            yield from drain(size - 1)
        yield from drain(0)
    finally:
        if pending:
            on_abort()
            wait([future for future in pending if not future.cancel()])

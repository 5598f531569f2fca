"""The Dask cluster that `--scheduler` names."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..core.errors import StoreError
from .output import say


@contextmanager
def cluster(scheduler: str | None) -> Iterator[Any]:
    """Give a client once the cluster has a worker, or None without an address."""
    if scheduler is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise StoreError("--scheduler needs Dask; install pvrgraph with its extra: pip install '.[dask]'") from None
    try:
        client = Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        raise StoreError(f"cannot reach a Dask scheduler at {scheduler}") from None
    with client:
        if not client.nthreads():
            say(f"Waiting for a worker to join {scheduler}.")
            client.wait_for_workers(1)
        yield client

"""The app's way to the store. It outlasts a restart of Neo4j, and no page mixes two states of the store."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import TypeVar

from ..server.managed import ManagedServer
from ..store.address import Address, resolve
from ..store.api import Store
from ..store.driver_errors import UnreachableError

T = TypeVar("T")

_RETRY_SECONDS = 1  # someone is waiting for the page, and can ask again


class StoreReader:
    """Threads may share one."""

    def __init__(self, address: Address) -> None:
        self._address = address
        self._store: Store | None = None
        self._lock = threading.Lock()

    def read(self, work: Callable[[Store], T]) -> T:
        """Return `work(store)`, on a new connection if the old one is lost."""
        store = self._opened()
        try:
            return work(store)
        except UnreachableError:
            return work(self._opened(instead_of=store))

    def close(self) -> None:
        if self._store is not None:
            self._store.close()

    def _opened(self, instead_of: Store | None = None) -> Store:
        with self._lock:
            if self._store is instead_of:  # the lost one is not closed, since other threads may still be using it
                self._store = None
            if self._store is None:
                self._store = Store(self._current_address(), retry_seconds=_RETRY_SECONDS)
            return self._store

    def _current_address(self) -> Address:
        """The managed server may come back on other ports. If its owner has stopped it, no page starts it."""
        if not self._address.managed:
            return self._address
        if ManagedServer().running() is None:
            raise UnreachableError("Neo4j does not run; start it with `pvr server start`, and load this page again")
        return resolve(None, None, None, None)

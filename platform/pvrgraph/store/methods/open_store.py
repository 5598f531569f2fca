"""The connection of a `Store`, from its first contact to its end."""

from __future__ import annotations

from typing import Any, Self

from ...core.checks import described, require_text
from ...core.errors import MapError
from .. import catalog, schema
from ..address import Address
from ..connection import Connection, Row
from ..query.templates import stored_text
from ..tasks import Watcher, unwatched


class OpenStore:
    def __init__(
        self,
        address: Address,
        watcher: Watcher = unwatched,
        retry_seconds: float | None = None,
    ) -> None:
        if not isinstance(address, Address):
            raise MapError(f"open a store with `connect`; `Store` itself does not take {described(address)}")
        self.address = address
        self._connection = Connection(address, retry_seconds)
        self._connection.watcher = watcher
        try:
            if schema.needs_migration(self._connection):
                from ..admin.migration import migrate

                migrate(self._connection)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """End the connection. A `with` block does so at its end.

        >>> import pvrgraph
        >>> store = pvrgraph.connect()
        >>> store.close()
        """
        self._connection.close()

    def describe(self, name: str) -> Row:
        """Return the properties of a dataset. `docs/data-model.md` lists them.

        >>> import pvrgraph
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="two"))
        ...     store.describe("two")["elements"]
        2
        """
        return catalog.find_dataset(self._connection, dataset_name(name))

    def __contains__(self, name: object) -> bool:
        return bool(catalog.find_datasets(self._connection, [stored_text(name)]))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Store at {self.address}>"


def dataset_name(value: Any) -> str:
    """Return the name of a dataset as it is stored."""
    try:
        text = require_text(value, "name")
    except MapError:
        text = None
    if text is None:
        raise MapError(f"expected the name of a dataset, not {described(value)}")
    return stored_text(text)

"""`connect` and `Store`: all that a program needs to keep maps in Neo4j and to ask about them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any

from ..core.checks import described, require_collection, require_flag
from ..core.errors import MapError
from ..core.messages import Message, Option
from .address import resolve
from .connection import Row
from .methods.admin_methods import AdminMethods
from .methods.open_store import dataset_name
from .query import answering, paging
from .query.templates import stored_text, template


def connect(
    uri: Any = None, username: str | None = None, password: str | None = None, database: str | None = None
) -> Store:
    """Open the store named by the arguments, else by the NEO4J_* variables, else the managed server's.

    `uri` may also be a `py2neo.Graph`. The managed server is started if it does not run. A store that an earlier
    pvrgraph wrote is migrated first.

    >>> with connect() as store:
    ...     store.query("datasets")
    []
    """
    return Store(resolve(uri, username, password, database))


class Store(AdminMethods):
    """The datasets in one Neo4j database, as `connect` opens them. Threads may share one store.

    Close it, or use it in a `with` block.

    >>> with connect() as store:
    ...     "my-run" in store
    False
    """

    def query(self, template_name: str, /, **parameters: Any) -> list[Row]:
        """Run a template. An unknown dataset, collection, element or species raises `NotFoundError`.

        >>> import pvrgraph
        >>> with connect() as store:
        ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="two"))
        ...     store.query("median_label", dataset="two", x="a", y="b")[0]["label"]
        'red'
        """
        return answering.run_template(self._connection, template(stored_text(template_name)), parameters)

    def stream(self, template_name: str, /, **parameters: Any) -> Iterator[Row]:
        """Yield the rows of the template `orthologs` or `paralogs` one by one, with no limit.

        >>> from pvrgraph import SymmetricMap
        >>> with connect() as store:
        ...     _ = store.put(SymmetricMap.from_pairs([("a", "b", "ortholog")], "non-ortholog", name="run"))
        ...     [(row["x"], row["y"]) for row in store.stream("orthologs", dataset="run")]
        [('a', 'b')]
        """
        return paging.stream(self._connection, template(stored_text(template_name)), parameters, self.get)

    def median_labels(
        self, dataset: str, xs: Iterable[Hashable], ys: Iterable[Hashable], strict: bool = True
    ) -> list[str | None]:
        """Return the label of each pair `(xs[i], ys[i])`, looked up many at a time.

        A pair with an unknown element is an error, or without `strict` has the label None.

        >>> import pvrgraph
        >>> with connect() as store:
        ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="two"))
        ...     store.median_labels("two", ["a", "a"], ["b", "z"], strict=False)
        ['red', None]
        """
        left, right = ([stored_text(x) for x in require_collection(side, "elements")] for side in (xs, ys))
        if len(left) != len(right):
            raise MapError(f"there are {len(left):,} first elements, but {len(right):,} second ones")
        pairs = list(zip(left, right, strict=True))
        return answering.pair_labels(self._connection, dataset_name(dataset), pairs, require_flag(strict, "strict"))

    def cypher(self, text: str, parameters: Mapping[str, Any] | None = None, write: bool = False) -> list[Row]:
        """Run any Cypher statement, read-only unless `write`. Nodes and paths come back as dicts and lists.

        >>> with connect() as store:
        ...     store.cypher("RETURN $n + 1 AS next", {"n": 1})
        [{'next': 2}]
        """
        if not isinstance(text, str) or not text.strip():
            raise MapError(f"expected a Cypher statement, not {described(text)}")
        if not (parameters is None or (isinstance(parameters, Mapping) and all(type(k) is str for k in parameters))):
            raise MapError(Message(Option("parameters"), f" takes a dict by name, not {described(parameters)}"))
        return self._connection.run_users_statement(text, parameters or {}, require_flag(write, "write"))

"""`connect` and `Store`: all that a program needs to keep maps in Neo4j and to ask about them."""

from __future__ import annotations

from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Mapping
from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from ..core.errors import MapError, PvrError
from . import catalog, schema, stages, unknown_names
from .address import Address, resolve
from .admin import health
from .budgets import MAX_PAIRS, MAX_WIDTH
from .connection import Connection, Row
from .load_items import Entry, Outcome
from .query import answering, paging
from .query.templates import stored_text, template
from .read.fetching import fetch

if TYPE_CHECKING:  # what computes is imported where it is used, so that a query starts quickly
    from ..core.maps.symmetric_map import SymmetricMap
    from ..core.median.pvr_graph import PvrGraph
    from .read.rebuilding import Rebuilder


def connect(
    uri: Any = None, username: str | None = None, password: str | None = None, database: str | None = None
) -> Store:
    """Open the store named by the arguments, else by the NEO4J_* variables, else the managed server's.

    `uri` may also be a `py2neo.Graph`. The managed server is started if it does not run.
    """
    return Store(resolve(uri, username, password, database))


class Store:
    """The datasets in one Neo4j database. Close it, or use it in a `with` block. Threads may share one."""

    def __init__(self, address: Address, on_migration: Callable[[int, int], None] | None = None) -> None:
        self.address = address
        self._connection = Connection(address)
        try:
            if schema.needs_migration(self._connection):
                from .admin.migration import migrate

                migrate(self._connection, on_migration)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Store at {self.address}>"

    def put(self, maps: SymmetricMap | Iterable[SymmetricMap], replace: bool = False, **options: Any) -> list[Outcome]:
        """Store one map or many, each under its name, and return what became of each. The options are those of `load`.

        The same map under its name again changes nothing; a different one needs `replace`. If a map cannot be
        stored, the others still are, and the first error is raised at the end.
        """
        return _raising(self.load(maps, replace, **options))

    def load(
        self,
        maps: SymmetricMap | Iterable[SymmetricMap],
        replace: bool = False,
        *,
        compact: bool = False,
        max_width: int = MAX_WIDTH,
        max_pairs: int = MAX_PAIRS,
        jobs: int | None = None,
        executor: Any = None,
    ) -> Generator[Outcome]:
        """Store maps as the result is iterated, and yield each one's outcome, failed ones too.

        `compact` stores compact graphs for half-grids. A prime wider than `max_width` is stored without either, and a
        map with more than `max_pairs` pairs off its default label without PAIR. `jobs` batches are written at a time.
        With an `executor` (a Dask client or a `concurrent.futures.Executor`), its workers compute and write them.
        """
        from ..core.maps.symmetric_map import SymmetricMap
        from .write.loading import load

        def entries() -> Iterator[Entry]:
            for m in maps if isinstance(maps, Iterable) else [maps]:
                if not isinstance(m, SymmetricMap):
                    raise MapError(f"only a SymmetricMap can be stored, not {type(m).__name__}; see `read_maps`")
                yield Entry(m, replace, compact, max_width, max_pairs)

        return load(self._connection, entries(), jobs, executor)

    def get(self, name: str) -> SymmetricMap:
        """Return a stored map, with its elements and labels as strings."""
        rebuilder = self._rebuilder(name)
        return rebuilder.checked_map(rebuilder.from_tree(), "MDT")

    def graph(self, name: str) -> PvrGraph:
        """Return a dataset's pvr graph as it is stored, with the same vertex numbers."""
        from ..core.mdt.decomposition import decompose
        from ..core.median.pvr_graph import PvrGraph
        from ..core.median.replacement import HalfGrid

        rebuilder = self._rebuilder(name)
        tree, compact = decompose(rebuilder.checked_map(rebuilder.from_tree(), "MDT")), rebuilder.compact_graphs()
        return PvrGraph(tree, lambda prime: compact.get(prime.vertex) or HalfGrid(prime.quotient))

    def describe(self, name: str) -> Row:
        """Return the properties of a dataset."""
        return catalog.find_dataset(self._connection, stored_text(name))

    def __contains__(self, name: str) -> bool:
        return bool(catalog.find_datasets(self._connection, [stored_text(name)]))

    def rename(self, name: str, new_name: str) -> None:
        catalog.rename(self._connection, stored_text(name), new_name)

    def delete(self, *names: str) -> None:
        """Delete datasets, all at once. If one is unknown, none is deleted."""
        wanted = [stored_text(name) for name in dict.fromkeys(names)]
        found = catalog.find_datasets(self._connection, wanted)
        if unknown := [name for name in wanted if name not in found]:
            raise unknown_names.no_such_dataset(self._connection, unknown[0])
        catalog.delete(self._connection, wanted)

    def query(self, template_name: str, /, **parameters: Any) -> list[Row]:
        """Run a template. An unknown dataset, collection, element or species raises `NotFoundError`."""
        return answering.run_template(self._connection, template(template_name), parameters)

    def stream(self, template_name: str, /, **parameters: Any) -> Iterator[Row]:
        """Yield the rows of the template `orthologs` or `paralogs` with no limit, a few families at a time.

        >>> from pvrgraph import SymmetricMap
        >>> with connect() as store:
        ...     _ = store.put(SymmetricMap.from_pairs([("a", "b", "ortholog")], "non-ortholog", name="run"))
        ...     [(row["x"], row["y"]) for row in store.stream("orthologs", dataset="run")]
        [('a', 'b')]
        """
        return paging.stream(self._connection, template(template_name), parameters)

    def median_labels(
        self, dataset: str, xs: Iterable[Hashable], ys: Iterable[Hashable], strict: bool = True
    ) -> list[str | None]:
        """Return the label of each pair `(xs[i], ys[i])`, looked up many at a time.

        A pair with an unknown element is an error, or without `strict` has the label None.
        """
        left, right = [stored_text(x) for x in xs], [stored_text(y) for y in ys]
        if len(left) != len(right):
            raise MapError(f"there are {len(left):,} first elements, but {len(right):,} second ones")
        return answering.pair_labels(self._connection, dataset, list(zip(left, right, strict=True)), strict)

    def cypher(self, text: str, parameters: Mapping[str, Any] | None = None, write: bool = False) -> list[Row]:
        """Run any Cypher statement, read-only unless `write`. Nodes and paths come back as dicts and lists."""
        return self._connection.run_users_statement(text, parameters or {}, write)

    def verify(self, *names: str) -> list[Row]:
        """Check the named datasets, or all, and return `dataset`, `ok` and `problems` for each."""
        from .admin.verification import problems_of

        datasets = [self.describe(name) for name in names] or catalog.all_datasets(self._connection)
        checked = (
            (stored.dataset["name"], problems_of(stored)) for stored in fetch(self._connection, datasets, True, True)
        )
        return [{"dataset": name, "ok": not problems, "problems": problems} for name, problems in checked]

    def backup(self, path: str | PathLike[str], on_error: Callable[[PvrError], None] | None = None) -> int:
        """Write all datasets to one file and return their number. With `on_error`, damaged ones are left out."""
        from .admin.backup import backup

        return backup(self._connection, Path(path), on_error)

    def restore(self, path: str | PathLike[str], replace: bool = False) -> list[Outcome]:
        """Add the datasets of a backup. A damaged file or a taken name is refused before anything changes."""
        from .admin.backup import restorable_entries
        from .write.loading import load

        return _raising(load(self._connection, restorable_entries(self._connection, Path(path), replace)))

    def clean(self) -> int:
        """Create missing indexes, and delete what interrupted loads and deletes left. Return how many those were."""
        schema.ensure_schema(self._connection)
        return stages.sweep(self._connection)

    def health(self) -> list[Row]:
        """Check schema, indexes and leftovers, and return `check`, `status`, `detail` and `remedy` for each."""
        return health.health(self._connection)

    def _rebuilder(self, name: str) -> Rebuilder:
        from .read.rebuilding import Rebuilder

        for stored in fetch(self._connection, [self.describe(name)], whole=False):
            return Rebuilder(stored)
        raise unknown_names.no_such_dataset(self._connection, name)


def _raising(load: Generator[Outcome]) -> list[Outcome]:
    with closing(load):
        outcomes = list(load)
    for outcome in outcomes:
        if outcome.error:
            raise outcome.error
    return outcomes

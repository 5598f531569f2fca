"""Store maps, get them back, rename and delete them."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import closing
from typing import TYPE_CHECKING, Any

from ...core.checks import described, require_flag, require_whole
from ...core.errors import MapError, NotFoundError
from .. import catalog, unknown_names
from ..contents.budgets import MAX_PAIRS, MAX_WIDTH
from ..contents.load_items import Entry, Outcome
from ..read.fetching import fetch
from .open_store import OpenStore, dataset_name

if TYPE_CHECKING:  # what computes is imported where it is used, so that a query starts quickly
    from ...core.maps.symmetric_map import SymmetricMap
    from ...core.median.pvr_graph import PvrGraph
    from ..read.rebuilding import Rebuilder

_LOAD_OPTIONS = ("compact", "max_width", "max_pairs", "jobs", "executor")
_LARGEST = 2**63 - 1  # that Neo4j holds
_MOST_JOBS = 1024


class DatasetMethods(OpenStore):
    def put(self, maps: SymmetricMap | Iterable[SymmetricMap], replace: bool = False, **options: Any) -> list[Outcome]:
        """Store one map or many, each under its name, and return what became of each. The options are those of `load`.

        The same map under its name again changes nothing. A different one needs `replace`, and so do other species,
        scores or uncompared species. If a map cannot be stored, the others still are, and the first error is raised
        at the end.

        >>> import pvrgraph
        >>> m = pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="two")
        >>> with pvrgraph.connect() as store:
        ...     [outcome.status for outcome in store.put([m, m])]
        ['stored', 'unchanged']
        """
        for key in options.keys() - set(_LOAD_OPTIONS):
            raise NotFoundError.among(f"a load has no option {key!r}", key, _LOAD_OPTIONS)
        return all_outcomes(self.load(maps, replace, **options))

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

        >>> import pvrgraph
        >>> maps = (pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name=name) for name in ("two", ""))
        >>> with pvrgraph.connect() as store:
        ...     [outcome.status for outcome in store.load(maps)]
        ['stored', 'failed']
        """
        from ...core.maps.symmetric_map import SymmetricMap
        from ...core.throttling import executor_of
        from ..write.loading import load

        flags = require_flag(replace, "replace"), require_flag(compact, "compact")
        budgets = _budget(max_width, "max_width"), _budget(max_pairs, "max_pairs")
        jobs = None if jobs is None else min(require_whole(jobs, "jobs", 1), _MOST_JOBS)
        if executor is not None:
            executor_of(executor)

        def entries() -> Iterator[Entry]:
            for m in maps if isinstance(maps, Iterable) and not isinstance(maps, str | Mapping) else [maps]:
                if not isinstance(m, SymmetricMap):
                    raise MapError(f"only a SymmetricMap can be stored, not {described(m)}; see `read_maps`")
                yield Entry(m, *flags, *budgets)

        return load(self._connection, entries(), jobs, executor)

    def get(self, name: str, *, scores: bool = True) -> SymmetricMap:
        """Return a stored map with its species, scores and uncompared species. Its elements and labels are strings.

        Without `scores` a big run is read faster.

        >>> import pvrgraph
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs([(1, 2, "red")], name="two"))
        ...     store.get("two").label("1", "2")
        'red'
        """
        rebuilder = self._rebuilder(name, require_flag(scores, "scores"))
        return rebuilder.checked_map(rebuilder.from_tree(), "MDT")

    def graph(self, name: str) -> PvrGraph:
        """Return a dataset's pvr graph as it is stored, with the same vertex numbers.

        >>> import pvrgraph
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="two"))
        ...     store.graph("two")
        <PvrGraph: 2 leaves, 1 inner vertices>
        """
        from ..read.stored_family import graph_as_stored

        rebuilder = self._rebuilder(name)
        return graph_as_stored(rebuilder.checked_map(rebuilder.from_tree(), "MDT"), rebuilder.compact_graphs())

    def rename(self, name: str, new_name: str) -> None:
        """Give a dataset another name. Its repairs follow it.

        >>> import pvrgraph
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="two"))
        ...     store.rename("two", "pair")
        ...     "two" in store, "pair" in store
        (False, True)
        """
        new = new_name if isinstance(new_name, str) else dataset_name(new_name)  # bad Unicode is refused, not mended
        catalog.rename(self._connection, dataset_name(name), new)

    def delete(self, *names: str) -> None:
        """Delete datasets with their gene trees, all at once. If one is unknown, none is deleted. Their repairs stay.

        >>> import pvrgraph
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="two"))
        ...     store.delete("two")
        ...     "two" in store
        False
        """
        wanted = list(dict.fromkeys(map(dataset_name, names)))
        found = catalog.find_datasets(self._connection, wanted)
        if unknown := [name for name in wanted if name not in found]:
            raise unknown_names.no_such_dataset(self._connection, unknown[0])
        catalog.delete(self._connection, list(found.values()))

    def _rebuilder(self, name: str, scores: bool = True) -> Rebuilder:
        from ..read.rebuilding import Rebuilder

        for stored in fetch(self._connection, [self.describe(name)], whole=False, scores=scores):
            return Rebuilder(stored)
        raise unknown_names.no_such_dataset(self._connection, name)


def all_outcomes(load: Generator[Outcome]) -> list[Outcome]:
    """Run a load to its end, and raise its first error."""
    with closing(load):
        outcomes = list(load)
    for outcome in outcomes:
        if outcome.error:
            raise outcome.error
    return outcomes


def _budget(value: Any, name: str) -> int:
    """Infinity is no limit."""
    is_whole = isinstance(value, float) and (value == float("inf") or value.is_integer())
    return min(require_whole(int(min(value, _LARGEST)) if is_whole else value, name, 0), _LARGEST)

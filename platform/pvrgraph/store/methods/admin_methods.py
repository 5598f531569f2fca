"""Check, copy and tidy the store."""

from __future__ import annotations

from collections.abc import Callable
from os import PathLike

from ...core.checks import described, require_flag, require_path
from ...core.errors import MapError, PvrError
from ...core.messages import Message, Option
from .. import catalog, schema, stages
from ..admin import health
from ..connection import Row
from ..contents.load_items import Outcome
from .dataset_methods import all_outcomes
from .run_methods import RunMethods


class AdminMethods(RunMethods):
    def verify(self, *names: str) -> list[Row]:
        """Check the named datasets, or all, and return `dataset`, `ok` and `problems` for each.

        >>> import pvrgraph
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="two"))
        ...     store.verify()
        [{'dataset': 'two', 'ok': True, 'problems': []}]
        """
        from ..admin.verification import verify

        datasets = [self.describe(name) for name in names] or catalog.all_datasets(self._connection)
        checked = verify(self._connection, datasets)
        return [{"dataset": name, "ok": not problems, "problems": problems} for name, problems in checked]

    def backup(self, path: str | PathLike[str], on_error: Callable[[PvrError], None] | None = None) -> int:
        """Write all datasets to one file and return their number. With `on_error`, damaged ones are left out.

        >>> import pvrgraph
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="two"))
        ...     store.backup("lab.pvrbackup")
        1
        """
        from ..admin.backup import backup

        if on_error is not None and not callable(on_error):
            raise MapError(Message(Option("on_error"), f" takes a function, not {described(on_error)}"))
        return backup(self._connection, require_path(path), on_error)

    def restore(self, path: str | PathLike[str], replace: bool = False) -> list[Outcome]:
        """Add the datasets of a backup. A damaged file or a taken name is refused before anything changes.

        >>> import pvrgraph
        >>> with pvrgraph.connect() as store:
        ...     _ = store.put(pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="two"))
        ...     _ = store.backup("lab.pvrbackup"), store.delete("two")
        ...     [(outcome.name, outcome.status) for outcome in store.restore("lab.pvrbackup")]
        [('two', 'stored')]
        """
        from ..admin.backup import restorable_entries
        from ..write.loading import load

        entries = restorable_entries(self._connection, require_path(path), require_flag(replace, "replace"))
        return all_outcomes(load(self._connection, entries))

    def clean(self) -> int:
        """Create missing indexes, and delete what interrupted loads and deletes left. Return how many those were.

        It also migrates any dataset that an earlier pvrgraph, still connected, has stored since the migration.

        >>> import pvrgraph
        >>> with pvrgraph.connect() as store:
        ...     store.clean()
        0
        """
        schema.ensure_schema(self._connection)
        if health.unmigrated(self._connection):
            from ..admin.migration import migrate

            migrate(self._connection)
        return stages.sweep(self._connection)

    def health(self) -> list[Row]:
        """Check schema, indexes and leftovers, and return `check`, `status`, `detail` and `remedy` for each.

        >>> import pvrgraph
        >>> with pvrgraph.connect() as store:
        ...     {row["status"] for row in store.health()}
        {'ok'}
        """
        return health.health(self._connection)

"""The pairs of a whole run as a stream, so that neither Neo4j nor Python holds all their rows."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ...core.errors import StoreError
from ..catalog import find_dataset
from ..connection import Connection, Row
from .answering import run_template
from .name_checks import checked_values
from .templates import MAX_ROWS, ParameterError, Template, all_templates, template

if TYPE_CHECKING:
    from ...core.maps.symmetric_map import SymmetricMap

_PAIRS_AT_ONCE = 50_000


def stream(
    connection: Connection, query: Template, given: Mapping[str, Any], get: Callable[[str], SymmetricMap]
) -> Iterator[Row]:
    """Check the names now, and return the rows of a template that takes a range of families, with no limit.

    `get` reads a stored map. All its orthologs follow from that many times faster than Neo4j can list them.
    """
    if "last_family" not in query.parameters:
        able = " and ".join(one.name for one in all_templates() if "last_family" in one.parameters)
        raise ParameterError(f"only {able} can be streamed, not {query.name}")
    if given.get("skip") is not None or given.get("limit") is not None:
        raise ParameterError("a stream takes no skip or limit; read as much of it as you need")
    values = query.bind({**given, "limit": MAX_ROWS})
    if values["x"] is not None:
        return iter(run_template(connection, query, values))
    values = checked_values(connection, query, values)
    if query.name == "orthologs" and values["family"] is None and values["last_family"] is None:
        from .run_orthologs import ortholog_rows

        dataset = find_dataset(connection, values["dataset"])
        label = dataset.get("ortholog_label") if values["label"] is None else values["label"]
        return ortholog_rows(get(dataset["name"]), label, dataset.get("default_label"), values["species"])
    return _pages(connection, query, values)


def _pages(connection: Connection, query: Template, values: Mapping[str, Any]) -> Iterator[Row]:
    name, families = values["dataset"], template("families")
    dataset = find_dataset(connection, name)
    low = values["family"] or 1
    last = min(values["last_family"] or values["family"] or MAX_ROWS, dataset["families"])
    while low <= last:
        # No later family is larger than this one.
        (largest,) = run_template(connection, families, {"dataset": name, "family": low})
        high = min(last, low + _PAIRS_AT_ONCE // (largest["genes"] ** 2 // 2 + 1))
        rows = connection.read(query.body, **{**values, "family": low, "last_family": high})
        if find_dataset(connection, name)["id"] != dataset["id"]:
            raise StoreError(f"the dataset {name!r} was replaced while its pairs were read, so they are not all there")
        yield from rows
        low = high + 1

"""`/`: the datasets and the collections."""

from __future__ import annotations

from starlette.responses import Response

from ...store.connection import Row
from ..links import dataset_link, link
from ..responses import html_response
from ..row_tables import Column, row_table
from ..visit import Visit

_DATASETS = [
    Column("name", "Name", lambda row: dataset_link(row["name"])),
    Column("elements", "Genes or vertices"),
    Column("species", "Species", optional=True, shown=lambda count: f"{count:,}" if count else ""),
    Column("families", "Families or components"),
    Column("conflicts", "Conflicts"),
    Column("prime_modules", "Primes"),
    Column("widest_prime", "Widest prime"),
    Column("repair_of", "Repair of", optional=True),
]
_COLLECTIONS = [
    Column("collection", "Name", lambda row: link("/", collection=row["collection"])),
    Column("datasets", "Datasets"),
    Column("tree_like", "Tree-like"),
    Column("elements", "Genes or vertices"),
    Column("families", "Families or components"),
    Column("conflicts", "Conflicts"),
]


def store_page(visit: Visit) -> Response:
    if not visit.state["datasets"]:
        return html_response("empty_store.html")
    filters = visit.texts("text", "conflicts", "collection")
    is_filtered = any(filters.values())

    def is_listed(row: Row) -> bool:
        return row["collection"] is not None and (filters["text"] or "").casefold() in row["collection"].casefold()

    parameters = {**filters, "in_collection": None if is_filtered else False}
    datasets = row_table(visit, "datasets", "Datasets", "datasets", parameters, _DATASETS, remembered=True)
    collections = None
    if not filters["collection"]:
        keys = [column.key for column in _COLLECTIONS]
        collections = row_table(
            visit, "collections", "Collections", "collection_summary", {}, _COLLECTIONS,
            keep=is_listed, sortable=keys, remembered=True,
        )  # fmt: skip
    values = {"filters": filters, "is_filtered": is_filtered, "count": visit.state["datasets"]}
    return html_response("store.html", datasets=datasets, collections=collections, **values)

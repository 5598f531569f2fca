"""`/search` and `/gene`: finding a gene, and its family and orthologs in each dataset that holds it."""

from __future__ import annotations

from typing import NamedTuple

from starlette.responses import Response

from ...store.connection import Row
from ...store.query.templates import ParameterError
from ..links import dataset_link, family_link, gene_link
from ..page_words import Words, words_for
from ..responses import html_response
from ..row_tables import Column, RowTable, row_table
from ..visit import Visit

_DATASETS_PER_PAGE = 10
_DATASET = Column("dataset", "Dataset", lambda row: dataset_link(row["dataset"]))
_SPECIES = Column("species", "Species", optional=True)
_FAMILY = Column("family", "Family or component", lambda row: family_link(row["dataset"], row["family"]))
_STATE = Column("is_conflict", "State", flag="conflict", optional=True)


class _Home(NamedTuple):
    """A dataset that holds the gene."""

    row: Row
    words: Words
    partners: RowTable


def search_page(visit: Visit) -> Response:
    text = (visit.text("q") or "").strip()
    columns = [Column("element", "Name", lambda row: gene_link(row["element"])), _SPECIES, _DATASET, _FAMILY, _STATE]
    found = row_table(visit, "found", "Matches", "search_elements", {"text": text}, columns) if text else None
    return html_response("search.html", query=text, found=found)


def gene_page(visit: Visit) -> Response:
    name = visit.text("name")
    if name is None:
        raise ParameterError("name is missing: the address of a gene is /gene?name=NAME")
    columns = [_DATASET, _SPECIES, _FAMILY, Column("genes", "Its size"), _STATE]
    datasets = row_table(
        visit, "datasets", "Where it is", "element_families", {"x": name}, columns, per_page=_DATASETS_PER_PAGE
    )
    homes = [_home(visit, name, place, row) for place, row in enumerate(datasets.rows, datasets.first)]
    return html_response("gene.html", name=name, datasets=datasets, homes=homes)


def _home(visit: Visit, name: str, place: int, row: Row) -> _Home:
    words = words_for(*visit.store.query("dataset_facts", dataset=row["dataset"]))
    columns = [
        Column("y", words.partner.capitalize(), lambda pair: gene_link(pair["y"])),
        Column("y_species", "Species", optional=True),
        Column("type", "Type", optional=True) if words.calls != "pairs" else Column("label", "Label"),
        Column("score", "Score", optional=True),
        Column("in_conflict", "State", flag="in a conflict", optional=True),
    ]
    caption, about = f"{words.partner.capitalize()}s in {row['dataset']}", {"dataset": row["dataset"], "x": name}
    return _Home(row, words, row_table(visit, f"partners{place}", caption, "orthologs", about, columns, per_page=25))

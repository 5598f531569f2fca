"""`/datasets/NAME`: a run's summary, its species and its families."""

from __future__ import annotations

from collections.abc import Callable

from starlette.responses import Response

from ...core.errors import NotFoundError
from ...dashboards.stored_figures import stored_heat_map, stored_species_tree
from ...store.connection import Row
from ...views.figures.framing import Figure
from ..links import dataset_link, dataset_named_in, family_link, version_of
from ..page_words import Words, words_for
from ..responses import drawn, html_response, svg_response
from ..row_tables import Column, RowTable, row_table
from ..visit import Visit

_MOST_SPECIES_OFFERED = 500  # in the filter


def run_page(visit: Visit) -> Response:
    (facts,) = visit.store.query("dataset_facts", dataset=dataset_named_in(visit.request))
    name, words, figures = facts["name"], words_for(facts), _figures(visit, facts)
    if wanted := visit.text("svg"):
        if wanted not in figures or (figure := figures[wanted]()) is None:
            raise NotFoundError(f"the dataset {name!r} has no picture {wanted!r}")
        return svg_response(figure)
    filters = visit.texts("conflicts", "min_size", "max_size", "species")
    species = visit.remembered_rows("species_summary", dataset=name) if facts["species"] else []
    return html_response(
        "run.html",
        facts=facts,
        words=words,
        filters=filters,
        species_names=[row["species"] for row in species[:_MOST_SPECIES_OFFERED]],
        pictures={key: visit.remembered(_drawing(figure), key, name) for key, figure in figures.items()},
        families=_families(visit, facts, words, filters),
        species=_species(visit, name) if species else None,
        repairs=_repairs(visit, name),
    )


def _figures(visit: Visit, facts: Row) -> dict[str, Callable[[], Figure | None]]:
    figures: dict[str, Callable[[], Figure | None]] = {}
    if facts["species"] > 1:
        figures["heat-map"] = lambda: stored_heat_map(visit.store, facts["name"], title="")
    if facts["species_tree"]:
        figures["species-tree"] = lambda: stored_species_tree(visit.store, facts, title="")
    return figures


def _drawing(make: Callable[[], Figure | None]) -> Callable[[], str]:
    return lambda: drawn(figure) if (figure := make()) else ""


def _families(visit: Visit, facts: Row, words: Words, filters: dict[str, str | None]) -> RowTable:
    name = facts["name"]
    columns = [
        Column("id", words.family.capitalize(), lambda row: family_link(name, row["id"], of=version_of(facts))),
        Column("genes", words.elements.capitalize()),
        Column("species", "Species", optional=True),
        Column("calls", words.calls.capitalize()),
        Column("is_conflict", "State", flag=words.conflict, optional=True),
        Column("witness", "Witness", optional=True),
    ]
    parameters = {"dataset": name, **filters}
    return row_table(visit, "families", words.families.capitalize(), "families", parameters, columns, per_page=20)


def _species(visit: Visit, name: str) -> RowTable:
    columns = [
        Column("species", "Species", lambda row: dataset_link(name, species=row["species"]) + "#families"),
        Column("genes", "Genes"),
        Column("families", "Families"),
        Column("conflicts", "Conflicts"),
        Column("calls", "Calls"),
        Column("rate", "Witnesses per 1,000 calls", shown=lambda rate: "" if rate is None else f"{1000 * rate:.1f}"),
        Column("uncompared", "Species not compared", optional=True),
    ]
    keys = [column.key for column in columns]
    return row_table(
        visit, "species", "Species", "species_summary", {"dataset": name}, columns, sortable=keys, remembered=True
    )


def _repairs(visit: Visit, name: str) -> RowTable:
    columns = [
        Column("name", "Repair", lambda row: dataset_link(row["name"])),
        Column("edits", "Edits"),
        Column("cost", "Cost"),
        Column("lower_bound", "Lower bound"),
        Column("with_species_tree", "With a species tree"),
        Column("is_reconciled", "Has gene trees"),
    ]
    return row_table(visit, "repairs", "Repairs", "repairs", {"dataset": name}, columns)

"""`/datasets/NAME/families/N`: a family's pictures, its conflict, its repair, and the median of two of its genes."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from starlette.responses import Response

from ...core.errors import NotFoundError
from ...core.mdt.conflict_words import conflict_in_words
from ...dashboards.stored_figures import edits_of, run_of, stored_gene_tree, stored_repair
from ...store.connection import Row
from ...store.read.stored_family import StoredFamily
from ...views.embedding import family_figure
from ...views.figures.framing import Figure
from ..links import changed_link, dataset_named_in, gene_link, version_of
from ..page_words import Words, words_for
from ..responses import drawn, html_response, svg_response
from ..row_tables import Column, RowTable, row_table, shown_value
from ..visit import Visit
from .median_words import median_of

_MOST_GENES_OFFERED = 300  # in the lists from which a pair is chosen


class _Repair(NamedTuple):
    """The repair in which a family is shown: the run's own, or one of it."""

    name: str
    family: int | None  # in the source of the repair; None if the repair left this family alone
    repaired_family: int  # one that it has become in the repair
    others: list[str]


def family_page(visit: Visit) -> Response:
    (facts,) = visit.store.query("dataset_facts", dataset=dataset_named_in(visit.request))
    number = visit.request.path_params["family"]
    if not (number.isascii() and number.isdigit() and len(number) < 12):
        raise NotFoundError(f"the families of {facts['name']!r} are 1 to {facts['families']:,}, not {number!r}")
    family, words = visit.store.family(facts["name"], int(number)), words_for(facts)
    repair, x, y = _repair(visit, facts, family), visit.text("x"), visit.text("y")
    pair = (x, y) if x and y else None
    views = _views(visit, facts, family, repair, pair, words)
    view = visit.choice("view", list(views))
    if visit.text("svg"):
        return svg_response(views[view][1]())
    about = {"dataset": facts["name"], "family": family.id}
    return html_response(
        "family.html",
        facts=facts,
        words=words,
        family=family,
        is_outdated=visit.text("of") not in (None, version_of(facts)),
        conflict=family.witness and conflict_in_words(family.map, family.witness),
        repair=repair,
        view=view,
        tabs=[(key, title, changed_link(visit.request, {"view": key})) for key, (title, _) in views.items()],
        picture=drawn(views[view][1]()),
        download=changed_link(visit.request, {"svg": "file"}),
        chosen={"x": x, "y": y},
        offered=family.elements if len(family) <= _MOST_GENES_OFFERED else (),
        median=pair and median_of(family, *pair),
        edits=_edits(visit, repair, words) if repair and view == "repair" else None,
        members=_members(visit, about, words),
        calls=_calls(visit, about, words),
    )


def _repair(visit: Visit, facts: Row, family: StoredFamily) -> _Repair | None:
    own = [facts["name"]] if facts["repair_of"] else []
    names = [*own, *(row["name"] for row in visit.store.query("repairs", dataset=facts["name"]))]
    if not names:
        return None
    name = visit.choice("repair", names)
    key = "repaired_family" if name in own else "family"
    edits = visit.store.query("edits", dataset=name, skip=0, limit=1, **{key: family.id})
    others = [other for other in names if other != name]
    if edits:
        return _Repair(name, edits[0]["family"], min(edits[0]["x_family"], edits[0]["y_family"]), others)
    members = visit.store.query("family_members", dataset=name, x=family.elements[0])
    return _Repair(name, None, members[0]["family"], others)


def _views(
    visit: Visit, facts: Row, family: StoredFamily, repair: _Repair | None, pair: tuple[str, str] | None, words: Words
) -> dict[str, tuple[str, Callable[[], Figure]]]:
    """Return the title of each picture that the family has, and how to draw it."""

    def plain(view: str) -> Callable[[], Figure]:
        return lambda: family_figure(family.graph, run_of(family), [view], pair=pair)

    def before_and_after(name: str, number: int) -> Figure:
        repaired = visit.store.family(name, number)
        return stored_repair(visit.store, repaired, edits_of(visit.store, repaired), title="")

    titles = {"calls": words.calls.capitalize(), "matrix": "Matrix", "tree": "Modules (MDT)", "graph": "pvr graph"}
    views = {view: (title, plain(view)) for view, title in titles.items()}
    if repair and repair.family is not None:
        views["repair"] = "Repair", lambda: before_and_after(repair.name, repair.repaired_family)
    if facts["species_tree"] and not family.is_conflict:
        views["gene-tree"] = "Gene tree", lambda: stored_gene_tree(visit.store, family, title="")
    return views


def _members(visit: Visit, about: Row, words: Words) -> RowTable:
    columns = [
        Column("element", words.element.capitalize(), lambda row: gene_link(row["element"])),
        Column("species", "Species", optional=True),
        Column("in_witness", "In the witness", flag="witness", optional=True),
    ]
    return row_table(visit, "members", words.elements.capitalize(), "family_members", about, columns, per_page=25)


def _calls(visit: Visit, about: Row, words: Words) -> RowTable:
    columns = [
        Column("x", words.element.capitalize()),
        Column("y", words.partner.capitalize()),
        Column("type", "Type", optional=True) if words.calls != "pairs" else Column("label", "Label"),
        Column("score", "Score", optional=True),
    ]
    return row_table(visit, "calls", words.calls.capitalize(), "orthologs", about, columns, per_page=25)


def _edits(visit: Visit, repair: _Repair, words: Words) -> RowTable:
    columns = [
        Column("x", words.element.capitalize()),
        Column("y", f"Other {words.element}"),
        Column("old", "Before"),
        Column("new", "After"),
        Column("score", "Score before", optional=True),
        Column("certain", "In every best repair", shown=lambda certain: shown_value(certain) or "not known"),
    ]
    return row_table(visit, "edits", "Edits", "edits", {"dataset": repair.name, "family": repair.family}, columns)

"""`/compare`: two runs side by side."""

from __future__ import annotations

from starlette.responses import Response

from ..links import family_link
from ..page_words import words_for
from ..responses import html_response
from ..row_tables import Column, row_table
from ..visit import Visit

_MOST_DATASETS_OFFERED = 200


def compare_page(visit: Visit) -> Response:
    names = visit.texts("a", "b")
    offered = visit.remembered_rows("datasets", in_collection=False, skip=0, limit=_MOST_DATASETS_OFFERED)
    both = [visit.store.query("dataset_facts", dataset=name)[0] for name in names.values() if name]
    if len(both) < 2:
        return html_response("compare.html", names=names, offered=offered, both=None)
    (a, b), words = (facts["name"] for facts in both), words_for(*both)
    family, elements, calls = (word.capitalize() for word in (words.family, words.elements, words.calls))
    columns = [
        Column("family_a", f"{family} in A", lambda row: family_link(a, row["family_a"])),
        Column("family_b", "Nearest in B", lambda row: family_link(b, row["family_b"])),
        Column("genes_a", f"{elements} in A"),
        Column("genes_b", "In B"),
        Column("shared", "In both"),
        Column("parts", "Parts in B"),
        Column("calls_a", f"{calls} in A"),
        Column("calls_b", f"{calls} in B"),
        Column("conflict_a", "State in A", flag=words.conflict, optional=True),
        Column("conflict_b", "State in B", flag=words.conflict, optional=True),
    ]
    caption = f"{words.families.capitalize()} that differ most"
    return html_response(
        "compare.html",
        names=names,
        offered=offered,
        both=both,
        words=words,
        calls=visit.remembered_rows("call_agreement", **names)[0],
        families=visit.remembered_rows("family_agreement", **names)[0],
        differences=row_table(visit, "differences", caption, "family_differences", names, columns, remembered=True),
    )

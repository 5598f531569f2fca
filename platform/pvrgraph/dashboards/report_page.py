"""The report: one HTML page about many datasets, made from the rows of the templates."""

from __future__ import annotations

from collections import defaultdict
from functools import cache
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from .. import examples
from ..core.errors import NotFoundError
from ..core.messages import Message, Phrase
from ..views.layout.lettering import counted, spelled
from ..views.picture_options import DRAWN_PRIMES
from ..views.render.markup import html_page, tag
from .prime_cards import prime_card
from .report_maps import maps_part
from .report_parts import Rows, section
from .report_primes import worst_primes
from .report_runs import INTRODUCTION, MOST_RUNS, run_part, runs_among

if TYPE_CHECKING:
    from ..store.api import Store

# The script takes the first two columns for text, and filters by the last.
_OF_MAPS = {
    "name": "Dataset",
    "collection": "Collection",
    "elements": "Elements",
    "labels": "Labels",
    "complete_modules": "Complete modules",
    "prime_modules": "Primes",
    "widest_prime": "Widest prime",
    "pvr_vertices": "pvr vertices",
    "tree_like": "Tree-like",
}
_OF_RUNS = {
    "name": "Dataset",
    "collection": "Collection",
    "elements": "Genes",
    "species": "Species",
    "families": "Families",
    "conflicts": "Conflicts",
    "consistent": "Free of conflict",
}


def report_of(
    store: Store,
    title: str | None = None,
    *,
    collection: str | None = None,
    dataset: str | None = None,
    primes: int = DRAWN_PRIMES,
    with_examples: bool = False,
) -> str:
    """Return the page on a dataset, a collection or the whole store. Runs come first, and `primes` primes are drawn.

    A whole store with datasets of the user's own is reported without the examples, unless `with_examples`.
    """
    scope = {"collection": collection, "dataset": dataset}
    found = store.query("datasets", **scope)
    if not found:
        advice = Phrase(python="Store.put adds one.", cli="Try `pvr demo` or `pvr load FILE`.")
        raise NotFoundError(Message("the store has no datasets to report on. ", advice))
    datasets = found if with_examples or collection or dataset else _own(found) or found
    runs = runs_among([row for row in datasets if row["species"]])
    maps = [row for row in datasets if not row["species"]]
    shown = {row["name"] for rows in (maps, *(run.datasets for run in runs[:MOST_RUNS])) for row in rows}
    conflicts = [row for row in store.query("prime_modules", conflicts=True, **scope) if row["dataset"] in shown]
    cards, family = defaultdict(list), cache(store.family)
    for row in worst_primes(conflicts, primes, {row["name"] for row in datasets if row["species"]}):
        cards[row["dataset"]].append(prime_card(family(row["dataset"], row["family"]), row["witness"]))

    def cards_of(rows: Rows) -> list[Element]:
        names = {row["name"] for row in rows}
        return [card for name, own in cards.items() if name in names for card in own]

    parts = [(run.name, run_part(store, run, cards_of(run.datasets))) for run in runs[:MOST_RUNS]]
    if maps:
        names = {row["name"] for row in maps}
        only = None if len(maps) == len(found) else sorted(names)
        hotspots = store.query("conflict_hotspots", top=10, datasets=only, **scope)
        own_primes = [row for row in conflicts if row["dataset"] in names]
        parts.append(("Datasets without species", maps_part(maps, own_primes, hotspots, cards_of(maps))))
    remarks = [INTRODUCTION] if runs else []
    if len(runs) > MOST_RUNS:
        remarks.append(f"The {MOST_RUNS} largest of {len(runs):,} runs are described. The last table lists them all.")
    if len(datasets) < len(found):
        remarks.append(f"Left out: {counted(len(found) - len(datasets), 'example')} that came with pvrgraph.")
    alone = runs[0].name if len(runs) == 1 and not maps else None
    return report_text(title or collection or dataset or alone or "All datasets", remarks, parts, datasets)


def report_text(title: str, remarks: list[str], parts: list[tuple[str, list[Element]]], datasets: Rows) -> str:
    """Return the page with these parts, each under its heading, and a table of the rows of `datasets`."""
    has_runs = any(row["species"] for row in datasets)
    columns = _OF_RUNS if has_runs else _OF_MAPS
    if has_runs and not all(row["species"] for row in datasets):
        columns = columns | {"elements": "Genes or elements"}
    links = (tag("a", spelled(heading), href=f"#part-{number}") for number, (heading, _) in enumerate(parts, 1))
    header = tag(
        "header",
        tag("p", "pvrgraph report", class_="kicker"),
        tag("h1", spelled(title)),
        (tag("p", remark) for remark in remarks),
        [tag("nav", links, aria_label="Parts of the report")] if len(parts) > 1 else [],
    )
    main = tag("main", header)
    for number, (heading, sections) in enumerate(parts, 1):
        is_said = len(parts) == 1 and (heading == title or not has_runs)
        head = tag("h2", spelled(heading) if not is_said else "Summary", class_="unseen" if is_said else None)
        main.append(tag("div", head, sections, class_="part", id=f"part-{number}"))
    main.append(_dataset_table(columns, has_runs))
    rows = [{**row, "consistent": not row["conflicts"]} for row in datasets]
    cells = [[spelled(cell) if isinstance(cell, str) else cell for cell in map(row.get, columns)] for row in rows]
    return html_page(f"{spelled(title)} · pvrgraph report", "report", [main], cells)


def _own(datasets: Rows) -> Rows:
    """Return the datasets that `pvr demo` did not load. A user's own map may have the name of an example."""
    named = {m.name: m.source for m in examples.named_examples()}
    atlas = next(examples.atlas())
    return [
        row
        for row in datasets
        if (row["name"], row["source"]) not in named.items()
        and (row["collection"], row["source"]) != (atlas.collection, atlas.source)
    ]


def _dataset_table(columns: dict[str, str], has_runs: bool) -> Element:
    """Return the frame of the table. The script fills in one page of rows at a time."""
    passing, failing = ("Free of conflict", "With conflicts") if has_runs else ("Tree-like", "Not tree-like")
    choices = {"all": "All datasets", "true": passing, "false": failing}
    controls = tag(
        "div",
        tag("input", id="search", type="search", placeholder="Search by name", aria_label="Search by name"),
        tag("select", (tag("option", text, value=key) for key, text in choices.items()), id="kind", aria_label="Kind"),
        tag("span", id="count", role="status"),
        tag("button", "Previous", id="previous", type="button"),
        tag("button", "Next", id="next", type="button"),
        class_="controls",
    )
    head = tag("tr", (tag("th", tag("button", name, type="button"), scope="col") for name in columns.values()))
    table = tag("div", tag("table", tag("thead", head), tag("tbody")), class_="scroll")
    no_script = tag("noscript", "This table needs JavaScript.")
    return section("datasets", "Datasets", "Click a heading to sort.", controls, table, no_script)

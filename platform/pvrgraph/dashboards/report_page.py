"""The report: one HTML page about many datasets, made from the rows of the templates."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any
from xml.etree.ElementTree import Element

from ..core.mdt.tree import Module
from ..views.layout.lettering import counted, spelled
from ..views.render.markup import html_page, tag
from .prime_cards import prime_card

Rows = Sequence[Mapping[str, Any]]

_WIDTH_BINS = (3, 4, 5, 6, 7, 8, 9, 10, 20, 50, 100, 500, 1_000, 10_000)  # the widest prime in each
_MOST_COLLECTIONS = 20
_COLUMNS = {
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


def report_text(
    title: str, *, datasets: Rows, collections: Rows, primes: Rows, hotspots: Rows, worst: Sequence[Module]
) -> str:
    """Return the page for the rows of `datasets`, `collection_summary`, `prime_modules` and `conflict_hotspots`.

    The primes `worst` are drawn.
    """
    introduction = (
        "A dataset gives each pair of its elements a label. It is tree-like if a labelled tree explains all of them. "
        "Where none does, its modular decomposition has a prime, whose width is the number of parts in conflict."
    )
    sections = [
        *([_collections(collections)] if len(collections) > 1 else []),
        *([_widths(primes), *_hotspots(hotspots)] if primes else []),
    ]
    main = tag(
        "main",
        tag("header", tag("p", "pvrgraph report", class_="kicker"), tag("h1", spelled(title)), tag("p", introduction)),
        tag("div", _figures(datasets, primes), class_="figures"),
        tag("div", sections, class_="columns"),
        _dataset_table(),
        [_worst(worst)] if worst else [],
    )
    rows = [[spelled(cell) if isinstance(cell, str) else cell for cell in map(row.get, _COLUMNS)] for row in datasets]
    return html_page(f"{spelled(title)} · pvrgraph report", "report", [main], rows)


def _figures(datasets: Rows, primes: Rows) -> Iterator[Element]:
    tree_like, elements = sum(row["tree_like"] for row in datasets), sum(row["elements"] for row in datasets)
    inside = _elements_in_primes(primes)
    widest = max((row["width"] for row in primes), default=0)
    figures = {
        "datasets": (f"{len(datasets):,}", "Datasets", counted(elements, "element")),
        "tree-like": (_percent(tree_like, len(datasets)), "Tree-like", f"{tree_like:,} of {len(datasets):,}"),
        "primes": (f"{len(primes):,}", "Primes", f"the widest has {widest:,} children" if primes else "no conflict"),
        "in-primes": (_percent(inside, elements), "Elements in a prime", f"{inside:,} of {elements:,}"),
    }
    for key, (value, name, detail) in figures.items():
        yield tag("section", tag("h2", name), tag("strong", value), tag("p", detail), id=f"figure-{key}")


def _elements_in_primes(primes: Rows) -> int:
    """Primes nest, so count only those that begin after the last one ended."""
    count, end = 0, ("", -1)
    for row in sorted(primes, key=lambda row: (row["dataset"], row["first"], row["depth"])):
        if (row["dataset"], row["first"]) > end:
            count, end = count + row["size"], (row["dataset"], row["last"])
    return count


def _percent(part: int, whole: int) -> str:
    """Return a share that is 0% or 100% only if it is exactly that.

    >>> _percent(0, 5), _percent(1, 3), _percent(1, 9999), _percent(9998, 9999)
    ('0%', '33.3%', '<0.1%', '>99.9%')
    """
    text = f"{part / whole:.1%}".replace(".0%", "%")
    return {"0%": "<0.1%", "100%": ">99.9%"}.get(text, text) if 0 < part < whole else text


def _collections(collections: Rows) -> Element:
    largest = sorted(collections, key=lambda row: -row["datasets"])[:_MOST_COLLECTIONS]
    rows = (
        [
            row["collection"] or "(no collection)",
            row["datasets"],
            row["prime_modules"],
            _bar(row["tree_like"] / row["datasets"], _percent(row["tree_like"], row["datasets"])),
        ]
        for row in largest
    )
    note = f"The {len(largest)} largest of {len(collections):,}. " if len(largest) < len(collections) else ""
    table = _table(["Collection", "Datasets", "Primes", "Tree-like"], rows)
    return _section("collections", "Collections", f"{note}The share of datasets with no prime.", table)


def _widths(primes: Rows) -> Element:
    counts = Counter(bisect_left(_WIDTH_BINS, row["width"]) for row in primes)
    lows = [_WIDTH_BINS[0], *(high + 1 for high in _WIDTH_BINS)]
    names = [
        f"{low:,}" if low == high else f"{low:,} to {high:,}" for low, high in zip(lows, _WIDTH_BINS, strict=False)
    ]
    names.append(f"over {_WIDTH_BINS[-1]:,}")
    bins, most = range(min(counts), max(counts) + 1), max(counts.values())
    table = _table(["Width", "Primes"], ([names[n], _bar(counts[n] / most, f"{counts[n]:,}")] for n in bins))
    return _section("widths", "Prime widths", "How many primes have so many children.", table)


def _hotspots(hotspots: Rows) -> Iterator[Element]:
    species, elements = ([row for row in hotspots if row["kind"] == kind] for kind in ("species", "element"))
    for key, rows, keys, note in (
        ("species", species, ("elements", "datasets"), "The species with an element in the most primes."),
        ("elements", elements, ("datasets", "widest"), "The elements in the most primes, by name across datasets."),
    ):
        most = max((row["primes"] for row in rows), default=0)
        if most > 1:  # nothing stands out among names that are in one prime each
            cells = ([r["name"], *(r[k] for k in keys), _bar(r["primes"] / most, f"{r['primes']:,}")] for r in rows)
            table = _table([rows[0]["kind"].title(), *map(str.title, keys), "Primes"], cells)
            yield _section(f"hot-{key}", f"Hotspots: {key}", note, table)


def _dataset_table() -> Element:
    """Return the frame of the table. The script fills in one page of rows at a time."""
    choices = {"all": "All datasets", "true": "Tree-like", "false": "Not tree-like"}
    controls = tag(
        "div",
        tag("input", id="search", type="search", placeholder="Search by name", aria_label="Search by name"),
        tag("select", (tag("option", text, value=key) for key, text in choices.items()), id="kind", aria_label="Kind"),
        tag("span", id="count", role="status"),
        tag("button", "Previous", id="previous", type="button"),
        tag("button", "Next", id="next", type="button"),
        class_="controls",
    )
    head = tag("tr", (tag("th", tag("button", name, type="button"), scope="col") for name in _COLUMNS.values()))
    table = tag("div", tag("table", tag("thead", head), tag("tbody")), class_="scroll")
    no_script = tag("noscript", "This table needs JavaScript.")
    return _section("datasets", "Datasets", "Click a heading to sort.", controls, table, no_script)


def _worst(worst: Sequence[Module]) -> Element:
    note = "A witness is three or four elements whose labels alone already rule out a tree. Their names are in bold."
    return _section("worst", "The widest primes", note, *map(prime_card, worst))


def _section(key: str, heading: str, note: str, *content: Element) -> Element:
    return tag("section", tag("h2", heading), tag("p", note, class_="note"), content, id=key)


def _table(header: Sequence[str], rows: Iterable[Sequence[str | int | Element]]) -> Element:
    def cell(value: str | int | Element) -> Element:
        return tag(
            "td", f"{value:,}" if isinstance(value, int) else spelled(value) if isinstance(value, str) else value
        )

    head = tag("thead", tag("tr", (tag("th", name, scope="col") for name in header)))
    return tag("table", head, tag("tbody", (tag("tr", map(cell, row)) for row in rows)))


def _bar(share: float, text: str) -> Element:
    filled = [tag("i", style=f"width: {share:.1%}")] if share else []
    return tag("div", tag("span", text), tag("div", filled), class_="bar")

"""The part of a report on datasets without species, in the words of graphs: how tree-like, and how wide the primes."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from xml.etree.ElementTree import Element

from ..views.layout.lettering import counted
from ..views.render.markup import tag
from .report_parts import Rows, bar, key_figures, percent, section, table

_WIDTH_BINS = (3, 4, 5, 6, 7, 8, 9, 10, 20, 50, 100, 500, 1_000, 10_000)  # the widest prime in each
_MOST_COLLECTIONS = 20
_INTRODUCTION = (
    "A dataset gives each pair of its elements a label. It is tree-like if a labelled tree explains all of them. "
    "Where none does, its modular decomposition has a prime, whose width is the number of parts in conflict."
)


def maps_part(datasets: Rows, primes: Rows, hotspots: Rows, cards: Sequence[Element]) -> list[Element]:
    """Return the sections for rows of `datasets`, `prime_modules` and `conflict_hotspots`."""
    sections = [*_collections(datasets), *([_widths(primes), *_hotspots(hotspots)] if primes else [])]
    note = "A witness is three or four elements whose labels alone already rule out a tree. Their names are in bold."
    return [
        tag("p", _INTRODUCTION, class_="introduction"),
        _figures(datasets, primes),
        tag("div", sections, class_="columns"),
        *([section("worst", "The widest primes", note, *cards)] if cards else []),
    ]


def _figures(datasets: Rows, primes: Rows) -> Element:
    tree_like, elements = sum(row["tree_like"] for row in datasets), sum(row["elements"] for row in datasets)
    inside = _elements_in_primes(primes)
    widest = max((row["width"] for row in primes), default=0)
    figures = [
        ("Datasets", f"{len(datasets):,}", counted(elements, "element")),
        ("Tree-like", percent(tree_like, len(datasets)), f"{tree_like:,} of {len(datasets):,}"),
        ("Primes", f"{len(primes):,}", f"the widest has {widest:,} children" if primes else "no conflict"),
        ("Elements in a prime", percent(inside, elements), f"{inside:,} of {elements:,}"),
    ]
    return key_figures(figures)


def _elements_in_primes(primes: Rows) -> int:
    """Primes nest, so count only those that begin after the last one ended."""
    count, end = 0, ("", -1)
    for row in sorted(primes, key=lambda row: (row["dataset"], row["first"], row["depth"])):
        if (row["dataset"], row["first"]) > end:
            count, end = count + row["size"], (row["dataset"], row["last"])
    return count


def _collections(datasets: Rows) -> Iterator[Element]:
    members: dict[str | None, list[Mapping[str, Any]]] = defaultdict(list)
    for row in datasets:
        members[row["collection"]].append(row)
    if len(members) > 1:
        rows: list[list[str | int | Element]] = []
        for name, own in sorted(members.items(), key=lambda item: -len(item[1]))[:_MOST_COLLECTIONS]:
            primes, tree_like = (sum(row[key] for row in own) for key in ("prime_modules", "tree_like"))
            share = bar(tree_like / len(own), percent(tree_like, len(own)))
            rows.append([name or "(no collection)", len(own), primes, share])
        note = f"The {len(rows)} largest of {len(members):,}. " if len(rows) < len(members) else ""
        content = table(["Collection", "Datasets", "Primes", "Tree-like"], rows)
        yield section("collections", "Collections", f"{note}The share of datasets with no prime.", content)


def _widths(primes: Rows) -> Element:
    counts = Counter(bisect_left(_WIDTH_BINS, row["width"]) for row in primes)
    lows = [_WIDTH_BINS[0], *(high + 1 for high in _WIDTH_BINS)]
    names = [
        f"{low:,}" if low == high else f"{low:,} to {high:,}" for low, high in zip(lows, _WIDTH_BINS, strict=False)
    ]
    names.append(f"over {_WIDTH_BINS[-1]:,}")
    bins, most = range(min(counts), max(counts) + 1), max(counts.values())
    content = table(["Width", "Primes"], ([names[n], bar(counts[n] / most, f"{counts[n]:,}")] for n in bins))
    return section("widths", "Prime widths", "How many primes have so many children.", content)


def _hotspots(hotspots: Rows) -> Iterator[Element]:
    rows = [row for row in hotspots if row["kind"] == "element"]
    most = max((row["primes"] for row in rows), default=0)
    if most > 1:  # nothing stands out among names that are in one prime each
        cells = ([r["name"], r["datasets"], r["widest"], bar(r["primes"] / most, f"{r['primes']:,}")] for r in rows)
        note = "The elements in the most primes, by name across datasets."
        yield section("hot-elements", "Hotspots", note, table(["Element", "Datasets", "Widest", "Primes"], cells))

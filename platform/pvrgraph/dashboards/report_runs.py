"""The part of a report on one run: its genes, species, families and conflicts, and where those lie."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple
from xml.etree.ElementTree import Element

from ..store.connection import Row
from ..views.layout.lettering import counted, spelled
from ..views.render.markup import tag
from .report_parts import Rows, bar, key_figures, percent, picture, section, table
from .stored_figures import is_reconciled, is_repair, stored_heat_map, stored_species_tree

if TYPE_CHECKING:
    from ..store.api import Store

MOST_RUNS = 8  # that get a part of their own; all are in the table of datasets

_MOST_ROWS = 12  # in the tables of species and of conflicts
INTRODUCTION = (
    "A call says that two genes are orthologs, and a family is a set of genes that calls join. A family is a conflict "
    "if no gene tree agrees with all its calls, so that at least one call is wrong or missing."
)


class ReportedRun(NamedTuple):
    """One dataset with species, or a collection of them that is summed up, such as a run that was split."""

    name: str
    datasets: Rows

    def total(self, column: str) -> int:
        return sum(row[column] or 0 for row in self.datasets)


def runs_among(datasets: Rows) -> list[ReportedRun]:
    """Group rows of `datasets` that have species into runs. The largest come first, each before its repairs."""
    members = defaultdict(list)
    for row in datasets:
        members[row["collection"]].append(row)
    runs = []
    for collection, rows in members.items():
        is_split = len(rows) > MOST_RUNS or (len(rows) > 1 and all(row["families"] == 1 for row in rows))
        runs += (
            [ReportedRun(collection, rows)] if collection and is_split else [ReportedRun(r["name"], [r]) for r in rows]
        )
    return sorted(runs, key=lambda run: (-run.total("elements"), run.datasets[0]["repair_of"] is not None))


def run_part(store: Store, run: ReportedRun, cards: Sequence[Element]) -> list[Element]:
    """Return the sections on a run, which end with the `cards` of its conflicts."""
    sections = _of_dataset(store, run) if len(run.datasets) == 1 else _of_collection(store, run)
    note = "The witness of a conflict is a few genes whose calls alone already rule out a gene tree."
    return [*sections, *([section("worst", "The widest conflicts", note, *cards)] if cards else [])]


def _of_dataset(store: Store, run: ReportedRun) -> Iterator[Element]:
    name = run.name
    dataset, species = store.describe(name), store.query("species_summary", dataset=name)
    pairs, uncompared = len(species) * (len(species) - 1) // 2, dataset["uncompared_pairs"]
    compared = f"{pairs - uncompared:,} of their {pairs:,} pairs compared" if uncompared else "all compared"
    yield _figures(run, counted(dataset["calls"], "call"), f"{len(species):,}", compared if pairs else "")
    yield from (tag("p", sentence, class_="remark") for sentence in _remarks(dataset))
    if heat_map := stored_heat_map(store, name, title=""):
        yield section(
            "pairs",
            "Pairs of species",
            "Columns go by the numbers of the rows. Point at a cell for its counts.",
            picture(heat_map),
        )
    conflicts = store.query("families", dataset=name, conflicts=True, skip=0, limit=_rows_beside(species))
    rows = ([f"Family {row['id']}", row["genes"], row["species"], row["calls"]] for row in conflicts)
    largest = _conflicts(["Family", "Genes", "Species", "Calls"], list(rows), dataset["conflicts"])
    yield tag("div", _species(species), largest, class_="columns")
    if is_reconciled(dataset):
        events = f"{counted(dataset['duplications'], 'duplication')} and {counted(dataset['losses'], 'loss', 'losses')}"
        note = f"{events} in the gene trees of {counted(dataset['reconciled_families'], 'family', 'families')}."
        note += " The conflicts have no gene tree, and are left out." if dataset["conflicts"] else ""
        yield section("events", "Duplications and losses", note, picture(stored_species_tree(store, dataset, title="")))


def _rows_beside(species: Rows) -> int:
    return min(max(_MOST_ROWS // 2, len(species)), _MOST_ROWS)


def _of_collection(store: Store, run: ReportedRun) -> Iterator[Element]:
    most = max(row["species"] for row in run.datasets)
    yield _figures(run, f"in {len(run.datasets):,} datasets", f"{most:,}", "the most in one dataset")
    conflicts = sorted((row for row in run.datasets if row["conflicts"]), key=lambda row: -row["elements"])
    rows = [[row["name"], row["elements"], row["species"], row["conflicts"]] for row in conflicts[:_MOST_ROWS]]
    sections = _conflicts(["Dataset", "Genes", "Species", "Conflicts"], rows, len(conflicts))
    hotspots = store.query("conflict_hotspots", collection=run.name, conflicts=True, top=_MOST_ROWS)
    if species := [row for row in hotspots if row["kind"] == "species"]:
        top = species[0]["primes"]
        cells = ([r["name"], r["elements"], r["datasets"], bar(r["primes"] / top, f"{r['primes']:,}")] for r in species)
        content = table(["Species", "Genes", "Datasets", "Primes"], cells)
        note = "The species with a gene in the most primes: the parts of families in which calls clash."
        sections.insert(0, section("species", "Species", note, content))
    yield tag("div", sections, class_="columns")


def _figures(run: ReportedRun, of_genes: str, species: str, of_species: str) -> Element:
    families, conflicts = run.total("families"), run.total("conflicts")
    figures = [
        ("Genes", f"{run.total('elements'):,}", of_genes),
        ("Species", species, of_species),
        ("Families", f"{families:,}", f"{percent(families - conflicts, families)} fit a gene tree"),
        ("Conflicts", f"{conflicts:,}", f"{percent(conflicts, families)} of the families"),
    ]
    return key_figures(figures)


def _remarks(dataset: Row) -> Iterator[str]:
    if dataset["uncompared_pairs"]:
        pairs = counted(dataset["uncompared_pairs"], "pair")
        yield f"The run never compared {pairs} of species. A missing call between those is no evidence of a conflict."
    if is_repair(dataset):
        source = f" of {spelled(dataset['repair_of'])}" if dataset.get("repair_of") else ""
        proof = "No cheaper one exists." if dataset["cost"] == dataset["lower_bound"] else "A cheaper one may exist."
        yield f"This is a repair{source}, with {counted(dataset['edits'], 'edit')}. {proof}"


def _species(species: Rows) -> Element:
    ranked = sorted(species, key=lambda row: (-(row["rate"] or 0), -row["genes"]))[:_MOST_ROWS]
    top = ranked[0]["rate"]
    header, rows = ["Species", "Genes", "Families"], [[row["species"], row["genes"], row["families"]] for row in ranked]
    note = f"{len(ranked)} of {len(species):,}. " if len(ranked) < len(species) else ""
    if not top:
        return section("species", "Species", f"{note}Those with the most genes come first.", table(header, rows))
    for cells, row in zip(rows, ranked, strict=True):
        cells += [row["conflicts"], bar((row["rate"] or 0) / top, f"{1000 * (row['rate'] or 0):.1f}")]
    note += "A species in far more witnesses than the others, for its number of calls, may have a poor proteome."
    return section("species", "Species", note, table([*header, "Conflicts", "Witnesses per 1,000 calls"], rows))


def _conflicts(header: Sequence[str], rows: Sequence[Sequence[str | int]], total: int) -> list[Element]:
    note = f"The {len(rows)} largest of {total:,}." if len(rows) < total else "The largest come first."
    return [section("conflicts", "Conflicts", note, table(header, rows))] if rows else []

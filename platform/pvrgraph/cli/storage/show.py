"""What `pvr show` prints for people: the properties of a dataset, its repairs, and its tree."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..output import Row, print_rows, say
from .collection_rows import uncompared_in_words

if TYPE_CHECKING:
    from ...store.api import Store

_OF_MAPS = (
    *("name", "collection", "source", "created", "checksum", "default_label", "elements", "labels"),
    *("complete_modules", "prime_modules", "widest_prime", "tree_like", "pvr_vertices", "pairs_stored", "max_width"),
    *("families", "conflicts"),
)
_OF_RUNS = ("elements", "species", "families", "conflicts", "calls", "scored_pairs", "uncompared_pairs", "format")
_OF_REPAIRS = ("repair_of", "edits", "cost", "lower_bound", "add_cost", "event_cost", "effort", "seed")
_OF_GENE_TREES = ("reconciled_families", "duplications", "losses")
_STORED_AS = {"species": "species_count", "format": "origin_format"}

_READ_WHOLE = 2_000  # elements; of a larger dataset only the families that are drawn are read
_FAMILIES_SHOWN = 8


def shown_properties(dataset: Row) -> Row:
    keys = (*_OF_MAPS, *_OF_RUNS, *_OF_REPAIRS, *_OF_GENE_TREES)
    return {key: dataset.get(_STORED_AS.get(key, key)) for key in keys}


def print_dataset(store: Store, dataset: Row, whole: bool) -> None:
    lines, remarks, row = _tree(store, dataset, whole), list(_remarks(store, dataset)), shown_properties(dataset)
    keys = ("name", *(_OF_RUNS if row["species"] else ()), *_OF_REPAIRS, *_OF_GENE_TREES, *_OF_MAPS)
    shown = {key: row[key] for key in keys if row[key] is not None}
    print_rows([{"property": key, "value": _exact(value)} for key, value in shown.items()], False, False)
    print("", *lines, sep="\n", flush=True)
    for remark in remarks:
        say(remark, style="yellow")


def _exact(value: object) -> object:
    """A table would round a cost to four digits."""
    return f"{value:.12g}" if isinstance(value, float) else value


def _tree(store: Store, dataset: Row, whole: bool) -> list[str]:
    from ...core.mdt.decomposition import decompose
    from .tree_text import family_lines, tree_lines

    name = dataset["name"]
    if whole or dataset["elements"] <= _READ_WHOLE or dataset.get("families", 1) == 1:
        tree = decompose(store.get(name))
        return tree_lines(tree, None) if whole else tree_lines(tree)
    ids = [
        row["id"]
        for conflicts in (True, False)
        for row in store.query("families", dataset=name, conflicts=conflicts, skip=0, limit=_FAMILIES_SHOWN)
    ]
    trees = {id_: decompose(store.family(name, id_).map) for id_ in ids[:_FAMILIES_SHOWN]}
    return family_lines(trees, dataset["default_label"], dataset["families"], dataset["elements"])


def _remarks(store: Store, dataset: Row) -> Iterator[str]:
    if dataset.get("uncompared_pairs"):
        yield uncompared_in_words([dataset])
    if "repair_checksum" in dataset and store.source_of(dataset["name"]) is None:
        yield (
            "The map that was repaired is not in the store: it was deleted or replaced, or never loaded. "
            "The repair is whole, with its edits."
        )
    if repairs := store.repairs(dataset["name"]):
        yield f"Its repairs: {', '.join(repr(repair['name']) for repair in repairs)}."
    if dataset.get("migrated") and dataset.get("species_count"):
        yield "An earlier pvrgraph stored it, without scores or uncompared species. Load its file again to add any."

"""Names for genes whose ids are unique only within a species."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import compress
from operator import itemgetter, ne

import numpy as np

from ...core.notes import Notes
from ..text.columnar import numbered_as_met

STAND_INS = QUERY, REFERENCE = "query", "reference"  # stand for the one species that a table does not name
RENAMED = "Genes named species:id because their id recurs in another species"
NUMBERED = "Genes given a suffix such as #2 because their name repeats"

Gene = tuple[str, str]  # species ("" if not known) and id
Side = tuple[np.ndarray | int, np.ndarray]  # a column of genes: the numbers of their species, and of their ids


def numbered_genes(
    ids: Sequence[str], species: Sequence[str], u: Side, v: Side
) -> tuple[list[Gene], np.ndarray, np.ndarray]:
    """Number the genes of two columns in the order in which they come. Return the genes, and each column's numbers."""
    species_of_id = np.zeros(len(ids), np.int32)
    for in_species, at in (u, v):
        species_of_id[at] = in_species
    if all((species_of_id[at] == in_species).all() for in_species, at in (u, v)):
        met, columns = numbered_as_met(len(ids), u[1], v[1])
        met_species = species_of_id[met]
    else:
        keys = np.concatenate([np.asarray(in_species, np.int64) * len(ids) + at for in_species, at in (u, v)])
        distinct, places = np.unique(keys, return_inverse=True)
        met, columns = numbered_as_met(len(distinct), *np.split(places, 2))
        met_species, met = np.divmod(distinct[met], len(ids))
    genes = zip(map(species.__getitem__, met_species.tolist()), map(ids.__getitem__, met.tolist()), strict=True)
    return list(genes), columns[0], columns[1]


def named(genes: Collection[Gene], notes: Notes) -> tuple[list[str], dict[str, str]]:
    """Return a distinct name for each gene, and the species of each name."""
    names = gene_names(genes)
    note_renamed(genes, names, notes)
    return names, species_of(genes, names)


def gene_names(genes: Collection[Gene]) -> list[str]:
    """Name a gene by its id, or as `species:id` if the id recurs in another species. Further repeats get #2, #3...

    >>> gene_names([("man", "A"), ("fly", "A"), ("fly", "B"), ("fly", "B")])
    ['man:A', 'fly:A', 'B', 'B#2']
    """
    ids = list(map(itemgetter(1), genes))
    if len(set(ids)) == len(ids):
        return ids
    in_species = Counter(gene for _, gene in set(genes))
    names = [f"{species}:{gene}" if species and in_species[gene] > 1 else gene for species, gene in genes]
    taken, seen = set(names), Counter[str]()
    for place, name in enumerate(names):
        seen[name] += 1
        if seen[name] > 1:
            while f"{name}#{seen[name]}" in taken:
                seen[name] += 1
            names[place] = f"{name}#{seen[name]}"
    return names


def note_renamed(genes: Collection[Gene], names: Collection[str], notes: Notes) -> None:
    is_renamed = map(ne, map(itemgetter(1), genes), names)
    for (species, gene), name in compress(zip(genes, names, strict=True), is_renamed):
        notes.count(RENAMED if name == f"{species}:{gene}" else NUMBERED)


def species_of(genes: Iterable[Gene], names: Iterable[str]) -> dict[str, str]:
    species = list(map(itemgetter(0), genes))
    return dict(compress(zip(names, species, strict=True), species))

"""Make one map of many, or many of one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from ...core import limits
from ...core.maps.calls import ORTHOLOG, PARALOG
from ...core.maps.symmetric_map import SymmetricMap
from ..text.source import Source
from .genes import Gene, named
from .listing import Index, Listing

UNRELATED = "unrelated"


def merged(maps: Iterable[SymmetricMap], source: Source) -> SymmetricMap | None:
    """Return the union of the pairs that the maps list. Elements are the same if their ids and species are."""
    genes: Index[Gene] = Index()
    parts, pairs = [], 0
    for m in maps:
        pairs += sum(count for label, count in m.label_counts().items() if label != m.default)
        limits.require_within(pairs, limits.MAX_LISTED_PAIRS, "or more merged pairs")
        parts.append((m, np.array([genes[_gene(m, str(x))] for x in m.element_table], np.int32)))
    if not parts:
        return None
    renumbered, genes = _with_known_species(genes)
    listing = Listing(source, _common_default([m for m, _ in parts], source))
    listing.repeats_expected = True
    for m, indices in parts:
        for note in m.notes:
            if not note.startswith("Genes named"):  # they are named anew
                source.notes.add(note)
        for u, v, codes in m.codes.pairs(m.code_of(m.default)):
            listing.add_many((renumbered[indices[u]], renumbered[indices[v]], codes), m.label_table)
    return listing.finish(*named(genes, source.notes))


def _gene(m: SymmetricMap, name: str) -> Gene:
    species = m.species.get(name, "")
    return species, name.removeprefix(f"{species}:") if species else name


def _with_known_species(genes: Index[Gene]) -> tuple[np.ndarray, Index[Gene]]:
    """Unite an id that has no species with the one gene that has this id and a species."""
    known: dict[str, str] = {}
    for species, gene in genes:
        if species:
            known[gene] = "" if gene in known else species
    united: Index[Gene] = Index()
    return np.array([united[species or known.get(gene, ""), gene] for species, gene in genes], np.int32), united


def _common_default(maps: list[SymmetricMap], source: Source) -> str | None:
    defaults = sorted({str(m.default) for m in maps if m.default is not None})
    if len(defaults) > 1:
        raise source.error(
            f"the maps have the default labels {defaults[0]!r} and {defaults[1]!r}; give --default-label"
        )
    if not defaults and len(maps) > 1 and any({ORTHOLOG, PARALOG} & set(m.label_table) for m in maps):
        source.notes.remark(f"Genes of different families are {UNRELATED!r}; --default-label names another label.")
        return UNRELATED
    return defaults[0] if defaults else None


def components(m: SymmetricMap) -> Iterator[SymmetricMap]:
    """Yield the map on each connected component of its listed pairs: largest first, then by smallest element."""
    by_rank = np.argsort(m.ranks)
    u, v, _ = map(np.concatenate, zip(*m.codes.pairs(m.code_of(m.default)), strict=True))
    roots = _roots(len(m), m.ranks[u], m.ranks[v])
    order = np.lexsort((roots, -np.bincount(roots)[roots]))
    bounds = np.flatnonzero(np.diff(roots[order], prepend=-1, append=-1))
    for start, end in pairwise(bounds):
        yield m.take(by_rank[order[start:end]])


def _roots(size: int, u: np.ndarray, v: np.ndarray) -> np.ndarray:
    """Return the smallest vertex of each vertex's component, by hooking trees together and flattening them."""
    root = np.arange(size)
    while len(u):
        np.minimum.at(root, np.maximum(u, v), np.minimum(u, v))
        while not np.array_equal(above := root[root], root):
            root = above
        apart = root[u] != root[v]
        u, v = root[u[apart]], root[v[apart]]
    return root

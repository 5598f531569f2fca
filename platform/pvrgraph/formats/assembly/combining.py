"""Make one map of many, or many of one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, count, pairwise

import numpy as np

from ...core import limits
from ...core.maps.calls import ORTHOLOG, PARALOG
from ...core.maps.scores import Scores
from ...core.maps.species import SpeciesPairs
from ...core.maps.symmetric_map import Origin, SymmetricMap
from ...core.messages import Message, Option
from ...core.notes import Note
from ..text.source import Source
from .compared_species import Compared
from .genes import RENAMED, STAND_INS, Gene, named
from .listing import Index, Listing

UNRELATED = "unrelated"


def merged(maps: Iterable[SymmetricMap], source: Source) -> SymmetricMap | None:
    """Return the union of the pairs that the maps list. Elements are the same if their ids and species are."""
    parts, pairs = [], 0
    for m in maps:
        pairs += sum(number for label, number in m.label_counts().items() if label != m.default)
        limits.require_within(pairs, limits.MAX_LISTED_PAIRS, "or more merged pairs")
        parts.append(m)
    if not parts:
        return None
    genes: Index[Gene] = Index()
    indices = [np.array([genes[gene] for gene in some], np.int32) for some in _with_stand_ins_named(parts, source)]
    renumbered, genes = _with_known_species(genes)
    indices = [renumbered[some] for some in indices]
    listing = Listing(source, _common_default(parts, source))
    listing.repeats_expected = True
    for m, index in zip(parts, indices, strict=True):
        for note in map(Note.of, m.notes):
            if note.kind != RENAMED:  # they are named anew
                source.notes.add(note)
        for u, v, codes in m.codes.pairs(m.code_of(m.default)):
            listing.add_many((index[u], index[v], codes), m.label_table)
    whole = listing.finish(*named(genes, source.notes))
    return replace(
        whole,
        uncompared=_uncompared(parts, indices, [species for species, _ in genes]),
        scores=_scores(parts, indices, whole, source),
        origin=_origin(parts),
    )


def _with_stand_ins_named(maps: list[SymmetricMap], source: Source) -> list[list[Gene]]:
    """Return each map's genes. The species that a table leaves unnamed is the one with which it shares most ids."""
    genes = [[_gene(m, str(x)) for x in m.element_table] for m in maps]
    stand_ins = [(place, name) for place, m in enumerate(maps) for name in STAND_INS if name in m.species_codes.names]
    ids: dict[str, set[str]] = defaultdict(set)
    for species, gene in chain.from_iterable(genes if stand_ins else ()):
        if species and species not in STAND_INS:
            ids[species].add(gene)
    for place, stand_in in stand_ins:
        own = {gene for species, gene in genes[place] if species == stand_in}
        others = ids.keys() - (set(maps[place].species_codes.names) - set(STAND_INS))
        shared, name = max(((len(own & ids[name]), name) for name in others), default=(0, ""))
        if not shared:
            name = next(name for n in count(1) if (name := f"{stand_in} {n}" if n > 1 else stand_in) not in ids)
        elif not name.startswith(STAND_INS):
            source.notes.remark(f"The unnamed species of {maps[place].source} was taken to be {name}, by its genes.")
        ids[name] |= own
        genes[place] = [(name if species == stand_in else species, gene) for species, gene in genes[place]]
    return genes


def _uncompared(maps: list[SymmetricMap], indices: list[np.ndarray], species: list[str]) -> SpeciesPairs:
    """The maps of one file, such as the trees of a forest, come from one comparison of all their species."""
    compared = Compared()
    of_file: dict[str | None, set[str]] = defaultdict(set)
    for m, index in zip(maps, indices, strict=True):
        now = {m.species.get(x): species[gene] for x, gene in zip(m.element_table, index.tolist(), strict=True)}
        if m.uncompared:
            renamed = [now.get(name, name) for name in m.uncompared.names]
            compared.add_all(set(now.values()), but=SpeciesPairs(renamed, m.uncompared.cells))
        else:
            of_file[m.source].update(map(species.__getitem__, index.tolist()))
    for some in of_file.values():
        compared.add_all(some)
    return compared.uncompared(set(species))


def _scores(maps: list[SymmetricMap], indices: list[np.ndarray], whole: SymmetricMap, source: Source) -> Scores | None:
    """A pair that several maps score gets its best."""
    scored = [(m.origin, index, *m.scores.columns()) for m, index in zip(maps, indices, strict=True) if m.scores]
    if not scored:
        return None
    if len({origin and origin.format for origin, *_ in scored}) > 1:
        source.notes.remark("The scores come from different formats, and may not be on one scale.")
    columns = ((index[u], index[v], numbers) for _, index, u, v, numbers in scored)
    u, v, numbers = map(np.concatenate, zip(*columns, strict=True))
    return Scores.of_pairs(whole.element_table, u, v, np.where(u == v, np.nan, numbers))


def _origin(maps: list[SymmetricMap]) -> Origin | None:
    origins = list(dict.fromkeys(m.origin for m in maps if m.origin))
    if len(origins) < 2:
        return origins[0] if origins else None
    formats = ", ".join(sorted({origin.format for origin in origins}))
    return Origin(formats, from_trees=any(origin.from_trees for origin in origins))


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
        reason = f"the maps have the default labels {defaults[0]!r} and {defaults[1]!r}; give "
        raise source.error(Message(reason, Option("default_label")))
    if not defaults and len(maps) > 1 and any({ORTHOLOG, PARALOG} & set(m.label_table) for m in maps):
        source.notes.remark(
            f"Genes of different families are {UNRELATED!r}; ", Option("default_label"), " names another label."
        )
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

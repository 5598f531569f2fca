"""The rows of the template `orthologs` for a whole run, worked out from its map in arrays."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.families import families
from ...core.mdt.smallest_modules import smallest_modules
from ..connection import Row
from ..contents.graph_columns import objects

_ROWS_AT_ONCE = 500_000
_TYPES = objects(["1:1", "1:many", "many:many", None])


def ortholog_rows(m: SymmetricMap, label: str | None, default: str | None, species: str | None) -> Iterator[Row]:
    """Yield the pairs that have `label`, or if that is None, those that lack `default`."""
    if len(m) < 2 or (label is not None and label not in m.label_table):
        return
    found, names = families(m), objects(m.element_table)
    species_names = sorted(m.species_codes.names)
    place_of = {name: place for place, name in enumerate([*species_names, None])}
    places = np.array([place_of[m.species.get(x)] for x in m.element_table], np.int32)
    by_name = np.argsort(np.argsort(names))
    ranks = np.argsort(np.lexsort((by_name, places))).astype(np.int32)

    u, v, codes = _calls(m, label, default)
    if species is not None:
        kept = (places[u] == place_of[species]) | (places[v] == place_of[species])
        u, v, codes = u[kept], v[kept], codes[kept]
    u, v = np.where(ranks[u] < ranks[v], [u, v], [v, u])
    x_copies, y_copies = _copies(u, v, places)
    position, family = found.tree.position, found.ids_at(found.tree.position)
    turns = np.argsort(np.lexsort((ranks, family)))
    order = np.argsort(turns[u] * len(m) + ranks[v])
    is_conflict = np.zeros(len(found.tree.code), bool)
    is_conflict[found.conflict_primes] = True
    species_of, labels = objects(place_of)[places], objects(m.label_table)

    for start in range(0, len(order), _ROWS_AT_ONCE):
        rows = order[start : start + _ROWS_AT_ONCE]
        x, y = u[rows], v[rows]
        scores = np.full(len(rows), np.nan) if m.scores is None else m.scores.lookup(x, y)
        is_typed = np.maximum(places[x], places[y]) < len(species_names)
        many = (x_copies[rows] > 1).astype(int) + (y_copies[rows] > 1)
        columns = {
            **{
                "family": family[x],
                "x": names[x],
                "x_species": species_of[x],
                "y": names[y],
                "y_species": species_of[y],
            },
            "score": _or_none(scores, ~np.isnan(scores)),
            "type": _TYPES[np.where(is_typed, many, -1)],
            "in_conflict": is_conflict[smallest_modules(found.tree, *np.sort([position[x], position[y]], axis=0))],
            "label": labels[codes[rows]],
            "x_copies": _or_none(x_copies[rows], is_typed),
            "y_copies": _or_none(y_copies[rows], is_typed),
        }
        for cells in zip(*(column.tolist() for column in columns.values()), strict=True):
            yield dict(zip(columns, cells, strict=True))


def _calls(m: SymmetricMap, label: str | None, default: str | None) -> list[np.ndarray]:
    usual, blocks = m.label_table.index(default), []
    for block in m.codes.pairs(-1 if label == default else usual):
        kept = slice(None) if label is None else block[2] == m.label_table.index(label)
        blocks.append([column[kept] for column in block])
    return [np.concatenate(column) for column in zip(*blocks, strict=True)]


def _copies(u: np.ndarray, v: np.ndarray, species: np.ndarray) -> list[np.ndarray]:
    """Return for each call how many calls v has in the species of u, and how many u has in that of v."""
    count = int(species.max()) + 1
    keys = np.concatenate([v.astype(np.int64) * count + species[u], u.astype(np.int64) * count + species[v]])
    ordered = np.sort(keys)
    repeats = ordered[1:][ordered[1:] == ordered[:-1]]  # few, since most calls are one to one
    return np.split((1 + np.searchsorted(repeats, keys, "right") - np.searchsorted(repeats, keys)).astype(np.int32), 2)


def _or_none(values: np.ndarray, is_known: np.ndarray) -> np.ndarray:
    return np.where(is_known, values.astype(object), np.array(None))

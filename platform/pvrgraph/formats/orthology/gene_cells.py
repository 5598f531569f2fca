"""From a column of cells to the genes in them, and from two such columns to pairs. Each text is parsed once."""

from __future__ import annotations

from itertools import compress, repeat
from operator import contains
from typing import NamedTuple

import numpy as np

from ...core import limits
from ...core.codes import concatenated_ranges
from ..text.columnar import EMPTY, CutColumns, Index, Texts
from .dialect import Side, compiled
from .gene_looks import is_placeholder, listed_genes

NO_SPECIES = 0

_ODD = r"^.{0,4}$|[,;|/]|\.0$"  # what may be a placeholder, a list, or an id that was saved as a number


class GeneCells(NamedTuple):
    """The genes of row r are the `counts[r]` entries from `starts[r]` on. A count of -1 marks a bad cell."""

    starts: np.ndarray
    counts: np.ndarray
    ids: np.ndarray
    species: np.ndarray  # as the gene's own name gives it


class Ids(NamedTuple):
    texts: Texts  # of the whole run
    of_cells: np.ndarray  # for each text of one table, its number among them


def gene_cells(cut: CutColumns, place: int, side: Side, is_exact: bool, ids: Ids, species: Index[str]) -> GeneCells:
    """Number the genes of a column. Unless it `is_exact`, it may have placeholders and lists."""
    size, cells = len(cut.texts), cut.cells[place]
    starts, counts = np.arange(size, dtype=np.int32), np.ones(size, np.int32)
    counts[EMPTY] = 0
    if is_exact and not (side.item or side.separator):
        return GeneCells(cells, counts[cells], ids.of_cells, np.zeros(size, np.int32))
    used = cut.used(place)
    texts = list(map(cut.texts.__getitem__, used))
    has_bars = not is_exact and 0 < sum(map(contains, texts, repeat("|"))) < len(texts) / 2  # so they part the names
    if not side.item:  # then most cells are a name as they stand
        is_odd = list(map(compiled("|".join(filter(None, (side.separator, "" if is_exact else _ODD)))).search, texts))
        used, texts = list(compress(used, is_odd)), list(compress(texts, is_odd))
    genes = [_genes_in(text.replace("|", ";") if has_bars else text, side, is_exact) for text in texts]
    counts[used] = [-1 if some is None else len(some) for some in genes]
    lengths = np.maximum(counts[used], 0)
    starts[used] = size + np.cumsum(lengths) - lengths
    listed = [gene for some in genes for gene in some or ()]
    return GeneCells(
        starts[cells],
        counts[cells],
        np.concatenate([ids.of_cells, ids.texts.add([name for _, name in listed]) if listed else ids.of_cells[:0]]),
        np.concatenate([np.zeros(size, np.int32), np.array([species[name] for name, _ in listed], np.int32)]),
    )


def _genes_in(cell: str, side: Side, is_exact: bool) -> list[tuple[str, str]] | None:
    """Return the species and the id of each gene in a cell, or None if it is not as the dialect has it."""
    items = compiled(side.separator).split(cell) if side.separator else [cell] if is_exact else listed_genes(cell)
    items = [item for item in items if item and (is_exact or not is_placeholder(item))]
    if not side.item:
        return [("", item) for item in items]
    genes = []
    for item, match in zip(items, map(compiled(side.item).fullmatch, items), strict=True):
        if not match:
            return None
        said = match.groupdict()
        genes.append((said.get("species") or "", said.get("id") or item))
    return genes


def crossed(a: GeneCells, b: GeneCells) -> tuple[np.ndarray | slice, np.ndarray, np.ndarray]:
    """Pair each gene of a row in `a` with each in `b`. Return for each pair its row, and its entries in both."""
    if (a.counts == 1).all() and (b.counts == 1).all():
        return slice(None), a.starts, b.starts
    sizes = a.counts.astype(np.int64) * b.counts
    limits.require_within(int(sizes.sum()), limits.MAX_LISTED_PAIRS, "or more pairs")
    rows = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    left, right = np.divmod(concatenated_ranges(np.zeros_like(sizes), sizes), b.counts[rows])
    return rows, a.starts[rows] + left, b.starts[rows] + right


def rows_of_one_group(keys: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Return each two rows that agree in all `keys`."""
    order = np.lexsort(keys)
    is_first = np.ones(len(order), bool)
    is_first[1:] = np.any([key[order][1:] != key[order][:-1] for key in keys], axis=0)
    ends = np.append(np.flatnonzero(is_first)[1:], len(order))[np.cumsum(is_first) - 1]
    after = np.arange(1, len(order) + 1)
    limits.require_within(int((ends - after).sum()), limits.MAX_LISTED_PAIRS, "or more pairs")
    return np.repeat(order, ends - after), order[concatenated_ranges(after, ends - after)]

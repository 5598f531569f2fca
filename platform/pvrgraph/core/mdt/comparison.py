"""How two maps agree: in their elements, in the labels of their pairs, and in their strong modules."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..maps.names import distinct_texts, sort_key, text_of
from ..maps.symmetric_map import SymmetricMap
from .tree import LEAF, DecompositionTree


@dataclass(frozen=True)
class Remainder:
    """What one of two maps has and the other lacks."""

    elements: tuple[str, ...]
    pairs: dict[str, int]  # label -> the number of pairs that have one of those elements
    modules: int  # strong modules with two or more elements


@dataclass(frozen=True)
class Comparison:
    """Two maps side by side. Elements and labels are matched by their text."""

    shared_elements: int
    shared_pairs: dict[tuple[str, str], int]  # (label in a, label in b) -> the number of pairs of shared elements
    shared_modules: int
    only_a: Remainder
    only_b: Remainder

    def rows(self) -> list[dict[str, Any]]:
        """Return the comparison as one table. The column `in` is "both", "only a" or "only b"."""
        sides = {"a": self.only_a, "b": self.only_b}
        rows = [_row("elements", None, self.shared_elements)]
        rows += [_row("elements", side, len(own.elements), elements=list(own.elements)) for side, own in sides.items()]
        rows += [_row("pairs", None, count, label_a=a, label_b=b) for (a, b), count in self.shared_pairs.items()]
        for side, own in sides.items():
            rows += [_row("pairs", side, count, **{f"label_{side}": label}) for label, count in own.pairs.items()]
        rows.append(_row("modules", None, self.shared_modules))
        return rows + [_row("modules", side, own.modules) for side, own in sides.items()]


def compare_trees(a: DecompositionTree, b: DecompositionTree) -> Comparison:
    """Compare the maps of two trees. Sparse maps cost their elements and listed pairs, however many pairs differ."""
    names_a, names_b = (distinct_texts(tree.map.element_table, "elements") for tree in (a, b))
    index_in_b = {name: index for index, name in enumerate(names_b)}
    twins = np.array([index_in_b.get(name, -1) for name in names_a])
    in_a = np.flatnonzero(twins >= 0)
    in_b = twins[in_a]
    pairs = _cross_table(_part(a.map, in_a), _part(b.map, in_b)) if len(in_a) > 1 else {}
    modules = _count_shared_modules(a, b, twins)
    only_a, only_b = _remainder(a, in_a, 0, pairs, modules), _remainder(b, in_b, 1, pairs, modules)
    return Comparison(len(in_a), pairs, modules, only_a, only_b)


def _part(m: SymmetricMap, indices: np.ndarray) -> SymmetricMap:
    """Two runs on the same genes need no copies."""
    return m if np.array_equal(indices, np.arange(len(m))) else m.take(indices)


def _cross_table(a: SymmetricMap, b: SymmetricMap) -> dict[tuple[str, str], int]:
    """Count the pairs of two maps on the same indices by both labels. a's commonest label gets what is left."""
    counts: Counter[tuple[int, int]] = Counter()
    left_in_b = b.code_counts.copy()
    for u, v, codes in a.codes.pairs(a.commonest_code):
        codes_b = b.codes.lookup(u, v).astype(np.int64)
        keys, sizes = np.unique(codes.astype(np.int64) * len(left_in_b) + codes_b, return_counts=True)
        counts.update({divmod(key, len(left_in_b)): n for key, n in zip(keys.tolist(), sizes.tolist(), strict=True)})
        left_in_b -= np.bincount(codes_b, minlength=len(left_in_b))
    counts.update({(a.commonest_code, code): n for code, n in enumerate(left_in_b.tolist()) if n})
    table = {(text_of(a.label_table[i]), text_of(b.label_table[j])): n for (i, j), n in counts.items()}
    return {labels: table[labels] for labels in sorted(table, key=lambda labels: tuple(map(sort_key, labels)))}


def _count_shared_modules(a: DecompositionTree, b: DecompositionTree, twins: np.ndarray) -> int:
    """A module of `a` is one of `b` when its elements fill a run of b's leaves that is a module there."""
    positions = np.where(twins >= 0, b.position[twins], -1)[a.order]  # -1 starts no run
    inner, ends = np.flatnonzero(a.code != LEAF), np.stack([positions[a.first]] * 2)
    if len(inner):
        np.minimum.at(ends[0], a.parent[a.code == LEAF], positions)
        np.maximum.at(ends[1], a.parent[a.code == LEAF], positions)
    low, high = ends[:, inner].tolist()
    for place, above in reversed(list(enumerate(np.searchsorted(inner, a.parent[inner]).tolist()))[1:]):
        low[above], high[above] = min(low[above], low[place]), max(high[above], high[place])
    runs = set(zip(b.first[b.code != LEAF].tolist(), b.last[b.code != LEAF].tolist(), strict=True))
    spans = zip(low, high, (a.last - a.first)[inner].tolist(), strict=True)
    return sum(last - first == span and (first, last) in runs for first, last, span in spans)


def _remainder(
    tree: DecompositionTree, shared: np.ndarray, side: int, pairs: dict[tuple[str, str], int], modules: int
) -> Remainder:
    own = np.setdiff1d(np.arange(len(tree.map)), shared).tolist()
    counts = Counter({text_of(label): count for label, count in tree.map.label_counts().items()})
    for labels, count in pairs.items():
        counts[labels[side]] -= count
    elements = sorted((text_of(tree.map.element_table[index]) for index in own), key=sort_key)
    return Remainder(tuple(elements), dict(+counts), int(np.count_nonzero(tree.code != LEAF)) - modules)


def _row(what: str, side: str | None, count: int, **details: Any) -> dict[str, Any]:
    blank = {"label_a": None, "label_b": None, "count": count, "elements": None}
    return {"what": what, "in": f"only {side}" if side else "both", **blank, **details}

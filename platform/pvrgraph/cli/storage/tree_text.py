"""The MDT as lines of text for a terminal, folded when it is large."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping

import numpy as np

from ...core.maps.names import printable, text_of
from ...core.mdt.conflicts import is_conflict
from ...core.mdt.tree import LEAF, PRIME, DecompositionTree, Module

_NAMES_ON_A_LINE = 6
_CHILDREN_SHOWN = 8
_MODULES_OF_A_FAMILY = 5


def tree_lines(tree: DecompositionTree, modules: int | None = 40) -> list[str]:
    """Draw the tree with at most so many inner vertices, or whole. Those that hold a prime are shown first."""
    shown = set(range(len(tree.code))) if modules is None else _choose(tree, modules)
    lines: list[str] = []
    stack: list[tuple[Module | str, str, str]] = [(tree.root, "", "")]
    while stack:
        item, branch, indent = stack.pop()
        if isinstance(item, str):
            lines.append(branch + item)
            continue
        lines.append(branch + _describe(item))
        below = _items_below(item, shown, whole=modules is None)
        for place, child in reversed(list(enumerate(below, 1))):
            fork, rail = _fork(place == len(below))
            stack.append((child, indent + fork, indent + rail))
    return lines


def family_lines(trees: Mapping[int, DecompositionTree], label: str, families: int, elements: int) -> list[str]:
    """Draw the root of a map that has so many families and elements, and below it these families by id."""
    branches = [tree_lines(tree, _MODULES_OF_A_FAMILY) for tree in trees.values()]
    branches = [[f"family {id_}: {top}", *rest] for id_, (top, *rest) in zip(trees, branches, strict=True)]
    if families > len(trees):
        branches.append([_folded(families - len(trees), elements - sum(len(tree.map) for tree in trees.values()))])
    lines = [f"{printable(label)} ({elements:,} elements)"]
    for place, (top, *rest) in enumerate(branches, 1):
        fork, rail = _fork(place == len(branches))
        lines += [fork + top, *(rail + line for line in rest)]
    return lines


def _fork(is_last: bool) -> tuple[str, str]:
    return ("└─ ", "   ") if is_last else ("├─ ", "│  ")


def _folded(modules: int, elements: int) -> str:
    return f"... folded: {modules:,} more with {elements:,} elements"


def _choose(tree: DecompositionTree, budget: int) -> set[int]:
    """Pick inner vertices level by level."""
    prime_firsts = tree.first[tree.code == PRIME]  # sorted, since vertices are in preorder
    shown, queue = {0}, deque([0])
    while queue and len(shown) < budget:
        children = tree.children_of(queue.popleft())
        inner = children[tree.code[children] != LEAF]
        first, last = tree.first[inner], tree.last[inner]
        holds_prime = np.searchsorted(prime_firsts, last, side="right") > np.searchsorted(prime_firsts, first)
        chosen = inner[np.lexsort((first - last, ~holds_prime))][: min(_CHILDREN_SHOWN, budget - len(shown))].tolist()
        shown.update(chosen)
        queue.extend(chosen)
    return shown


def _describe(module: Module) -> str:
    if module.is_leaf:
        return _name(module)
    kind = f"PRIME of width {module.width:,}" if module.is_prime else printable(text_of(module.label))
    mark = ", no conflict: it rests on uncompared species" if module.is_prime and not is_conflict(module) else ""
    return f"{kind} ({module.size:,} elements){mark}"


def _items_below(module: Module, shown: set[int], whole: bool) -> list[Module | str]:
    leaves = [child for child in module.children if child.is_leaf]
    inner = [child for child in module.children if not child.is_leaf]
    items: list[Module | str] = []
    if leaves:
        named = leaves if whole else leaves[:_NAMES_ON_A_LINE]
        more = f" and {len(leaves) - len(named):,} more" if len(named) < len(leaves) else ""
        items.append(", ".join(map(_name, named)) + more)
    items += [child for child in inner if child.vertex in shown]
    if hidden := [child for child in inner if child.vertex not in shown]:
        items.append(_folded(len(hidden), sum(child.size for child in hidden)))
    return items


def _name(leaf: Module) -> str:
    return printable(text_of(leaf.elements[0]))

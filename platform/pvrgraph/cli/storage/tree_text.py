"""The MDT as lines of text for a terminal, folded when it is large."""

from __future__ import annotations

from collections import deque

import numpy as np

from ...core.maps.names import printable, text_of
from ...core.mdt.tree import LEAF, PRIME, DecompositionTree, Module

_NAMES_ON_A_LINE = 6
_CHILDREN_SHOWN = 8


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
            fork, rail = ("└─ ", "   ") if place == len(below) else ("├─ ", "│  ")
            stack.append((child, indent + fork, indent + rail))
    return lines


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
    return f"{kind} ({module.size:,} elements)"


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
        items.append(f"... folded: {len(hidden):,} more with {sum(child.size for child in hidden):,} elements")
    return items


def _name(leaf: Module) -> str:
    return printable(text_of(leaf.elements[0]))

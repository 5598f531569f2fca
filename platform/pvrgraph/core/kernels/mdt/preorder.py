"""Turn a tree given by parent links into the canonical arrays of a `DecompositionTree`."""

from __future__ import annotations

from ..jit import step
from ..maps.pair_access import NONE
from ..pointers import Pointer, record
from .tree_table import CODE, DEPTH, FIRST, LAST, LEAF, ORDER, PARENT

# The tree as it is found. The elements are its first nodes; an inner node comes before those below it.
NODE = record(
    "parent",
    "code",
    "leaves",  # below it
    "vertices",  # below it, itself included
    "number",  # in preorder
    "next_number",  # of its next child; 0 until it has a number itself
    "next_first",  # the leftmost position of its next child
    "heir",  # the child through which the numbering reached it
)


@step
def write_tree(nodes: Pointer, size: int, count: int, by_rank: Pointer, tree: Pointer) -> None:
    """Write `count` nodes over `size` elements to `tree`, whose rows have 2 * size cells.

    Each element in turn brings in those of its ancestors that are new, so siblings come sorted by their least rank.
    """
    _count_below(nodes, size, count)
    row = 2 * size
    for rank in range(size):
        x = index = by_rank[rank]
        while nodes[index].parent != NONE and not nodes[nodes[index].parent].next_number:
            nodes[nodes[index].parent].heir = index
            index = nodes[index].parent
        while True:
            _write(nodes, index, tree, row)
            if index == x:
                break
            index = nodes[index].heir
        tree[ORDER * row + nodes[x].next_first] = x


@step
def _count_below(nodes: Pointer, size: int, count: int) -> None:
    for turn in range(count):
        node = nodes[turn if turn < size else count - 1 - (turn - size)]  # children before their parents
        node.vertices += 1
        if turn < size:
            node.code, node.leaves = LEAF, 1
        if node.parent != NONE:
            nodes[node.parent].leaves += node.leaves
            nodes[node.parent].vertices += node.vertices


@step
def _write(nodes: Pointer, index: int, tree: Pointer, row: int) -> None:
    """Make a node the next child of its parent."""
    node = nodes[index]
    above, depth = NONE, 0
    if node.parent != NONE:
        parent = nodes[node.parent]
        node.number, node.next_first = parent.next_number, parent.next_first
        parent.next_number += node.vertices
        parent.next_first += node.leaves
        above, depth = parent.number, tree[DEPTH * row + parent.number] + 1
    node.next_number = node.number + 1
    tree[PARENT * row + node.number] = above
    tree[CODE * row + node.number] = node.code
    tree[DEPTH * row + node.number] = depth
    tree[FIRST * row + node.number] = node.next_first
    tree[LAST * row + node.number] = node.next_first + node.leaves - 1

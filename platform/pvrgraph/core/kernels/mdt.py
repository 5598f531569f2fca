"""The modular decomposition: refine around a centre, hang the parts on its spine, and go on inside each part."""

from __future__ import annotations

import numpy as np

from ..tree import LEAF, PRIME
from .jit import kernel, step
from .labels import NONE, Labels
from .partition import ELEMENT, GROUP, PART, Partition, record, reset
from .refinement import refine
from .spine import Spine, layer_start, ray_of, sort_by_layer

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
PARENT, CODE, DEPTH, FIRST, LAST, ORDER = range(6)


@kernel
def decomposition_tree(
    size: int,
    default: int,
    codes: np.ndarray,
    starts: np.ndarray,
    partners: np.ndarray,
    label_count: int,
    ranks: np.ndarray,
) -> np.ndarray:
    """Return the arrays of a `DecompositionTree` as rows. Only the first `size` cells of the last row count."""
    nodes = np.zeros(2 * size, NODE)
    partition = Partition(
        np.zeros(size, np.int32),
        np.zeros(size, ELEMENT),
        np.zeros(size, PART),
        np.zeros(label_count, GROUP),
        np.zeros(size + 1, np.int32),
        np.zeros(4 * size, np.int32),
        np.zeros(5, np.int32),
    )
    spine = Spine(
        np.zeros(size, np.int32), np.zeros(size, np.int32), np.zeros(size, np.int32), np.zeros(size + 2, np.int32)
    )
    count = _grow(Labels(size, default, codes, starts, partners), partition, spine, np.zeros(size, np.int32), nodes)
    tree = np.zeros(6 * count, np.int32)
    _count_below(nodes, size, count)
    _number(nodes, ranks, spine.spare, tree, count)
    return tree


@step
def _grow(labels: Labels, partition: Partition, spine: Spine, modules: np.ndarray, nodes: np.ndarray) -> int:
    """Find the parent and code of every node, and return the number of nodes. `modules` is a stack of parts."""
    reset(partition)
    for x in range(labels.size):
        spine.place[x] = nodes[x].parent = NONE
    count, waiting = labels.size, 1 if labels.size > 1 else 0
    while waiting:
        waiting -= 1
        module = partition.parts[modules[waiting]]
        start, end, node = module.start, module.end, module.owner
        refine(labels, partition, modules[waiting], spine.spare)
        top = sort_by_layer(labels, partition, spine, start + 1, end)
        while top:
            bottom = layer_start(labels, partition, spine, top)
            code = ray_of(partition, spine.members[bottom]) if top - bottom == 1 else PRIME
            if code == PRIME or node == NONE or nodes[node].code != code:  # else it is more of the same node
                nodes[count].parent, nodes[count].code = node, code
                node = count
                count += 1
            for place in range(bottom, top):
                x = spine.members[place]
                spine.place[x] = NONE
                part = partition.parts[partition.elements[x].part]
                part.owner = nodes[x].parent = node
                if part.end - part.start > 1:
                    modules[waiting] = partition.elements[x].part
                    waiting += 1
            top = bottom
        nodes[partition.order[start]].parent = node
    return count


@step
def _count_below(nodes: np.ndarray, size: int, count: int) -> None:
    for turn in range(count):
        node = nodes[turn if turn < size else count - 1 - (turn - size)]  # children before their parents
        node.vertices += 1
        if turn < size:
            node.code, node.leaves = LEAF, 1
        if node.parent != NONE:
            nodes[node.parent].leaves += node.leaves
            nodes[node.parent].vertices += node.vertices


@step
def _number(nodes: np.ndarray, ranks: np.ndarray, by_rank: np.ndarray, tree: np.ndarray, count: int) -> None:
    """Write the tree in preorder. Each element, by rank, brings in its new ancestors, which sorts all siblings."""
    for x in range(len(ranks)):
        by_rank[ranks[x]] = x
    for rank in range(len(ranks)):
        x = index = by_rank[rank]
        while nodes[index].parent != NONE and not nodes[nodes[index].parent].next_number:
            nodes[nodes[index].parent].heir = index
            index = nodes[index].parent
        while True:
            _write(nodes, index, tree, count)
            if index == x:
                break
            index = nodes[index].heir
        tree[ORDER * count + nodes[x].next_first] = x


@step
def _write(nodes: np.ndarray, index: int, tree: np.ndarray, count: int) -> None:
    """Make a node the next child of its parent."""
    node = nodes[index]
    above, depth = NONE, 0
    if node.parent != NONE:
        parent = nodes[node.parent]
        node.number, node.next_first = parent.next_number, parent.next_first
        parent.next_number += node.vertices
        parent.next_first += node.leaves
        above, depth = parent.number, tree[DEPTH * count + parent.number] + 1
    node.next_number = node.number + 1
    tree[PARENT * count + node.number] = above
    tree[CODE * count + node.number] = node.code
    tree[DEPTH * count + node.number] = depth
    tree[FIRST * count + node.number] = node.next_first
    tree[LAST * count + node.number] = node.next_first + node.leaves - 1

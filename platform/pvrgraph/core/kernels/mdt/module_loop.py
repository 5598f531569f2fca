"""The modular decomposition: refine around a centre, hang the parts on its spine, and go on inside each part."""

from __future__ import annotations

import numpy as np

from ...codes import Codes
from ..jit import kernel, step
from ..maps.pair_access import NONE, Labels, code_between, fields_of, labels_of
from ..pointers import Pointer, pointer_to, records_at
from .partition import ELEMENT, GROUP, PART, Partition, reset
from .preorder import NODE, write_tree
from .refinement import refine
from .spine import Spine, layer_start, sort_by_layer
from .tree_table import PRIME

# The working memory is rows of int32 cells, each a little longer than there are elements. Each array starts at a row.
_SLACK = 8
_ORDER, _SKIP, _COUNTERS, _MEMBERS, _PLACE, _SPARE, _RUNS, _MODULES, _QUEUE = range(9)
_ELEMENTS = _QUEUE + 4  # two queues, each with up to two entries for a split
_PARTS = _ELEMENTS + ELEMENT.itemsize // 4
_NODES = _PARTS + PART.itemsize // 4
_GROUPS = _NODES + 2 * NODE.itemsize // 4  # the last, with a record for each label
_GROUP_CELLS = GROUP.itemsize // 4


def tree_table(codes: Codes, label_count: int, ranks: np.ndarray) -> tuple[np.ndarray, int]:
    """Return the table of a `DecompositionTree`, and its number of vertices."""
    size = len(ranks)
    # One block from NumPy is quick to get for a tiny map, and comes in huge pages for a large one.
    memory = np.zeros(_GROUPS * (size + _SLACK) + _GROUP_CELLS * label_count, np.int32)
    tree = np.empty((6, 2 * size), np.int32)
    _, default, cells, starts, partners = fields_of(codes)
    return tree, _decompose(size, default, cells, starts, partners, ranks, memory, tree)


@kernel
def _decompose(
    size: int,
    default: int,
    codes: np.ndarray,
    starts: np.ndarray,
    partners: np.ndarray,
    ranks: np.ndarray,
    memory: np.ndarray,
    tree: np.ndarray,
) -> int:
    row = size + _SLACK
    partition = Partition(
        pointer_to(memory, _ORDER * row),
        records_at(memory, _ELEMENTS * row, ELEMENT),
        records_at(memory, _PARTS * row, PART),
        records_at(memory, _GROUPS * row, GROUP),
        pointer_to(memory, _SKIP * row),
        pointer_to(memory, _QUEUE * row),
        pointer_to(memory, _COUNTERS * row),
    )
    spine = Spine(
        pointer_to(memory, _MEMBERS * row),
        pointer_to(memory, _PLACE * row),
        pointer_to(memory, _SPARE * row),
        pointer_to(memory, _RUNS * row),
    )
    labels, nodes = labels_of(size, default, codes, starts, partners), records_at(memory, _NODES * row, NODE)
    count = _grow(labels, partition, spine, pointer_to(memory, _MODULES * row), nodes)
    for x in range(size):
        spine.spare[ranks[x]] = x
    write_tree(nodes, size, count, spine.spare, pointer_to(tree, 0))
    return count


@step
def _grow(labels: Labels, partition: Partition, spine: Spine, modules: Pointer, nodes: Pointer) -> int:
    """Find the parent and code of every node, and return the number of nodes. `modules` is a stack of parts."""
    reset(partition, labels.size)
    for x in range(labels.size):
        spine.place[x] = nodes[x].parent = NONE
    count, waiting = labels.size, 1 if labels.size > 1 else 0
    while waiting:
        waiting -= 1
        module = partition.parts[modules[waiting]]
        start, end, node, centre = module.start, module.end, module.owner, partition.order[module.start]
        refine(labels, partition, modules[waiting], spine.spare)
        top = sort_by_layer(labels, partition, spine, centre, start + 1, end)
        while top:  # a node for each layer, from the outside in
            bottom = layer_start(labels, spine, centre, top)
            code = code_between(labels, centre, spine.members[bottom]) if top - bottom == 1 else PRIME
            if code == PRIME or node == NONE or nodes[node].code != code:  # else it is more of the same node
                nodes[count].parent, nodes[count].code = node, code
                node = count
                count += 1
            for place in range(bottom, top):
                x = spine.members[place]
                spine.place[x], nodes[x].parent = NONE, node
                if partition.elements[x].position != NONE:  # its part has more elements
                    modules[waiting] = partition.elements[x].part
                    partition.parts[modules[waiting]].owner = node
                    waiting += 1
            top = bottom
        nodes[centre].parent = node
    return count

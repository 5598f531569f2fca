"""Simulated annealing over binary trees: prune a subtree, and graft it where it gains most, give or take some noise.

One pass over the rest of the tree prices every place, with the best label for each vertex above it. All is in integers.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ..jit import kernel, step
from ..pointers import Pointer, Record, pointer_to, record, records_at
from .chance import random_below, random_bits
from .pair_costs import BARRED, Costs, ancestor_of, costs_of, without_species

# The leaves are the elements 0 to n - 1. `first` and `last` are the least and the greatest element below a vertex.
_VERTEX = record("parent", "left", "right", "count", "first", "last")
_NONE = -1
_LARGE = 48  # leaves; a larger subtree is moved less often, in proportion to what that costs
FINE = 64  # the heat is in such parts of a unit of gain
_LOUDEST = 10  # times the heat


class Tree(NamedTuple):
    vertices: Pointer
    kept: Pointer  # vertex, label -> the weight of the pairs with that label that meet there; then the sum of `meets`
    across: Pointer  # the same for the pairs between the pruned subtree and the leaves below each vertex
    above: Pointer  # vertex -> what its ancestors gain if the subtree is grafted there or below
    rest: Pointer  # lists of vertices
    moved: Pointer
    random: Pointer


def anneal(
    problem: tuple[np.ndarray, int, int, np.ndarray],
    schedule: np.ndarray,
    loose: int,
    seed: int,
    gain: int,
    labels: np.ndarray,
    varies: np.ndarray,
) -> int:
    """Grow a tree, and sweep it once at each heat of `schedule`. Return the best gain, where `gain` is that so far.

    The first `loose` sweeps heed the labels alone, and no species. That finds the shape that the calls point to.

    `labels` follows the best tree, and `varies` marks the pairs to which an equally good one gives another label.
    """
    size, label_count = problem[0].shape[1], problem[1]
    memory = np.zeros(2 * size * (2 * label_count + 5) + 1, np.int64)
    memory[-1] = seed
    return _anneal(*problem, schedule, loose, gain, memory, np.zeros(12 * size, np.int32), labels, varies)


@kernel
def _anneal(
    cells: np.ndarray,
    label_count: int,
    ortholog: int,
    event_gains: np.ndarray,
    schedule: np.ndarray,
    loose: int,
    best: int,
    memory: np.ndarray,
    vertices: np.ndarray,
    labels: np.ndarray,
    varies: np.ndarray,
) -> int:
    costs = costs_of(cells, label_count, ortholog, event_gains)
    size, row = costs.size, 2 * costs.size
    tree = Tree(
        records_at(vertices, 0, _VERTEX),
        pointer_to(memory, 3 * row),
        pointer_to(memory, (label_count + 4) * row),
        pointer_to(memory, 0),
        pointer_to(memory, row),
        pointer_to(memory, 2 * row),
        pointer_to(memory, (2 * label_count + 5) * row),
    )
    for x in range(size):
        leaf = tree.vertices[x]
        leaf.parent, leaf.left, leaf.count, leaf.first, leaf.last = _NONE, _NONE, 1, x, x
    root = start = random_below(tree.random, size)
    for sweep in range(len(schedule)):
        heeded = costs if sweep >= loose else without_species(costs)
        for turn in range(1, size if sweep == 0 else row):
            if sweep == 0:  # each leaf in turn joins the tree, with a new vertex as its parent
                subtree, joint, sibling = (start + turn) % size, size + turn - 1, _NONE
            else:
                subtree = turn - 1
                if subtree == root or random_below(tree.random, tree.vertices[subtree].count) >= _LARGE:
                    continue
                joint = tree.vertices[subtree].parent
                sibling = _other_child(tree.vertices[joint], subtree)
                root = _put_in_place_of(tree, sibling, joint, root)
            root = _regraft(heeded, tree, root, subtree, joint, sibling, schedule[sweep])
        best = _compare(costs, tree, best, pointer_to(labels, 0), pointer_to(varies, 0))
    return best


@step
def _regraft(costs: Costs, tree: Tree, root: int, subtree: int, joint: int, sibling: int, heat: int) -> int:
    """Graft a subtree, which was pruned from beside `sibling`, under `joint` in a chosen place. Return the root."""
    count = _list_below(tree, root, tree.rest, 0)
    _sum_across(costs, tree, count, subtree)
    if sibling != _NONE:
        _update_ancestors(costs, tree, sibling, -1)
    place = _choose_place(costs, tree, count, tree.vertices[subtree], heat)
    root = _put_in_place_of(tree, joint, place, root)
    tree.vertices[joint].left, tree.vertices[joint].right = place, subtree
    tree.vertices[place].parent = tree.vertices[subtree].parent = joint
    for column in range(costs.label_count + 1):
        tree.kept[joint * (costs.label_count + 1) + column] = 0
    _update_ancestors(costs, tree, subtree, 1)
    return root


@step
def _other_child(vertex: Record, child: int) -> int:
    return vertex.left + vertex.right - child


@step
def _put_in_place_of(tree: Tree, new: int, old: int, root: int) -> int:
    parent = tree.vertices[new].parent = tree.vertices[old].parent
    if parent == _NONE:
        return new
    above = tree.vertices[parent]
    above.left, above.right = _other_child(above, old), new
    return root


@step
def _list_below(tree: Tree, top: int, listed: Pointer, start: int) -> int:
    """List a vertex and its descendants from `start` on, parents first, and return the end."""
    listed[start], end = top, start + 1
    while start < end:
        vertex = tree.vertices[listed[start]]
        listed[end], listed[end + 1] = vertex.left, vertex.right
        start, end = start + 1, end + 2 * (vertex.left != _NONE)
    return end


@step
def _sum_across(costs: Costs, tree: Tree, count: int, subtree: int) -> None:
    size, width, across = costs.size, costs.label_count + 1, tree.across
    for cell in range(size * width):
        across[cell] = 0
    for at in range(_list_below(tree, subtree, tree.moved, 0)):
        x = tree.moved[at]
        for y in range(size if x < size else 0):
            across[y * width + costs.labels[x * size + y]] += costs.weights[x * size + y]
            across[y * width + width - 1] += costs.meets[x * size + y]
    for at in range(count):
        vertex = tree.rest[count - 1 - at]
        if vertex >= size:
            left, right = tree.vertices[vertex].left, tree.vertices[vertex].right
            for column in range(width):
                across[vertex * width + column] = across[left * width + column] + across[right * width + column]


@step
def _update_ancestors(costs: Costs, tree: Tree, child: int, sign: int) -> None:
    """Take the pruned subtree out of the ancestors of `child`, or put it in."""
    width = costs.label_count + 1
    while tree.vertices[child].parent != _NONE:
        parent = tree.vertices[child].parent
        vertex = tree.vertices[parent]
        other = _other_child(vertex, child)
        for column in range(width):
            tree.kept[parent * width + column] += sign * tree.across[other * width + column]
        left, right = tree.vertices[child], tree.vertices[other]
        vertex.count = left.count + right.count
        vertex.first, vertex.last = min(left.first, right.first), max(left.last, right.last)
        child = parent


@step
def _best_label(costs: Costs, tree: Tree, vertex: int, other: int, ancestor: int, pairs: int) -> tuple[int, int]:
    """Return the best gain and label for the pairs at `vertex` and those across to `other`. The last row has none."""
    kept, across = vertex * (costs.label_count + 1), other * (costs.label_count + 1)
    meets = tree.kept[kept + costs.label_count] + tree.across[across + costs.label_count]
    duplication = costs.event_gains[2 * ancestor]
    speciation = costs.event_gains[2 * ancestor + 1] if meets == ancestor * pairs else BARRED
    best, chosen = BARRED, 0
    for label in range(costs.label_count):
        gain = tree.kept[kept + label] + tree.across[across + label]
        gain += speciation if label == costs.ortholog else duplication
        best, chosen = max(best, gain), label if gain > best else chosen
    return best, chosen


@step
def _choose_place(costs: Costs, tree: Tree, count: int, subtree: Record, heat: int) -> int:
    """Return the vertex above which the subtree gains most, with noise that halves in chance at each step of `heat`."""
    nothing, best, place = 2 * costs.size - 1, BARRED, 0
    tree.above[tree.rest[0]] = 0
    for at in range(count):
        index = tree.rest[at]
        vertex, above = tree.vertices[index], tree.above[index]
        ancestor = ancestor_of(costs, min(vertex.first, subtree.first), max(vertex.last, subtree.last))
        gain = FINE * (above + _best_label(costs, tree, nothing, index, ancestor, vertex.count * subtree.count)[0])
        if gain + _LOUDEST * heat + FINE > best:
            bits = random_bits(tree.random)
            gain += trailing_zeros(bits | 1 << _LOUDEST) * heat + (bits >> 16) * max(heat, FINE - 1) // 65536
            best, place = max(best, gain), index if gain > best else place
        if vertex.left != _NONE:
            left, right = tree.vertices[vertex.left].count, tree.vertices[vertex.right].count
            before = ancestor_of(costs, vertex.first, vertex.last)
            above -= _best_label(costs, tree, index, nothing, before, left * right)[0]
            by_left = _best_label(costs, tree, index, vertex.right, ancestor, (left + subtree.count) * right)[0]
            by_right = _best_label(costs, tree, index, vertex.left, ancestor, left * (right + subtree.count))[0]
            tree.above[vertex.left], tree.above[vertex.right] = above + by_left, above + by_right
    return place


@step
def _compare(costs: Costs, tree: Tree, best: int, labels: Pointer, varies: Pointer) -> int:
    """Return the better of `best` and the tree's gain. Write the tree's labels if it wins, and mark them in a tie."""
    size, gain = costs.size, 0
    for index in range(size, 2 * size - 1):
        vertex = tree.vertices[index]
        pairs = tree.vertices[vertex.left].count * tree.vertices[vertex.right].count
        ancestor = ancestor_of(costs, vertex.first, vertex.last)
        own, tree.above[index] = _best_label(costs, tree, index, 2 * size - 1, ancestor, pairs)
        gain += own
    for index in range(size, 2 * size - 1 if gain >= best else 0):
        middle = _list_below(tree, tree.vertices[index].left, tree.rest, 0)
        end, label = _list_below(tree, tree.vertices[index].right, tree.rest, middle), tree.above[index]
        for one in range(middle):
            x = tree.rest[one]
            for other in range(middle, end if x < size else 0):
                y = tree.rest[other]
                if y < size and gain > best:
                    labels[x * size + y] = labels[y * size + x] = label
                    varies[x * size + y] = varies[y * size + x] = False
                elif y < size and labels[x * size + y] != label:
                    varies[x * size + y] = varies[y * size + x] = True
    return max(best, gain)

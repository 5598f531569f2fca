"""Resolves each vertex of a labelled tree against the species tree, with the fewest duplications and losses.

The ancestor of a vertex does not depend on how those below it are resolved, so each is a problem of its own: to join
its children, which lie at known ancestors, on the part of the species tree that spans them.
"""

from __future__ import annotations

import numpy as np

from ..jit import kernel, step
from .clades import common_ancestor, lineage
from .copy_numbers import choose_copies
from .event_codes import DUBIOUS, DUPLICATION, GENE, SPECIATION, Clades
from .span_table import CLADE, COPIES, END, FIRST, LOOSE, SPLITS, TUCKED, WIDTH

# Columns of the nodes that are built. Row 0 is no node: it stands for "none", and its CHILD counts the rows in use.
EVENT, ANCESTOR, CODE, ELEMENT, CHILD, SIBLING = range(6)


@kernel
def resolve(
    end: np.ndarray, code: np.ndarray, element: np.ndarray, leaf_of: np.ndarray, ortholog: int, clades: Clades
) -> np.ndarray:
    """Return the rows parent, event, ancestor, code and element of the gene trees, in preorder.

    The first three arguments describe a forest in preorder, in which no vertex has the code of its parent.
    """
    nodes = np.zeros((2 * len(end) + 1, SIBLING + 1), np.int32)
    nodes[0, CHILD] = 1
    top = np.zeros(len(end), np.int32)  # vertex -> the root of what it has become
    keys, items = np.empty(len(end), np.int64), np.empty(len(end), np.int32)
    marks = np.full(len(clades.end), -1, np.int32)
    for vertex in range(len(end) - 1, -1, -1):
        if element[vertex] >= 0:
            top[vertex] = _new_node(nodes, GENE, leaf_of[element[vertex]], -1)
            nodes[top[vertex], ELEMENT] = element[vertex]
            continue
        count, child = 0, vertex + 1
        while child < end[vertex]:
            keys[count] = (np.int64(nodes[top[child], ANCESTOR]) << 32) + child
            count, child = count + 1, end[child]
        keys[:count].sort()
        for place in range(count):
            items[place] = top[keys[place] & 0xFFFFFFFF]
        span = _span(nodes, items[:count], clades)
        if code[vertex] == ortholog:
            _tuck(nodes, items, span, clades, marks, vertex)
            choose_copies(span, clades)
        _build(nodes, items, span, code[vertex], DUBIOUS if code[vertex] == ortholog else DUPLICATION, clades)
        top[vertex] = items[0]
    return _in_preorder(nodes, end, top)


@step
def _span(nodes: np.ndarray, items: np.ndarray, clades: Clades) -> np.ndarray:
    """Return the table of the ancestors of the items, which are sorted by them, and of all their common ancestors."""
    found = np.empty(2 * len(items), np.int64)
    for place in range(len(items)):
        found[2 * place] = here = nodes[items[place], ANCESTOR]
        found[2 * place + 1] = common_ancestor(clades, nodes[items[max(place - 1, 0)], ANCESTOR], here)
    found.sort()
    span = np.zeros((len(found), WIDTH), np.int32)
    count = place = 0
    for clade in found:
        if not count or clade != span[count - 1, CLADE]:
            span[count, CLADE], span[count, FIRST], span[count, COPIES] = clade, place, 1
            while place < len(items) and nodes[items[place], ANCESTOR] == clade:
                span[count, LOOSE] += 1
                place += 1
            count += 1
    for row in range(count - 1, -1, -1):
        after = row + 1
        while after < count and span[after, CLADE] < clades.end[span[row, CLADE]]:
            after = span[after, END]
        span[row, END] = after
    return span[:count]


@step
def _tuck(nodes: np.ndarray, items: np.ndarray, span: np.ndarray, clades: Clades, marks: np.ndarray, mark: int) -> None:
    """Find the items at a polytomy that share none of its lineages with the rest, and so can be inside its speciation.

    They go to the front of the items of their ancestor.
    """
    for row in range(len(span)):
        clade, first = span[row, CLADE], span[row, FIRST]
        if clades.width[clade] <= 2 or not span[row, LOOSE]:
            continue
        child = row + 1
        while child < span[row, END]:
            marks[lineage(clades, clade, span[child, CLADE])] = mark
            child = span[child, END]
        tucked = 0
        for place in range(first, first + span[row, LOOSE]):
            used, is_apart = _lineages(nodes, items[place], clades), True
            for one in used:
                is_apart &= marks[one] != mark
            if is_apart:
                for one in used:
                    marks[one] = mark
                items[first + tucked], items[place] = items[place], items[first + tucked]
                tucked += 1
        if tucked > 1 or span[row, END] > row + 1:
            span[row, TUCKED] = tucked
            span[row, LOOSE] -= tucked


@step
def _lineages(nodes: np.ndarray, node: int, clades: Clades) -> list[int]:
    """Return the children of a node's ancestor in which it has genes, some of them several times."""
    clade, used, waiting = nodes[node, ANCESTOR], [0][:0], [node]
    while waiting:
        child = nodes[waiting.pop(), CHILD]
        while child:
            if nodes[child, ANCESTOR] == clade:
                waiting.append(child)
            else:
                used.append(lineage(clades, clade, nodes[child, ANCESTOR]))
            child = nodes[child, SIBLING]
    return used


@step
def _build(nodes: np.ndarray, items: np.ndarray, span: np.ndarray, code: int, duplication: int, clades: Clades) -> None:
    """Join the items from the bottom of the span up. Each row leaves its COPIES trees in `items`, from its FIRST on."""
    trees = np.empty(span[-1, FIRST] + span[-1, TUCKED] + span[-1, LOOSE], np.int32)
    parts = np.empty_like(trees)
    for row in range(len(span) - 1, -1, -1):
        first, tucked, count = span[row, FIRST], span[row, TUCKED], 0
        for copy in range(max(span[row, SPLITS], 1)):
            width, child = 0, row + 1
            for place in range(first, first + (0 if copy else tucked)):
                parts[width], width = items[place], width + 1
            while child < span[row, END]:
                if copy < span[child, COPIES]:
                    parts[width], width = items[span[child, FIRST] + copy], width + 1
                child = span[child, END]
            if span[row, SPLITS] and width > 1:
                parts[0], width = _join(nodes, parts[:width], SPECIATION, code, clades), 1
            for place in range(width):
                trees[count], count = parts[place], count + 1
        for place in range(first + tucked, first + tucked + span[row, LOOSE]):
            trees[count], count = items[place], count + 1
        while count > span[row, COPIES]:  # neighbours pair off, so that many copies make a shallow tree
            pairs = min(count // 2, count - span[row, COPIES])
            for place in range(count - pairs):
                if place < pairs:
                    trees[place] = _join(nodes, trees[2 * place : 2 * place + 2], duplication, code, clades)
                else:
                    trees[place] = trees[place + pairs]
            count -= pairs
        for place in range(count):
            items[first + place] = trees[place]


@step
def _join(nodes: np.ndarray, children: np.ndarray, event: int, code: int, clades: Clades) -> int:
    low = high = nodes[children[0], ANCESTOR]
    for place in range(1, len(children)):
        nodes[children[place - 1], SIBLING] = children[place]
        low, high = min(low, nodes[children[place], ANCESTOR]), max(high, nodes[children[place], ANCESTOR])
    node = _new_node(nodes, event, common_ancestor(clades, low, high), code)
    nodes[node, CHILD] = children[0]
    return node


@step
def _new_node(nodes: np.ndarray, event: int, ancestor: int, code: int) -> int:
    node = nodes[0, CHILD]
    nodes[0, CHILD] += 1
    nodes[node, EVENT], nodes[node, ANCESTOR], nodes[node, CODE], nodes[node, ELEMENT] = event, ancestor, code, -1
    return node


@step
def _in_preorder(nodes: np.ndarray, end: np.ndarray, top: np.ndarray) -> np.ndarray:
    rows = np.empty((ELEMENT + 2, nodes[0, CHILD] - 1), np.int32)
    node_at = np.empty(rows.shape[1], np.int32)
    count = root = 0
    while root < len(end):
        node, above = top[root], -1
        while node:
            rows[0, count], node_at[count] = above, node
            for column in range(ELEMENT + 1):
                rows[column + 1, count] = nodes[node, column]
            node, above, count = nodes[node, CHILD], count, count + 1
            while not node and above >= 0:
                node, above = nodes[node_at[above], SIBLING], rows[0, above]
        root = end[root]
    return rows

"""Which symbolic ultrametrics have an explanation smaller than their MDT? Tries all of them, up to a size.

python -m benchmarks.open_questions [MOST_ELEMENTS]
"""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, combinations_with_replacement, count, permutations, product

from pvrgraph import Module, PvrGraph, SymmetricMap, discriminating_tree, minimal_explanation

Shape = tuple["Shape", ...]  # the children of a tree's root; a leaf has none
Tree = tuple[int, tuple["Tree", ...]]  # a label and the children
LEAF: Tree = (-1, ())


def symbolic_ultrametrics(size: int) -> Iterator[SymmetricMap]:
    """Yield each on `size` elements once, up to the names of elements and labels, and with any number of labels."""
    seen = set()
    for shape in _shapes(size):
        for tree, _ in _labellings(shape, -1, 0):
            if (form := min(_renamed(order) for order in _preorders(tree))) not in seen:
                seen.add(form)
                rows: list[tuple[str, str, int]] = []
                _list_pairs(tree, iter("abcdefghij"), rows)
                yield SymmetricMap.from_pairs(rows)


def smaller_than_the_mdt(maps: Iterable[SymmetricMap], by: str) -> Iterator[PvrGraph]:
    """Yield a minimal explanation of each map whose MDT is not one."""
    for m in maps:
        graph, tree = minimal_explanation(m, by), discriminating_tree(m)
        if graph.edge_count < tree.edge_count if by == "edges" else graph.vertex_count < tree.vertex_count:
            yield graph


@cache
def _shapes(size: int) -> list[Shape]:
    if size == 1:
        return [()]
    splits = (s for n in range(2, size + 1) for s in combinations_with_replacement(range(1, size), n) if sum(s) == size)
    return sorted({tuple(sorted(children)) for split in splits for children in product(*map(_shapes, split))})


def _labellings(shape: Shape, above: int, used: int) -> Iterator[tuple[Tree, int]]:
    """Yield the discriminating trees that take new labels in order, each with the number of labels used so far."""
    if not shape:
        yield LEAF, used
        return
    for label in set(range(used + 1)) - {above}:
        partial: list[tuple[tuple[Tree, ...], int]] = [((), max(used, label + 1))]
        for child in shape:
            partial = [((*done, tree), n) for done, before in partial for tree, n in _labellings(child, label, before)]
        yield from (((label, children), n) for children, n in partial)


def _preorders(tree: Tree) -> Iterator[list[tuple[int, int, int]]]:
    """Yield (label, children, leaves among them) for the inner vertices, under each order of siblings."""
    label, children = tree
    for order in permutations(child for child in children if child != LEAF):
        for below in product(*map(_preorders, order)):
            yield [(label, len(children), children.count(LEAF)), *(row for rows in below for row in rows)]


def _renamed(rows: list[tuple[int, int, int]]) -> tuple[tuple[int, int, int], ...]:
    names = dict(zip(dict.fromkeys(row[0] for row in rows), count()))
    return tuple((names[label], width, leaves) for label, width, leaves in rows)


def _list_pairs(tree: Tree, names: Iterator[str], rows: list[tuple[str, str, int]]) -> list[str]:
    """Add the pairs of the tree to `rows`, and return its leaves."""
    groups = [[next(names)] if child == LEAF else _list_pairs(child, names, rows) for child in tree[1]]
    rows += [(x, y, tree[0]) for xs, ys in combinations(groups, 2) for x in xs for y in ys]
    return [x for group in groups for x in group]


def _newick(module: Module) -> str:
    return str(module.elements[0]) if module.is_leaf else f"({','.join(map(_newick, module.children))}){module.label}"


def main(most_elements: int = 7) -> None:
    for size in range(2, most_elements + 1):
        maps, start = list(symbolic_ultrametrics(size)), time.process_time()
        print(f"{size} elements: {len(maps):,} symbolic ultrametrics")
        for by in "vertices", "edges":
            found = list(smaller_than_the_mdt(maps, by))
            print(f"  {len(found):,} have an explanation with fewer {by} than their MDT")
            for graph in found[:3]:
                mdt = discriminating_tree(graph.map)
                print(
                    f"    {_newick(mdt.tree.root)}: {graph.vertex_count} vertices and {graph.edge_count} edges, "
                    f"against {mdt.vertex_count} and {mdt.edge_count}"
                )
        print(f"  {time.process_time() - start:.0f} s of CPU time", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

"""A species tree as it stands in its file, and the same tree rooted on an outgroup."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple


class NamedTree(NamedTuple):
    """Each vertex comes after its parent. An ancestor may have an empty name."""

    parent: list[int]
    names: list[str]

    @property
    def leaves(self) -> list[int]:
        return sorted(set(range(len(self.parent))).difference(self.parent))

    @property
    def top_width(self) -> int:
        """The number of children of the highest vertex that has more than one."""
        top = 0
        while self.parent.count(top) == 1:
            top = self.parent.index(top)
        return self.parent.count(top)


def rooted(tree: NamedTree, outgroup: Collection[int]) -> tuple[NamedTree, list[int]] | None:
    """Return the tree with its root between these leaves and all others, and the new number of each vertex.

    Return None if no root parts them so. Ancestors that get other descendants lose their names.
    """
    parent, names = list(tree.parent), list(tree.names)
    leaves = set(tree.leaves)
    inside, outside = [0] * len(parent), [0] * len(parent)
    for vertex in reversed(range(len(parent))):
        if vertex in leaves:
            (inside if vertex in outgroup else outside)[vertex] = 1
        if vertex:
            inside[parent[vertex]] += inside[vertex]
            outside[parent[vertex]] += outside[vertex]
    if not outside[0]:
        return None
    mixed = [vertex for vertex in range(len(parent)) if inside[vertex] and outside[vertex]]
    fork = mixed[-1]  # the vertices with leaves of both kinds must be a path down to here
    for side, other in ((inside, outside), (outside, inside)):
        moved = [v for v, above in enumerate(parent) if above == fork and not other[v]]
        if sum(side[v] for v in moved) == side[0]:
            break
    else:
        return None
    root, group = len(parent), len(parent) + 1
    is_as_before = inside[fork] + outside[fork] == len(leaves)
    parent += [-1, root]
    names += [names[fork] if is_as_before else "", ""]
    for vertex in moved:
        parent[vertex] = group
    above, vertex = root, fork
    while vertex >= 0:
        parent[vertex], above, vertex = above, vertex, parent[vertex]
        names[above] = ""
    return _from_the_root(parent, names, root)


def _from_the_root(parent: list[int], names: list[str], root: int) -> tuple[NamedTree, list[int]]:
    children: list[list[int]] = [[] for _ in parent]
    for vertex, above in enumerate(parent):
        if above >= 0:
            children[above].append(vertex)
    order = [root]
    for vertex in order:
        order += children[vertex]
    place = sorted(range(len(order)), key=order.__getitem__)
    return NamedTree([-1, *(place[parent[vertex]] for vertex in order[1:])], [names[v] for v in order]), place

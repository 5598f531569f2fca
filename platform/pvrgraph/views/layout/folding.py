"""Chooses the part of a tree that fits in a picture, and says in words what is left out.

A picture has a budget of columns. A column is an element, a folded module, or the rest of a vertex's children.
The budget is handed down from the top, so the cost grows with the picture and not with the tree.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from ...core.mdt.tree import PRIME, Module
from .lettering import counted

_FEWEST_CHILDREN = 4  # a module stays folded rather than show fewer columns than this and not all its children
_MOST_FOR_PINNED = 0.7  # of the budget; beyond it, the paths to pinned elements skip levels
_PRIME_CHILDREN = 0.6  # of the budget of a prime that cannot show all; the rest goes to opening them


@dataclass(eq=False)
class Node:
    """A vertex of the tree that is drawn."""

    module: Module
    place: int = 0  # which child of the node above it is, or lies below
    skipped: int = 0  # the levels left out between the node above and this one
    children: list[Node] = field(default_factory=list)

    @property
    def hidden(self) -> int:
        """The number of children that the column for the rest stands for."""
        return self.module.width - len(self.children) if self.children else 0

    @property
    def element(self) -> int:
        """The index of the first element."""
        return int(self.module.tree.order[self.module.first])


@dataclass(frozen=True)
class Outline:
    """The nodes that are drawn, in preorder."""

    nodes: list[Node]
    in_full: bool = True  # whether a compact graph keeps its vertices without a label even if they make it a tangle

    @property
    def tips(self) -> list[Node]:
        """The elements and folded modules from left to right."""
        return [node for node in self.nodes if not node.children]

    def omissions(self, noun: str = "element", as_tree: bool = True) -> str:
        """Say what is left out, if anything. Only a picture `as_tree` has marks for the children that it lacks."""
        folded = [tip.module.size for tip in self.tips if not tip.module.is_leaf]
        size, named = self.nodes[0].module.size, len(self.tips) - len(folded)
        if named == size:
            return ""
        hidden, skipped = sum(node.hidden for node in self.nodes), sum(node.skipped for node in self.nodes)
        sentences = [f"Folded: {named:,} of {size:,} {noun}s are drawn."]
        if not as_tree:
            sentences += [f"A name with +N stands for N more that are alike: {sum(folded):,} in all."] if folded else []
            absent = size - named - sum(folded)
            return " ".join([*sentences, *([f"The other {absent:,} are left out."] if absent else [])])
        if folded:
            sentences.append(f"{sum(folded):,} are in {counted(len(folded), 'folded module')}.")
        places = [f"the {counted(hidden, 'child', 'children')} marked “more”"] if hidden else []
        places += [counted(skipped, "skipped level")] if skipped else []
        if places:
            sentences.append(f"{size - named - sum(folded):,} are under {' and '.join(places)}.")
        return " ".join(sentences)


def codes_between(nodes: Sequence[Node]) -> np.ndarray:
    """Return the matrix of label codes between disjoint modules."""
    return nodes[0].module.tree.map.codes.restrict(np.array([node.element for node in nodes])).matrix()


def fold(top: Module, budget: int, pinned: Sequence[int] = ()) -> Outline:
    """Outline `top` in `budget` columns. The elements with the indices `pinned` are drawn, whatever that takes."""
    for run in (budget, budget // 8, budget // 16, 1):
        skeleton = _Skeleton(top, pinned, max(1, run))
        if top.size <= budget or skeleton.need(top) <= _MOST_FOR_PINNED * budget:
            break
    primes_before = np.concatenate([[0], np.cumsum(top.tree.code == PRIME)])
    nodes, waiting = [], [(Node(top), max(budget, skeleton.need(top)))]
    while waiting:
        node, columns = waiting.pop()
        nodes.append(node)
        if not node.module.is_leaf:
            shares = _Opening(node.module, columns, skeleton, primes_before).shares()
            node.children = [child for child, _ in shares]
            waiting += reversed(shares)
    return Outline(nodes)


class _Skeleton:
    """The vertices that lead from the top to the pinned elements. Of a long unbranched path, `run` at each end."""

    def __init__(self, top: Module, pinned: Sequence[int], run: int) -> None:
        tree = top.tree
        self._below: dict[int, list[int]] = {}
        leaves = sorted({int(tree.leaves[tree.position[element]]) for element in pinned})
        for vertex in leaves:
            known = False
            while vertex != top.vertex and not known:
                parent = int(tree.parent[vertex])
                known = parent in self._below
                self._below.setdefault(parent, []).append(vertex)
                vertex = parent
        self._skip_long_paths(top.vertex, run)
        self._needs: dict[int, int] = {}
        for vertex in sorted(self._below, reverse=True):
            module = Module(tree, vertex)
            children = self.children(module)
            self._needs[vertex] = sum(self.need(child.module) for child in children) + (len(children) < module.width)

    def need(self, module: Module) -> int:
        """Return the fewest columns that show the pinned elements of `module`."""
        return self._needs.get(module.vertex, 1)

    def holds(self, module: Module) -> bool:
        return module.vertex in self._below

    def children(self, module: Module) -> list[Node]:
        """Return the children that any opening of `module` shows. A half-grid needs its two outer children."""
        nodes = {}
        if module.is_prime:
            children = module.tree.children_of(module.vertex)
            nodes = {place: Node(Module(module.tree, int(children[place])), place) for place in (0, module.width - 1)}
        for vertex in self._below.get(module.vertex, ()):
            child = Module(module.tree, vertex)
            place = module.child_holding(child.first)
            nodes[place] = Node(child, place, child.depth - module.depth - 1)
        return list(nodes.values())

    def _skip_long_paths(self, top: int, run: int) -> None:
        waiting = [top]
        while waiting:
            path = [waiting.pop()]
            while len(self._below.get(path[-1], ())) == 1:
                path += self._below[path[-1]]
            waiting += self._below.get(path[-1], ())
            if len(path) > 2 * run + 2:
                for vertex in path[run : -run - 1]:
                    del self._below[vertex]
                self._below[path[run - 1]] = [path[-run - 1]]


class _Opening:
    """Divides the columns of one inner vertex among its children."""

    def __init__(self, module: Module, columns: int, skeleton: _Skeleton, primes_before: np.ndarray) -> None:
        self.module, self.columns, self.skeleton, tree = module, columns, skeleton, module.tree
        self.vertices = tree.children_of(module.vertex)
        self.sizes = tree.last[self.vertices] - tree.first[self.vertices] + 1
        self.holds_prime = primes_before[tree.leaves[tree.last[self.vertices]]] > primes_before[self.vertices]
        self.shown = {node.place: node for node in skeleton.children(module)}
        self.given = {place: skeleton.need(node.module) for place, node in self.shown.items()}

    def shares(self) -> list[tuple[Node, int]]:
        """Return the children to draw, each with its columns. None if the vertex stays folded."""
        too_few = self.columns < min(self.module.width, _FEWEST_CHILDREN)
        if too_few and not self.skeleton.holds(self.module):
            return []
        self._unfold_pinned()
        if self.columns - sum(self.given.values()) >= self.module.width - len(self.shown):
            for place in set(range(self.module.width)) - self.shown.keys():
                self._show(place, 1)
        elif self.module.is_prime:
            self._sample_prime()
        else:
            self._sample_complete()
        self._share_out()
        return [(self.shown[place], self.given[place]) for place in sorted(self.shown)]

    @property
    def _spare(self) -> int:
        return self.columns - sum(self.given.values()) - (len(self.shown) < self.module.width)

    def _show(self, place: int, columns: int) -> None:
        self.shown[place] = Node(Module(self.module.tree, int(self.vertices[place])), place)
        self.given[place] = columns

    def _unfold_pinned(self) -> None:
        """Give a child with a pinned element all that it can use, up to a third of what is spare."""
        for place, node in self.shown.items():
            if self.skeleton.holds(node.module):
                self.given[place] = min(node.module.size, self.given[place] + max(0, self._spare) // 3)

    def _sample_complete(self) -> None:
        """Show a few children well: first those that hold a prime, and among equals the largest."""
        most = max(_FEWEST_CHILDREN, self.columns // 2)
        for place in np.lexsort((-self.sizes, ~self.holds_prime))[: self.columns].tolist():
            columns = min(int(self.sizes[place]), most)
            if place not in self.shown and columns <= self._spare:
                self._show(place, columns)

    def _sample_prime(self) -> None:
        """Show children that tell the shown ones apart. Any others of a sparse prime would look unrelated."""
        m, elements = self.module.tree.map, self.module.representatives

        def related_to(place: int) -> np.ndarray:
            return m.codes.lookup(np.full_like(elements, elements[place]), elements) != m.commonest_code

        related = np.sum([related_to(place) for place in self.shown], axis=0)
        enough = max(_FEWEST_CHILDREN, _PRIME_CHILDREN * self.columns)
        while self._spare > (sum(self._wants()) if len(self.shown) >= enough else 0):
            score = np.minimum(related, len(self.shown) - related)
            score[list(self.shown)] = -1
            place = int(np.argmax(score))
            self._show(place, 1)
            related += related_to(place)

    def _wants(self) -> list[int]:
        return [max(0, node.module.size - self.given[place]) for place, node in self.shown.items()]

    def _share_out(self) -> None:
        """Divide the spare columns in proportion to what each child could still use."""
        wants = self._wants()
        spare, total = min(max(0, self._spare), sum(wants)), max(1, sum(wants))
        cuts = np.cumsum([0, *wants], dtype=np.int64) * spare // total
        for place, (start, end) in zip(self.shown, pairwise(cuts.tolist()), strict=True):
            self.given[place] += end - start

"""Species overlap: a node is a duplication if two of its subtrees share a species, and else a speciation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...core.maps.calls import ORTHOLOG, PARALOG
from .gene_tree import Family

_LEAVE = -1


class Links:
    """Disjoint sets of numbers. The class of networkx would cost each reader of trees the import of that package."""

    def __init__(self) -> None:
        self._above: dict[int, int] = {}

    def leader(self, member: int) -> int:
        while (above := self._above.get(member, member)) != member:
            self._above[member] = member = self._above.get(above, above)
        return member

    def join(self, one: int, other: int) -> None:
        self._above[self.leader(one)] = self.leader(other)


def by_overlap(family: Family, species: Sequence[str]) -> tuple[Family, list[int]]:
    """Return the tree with the events of species overlap, and the old number of each of its leaves.

    At a node with more than two children, those that are linked by shared species go below one duplication, and a
    speciation joins these groups. So genes of one species are never orthologs, and the map is still tree-like.
    """
    children = family.children()
    groups = dict(_linked_children(family, children, species))
    result, order = Family(), []
    waiting: list[int | list[int]] = [0]
    while waiting:
        item = waiting.pop()
        if isinstance(item, list):
            result.labels[result.enter()] = PARALOG
            waiting += [_LEAVE, *reversed(item)]
        elif item == _LEAVE:
            result.leave()
        elif children[item]:
            result.labels[result.enter()] = ORTHOLOG
            waiting += [_LEAVE, *(group if len(group) > 1 else group[0] for group in reversed(groups[item]))]
        else:
            result.add_leaf()
            order.append(family.first[item])
    return result, order


def _linked_children(
    family: Family, children: list[list[int]], species: Sequence[str]
) -> Iterator[tuple[int, list[list[int]]]]:
    """Yield each inner vertex with its children, in the groups that shared species link. Takes O(n log n)."""
    below: dict[int, set[str]] = {}
    for vertex in reversed(range(len(children))):
        if not children[vertex]:
            below[vertex] = set(species[family.first[vertex] : family.last[vertex] + 1])
            continue
        richest = max(children[vertex], key=lambda child: len(below[child]))
        gathered, links = below.pop(richest), Links()
        first_with: dict[str, int] = {}
        for child in children[vertex]:
            for name in below.pop(child, ()):
                links.join(child, richest if name in gathered else first_with.setdefault(name, child))
        gathered.update(first_with)
        below[vertex] = gathered
        groups: dict[int, list[int]] = {}
        for child in children[vertex]:
            groups.setdefault(links.leader(child), []).append(child)
        yield vertex, list(groups.values())

"""Systems of clusters, and their Buneman graphs. A cluster is a set of a prime's children, held as the bits of an int.

A vertex of the Buneman graph is a set of clusters that meet pairwise and that holds, with each cluster, all that
contain it. The root is the empty set, and an arc adds one cluster. Child `a` hangs from the set of the clusters that
hold `a`, so the median of the root, `a` and `b` is the set of those that hold both.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from .explicit import ExplicitReplacement
from .replacement import UNLABELLED


def bits(number: int) -> Iterator[int]:
    """Yield the places of the set bits, lowest first."""
    while number:
        yield (number & -number).bit_length() - 1
        number &= number - 1


def buneman_graph(clusters: Iterable[int], cells: np.ndarray, kind: str) -> ExplicitReplacement:
    """Return the Buneman graph with the codes of the matrix `cells` on its medians, in O(edges + width²) steps.

    It explains `cells` if pairs that lie in the same clusters have the same code.
    """
    width = len(cells)
    ordered = sorted(set(clusters), key=lambda cluster: (-cluster.bit_count(), cluster))
    holders = [0] * width
    for place, cluster in enumerate(ordered):
        for child in bits(cluster):
            holders[child] |= 1 << place
    numbers, tails, heads = _inner_graph(ordered, holders)
    codes = np.full(len(numbers), UNLABELLED)
    for a in range(1, width):
        codes[[numbers[holders[a] & other] for other in holders[:a]]] = cells[a, :a]
    tails += [numbers[vertex] for vertex in holders]
    heads += range(len(numbers), len(numbers) + width)
    return ExplicitReplacement(width, tails, heads, codes, kind)


def _inner_graph(clusters: list[int], holders: list[int]) -> tuple[dict[int, int], list[int], list[int]]:
    """Return the number of each vertex, and the arcs, breadth first. Larger clusters must come first."""
    everyone = (1 << len(holders)) - 1
    meeting = [_meeting(cluster, holders) for cluster in clusters]
    not_inside = [_meeting(everyone & ~cluster, holders) for cluster in clusters]
    numbers, tails, heads = {0: 0}, [], []
    queue = [(0, (1 << len(clusters)) - 1)]  # a vertex, and the other clusters that meet all of its own
    for tail, (vertex, addable) in enumerate(queue):
        maximal = addable
        while maximal:
            place = next(bits(maximal))
            maximal &= not_inside[place]
            head = vertex | 1 << place
            if head not in numbers:
                numbers[head] = len(numbers)
                queue.append((head, addable & meeting[place] & ~head))
            tails.append(tail)
            heads.append(numbers[head])
    return numbers, tails, heads


def _meeting(children: int, holders: list[int]) -> int:
    """Return the clusters that hold any of `children`."""
    found = 0
    for child in bits(children):
        found |= holders[child]
    return found

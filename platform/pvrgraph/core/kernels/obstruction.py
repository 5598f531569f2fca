"""For each prime vertex, a few children among which a witness lies.

A prime has a triangle with more than one label. Unless it has three, an apex sees the other two corners under one
label, and they see each other under another. Take all that the apex sees under its label and that is linked to those
corners by other labels: the cluster. It is no module, so some child tells two linked members apart. That child, those
two and the apex hold a witness. Each choice is the first in the order of the children, and none depends on codes.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..tree import PRIME
from .jit import kernel, step
from .labels import NONE, Labels, code_between, first_other


class Search(NamedTuple):
    children: np.ndarray  # an element of each child of the prime, in order
    members: np.ndarray  # the cluster; later a part of it
    place: np.ndarray  # element -> its place in `members`, or NONE
    outside: np.ndarray  # what may yet join the cluster; later the cluster, in the order of the children
    eligible: np.ndarray  # element -> the vertex of the prime whose cluster it may join


@kernel
def suspects(
    size: int,
    default: int,
    codes: np.ndarray,
    starts: np.ndarray,
    partners: np.ndarray,
    parent: np.ndarray,
    code: np.ndarray,
    first: np.ndarray,
    order: np.ndarray,
) -> np.ndarray:
    """Return four cells for each vertex. Those of a prime are elements; the last may be NONE."""
    labels = Labels(size, default, codes, starts, partners)
    search = Search(
        np.zeros(size, np.int32),
        np.zeros(size, np.int32),
        np.zeros(size, np.int32),
        np.zeros(size, np.int32),
        np.zeros(size, np.int32),
    )
    for x in range(size):
        search.place[x] = search.eligible[x] = NONE
    eldest, sibling = np.zeros(len(parent), np.int32), np.zeros(len(parent), np.int32)
    found = np.zeros(4 * len(parent), np.int32)
    for vertex in range(len(parent) - 1, -1, -1):
        if code[vertex] == PRIME:
            width, child = 0, eldest[vertex]
            while child:
                search.children[width] = order[first[child]]
                width, child = width + 1, sibling[child]
            _search_prime(labels, search, vertex, width, found[4 * vertex :])
        if vertex:
            sibling[vertex], eldest[parent[vertex]] = eldest[parent[vertex]], vertex
    return found


@step
def _search_prime(labels: Labels, search: Search, vertex: int, width: int, found: np.ndarray) -> None:
    x, y, place = search.children[0], search.children[1], 2
    while code_between(labels, x, search.children[place]) == code_between(labels, y, search.children[place]):
        place += 1
    z = search.children[place]
    ray = code_between(labels, x, y)
    if code_between(labels, y, z) == ray:
        x, y = y, x
    elif code_between(labels, x, z) != ray:
        found[0], found[1], found[2], found[3] = x, y, z, NONE
        return
    count = _gather_cluster(labels, search, vertex, width, x, y, ray)
    found[0] = x
    found[1] = _find_splitter(labels, search, count)
    _find_split_link(labels, search, width, ray, found)


@step
def _gather_cluster(labels: Labels, search: Search, vertex: int, width: int, apex: int, seed: int, ray: int) -> int:
    """Fill `members` and `place` with the cluster of `seed`, and return its size."""
    left = 0
    for place in range(width):
        x = search.children[place]
        if x != apex and x != seed and code_between(labels, apex, x) == ray:
            search.outside[left], search.eligible[x] = x, vertex
            left += 1
    search.members[0], search.place[seed] = seed, 0
    count, done = 1, 0
    while done < count:
        y = search.members[done]
        done += 1
        if ray == labels.default:  # the links are the listed pairs
            for entry in range(labels.starts[y], labels.starts[y + 1]):
                x = labels.partners[entry]
                if search.eligible[x] == vertex and search.place[x] == NONE:
                    count = _admit(search, x, count)
        else:
            tried, left = left, 0
            for place in range(tried):
                x = search.outside[place]
                if code_between(labels, y, x) != ray:
                    count = _admit(search, x, count)
                else:
                    search.outside[left] = x
                    left += 1
    return count


@step
def _admit(search: Search, x: int, count: int) -> int:
    search.members[count], search.place[x] = x, count
    return count + 1


@step
def _find_splitter(labels: Labels, search: Search, count: int) -> int:
    """Return the first child outside the cluster that sees it under more than one label."""
    place = 0
    while True:
        y = search.children[place]
        if search.place[y] == NONE:
            code = code_between(labels, y, search.members[0])
            if first_other(labels, y, code, search.members, count, search.place) < count:
                return y
        place += 1


@step
def _find_split_link(labels: Labels, search: Search, width: int, ray: int, found: np.ndarray) -> None:
    """Write to `found` the first linked members that the splitter `found[1]` tells apart, and clear `place`."""
    code = code_between(labels, found[1], search.members[0])
    alike = unlike = 0
    for place in range(width):
        x = search.children[place]
        if search.place[x] != NONE:
            if code_between(labels, found[1], x) == code:
                search.outside[alike], search.place[x] = x, NONE
                alike += 1
            else:
                unlike = _admit(search, x, unlike)
    for place in range(alike):
        linked = first_other(labels, search.outside[place], ray, search.members, unlike, search.place)
        if linked < unlike:
            found[2], found[3] = search.outside[place], search.members[linked]
            break
    for place in range(unlike):
        search.place[search.members[place]] = NONE

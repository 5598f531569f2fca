"""A witness among the children of each prime vertex.

A prime has a triangle with more than one label. Unless it has three, an apex sees the other two corners under one
label, and they see each other under another. Take all that the apex sees under its label and that is linked to those
corners by other labels: the cluster. It is no module, so some child tells two linked members apart. That child, those
two and the apex hold a witness. Each choice is the first in the order of the children, and none depends on codes.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...codes import Codes
from ..jit import kernel, step
from ..maps.pair_access import NONE, Labels, code_between, fields_of, first_other, labels_of
from ..pointers import Pointer, pointer_to
from .tree_table import PRIME


class Search(NamedTuple):
    children: Pointer  # an element of each child of the prime, in order
    members: Pointer  # the cluster; later a part of it
    place: Pointer  # element -> its place in `members`, or NONE
    outside: Pointer  # what may yet join the cluster; later the cluster, in the order of the children
    eligible: Pointer  # element -> the vertex of the prime whose cluster it may join


def witnesses(codes: Codes, parent: np.ndarray, code: np.ndarray, first: np.ndarray, order: np.ndarray) -> np.ndarray:
    """Return a row for each vertex of a tree. That of a prime starts with the indices of a witness.

    A triangle is followed by NONE. A path is in its order, and followed by its code and that of the other pairs.
    A row starts with NONE if nothing was found, as can happen in a tree that only treats a vertex as prime.
    """
    found = np.full((len(parent), 6), NONE, np.int32)
    memory = np.full((7, len(parent)), NONE, np.int32)
    _search(*fields_of(codes), parent, code, first, order, memory, found)
    return found


@kernel
def _search(
    size: int,
    default: int,
    codes: np.ndarray,
    starts: np.ndarray,
    partners: np.ndarray,
    parent: np.ndarray,
    code: np.ndarray,
    first: np.ndarray,
    order: np.ndarray,
    memory: np.ndarray,
    found: np.ndarray,
) -> None:
    labels, row = labels_of(size, default, codes, starts, partners), len(parent)
    search = Search(
        pointer_to(memory, 0),
        pointer_to(memory, row),
        pointer_to(memory, 2 * row),
        pointer_to(memory, 3 * row),
        pointer_to(memory, 4 * row),
    )
    eldest, sibling = pointer_to(memory, 5 * row), pointer_to(memory, 6 * row)
    for vertex in range(row - 1, -1, -1):
        if code[vertex] == PRIME:
            width, child = 0, eldest[vertex]
            while child != NONE:
                search.children[width] = order[first[child]]
                width, child = width + 1, sibling[child]
            _search_prime(labels, search, vertex, width, pointer_to(found, 6 * vertex))
        if vertex:
            sibling[vertex], eldest[parent[vertex]] = eldest[parent[vertex]], vertex


@step
def _search_prime(labels: Labels, search: Search, vertex: int, width: int, found: Pointer) -> None:
    x, y, place = search.children[0], search.children[1], 2
    while place < width:
        z = search.children[place]
        if code_between(labels, x, z) != code_between(labels, y, z):
            break
        place += 1
    if place == width:
        return
    ray = code_between(labels, x, y)
    if code_between(labels, y, z) == ray:
        x, y = y, x
    elif code_between(labels, x, z) != ray:
        found[0], found[1], found[2], found[3] = x, y, z, NONE
        return
    count = _gather_cluster(labels, search, vertex, width, x, y, ray)
    splitter = _find_splitter(labels, search, width, count)
    if splitter != NONE:
        y, z = _find_split_link(labels, search, width, ray, splitter)
        _pick_witness(labels, x, y, z, splitter, ray, found)
    for place in range(width):
        search.place[search.children[place]] = NONE


@step
def _pick_witness(labels: Labels, apex: int, y: int, z: int, splitter: int, ray: int, found: Pointer) -> None:
    """The four form a path unless the splitter is a corner of a triangle with three labels."""
    to_apex, to_y = code_between(labels, splitter, apex), code_between(labels, splitter, y)
    to_z, link = code_between(labels, splitter, z), code_between(labels, y, z)
    found[2], found[3] = splitter, NONE
    if ray != to_y != to_apex:
        found[0], found[1] = apex, y
    elif ray != to_z != to_apex:
        found[0], found[1] = apex, z
    elif link != to_apex:
        found[0], found[1] = y, z
    else:
        found[0], found[2] = (z, y) if to_y == ray else (y, z)
        found[1], found[3], found[4], found[5] = apex, splitter, ray, link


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
def _find_splitter(labels: Labels, search: Search, width: int, count: int) -> int:
    """Return the first child outside the cluster that sees it under more than one label, or NONE."""
    for place in range(width):
        y = search.children[place]
        if search.place[y] == NONE:
            code = code_between(labels, y, search.members[0])
            if first_other(labels, y, code, search.members, count, search.place) < count:
                return y
    return NONE


@step
def _find_split_link(labels: Labels, search: Search, width: int, ray: int, splitter: int) -> tuple[int, int]:
    """Return the first two linked members that `splitter` tells apart."""
    code = code_between(labels, splitter, search.members[0])
    alike = unlike = 0
    for place in range(width):
        x = search.children[place]
        if search.place[x] != NONE:
            if code_between(labels, splitter, x) == code:
                search.outside[alike], search.place[x] = x, NONE
                alike += 1
            else:
                unlike = _admit(search, x, unlike)
    tried, linked = 0, unlike
    while linked == unlike:
        linked = first_other(labels, search.outside[tried], ray, search.members, unlike, search.place)
        tried += 1
    return search.outside[tried - 1], search.members[linked]

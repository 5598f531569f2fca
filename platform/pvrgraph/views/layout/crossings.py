"""Orders the layers of a layered graph so that few arcs cross. All arithmetic is exact, so the result never varies."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

Orders = list[np.ndarray]  # for each layer, its vertices from left to right

_SWEEPS, _SIFTS = 4, 3
_MOST_STARTS, _VERTEX_BUDGET = 30, 3_000  # a bigger graph gets fewer starts


def few_crossings(links: Sequence[np.ndarray], hints: Sequence[Orders]) -> Orders:
    """Return the best orders found from the `hints` and from seeded shuffles.

    `links[i]` has a row for each vertex of layer i, with 1 for each neighbour in the next layer.
    """
    rng = np.random.default_rng(0)
    count = min(_MOST_STARTS, _VERTEX_BUDGET // sum(map(len, hints[0])))
    starts = [*hints, *([rng.permutation(order) for order in hints[0]] for _ in range(count))]
    found = (_improved(links, list(orders)) for orders in starts)
    return min(*hints, *found, key=lambda orders: _crossing_count(links, orders))


def _crossing_count(links: Sequence[np.ndarray], orders: Orders) -> int:
    pairs = zip(links, pairwise(orders), strict=True)
    return sum(int(np.triu(_costs(link[np.ix_(*ends)]), 1).sum()) for link, ends in pairs)


def _improved(links: Sequence[np.ndarray], orders: Orders) -> Orders:
    """Sort each layer by the mean place of its neighbours, up and down, and then move single vertices."""
    for _ in range(_SWEEPS):
        for layer in reversed(range(len(links))):
            orders[layer] = _by_neighbours(orders[layer], links[layer][:, orders[layer + 1]])
        for layer, link in enumerate(links, 1):
            orders[layer] = _by_neighbours(orders[layer], link.T[:, orders[layer - 1]])
    for layer in list(range(1, len(orders))) * _SIFTS:
        costs = _costs(links[layer - 1].T[:, orders[layer - 1]])
        if layer < len(links):
            costs += _costs(links[layer][:, orders[layer + 1]])
        orders[layer] = _sifted(orders[layer], costs)
    return orders


def _by_neighbours(order: np.ndarray, neighbours: np.ndarray) -> np.ndarray:
    """A vertex with no neighbour on this side keeps its place."""
    linked = neighbours[order].any(axis=1)
    rows, result = neighbours[order[linked]], order.copy()
    means = rows @ np.arange(rows.shape[1]) / rows.sum(axis=1)
    result[linked] = order[linked][np.argsort(means, kind="stable")]
    return result


def _costs(neighbours: np.ndarray) -> np.ndarray:
    """Return for each u and v how many of their arcs cross while u is left of v."""
    return neighbours @ (np.cumsum(neighbours, axis=1) - neighbours).T


def _sifted(order: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """Move each vertex in turn to the place where it causes the fewest crossings."""
    passing, places = costs.T - costs, order.tolist()  # passing[u, v]: the change when u moves right past v
    for vertex in order.tolist():
        here = places.index(vertex)
        del places[here]
        totals = np.concatenate([[0], np.cumsum(passing[vertex, places])])
        places.insert(here if totals[here] == totals.min() else int(totals.argmin()), vertex)
    return np.array(places)

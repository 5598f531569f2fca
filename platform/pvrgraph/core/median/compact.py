"""The search for a small median graph that explains a prime's quotient."""

from __future__ import annotations

import math
from numbers import Integral, Real

import numpy as np

from ..errors import MapError
from ..kernels.median.annealing import anneal
from ..maps.symmetric_map import SymmetricMap
from .clusters import buneman_graph
from .replacement import HalfGrid, Replacement

MAX_COMPACT_WIDTH = 500  # a wider prime keeps its half-grid
MAX_EFFORT = 10_000
_FEWEST_STEPS, _MOST_STEPS = 30_000, 1_000_000_000  # for one prime at effort 1
_LAX, _STRICT = 1.0, 3.0  # the first penalty of a run from nothing, and of one from an explanation


def compact_replacement(quotient: SymmetricMap, effort: float = 1.0, seed: int = 0) -> Replacement:
    """Return a median graph that explains `quotient`, has a median as its root, and is no larger than the half-grid.

    The search anneals systems of clusters: a few times from none, and then from the best so far. On k children it
    takes `effort` times k^8 / 64 steps, within the bounds above. The result depends on nothing but the arguments and
    the order of the children. It is the `HalfGrid` itself if the search finds nothing smaller or k is past the limit.
    """
    check_search_options(effort, seed)
    width, grid = len(quotient), HalfGrid(quotient)
    if not 3 <= width <= MAX_COMPACT_WIDTH or not effort:
        return grid
    cells, rng = quotient.codes.matrix(), np.random.default_rng(seed)
    labels = _by_first_appearance(cells)
    steps = effort * min(max(width**8 // 64, _FEWEST_STEPS), _MOST_STEPS)
    runs = math.ceil(steps / (2_500 * width**3))
    found = [anneal(labels, [], int(0.75 * steps / runs), _LAX, rng) for _ in range(runs)]
    found.append((grid.size, _half_grid_clusters(width)))
    _, start = min(filter(None, [*found, _pair_clusters(labels)]))
    found.append(anneal(labels, start, int(0.25 * steps), _STRICT, rng))
    size, clusters = min(filter(None, found))
    return buneman_graph(clusters, cells, "compact") if size < grid.size else grid


def check_search_options(effort: object, seed: object) -> None:
    """Raise `MapError` unless the search can take these arguments."""
    if not isinstance(effort, Real) or not 0 <= float(effort) <= MAX_EFFORT:
        raise MapError(f"effort must be a number from 0 to {MAX_EFFORT:,}, not {effort!r}")
    if not isinstance(seed, Integral) or int(seed) < 0:
        raise MapError(f"seed must be a whole number that is not negative, not {seed!r}")


def _by_first_appearance(cells: np.ndarray) -> np.ndarray:
    """Renumber the codes, so that the search cannot depend on how the map happens to number its labels."""
    below = np.tril_indices(len(cells), -1)
    _, first, inverse = np.unique(cells[below], return_index=True, return_inverse=True)
    labels = np.zeros(cells.shape, np.int64)
    labels[below] = first[inverse]
    return labels + labels.T


def _pair_clusters(labels: np.ndarray) -> tuple[int, list[int]] | None:
    """Return the size, and as clusters the pairs without the commonest label, if there are few enough to anneal."""
    below = np.tri(len(labels), k=-1, dtype=bool)
    rare = below & (labels != np.bincount(labels[below]).argmax())
    if rare.sum() > 2 * len(labels):
        return None
    pairs, linked = np.argwhere(rare).tolist(), rare | rare.T
    stars = sum(2**degree - 1 for degree in linked.sum(axis=1).tolist()) - len(pairs)
    triangles = sum(int(np.sum(linked[a] & linked[b])) for a, b in pairs) // 3
    return 1 + stars + triangles, [1 << a | 1 << b for a, b in pairs]


def _half_grid_clusters(width: int) -> list[int]:
    """Return the prefixes and suffixes."""
    return [((1 << length) - 1) << shift for length in range(2, width) for shift in (0, width - length)]

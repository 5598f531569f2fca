"""Label propagation with a limit on the size of a cluster: each vertex joins the cluster that it is most tied to."""

from __future__ import annotations

import numpy as np

from ..jit import kernel

_PASSES = 4


@kernel
def propagate(
    starts: np.ndarray, partners: np.ndarray, ties: np.ndarray, sizes: np.ndarray, most: int, work: np.ndarray
) -> None:
    """Move the vertices of a weighted graph between clusters. `work` has rows of clusters, their sizes and zeros."""
    for turn in range(_PASSES * len(sizes)):
        x = turn % len(sizes)
        own = best = work[0, x]
        for entry in range(starts[x], starts[x + 1]):
            work[2, work[0, partners[entry]]] += ties[entry]
        for entry in range(starts[x], starts[x + 1]):
            cluster = work[0, partners[entry]]
            if work[2, cluster] > work[2, best] and work[1, cluster] + sizes[x] <= most:
                best = cluster
        for entry in range(starts[x], starts[x + 1]):
            work[2, work[0, partners[entry]]] = 0
        work[0, x] = best
        work[1, own] -= sizes[x]
        work[1, best] += sizes[x]

"""Orders the children of a prime so that those with like rows stand together, and the near-modules show as blocks."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .folding import Node, Outline, codes_between


def seriated(outline: Outline) -> Outline:
    """Return the outline with the children of each prime in the order of `alike_order`. Modules stay blocks."""
    nodes: list[Node] = []
    waiting = [replace(outline.nodes[0])]
    while waiting:
        nodes.append(node := waiting.pop())
        order = alike_order(codes_between(node.children)) if node.children and node.module.is_prime else None
        node.children = [replace(node.children[place]) for place in order or range(len(node.children))]
        waiting += reversed(node.children)
    return Outline(nodes)


def alike_order(codes: np.ndarray) -> list[int]:
    """Join rows by average linkage, each time at the two ends that are most alike."""
    size = len(codes)
    unlike = np.array([_differences(codes, row) for row in range(size)])
    totals, counts = unlike.astype(float), np.ones(size)
    np.fill_diagonal(totals, np.inf)
    chains = {row: [row] for row in range(size)}
    while len(chains) > 1:
        a, b = sorted(divmod(int(np.argmin(totals / np.outer(counts, counts))), size))
        left, right = chains[a], chains.pop(b)
        ways = [(x, y) for x in (left, left[::-1]) for y in (right, right[::-1])]
        left, right = min(ways, key=lambda way: unlike[way[0][-1], way[1][0]])
        chains[a], counts[a] = left + right, counts[a] + counts[b]
        totals[a] = totals[:, a] = totals[a] + totals[b]
        totals[b] = totals[:, b] = np.inf
    return chains[0]


def _differences(codes: np.ndarray, row: int) -> np.ndarray:
    """Count for each other row the third rows that tell it from this one."""
    differs = codes != codes[row]
    differs[:, row] = False
    np.fill_diagonal(differs, False)
    return differs.sum(axis=1)

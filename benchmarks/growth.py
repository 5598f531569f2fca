"""How the time of a decomposition grows with its input: `python -m benchmarks.growth`. Needs 12 GB of memory.

It prints a table for each form of map, and redraws the plot in docs/performance.md. The last row of each table is the
least work that any tool must do on such an input, and shows what the processor's caches alone do to the ratios.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np

from pvrgraph import SymmetricMap, decompose

from .families import DENSE, SPARSE, Graph
from .growth_plot import draw_growth
from .timing import duration, least_time

DENSE_SIZES = (316, 1_000, 3_162, 10_000, 31_623)  # each has ten times the cells of the one before
SPARSE_SIZES = (1_000, 10_000, 100_000, 1_000_000, 10_000_000)
TARGET = 15
PLOT = Path(__file__).parent.parent / "docs/images/growth.svg"


def of_matrix(matrix: np.ndarray) -> float:
    return least_time(lambda: decompose(SymmetricMap.from_matrix(matrix)), 5)[0]


def of_graph(graph: Graph) -> float:
    m = graph.as_map()
    return least_time(lambda: decompose(m), 3)[0]


def of_copy(size: int) -> float:
    return least_time(np.ones((size, size), np.uint8).copy, 5)[0]


def of_visit(size: int) -> float:
    """Read a record of 16 bytes for each element, in random order."""
    records, order = np.ones(size, np.complex128), np.random.default_rng(0).permutation(size)
    return least_time(lambda: records.take(order), 3)[0]


def print_table(form: str, sizes: Sequence[int], curves: Mapping[str, Sequence[float]]) -> None:
    print(f"| {form}, n = | {' | '.join(f'{size:,}' for size in sizes)} |\n|---|{'--:|' * len(sizes)}")
    for name, times in curves.items():
        cells = [duration(times[0])]
        for before, seconds in pairwise(times):
            factor = f"{seconds / before:.0f}x"
            cells.append(f"{duration(seconds)} ({factor if seconds <= TARGET * before else f'**{factor}**'})")
        print(f"| {name} | {' | '.join(cells)} |")
    print(flush=True)


def main() -> None:
    matrices = {name: [of_matrix(family(n)) for n in DENSE_SIZES] for name, family in DENSE.items()}
    print_table("Matrix", DENSE_SIZES, matrices | {"*a bare copy*": list(map(of_copy, DENSE_SIZES))})
    graphs = {name: [of_graph(family(n)) for n in SPARSE_SIZES] for name, family in SPARSE.items()}
    print_table("Listed pairs", SPARSE_SIZES, graphs | {"*a bare visit*": list(map(of_visit, SPARSE_SIZES))})
    draw_growth({"Matrix": (DENSE_SIZES, matrices), "Listed pairs": (SPARSE_SIZES, graphs)}, PLOT)


if __name__ == "__main__":
    main()

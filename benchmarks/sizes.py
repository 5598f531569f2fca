"""The inner vertices of compact pvr graphs against those with half-grids, as a Markdown table.

python -m benchmarks.sizes [EFFORT]
"""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator

import networkx as nx

from pvrgraph import SymmetricMap, decompose, explains, pvr_graph
from pvrgraph.examples import atlas, four_point_map

GRAPHS = {
    "Cycle C12": nx.cycle_graph(12),
    "Path P30": nx.path_graph(30),
    "Florentine families": nx.florentine_families_graph(),
    "Karate club": nx.karate_club_graph(),
    "Davis, southern women": nx.davis_southern_women_graph(),
    "Les Misérables": nx.les_miserables_graph(),
    "Random graph G(40, 0.5)": nx.gnp_random_graph(40, 0.5, seed=1),
    "Random graph G(500, 0.01)": nx.gnp_random_graph(500, 0.01, seed=1),
    "Random graph G(500, 0.5)": nx.gnp_random_graph(500, 0.5, seed=1),
}


def inputs() -> Iterator[tuple[str, list[SymmetricMap]]]:
    yield "The paper's 4-point map", [four_point_map()]
    yield from ((name, [SymmetricMap.from_networkx(graph)]) for name, graph in GRAPHS.items())
    yield "All 1,252 graphs of the atlas", list(atlas())


def main(effort: float = 1.0) -> None:
    pvr_graph(four_point_map(), compact=True)  # compiles
    print("| Map | Widest prime | Half-grids | Compact | CPU seconds |\n|---|--:|--:|--:|--:|")
    for name, maps in inputs():
        trees, start = [decompose(m) for m in maps], time.process_time()
        graphs = [pvr_graph(tree, compact=True, effort=effort) for tree in trees]
        seconds = time.process_time() - start
        if not all(explains(graph, graph.map) for graph in graphs):
            raise SystemExit(f"{name}: the compact graph does not explain the map")
        widest = max(prime.width for tree in trees for prime in tree.primes())
        plain, compact = (sum(graph.inner_vertex_count for graph in kind) for kind in (map(pvr_graph, trees), graphs))
        print(f"| {name} | {widest} | {plain:,} | {compact:,} | {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))

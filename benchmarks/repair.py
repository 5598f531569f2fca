"""Repair beside tralda, and on a run of genome size beside `pvr analyze`.

    python -m benchmarks.repair [RUN]

RUN has its species tree beside it, with the suffix .nwk; without it, a run is simulated. With PVR_CORPUS set, the
Proteinortho runs of that folder are compared too.
"""

from __future__ import annotations

import os
import random
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
from tralda.cograph import edit_to_cograph, to_cotree

from pvrgraph import SymmetricMap, read_map, repair
from pvrgraph.simulation import write_run

from .commands import pvr
from .timing import HEADER, Row, duration, least_time

NAMED_GRAPHS = {
    "Florentine families": nx.florentine_families_graph,
    "Karate club": nx.karate_club_graph,
    "Les Misérables": nx.les_miserables_graph,
    "Davis": nx.davis_southern_women_graph,
}


def edits_by_tralda(graph: nx.Graph) -> int:
    """Edit each component that is no cograph, with tralda's own number of tries."""
    random.seed(0)
    edits = 0
    for members in nx.connected_components(graph):
        if len(members) > 3 and not to_cotree(part := nx.Graph(graph.subgraph(members))):
            edits += nx.symmetric_difference(part, edit_to_cograph(part)).number_of_edges()
    return edits


def beside_tralda(name: str, m: SymmetricMap, time_limit: float | None = None) -> Iterator[Row]:
    """Both get the same problem: no species, and the cost 1 for each edit."""
    graph = nx.Graph(row[:2] for row in m.pairs(m.default))
    ours, r = least_time(lambda: repair(m.replace(species=None), add_cost=1))
    theirs, edits = least_time(lambda: edits_by_tralda(graph))
    proof = "proved" if r.is_proved else f"bound {r.lower_bound:,.0f}"
    yield Row(f"{name}, edits", f"{len(r.edits):,} ({proof})", f"tralda: {edits:,}", len(r.edits) / edits, 1)
    yield Row(f"{name}, CPU time", duration(ours), f"tralda: {duration(theirs)}", ours / theirs, time_limit)


def beside_analyze(run: Path) -> Iterator[Row]:
    analyze = min(pvr("analyze", run).seconds for _ in range(2))
    with_tree = "--species-tree", run.with_suffix(".nwk")
    for work, options, limit in (("`pvr repair`", (), 3), ("`pvr repair --species-tree`", with_tree, 30)):
        seconds, peak_bytes = pvr("repair", run, *options)
        memory = peak_bytes / 1e9
        yield Row(f"{work}, wall time", f"{seconds:.1f} s", f"`pvr analyze`: {analyze:.1f} s", seconds / analyze, limit)
        yield Row(f"{work}, memory", f"{memory:.2f} GB", "2 GB", memory / 2, 1)


def rows(folder: Path) -> Iterator[Row]:
    small = write_run(folder / "small.proteinortho-graph", families=100, species=20, missed=0.05, invented=0.05)
    m = read_map(small.path)
    repair(m), repair(m, small.species_tree)  # compiles the kernels, off the clock
    for name, graph in NAMED_GRAPHS.items():
        yield from beside_tralda(name, SymmetricMap.from_networkx(graph()))
    yield from beside_tralda("100 simulated families", m)
    if corpus := os.environ.get("PVR_CORPUS"):
        for path in sorted(Path(corpus, "proteinortho").glob("*.proteinortho-graph")):
            yield from beside_tralda(path.stem, read_map(path), time_limit=1)
    if len(sys.argv) > 1:
        yield from beside_analyze(Path(sys.argv[1]))
    else:
        yield from beside_analyze(write_run(folder / "big.proteinortho-graph", families=15_000, species=25).path)


if __name__ == "__main__":
    print(HEADER)
    with tempfile.TemporaryDirectory() as scratch:
        for row in rows(Path(scratch)):
            print(row, flush=True)

"""Measure the modular decomposition beside its peers, and print a Markdown table.

    python -m benchmarks.compute [GROUP ...]

The method is in docs/performance.md. A peer that is not installed is skipped, and so are the real files
without PVR_CORPUS.
"""

from __future__ import annotations

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from pvrgraph import DecompositionTree, SymmetricMap, decompose, find_witness
from pvrgraph.core.mdt.tree import PRIME

from . import families
from .families import DENSE, Graph
from .peers import PEERS, NoAnswer, Outcome
from .timing import HEADER, Row, duration, in_new_process, least_time, resident_bytes

DENSITIES = (0.001, 0.003, 0.01, 0.1, 0.9, 0.999)


def compile_time() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as cache:
        for state in ("empty", "filled"):
            for work, seconds in in_new_process(_first_calls, cache).items():
                yield Row(f"First `{work}` in a process, {state} cache", duration(seconds), "")


def dense() -> Iterator[Row]:
    for name, family in DENSE.items():
        matrix = family(2_000)
        limits = {"Sage": 0.15, "the crate": 0.05} | ({"tralda": 1} if name in ("cograph", "threshold") else {})
        yield from _compare(f"Matrix, n = 2,000, {name}", _of_matrix(matrix), [Graph.of_matrix(matrix)], limits)


def density() -> Iterator[Row]:
    for share in DENSITIES:
        matrix = families.random_graph_matrix(2_000, share)
        graph, work = Graph.of_matrix(matrix), f"n = 2,000, density {share:g}"
        yield from _compare(f"Matrix, {work}", _of_matrix(matrix), [graph], {"Sage": 1, "the crate": 1})
        if share < 0.01:
            yield from _compare(f"Listed pairs, {work}", _of_maps([graph.as_map()]), [graph], {"the crate": 1})


def large() -> Iterator[Row]:
    for labels in (2, 200):
        for name, family in DENSE.items():
            matrix, work = family(10_000, labels), f"Matrix, n = 10,000, {labels} labels, {name}"
            seconds, copy = _of_matrix(matrix).seconds, least_time(matrix.copy, 3)[0]
            yield Row(work, duration(seconds), f"a copy: {duration(copy)}", seconds / copy, 30)
            if memory := in_new_process(_memory, matrix):
                used = memory[1] - memory[0] + matrix.nbytes
                yield Row(f"{work}: memory, input included", _mb(used), "the matrix: 100 MB", used / matrix.nbytes, 3)


def sparse() -> Iterator[Row]:
    if corpus := _corpus():
        paths = [corpus / f"pace/exact_{number}.gr" for number in (108, 150, 196, 200)]
        graphs = {path.stem: families.pace_graph(path) for path in paths}
        graphs["hep-th"] = families.metis_graph(corpus / "metis/hep-th.graph")
        for name, graph in graphs.items():
            yield from _compare(f"`{name}`", _of_maps([graph.as_map()]), [graph], {"the crate": 1.5})
    graph, work = families.random_graph(1_000_000), "Random graph, n = 1,000,000, m = 5,000,000"
    m = graph.as_map()
    yield from _compare(work, _of_maps([m]), [graph], {"the crate": 1})
    if memory := in_new_process(_memory, m):
        yield Row(f"{work}: memory of the process", _mb(memory[1]), "2,000 MB", memory[1] / 2e9, 1)


def tiny() -> Iterator[Row]:
    if corpus := _corpus():
        graphs = families.graph6_graphs(corpus / "graph6/graph8c.g6")
        ours = _of_maps([graph.as_map() for graph in graphs])
        yield from _compare(f"The {len(graphs):,} graphs of `graph8c.g6`", ours, graphs, {"Sage": 0.25})


GROUPS = {group.__name__: group for group in (compile_time, dense, density, large, sparse, tiny)}


def _compare(work: str, ours: Outcome, graphs: Sequence[Graph], limits: dict[str, float]) -> Iterator[Row]:
    for peer, limit in limits.items():
        try:
            theirs = PEERS[peer](graphs)
        except NoAnswer as reason:
            yield Row(work, duration(ours.seconds), f"{peer}: {reason}", None, limit)
            continue
        if theirs.counts != ours.counts:
            raise SystemExit(f"{work}: pvrgraph finds {ours.counts} nodes, but {peer} finds {theirs.counts}")
        against = f"{peer}: {duration(theirs.seconds)}"
        yield Row(work, duration(ours.seconds), against, ours.seconds / theirs.seconds, limit)


def _of_matrix(matrix: np.ndarray) -> Outcome:
    seconds, tree = least_time(partial(_decompose, matrix), 3)
    return _outcome(seconds, [tree])


def _of_maps(maps: Sequence[SymmetricMap]) -> Outcome:
    fresh: list[SymmetricMap] = []

    def renew() -> None:  # a map remembers the order of its elements
        fresh[:] = map(replace, maps)

    return _outcome(*least_time(lambda: [decompose(m) for m in fresh], 3, prepare=renew))


def _outcome(seconds: float, trees: Sequence[DecompositionTree]) -> Outcome:
    codes = np.concatenate([tree.code for tree in trees])
    prime, series, parallel = (int(np.count_nonzero(codes == code)) for code in (PRIME, 1, 0))
    return Outcome(seconds, (prime, series, parallel))


def _decompose(data: np.ndarray | SymmetricMap) -> DecompositionTree:
    return decompose(data if isinstance(data, SymmetricMap) else SymmetricMap.from_matrix(data))


def _memory(data: np.ndarray | SymmetricMap) -> tuple[int, int] | None:
    _decompose(families.random_matrix(600))  # Numba's own memory is not the input's
    return resident_bytes(partial(_decompose, data))


def _first_calls(cache: str) -> dict[str, float]:
    os.environ["NUMBA_CACHE_DIR"] = cache  # Numba is not imported yet
    m, times = families.path_graph(4).as_map(), {}
    for function in (decompose, find_witness):
        start = time.process_time()
        function(m)
        times[function.__name__] = time.process_time() - start
    return times


def _corpus() -> Path | None:
    if folder := os.environ.get("PVR_CORPUS"):
        return Path(folder)
    print("Skipping the real files: PVR_CORPUS is not set.", file=sys.stderr)
    return None


def _mb(size: int) -> str:
    return f"{size / 1e6:,.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of {', '.join(GROUPS)}; by default all")
    chosen = parser.parse_args().groups or list(GROUPS)
    if unknown := set(chosen) - set(GROUPS):
        parser.error(f"no such group: {', '.join(sorted(unknown))}")
    print(HEADER)
    for name in chosen:
        for row in GROUPS[name]():
            print(row, flush=True)


if __name__ == "__main__":
    main()

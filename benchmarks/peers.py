"""The tools that pvrgraph is measured against. Each is timed on graphs already in its own form in memory."""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np

from .families import Graph
from .timing import BUDGET, least_time

Counts = tuple[int, int, int]  # of prime, series and parallel nodes


class Outcome(NamedTuple):
    seconds: float
    counts: Counts


class NoAnswer(Exception):
    """A peer is not installed, or fails on an input. The message says which."""


def sage(graphs: Sequence[Graph]) -> Outcome:
    _require("passagemath_graphs")
    import passagemath_graphs  # noqa: F401  (it prepares the `sage` namespace)
    from sage.graphs.graph import Graph as SageGraph

    own = [SageGraph([range(graph.size), graph.edges.tolist()], format="vertices_and_edges") for graph in graphs]
    try:
        seconds, nodes = least_time(lambda: [graph.modular_decomposition() for graph in own])
    except RecursionError:
        raise NoAnswer("RecursionError") from None
    kinds = []
    while nodes:
        node = nodes.pop()
        if isinstance(node, tuple):
            kinds.append(str(node[0]))
            nodes += node[1]
    return Outcome(seconds, _counts(kinds))


def tralda(graphs: Sequence[Graph]) -> Outcome:
    """For cographs only."""
    _require("tralda")
    from tralda.cograph import to_cotree

    own = [nx.empty_graph(graph.size) for graph in graphs]
    for network, graph in zip(own, graphs, strict=True):
        network.add_edges_from(graph.edges.tolist())
    seconds, trees = least_time(lambda: [to_cotree(network) for network in own])
    nodes, kinds = [tree.root for tree in trees], []
    while nodes:
        kinds.append(str(nodes[-1].label))
        nodes += nodes.pop().children
    return Outcome(seconds, _counts(kinds))


def crate(graphs: Sequence[Graph]) -> Outcome:
    """The Rust crate `modular-decomposition`, through the driver in `crate/`. It takes one graph."""
    (graph,) = graphs
    if not (driver := _driver()):
        raise NoAnswer("skipped: needs cargo")
    command, edges = [driver, str(graph.size), str(BUDGET)], graph.edges.astype(np.uint32).tobytes()
    seconds, prime, series, parallel = subprocess.check_output(command, input=edges).split()
    return Outcome(float(seconds), (int(prime), int(series), int(parallel)))


PEERS: dict[str, Callable[[Sequence[Graph]], Outcome]] = {"Sage": sage, "the crate": crate, "tralda": tralda}


@cache
def _build_folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory()


@cache
def _driver() -> str | None:
    """Build a copy of the driver, so that cargo leaves nothing in the checkout."""
    if not shutil.which("cargo"):
        return None
    folder = shutil.copytree(Path(__file__).parent / "crate", Path(_build_folder().name) / "crate")
    print("Building the driver for the crate ...", file=sys.stderr)
    subprocess.run(["cargo", "build", "--quiet", "--release", "--target-dir", "target"], cwd=folder, check=True)
    return str(folder / "target/release/crate-driver")


def _require(module: str) -> None:
    if not find_spec(module):
        raise NoAnswer("skipped: not installed")


def _counts(kinds: Iterable[str]) -> Counts:
    found = Counter(map(str.lower, kinds))
    return found["prime"], found["series"], found["parallel"]

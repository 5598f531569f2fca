"""The median of two genes, and the three paths that meet in it, as the family's page tells them."""

from __future__ import annotations

from typing import NamedTuple

from ...core.median.pvr_graph import Vertex
from ...store.read.stored_family import StoredFamily

_MOST_STEPS_SHOWN = 24


class Path(NamedTuple):
    length: int
    steps: list[str]


class Median(NamedTuple):
    label: str
    score: float | None
    is_uncompared: bool
    in_prime: bool
    paths: list[Path]  # from the family's root to the median, and from there to each gene


def median_of(family: StoredFamily, x: str, y: str) -> Median:
    graph, species = family.graph, family.map.species
    median = graph.vertex(graph.median(x, y))
    paths = []
    for numbers in graph.median_paths(x, y):
        steps = [_step(graph.vertex(number)) for number in numbers[:_MOST_STEPS_SHOWN]]
        if len(numbers) > _MOST_STEPS_SHOWN:
            steps[-2:] = ["…", _step(graph.vertex(numbers[-1]))]
        paths.append(Path(len(numbers) - 1, steps))
    is_uncompared = (species.get(x), species.get(y)) in family.map.uncompared
    return Median(str(median.label), family.map.score(x, y), is_uncompared, median.kind != "complete", paths)


def _step(vertex: Vertex) -> str:
    return str(vertex.element if vertex.kind == "element" else vertex.label or "no label")

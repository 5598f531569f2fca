"""Small maps to try things on: the two from the paper, and real graphs that networkx ships."""

from __future__ import annotations

from collections.abc import Iterator

import networkx as nx

from .core.maps.symmetric_map import SymmetricMap

_PAPER = "Bruckmann, Stadler and Hellmuth: From Modular Decomposition Trees to Rooted Median Graphs"


def four_point_map() -> SymmetricMap:
    """Return the paper's prime map on a, b, c, d.

    >>> four_point_map().label("a", "d")
    'green'
    """
    return _paper_map("paper-4", blue="ab ac bd", red="bc", purple="cd", green="ad")


def five_point_map() -> SymmetricMap:
    """Return the paper's map on a..e, with the strong modules {c, e} and {c, d, e} under a prime root.

    >>> five_point_map()
    <SymmetricMap 'paper-5': 5 elements, 4 labels>
    """
    return _paper_map("paper-5", blue="ab", red="bc bd be", purple="ac ad ae ce", green="cd de")


def named_examples() -> Iterator[SymmetricMap]:
    """Yield the paper's maps and three social networks.

    >>> [m.name for m in named_examples()]
    ['paper-4', 'paper-5', 'les-miserables', 'karate', 'florentine']
    """
    yield four_point_map()
    yield five_point_map()
    for name, graph in (
        ("les-miserables", nx.les_miserables_graph()),
        ("karate", nx.karate_club_graph()),
        ("florentine", nx.florentine_families_graph()),
    ):
        yield SymmetricMap.from_networkx(graph, name=name).replace(source="networkx")


def atlas() -> Iterator[SymmetricMap]:
    """Yield all graphs on 1 to 7 vertices as the collection "atlas", numbered as in Read and Wilson's atlas.

    >>> next(atlas()).name
    'atlas/1'
    """
    for number, graph in enumerate(nx.graph_atlas_g()[1:], 1):
        m = SymmetricMap.from_networkx(graph, name=f"atlas/{number}")
        yield m.replace(collection="atlas", source="networkx")


def _paper_map(name: str, **pairs_by_label: str) -> SymmetricMap:
    rows = [(pair[0], pair[1], label) for label, pairs in pairs_by_label.items() for pair in pairs.split()]
    return SymmetricMap.from_pairs(rows, name=name).replace(source=_PAPER)

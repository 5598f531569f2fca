"""Works out what a picture is to show: which module, which elements in any case, and how the rest folds."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from ...core.errors import MapError
from ...core.limits import require_within
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.decomposition import decompose
from ...core.mdt.tree import PRIME, DecompositionTree, Module
from ...core.mdt.witness import prime_witness
from ...core.median.constructions import pvr_graph, whole_map_graph
from ...core.median.explanations import replacement_of
from ...core.median.pvr_graph import PvrGraph
from ...core.theory.explaining import explained_map
from ..picture_options import FOLDED_LEAVES, MAX_LEAVES, MIN_LEAVES, VIEWS, WHOLE_LEAVES, check_views
from .folding import Outline, fold

if TYPE_CHECKING:
    import networkx as nx

Subject: TypeAlias = "SymmetricMap | DecompositionTree | Module | PvrGraph | nx.Graph"

_MOST_PINNED = 12  # of the elements that a module is drawn around, so many are never folded away


@dataclass(frozen=True)
class Selection:
    """What is drawn. Elements are given by their index in the map."""

    views: tuple[str, ...]
    outline: Outline  # of the decomposition tree
    graph: PvrGraph | None  # if that view is drawn
    graph_outline: Outline  # differs from `outline` where one half-grid or hypercube explains the whole map
    pair: tuple[int, int] | None
    marked: tuple[int, ...]  # the witness, and the elements that the module is drawn around
    witness: tuple[int, ...]
    primes: int  # how many the module holds

    @property
    def top(self) -> Module:
        return self.outline.nodes[0].module


def select(
    subject: Subject,
    views: Sequence[str] = (),
    pair: Sequence[Hashable] | None = None,
    around: Sequence[Hashable] = (),
    up: int = 0,
    max_leaves: int | None = None,
) -> Selection:
    """Check the choices of `draw` and apply them to `subject`."""
    _check(views, pair, max_leaves)
    if not isinstance(subject, SymmetricMap | DecompositionTree | Module | PvrGraph):
        subject = _median_graph(subject)
    top = _module_of(subject)
    m = top.tree.map
    ends = m.pair_indices(*pair) if pair else None
    if around:
        top = top.tree.smallest_module(*around, *(pair or ()))
    elif pair and top.depth:
        top = top.tree.smallest_module(*pair, *top.elements)
    for _ in range(min(max(0, up) + top.is_leaf, top.depth)):
        top = top.parent or top

    primes = (top.vertex + np.flatnonzero(top.tree.code[top.vertex : top.tree.leaves[top.last]] == PRIME)).tolist()
    witness = tuple(map(m.index, prime_witness(Module(top.tree, primes[0])))) if primes and "witness" in views else ()
    marked = (*witness, *sorted(map(m.index, around)))
    columns = max_leaves or (WHOLE_LEAVES if top.size <= WHOLE_LEAVES else FOLDED_LEAVES)
    outline = fold(top, columns, (*(ends or ()), *marked[:_MOST_PINNED]))

    graph = subject if isinstance(subject, PvrGraph) else None
    graph_outline = outline
    if graph and graph.tree is not top.tree:
        graph_outline = fold(graph.tree.root, 0, [tip.element for tip in outline.tips])
    if not views:
        views = ("matrix", "tree", "graph") if primes or graph_outline is not outline else ("matrix", "tree")
    shown = tuple(view for view in VIEWS if view in views)
    graph = (graph or pvr_graph(top.tree)) if "graph" in shown else None
    return Selection(shown, outline, graph, graph_outline if graph else outline, ends, marked, witness, len(primes))


def _check(views: Sequence[str], pair: Sequence[Hashable] | None, max_leaves: int | None) -> None:
    check_views(views)
    if pair is not None and len(pair) != 2:
        raise MapError(f"a pair has two elements, not {len(pair)}")
    if max_leaves is not None and max_leaves < MIN_LEAVES:
        raise MapError(f"a picture needs room for at least {MIN_LEAVES} leaves")
    require_within(max_leaves or 0, MAX_LEAVES, "leaves in one picture")


def _median_graph(graph: nx.Graph) -> PvrGraph:
    if "root" not in getattr(graph, "graph", ()):
        raise MapError(
            f"a map, a tree, a module or a rooted median graph can be drawn, but not this {type(graph).__name__}. "
            "For the map of a plain graph, use SymmetricMap.from_networkx"
        )
    return whole_map_graph(explained_map(graph), lambda whole: replacement_of(graph, whole, "custom"))


def _module_of(subject: SymmetricMap | DecompositionTree | Module | PvrGraph) -> Module:
    if isinstance(subject, SymmetricMap):
        return decompose(subject).root
    if isinstance(subject, PvrGraph):
        # A half-grid or hypercube of the whole map stands on a tree with one prime, which need not be the MDT.
        root = subject.tree.root
        return decompose(subject.map).root if root.is_prime and root.width == root.size else root
    return subject.root if isinstance(subject, DecompositionTree) else subject

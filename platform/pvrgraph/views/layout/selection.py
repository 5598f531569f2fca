"""Works out what a picture is to show: which module, which elements in any case, and how the rest folds."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeAlias

from ...core.errors import MapError
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.conflicts import conflict_witness, is_conflict
from ...core.mdt.decomposition import decompose
from ...core.mdt.families import Families, Family
from ...core.mdt.tree import DecompositionTree, Module
from ...core.median.constructions import pvr_graph, whole_map_graph
from ...core.median.explanations import replacement_of
from ...core.median.pvr_graph import PvrGraph
from ...core.theory.explaining import explained_map
from ..picture_options import MAP_VIEWS, columns_for
from .focus import Run, conflict_above, family_named, holds_genes, is_within, primes_in, require_members
from .folding import Outline, fold

if TYPE_CHECKING:
    import networkx as nx

Subject: TypeAlias = "SymmetricMap | DecompositionTree | Module | Family | PvrGraph | nx.Graph"

_MOST_PINNED = 12  # of the elements that a module is drawn around, so many are never folded away


@dataclass(frozen=True)
class Selection:
    """What is drawn. Elements are given by their index in the map, and primes by their vertex."""

    views: tuple[str, ...]
    outline: Outline  # of the decomposition tree
    graph: PvrGraph | None  # if that view is drawn
    graph_outline: Outline  # differs from `outline` where one half-grid or hypercube explains the whole map
    pair: tuple[int, int] | None
    marked: tuple[int, ...]  # the witness, and the elements that the module is drawn around
    witness: tuple[int, ...]
    conflicts: tuple[int, ...]  # the primes in the module that are conflicts
    harmless: frozenset[int]  # and those that are none
    whole: Module  # the family that the picture is of or lies in, or else the root
    run: Run | None  # if `whole` is a family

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
    family: Hashable | None = None,
    run: Run | None = None,
) -> Selection:
    """Apply the choices of `draw` to `subject`. With `run`, the subject is one family of that run and no more."""
    if not isinstance(subject, SymmetricMap | DecompositionTree | Module | Family | PvrGraph):
        subject = _median_graph(subject)
    top = _module_of(subject)
    tree, m = top.tree, top.tree.map
    chosen = subject if isinstance(subject, Family) else None
    if family is not None:
        chosen = family_named(Families(tree), family)
        top = chosen.module
    ends = m.pair_indices(*pair) if pair else None
    if chosen:
        require_members(chosen, [*around, *(pair or ())])
    is_of_family = not around and bool(chosen or run)
    top = top if is_of_family else module_around(top, around, pair or (), up)
    chosen = chosen or (_family_around(top) if around and not run else None)
    if chosen and is_within(top, chosen.module):
        whole, run = chosen.module, Run(m.name, chosen.id)
    else:
        whole = tree.root

    primes = primes_in(top)
    conflicts = [prime for prime in primes if is_conflict(prime)]
    shows_witness = "witness" in views or is_of_family or (run is not None and holds_genes(m))
    witness = tuple(map(m.index, conflict_witness(conflicts[0]) or ())) if conflicts and shows_witness else ()
    pointed_out = sorted(map(m.index, around))
    outline = fold(top, columns_for(top.size, max_leaves), (*(ends or ()), *witness, *pointed_out[:_MOST_PINNED]))

    graph = subject if isinstance(subject, PvrGraph) else None
    graph_outline = outline
    if graph and graph.tree is not tree:
        graph_outline = fold(graph.tree.root, 0, [tip.element for tip in outline.tips])
    if not views:
        differs = bool(primes) or graph_outline is not outline
        of_genes = is_of_family or (run is not None and bool(m.species))
        has_graph = differs and (not is_of_family or ends is not None or graph is not None)
        views = (
            "matrix",
            "tree",
            *["calls"] * of_genes,
            *["graph"] * has_graph,
            *["witness"] * (0 < len(witness) < top.size),
        )
    shown = tuple(view for view in MAP_VIEWS if view in views)
    graph = (graph or pvr_graph(tree)) if "graph" in shown else None
    clashing = tuple(prime.vertex for prime in conflicts)
    return Selection(
        views=shown,
        outline=outline,
        graph=graph,
        graph_outline=replace(graph_outline if graph else outline, in_full=max_leaves is not None),
        pair=ends,
        marked=(*witness, *pointed_out),
        witness=witness,
        conflicts=clashing,
        harmless=frozenset(prime.vertex for prime in primes).difference(clashing),
        whole=whole,
        run=run,
    )


def map_behind(subject: Subject) -> SymmetricMap:
    """Return the whole map that `subject` is, or is made from."""
    if isinstance(subject, SymmetricMap):
        return subject
    if isinstance(subject, Family | Module):
        return _module_of(subject).tree.map
    return (subject if isinstance(subject, DecompositionTree | PvrGraph) else _median_graph(subject)).map


def module_around(top: Module, around: Sequence[Hashable], pair: Sequence[Hashable], up: int) -> Module:
    """One gene is drawn with the conflict that it lies in, and anything else in its smallest module."""
    tree = top.tree
    if around:
        top = tree.smallest_module(*around, *pair)
        top = (top.is_leaf and holds_genes(tree.map) and conflict_above(top)) or top
    elif pair and top.depth:
        top = tree.smallest_module(*pair, *top.elements)
    is_lone_gene = bool(around) and top.depth == 1 and holds_genes(tree.map) and len(Families(tree)) > 1
    for _ in range(min(up + (top.is_leaf and not is_lone_gene), top.depth)):
        top = top.parent or top
    return top


def _family_around(top: Module) -> Family | None:
    """Return the family of the first gene of a module. A plain graph is not spoken of in families."""
    m = top.tree.map
    return Families(top.tree).holding(m.element_table[top.tree.order[top.first]]) if holds_genes(m) else None


def _median_graph(graph: nx.Graph) -> PvrGraph:
    if not isinstance(getattr(graph, "graph", None), dict) or "root" not in graph.graph:
        raise MapError(
            "a map, a family, a tree, a module, a rooted median graph, a repair or a reconciliation can be drawn, but "
            f"not this {type(graph).__name__}. For the map of a plain graph, use SymmetricMap.from_networkx"
        )
    return whole_map_graph(explained_map(graph), lambda whole: replacement_of(graph, whole, "custom"))


def _module_of(subject: SymmetricMap | DecompositionTree | Module | Family | PvrGraph) -> Module:
    if isinstance(subject, Family):
        return subject.module
    if isinstance(subject, SymmetricMap):
        return decompose(subject).root
    if isinstance(subject, PvrGraph):
        # A half-grid or hypercube of the whole map stands on a tree with one prime, which need not be the MDT.
        root = subject.tree.root
        return decompose(subject.map).root if root.is_prime and root.width == root.size else root
    return subject.root if isinstance(subject, DecompositionTree) else subject

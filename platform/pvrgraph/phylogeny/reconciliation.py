"""What `reconcile` returns: the gene trees of a run with their events, and the HOGs that follow from them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from ..core.display import Displayed
from ..core.errors import NotFoundError
from ..core.kernels.phylogeny.event_codes import DUBIOUS, DUPLICATION, EVENT_NAMES, GENE, LOSS
from ..core.maps.names import sort_key
from ..core.maps.symmetric_map import SymmetricMap
from ..core.mdt.families import Families
from ..core.messages import Message, Phrase
from .event_tables import Branches, FullTrees, GeneTrees, Hogs, Losses
from .species_tree import SpeciesTree

__all__ = ["Hog", "Reconciliation"]

REPAIR = Phrase(python="pvrgraph.repair", cli="pvr repair")


def hog_id(level: str, number: int) -> str:
    """Name a HOG as OrthoFinder does."""
    return f"{level}.HOG{number:07d}"


class Hog(frozenset[Hashable]):
    """A hierarchical orthologous group: the set of genes that descend from one gene of the ancestor `level`.

    >>> hog = Hog("ba", "N0.HOG0000000", "N0", 1)
    >>> hog.elements, hog == {"a", "b"}
    (('a', 'b'), True)
    """

    id: str
    level: str
    family: int

    def __new__(cls, genes: Iterable[Hashable], id: str = "", level: str = "", family: int = 0) -> Self:
        hog = super().__new__(cls, genes)
        hog.id, hog.level, hog.family = id, level, family
        return hog

    @property
    def elements(self) -> tuple[Hashable, ...]:
        """The genes, sorted."""
        return tuple(sorted(self, key=sort_key))

    def __repr__(self) -> str:
        return f"<Hog {self.id}: {len(self):,} genes of family {self.family}>"


@dataclass(frozen=True, eq=False, repr=False)
class Reconciliation(Displayed):
    """The gene tree of each family that is no conflict, with its events on the species tree.

    >>> import pvrgraph
    >>> m = pvrgraph.SymmetricMap.from_pairs([("h", "m1", "ortholog"), ("h", "m2", "ortholog")], default="paralog")
    >>> h = pvrgraph.reconcile(m.replace(species={"h": "human", "m1": "mouse", "m2": "mouse"}), "(human,mouse);")
    >>> h.duplications, h.losses, h.conflicts, h.contradicting
    (1, 0, (), ())
    """

    families: Families
    species_tree: SpeciesTree
    gene_trees: GeneTrees
    full_trees: FullTrees
    notes: tuple[str, ...] = ()  # what was assumed or left out, as sentences for the user

    @property
    def map(self) -> SymmetricMap:
        """The map that was reconciled."""
        return self.families.tree.map

    @property
    def duplications(self) -> int:
        """The number of duplications in all gene trees, with the dubious ones."""
        return int(self.branches.duplications.sum())

    @property
    def dubious(self) -> int:
        """The number of duplications between genes that the map calls orthologs. The species tree demands them."""
        return int(self.branches.dubious.sum())

    @property
    def losses(self) -> int:
        """The number of losses in all gene trees. None is counted above the root of a family."""
        return len(self.loss_table.vertex)

    @property
    def conflicts(self) -> tuple[int, ...]:
        """The ids of the families that have no gene tree, and are left out."""
        return tuple(self.families.conflicts)

    @cached_property
    def contradicting(self) -> tuple[int, ...]:
        """The ids of the families that contradict the species tree: those with a dubious duplication."""
        return tuple(np.unique(self.gene_trees.family[self.gene_trees.event == DUBIOUS]).tolist())

    def hogs(self, level: str | Iterable[str] | None = None) -> list[Hog]:
        """Return the HOGs of an ancestor, by default the root. Families that arose after it have none there.

        `level` is a name in the species tree, or several species for their last common ancestor.

        >>> import pvrgraph
        >>> m = pvrgraph.SymmetricMap.from_pairs([("h", "m1", "ortholog"), ("h", "m2", "ortholog")], default="paralog")
        >>> h = pvrgraph.reconcile(m.replace(species={"h": "human", "m1": "mouse", "m2": "mouse"}), "(human,mouse);")
        >>> [hog.elements for hog in h.hogs("human+mouse")], [hog.elements for hog in h.hogs("mouse")]
        ([('h', 'm1', 'm2')], [('m1',), ('m2',)])
        """
        trees, names = self.gene_trees, self.map.element_table
        ancestor = 0 if level is None else self.species_tree.vertex(level)
        return [
            Hog(
                map(names.__getitem__, trees.elements_below(vertex).tolist()),
                hog_id(self.species_tree.names[ancestor], number),
                self.species_tree.names[ancestor],
                int(trees.family[vertex]),
            )
            for number, vertex in enumerate(self.hog_vertices(ancestor).tolist())
        ]

    def gene_tree(self, family: int) -> list[dict[str, Any]]:
        """Return a row for each vertex of the gene tree of the family with this id, parents before children.

        `losses` names the lineages that lost their copy between a vertex and its parent.

        >>> import pvrgraph
        >>> m = pvrgraph.SymmetricMap.from_pairs([("h", "m", "ortholog")]).replace(species={"h": "man", "m": "mouse"})
        >>> pvrgraph.reconcile(m, "(man,mouse)Mammalia;").gene_tree(1)[0]
        {'vertex': 0, 'parent': None, 'event': 'speciation', 'ancestor': 'Mammalia', 'gene': None, 'losses': []}
        """
        trees, names, root = self.gene_trees, self.species_tree.names, self.root_of(family)
        rows: list[dict[str, Any]] = [
            {
                "vertex": vertex - root,
                "parent": None if vertex == root else int(trees.parent[vertex]) - root,
                "event": EVENT_NAMES[trees.event[vertex]],
                "ancestor": names[trees.ancestor[vertex]],
                "gene": self.map.element_table[trees.element[vertex]] if trees.event[vertex] == GENE else None,
                "losses": list[str](),
            }
            for vertex in range(root, trees.end[root])
        ]
        for loss in range(*np.searchsorted(self.loss_table.vertex, [root, trees.end[root]])):
            rows[self.loss_table.vertex[loss] - root]["losses"].append(names[self.loss_table.branch[loss]])
        return rows

    def events(self) -> list[dict[str, Any]]:
        """Return a row for each branch of the species tree, which goes by the name of its lower end.

        >>> import pvrgraph
        >>> m = pvrgraph.SymmetricMap.from_pairs([("h", "m1", "ortholog"), ("h", "m2", "ortholog")], default="paralog")
        >>> h = pvrgraph.reconcile(m.replace(species={"h": "human", "m1": "mouse", "m2": "mouse"}), "(human,mouse);")
        >>> h.events()[-1]
        {'branch': 'mouse', 'parent': 'N0', 'genes': 2, 'new_families': 0, 'duplications': 1, 'dubious': 0, 'losses': 0}
        """
        names, parents = self.species_tree.names, self.species_tree.parent.tolist()
        counts = (dict(zip(Branches._fields, row, strict=True)) for row in np.transpose(self.branches).tolist())
        return [
            {"branch": name, "parent": names[above] if above >= 0 else None, **row}
            for name, above, row in zip(names, parents, counts, strict=True)
        ]

    def summary(self) -> dict[str, Any]:
        """Return the totals, as `pvr reconcile --json` prints them.

        >>> import pvrgraph
        >>> m = pvrgraph.SymmetricMap.from_pairs([("h", "m", "ortholog")]).replace(species={"h": "man", "m": "mouse"})
        >>> pvrgraph.reconcile(m, "(man,mouse);").summary()["gene_trees"]
        1
        """
        return {
            "species": len(self.species_tree.species),
            "families": len(self.families),
            "gene_trees": len(self.roots),
            "genes": int(np.count_nonzero(self.gene_trees.event == GENE)),
            "conflicts": len(self.conflicts),
            "duplications": self.duplications,
            "dubious": self.dubious,
            "losses": self.losses,
            "hogs": len(self.hog_table.level),
            "contradicting": list(self.contradicting),
        }

    def __repr__(self) -> str:
        events = f"{self.duplications:,} duplications, {self.losses:,} losses"
        return f"<Reconciliation: {len(self.roots):,} gene trees, {events}, {len(self.conflicts):,} conflicts left out>"

    # The same by number, as pictures, exports and the store see it.

    @cached_property
    def roots(self) -> np.ndarray:
        """The root of each gene tree, in the order of the families' ids."""
        return np.flatnonzero(self.gene_trees.parent < 0)

    def root_of(self, family: int) -> int:
        """Return the root of the gene tree of the family with this id.

        >>> import pvrgraph
        >>> m = pvrgraph.SymmetricMap.from_pairs([("h", "m", "ortholog")]).replace(species={"h": "man", "m": "mouse"})
        >>> pvrgraph.reconcile(m, "(man,mouse);").root_of(1)
        0
        """
        if self.families.numbered(family).is_conflict:
            raise NotFoundError(Message(f"family {family} is a conflict, and has no gene tree before ", REPAIR))
        return int(np.searchsorted(self.gene_trees.family, family))

    def hog_vertices(self, ancestor: int) -> np.ndarray:
        """Return the vertex of each HOG at a vertex of the species tree. Those of a species are its genes.

        >>> import pvrgraph
        >>> m = pvrgraph.SymmetricMap.from_pairs([("h", "m", "ortholog")]).replace(species={"h": "man", "m": "mouse"})
        >>> pvrgraph.reconcile(m, "(man,mouse);").hog_vertices(0).tolist()
        [0]
        """
        if self.species_tree.width[ancestor]:
            return self.hog_table.vertex[self.hog_table.level == ancestor]
        return np.flatnonzero((self.gene_trees.ancestor == ancestor) & (self.gene_trees.event == GENE))

    @cached_property
    def hog_ids(self) -> list[str]:
        """The id of each row of `hog_table`."""
        levels = map(self.species_tree.names.__getitem__, self.hog_table.level.tolist())
        return list(map(hog_id, levels, self.hog_table.number.tolist()))

    @cached_property
    def loss_table(self) -> Losses:
        """Each loss, with its place in the gene trees and in the species tree."""
        full = self.full_trees
        return Losses(full.source[full.event == LOSS], full.ancestor[full.event == LOSS])

    @cached_property
    def hog_table(self) -> Hogs:
        """The HOGs of all ancestors, and how they nest."""
        full = self.full_trees
        is_hog = full.hog == np.arange(len(full.hog))
        row_of = np.append(np.cumsum(is_hog) - 1, -1)[np.append(full.hog, -1)]  # its last cell answers for "no vertex"
        level, genes = full.ancestor[is_hog], np.flatnonzero(full.event == GENE)
        by_level = np.argsort(level, kind="stable")
        number = np.empty_like(level)
        number[by_level] = np.arange(len(level)) - np.searchsorted(level[by_level], level[by_level])
        of_element = np.full(len(self.map), -1)
        of_element[self.gene_trees.element[full.source[genes]]] = row_of[genes]
        return Hogs(level, full.source[is_hog], row_of[full.parent[is_hog]], number, of_element)

    @cached_property
    def branches(self) -> Branches:
        """The counts of `events`, as arrays."""
        trees = self.gene_trees

        def counted(ancestors: np.ndarray) -> np.ndarray:
            return np.bincount(ancestors, minlength=len(self.species_tree))

        return Branches(
            genes=counted(self.hog_table.level) + counted(trees.ancestor[trees.event == GENE]),
            new_families=counted(trees.ancestor[self.roots]),
            duplications=counted(trees.ancestor[trees.event >= DUPLICATION]),
            dubious=counted(trees.ancestor[trees.event == DUBIOUS]),
            losses=counted(self.loss_table.branch),
        )

"""`reconcile`: gene trees, duplications, losses and HOGs from a map and a species tree."""

from __future__ import annotations

from .core.mdt.map_arguments import AnyMap
from .formats.species.tree_reading import AnySpeciesTree, Outgroup, SpeciesNames, read_species_tree
from .phylogeny.reconciler import reconciled
from .phylogeny.reconciliation import Reconciliation

__all__ = ["reconcile"]


def reconcile(
    m: AnyMap, species_tree: AnySpeciesTree, *, outgroup: Outgroup = None, species_names: SpeciesNames = None
) -> Reconciliation:
    """Return the gene tree of each family that is no conflict, with the fewest duplications and losses.

    Orthologs meet at a speciation and all other pairs at a duplication, so no call changes. Where the species tree
    has no such speciation, they meet at a dubious duplication. The last three arguments go to `read_species_tree`.

    >>> from pvrgraph import SymmetricMap
    >>> calls = [("fly1", "man1"), ("fly1", "man2"), ("fly1", "rat1"), ("man1", "rat1")]
    >>> m = SymmetricMap.from_pairs([(x, y, "ortholog") for x, y in calls], default="non-ortholog")
    >>> h = reconcile(m.replace(species={x: x[:3] for x in m.elements}), "((man,rat)Mammalia,fly);")
    >>> h.duplications, h.losses, [hog.elements for hog in h.hogs("Mammalia")]
    (1, 1, [('man2',), ('man1', 'rat1')])
    """
    return reconciled(m, read_species_tree(species_tree, m, outgroup, species_names))

"""From the gene trees of any format to their maps: a map per tree, and what becomes of nodes with no event."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from copy import copy
from functools import cache

from ...core.maps.calls import ORTHOLOG
from ...core.maps.symmetric_map import Origin, SymmetricMap
from ...core.messages import Message, Option
from ...core.notes import Notes
from ..assembly.genes import named
from ..text.source import SideFileError, Source
from .gene_tree import UNKNOWN, GeneTree
from .leaf_species import Rule, advice, rule_of
from .species_overlap import by_overlap

GeneTrees = Callable[[Source], Iterator[GeneTree]]

_NO_EVENTS = (
    "the tree marks no speciations or duplications, so it does not say which genes are orthologs. Load a "
    "reconciled tree (NHX with D=Y or D=N), or from OrthoFinder the folder Orthologues, instead. "
)


def read_trees(source: Source, gene_trees: GeneTrees, name: str) -> Iterator[SymmetricMap]:
    """Yield the map of each tree that `gene_trees` finds in a file of the format `name`."""

    def again() -> Iterator[GeneTree]:
        unnoted = copy(source)
        unnoted.notes = Notes()
        return gene_trees(unnoted)

    @cache
    def file_has_events() -> bool:
        return any(tree.family.labels for tree in again())

    rule = rule_of(source)
    for tree in gene_trees(source):
        if not tree.genes:
            continue
        if rule:
            _infer_events(tree, rule, source)
        elif unmarked := tree.family.branching() - tree.family.labels.keys():
            if not tree.family.labels and source.options.unmarked is None and not file_has_events():
                genes = [gene for each in again() for gene in each.genes]
                raise SideFileError(Message(_NO_EVENTS, advice(source, genes)), source.shown)
            _label_unmarked(tree, unmarked, source)
        m = tree.family.to_map(source, *named(tree.genes, source.notes), default=tree.default)
        yield m.replace(name=tree.key, origin=Origin(name, from_trees=True))


def _label_unmarked(tree: GeneTree, unmarked: set[int], source: Source) -> None:
    """Many programs mark only duplications. Where speciations are marked too, no mark means that nothing is known."""
    label = source.options.unmarked or (UNKNOWN if ORTHOLOG in tree.family.labels.values() else ORTHOLOG)
    note = Message(f"Inner nodes with no event, whose pairs are {label!r} (see ", Option("unmarked"), ")")
    source.notes.count(note, len(unmarked))
    tree.family.labels |= dict.fromkeys(unmarked, label)


def _infer_events(tree: GeneTree, rule: Rule, source: Source) -> None:
    genes = [rule.gene(leaf, source, tree.line) for leaf in tree.genes]
    species = [name for name, _ in genes]
    count = source.notes.count
    count("Trees whose events were found by species overlap")
    count("Trees whose own events were set aside for species overlap", bool(tree.family.labels), tree.line)
    count("Trees whose leaves are all of one species", len(species) > len(set(species)) == 1, tree.line)
    is_unrooted = tree.family.parent.count(0) == 3
    count("Trees that look unrooted (three branches at the top), which can change the calls", is_unrooted, tree.line)
    tree.family, order = by_overlap(tree.family, species)
    tree.genes = [genes[leaf] for leaf in order]

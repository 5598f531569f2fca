"""From a map and its matched species tree to gene trees with their events."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..core.errors import MapError
from ..core.kernels.phylogeny.event_codes import DUBIOUS, DUPLICATION, GENE, LOSS
from ..core.limits import require_within
from ..core.maps.calls import ORTHOLOG, ortholog_code
from ..core.maps.names import text_of
from ..core.maps.symmetric_map import SymmetricMap
from ..core.mdt.families import Families, families
from ..core.mdt.map_arguments import AnyMap
from ..core.messages import Message, Option
from ..core.notes import Note
from .event_tables import FullTrees, GeneTrees
from .outlines import Outlines, as_labelled, filled
from .reconciliation import REPAIR, Reconciliation
from .species_tree import SpeciesTree

MAX_EVENTS = 100_000_000  # genes, speciations, duplications and losses, in all families

_NO_CALL = ("non-ortholog", "non-edge", "0", "0.0", "false")


def reconciled(m: AnyMap, species_tree: SpeciesTree) -> Reconciliation:
    """Return the reconciliation with a tree whose leaves are the species of the map. It depends on nothing else."""
    found = families(m)
    whole = found.tree.map
    ortholog = speciation_code(whole)
    outlines = as_labelled(found)
    if whole.uncompared:
        outlines = _cheaper(outlines, filled(found, species_tree, ortholog), whole, species_tree)
    gene_trees, full_trees = _resolved(outlines, whole, species_tree)
    notes = (*species_tree.notes, *_notes(found, gene_trees))
    return Reconciliation(found, species_tree, gene_trees, full_trees, notes)


def speciation_code(m: SymmetricMap) -> int:
    """Return the code of the label of orthologs, or -1 if the map has paralogs only. Refuse any other map."""
    code = ortholog_code(m)
    if code < 0 and not all(_means_paralog(label) or text_of(label).casefold() in _NO_CALL for label in m.labels):
        labels = ", ".join(repr(label) for label in m.labels[:6]) + (" and more" if len(m.labels) > 6 else "")
        raise MapError(
            f"no label of the map says that two genes are orthologs: it has {labels}. "
            f"A species tree needs a map in which they have the label {ORTHOLOG!r} or 'edge'"
        )
    return code


def _resolved(outlines: Outlines, m: SymmetricMap, species_tree: SpeciesTree) -> tuple[GeneTrees, FullTrees]:
    from ..core.kernels.phylogeny.clades import ends
    from ..core.kernels.phylogeny.resolution import resolve
    from ..core.kernels.phylogeny.spelling_out import ROWS, spell_out

    clades, leaf_of = species_tree.clades, species_tree.leaves_of(m)
    rows = resolve(ends(outlines.parent), outlines.code, outlines.element, leaf_of, ortholog_code(m), clades)
    parent, event, ancestor, code, element = rows
    family = outlines.ids[np.cumsum(parent < 0) - 1].astype(np.int32)
    trees = GeneTrees(parent, ends(parent), event, ancestor, code, element, family)

    count = spell_out(parent, trees.end, event, ancestor, clades, np.empty((ROWS, 0), np.int32), MAX_EVENTS)
    require_within(count, MAX_EVENTS, "or more genes, speciations, duplications and losses")
    full = np.empty((ROWS, count), np.int32)
    spell_out(parent, trees.end, event, ancestor, clades, full, MAX_EVENTS)
    return trees, FullTrees(full[0], ends(full[0]), *full[1:])


def _cheaper(standing: Outlines, own: Outlines, m: SymmetricMap, species_tree: SpeciesTree) -> Outlines:
    """Keep the labels that uncompared pairs have, as after a repair, unless the own filling needs fewer events."""
    scores = []
    for outlines in (standing, own.only(standing.ids)):
        _, full = _resolved(outlines, m, species_tree)
        scores.append(full.count_by_tree(DUBIOUS) * MAX_EVENTS + full.count_by_tree(DUPLICATION, DUBIOUS, LOSS))
    kept = standing.ids[scores[0] <= scores[1]]
    return standing.only(kept).merged(own.only(np.setdiff1d(own.ids, kept)))


def _notes(found: Families, trees: GeneTrees) -> Iterator[Note]:
    m = found.tree.map
    if found.conflicts:
        kind = Message("Families left out, since no gene tree fits their calls (", REPAIR, " mends them)")
        yield Note(kind, len(found.conflicts))
    if m.uncompared:
        yield Note(
            "The run did not compare all its species. Their genes are taken for orthologs where the species tree "
            "allows, so a duplication that they share may be counted in each of them."
        )
    codes, counts = np.unique(trees.code[trees.event == DUPLICATION], return_counts=True)
    for code, count in zip(codes.tolist(), counts.tolist(), strict=True):
        label = m.label_table[code]
        if _means_paralog(label):
            continue
        if m.default is None and trees.event[0] != GENE and trees.code[0] == code:
            advice = Message("If such genes are not related, give ", Option("default_label", text_of(label)), ".")
            yield Note(Message(f"The map is one family, whose parts are {label!r} and so taken for paralogs. ", advice))
        elif len(m.labels) > 2:
            yield Note(f"Duplications between genes that the map calls {label!r}", count)


def _means_paralog(label: object) -> bool:
    return any(word in text_of(label).casefold() for word in ("paralog", "duplication"))

"""The options that give a command a species tree."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from ...core.messages import Message
from ..output import say

if TYPE_CHECKING:
    from ...core.maps.symmetric_map import SymmetricMap
    from ...phylogeny.species_tree import SpeciesTree

_PANEL = "Species tree"
_TREE = typer.Option(
    "--species-tree", metavar="FILE", help="The species tree: Newick or NEXUS.", rich_help_panel=_PANEL
)

SpeciesTreeFile = Annotated[str, _TREE]
OptionalSpeciesTreeFile = Annotated[str | None, _TREE]
Outgroup = Annotated[
    str | None,
    typer.Option(
        metavar="A,B", help="Root the species tree between these species and the rest.", rich_help_panel=_PANEL
    ),
]
SpeciesNames = Annotated[
    str | None,
    typer.Option(
        metavar="FILE", help="Two columns: a species of the run, and its name in the tree.", rich_help_panel=_PANEL
    ),
]


def species_tree_from(path: str | None, m: SymmetricMap, outgroup: str | None, names: str | None) -> SpeciesTree | None:
    """Return the tree in the file, matched to the species of `m`, and print what its reader assumed."""
    if path is None:
        if outgroup is not None or names is not None:
            raise typer.BadParameter("--outgroup and --species-names need --species-tree")
        return None
    from ...formats.species.tree_reading import read_species_tree

    tree = read_species_tree(path, m, outgroup, names)
    for note in tree.notes:
        say(Message(f"Note on {path}: ", note), style="yellow")
    return tree

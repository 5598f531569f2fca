"""Reads a species tree, roots it, and cuts it down to the species of a map."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias

from ...core.checks import described, one_or_many
from ...core.errors import InputError, MapError, NotFoundError
from ...core.maps.names import text_of
from ...core.maps.symmetric_map import SymmetricMap
from ...core.mdt.map_arguments import AnyMap, map_of
from ...core.messages import Message, Option, Phrase
from ...core.notes import Notes
from ...phylogeny.species_tree import SpeciesTree
from ..read_options import ReadOptions
from ..text.source import Source, placed, quoted
from ..trees.newick_syntax import Tree, trees
from .name_matching import matched, missing_message
from .rooting import NamedTree, rooted
from .synonyms import names_in_tree

__all__ = ["read_species_tree"]

AnySpeciesTree: TypeAlias = str | os.PathLike[str] | SpeciesTree
Outgroup: TypeAlias = str | Iterable[str] | None
SpeciesNames: TypeAlias = str | os.PathLike[str] | Mapping[str, str] | None

_SUPPORT = re.compile(r"(?:[-+]?[\d.]+(?:[eE][-+]?\d+)?%?[/|]?)++|\[.*\]|(?i:nan?|none|noname)")
_HOW_TO_GIVE_SPECIES = Phrase(
    python="Give them with m.replace(species={gene: species, ...})",
    cli="Read a file that has them: an orthology tool's own output, or pairs with the columns species_x and species_y",
)


def read_species_tree(
    species_tree: AnySpeciesTree, m: AnyMap, outgroup: Outgroup = None, species_names: SpeciesNames = None
) -> SpeciesTree:
    """Return a species tree whose leaves are exactly the species of the map `m`, under the map's names for them.

    `species_tree` is Newick or NEXUS, as text or a path. `outgroup` names the species on one side of the root.
    `species_names` is a dict or a two-column file, which gives a species of the map its name in the tree.

    >>> from pvrgraph import SymmetricMap
    >>> m = SymmetricMap.from_pairs([("h", "m", "ortholog")]).replace(species={"h": "Homo_sapiens.fa", "m": "mouse"})
    >>> text = "(('Homo sapiens':0.1,Mus_musculus:0.2)Mammalia:0.4,Danio_rerio:0.5);"
    >>> read_species_tree(text, m, species_names={"mouse": "Mus musculus"}).newick()
    '(Homo_sapiens.fa,mouse)Mammalia;'
    """
    species = _species_of(map_of(m))
    if isinstance(species_tree, SpeciesTree):
        if outgroup is None and species_names is None and set(species_tree.species) == set(species):
            return species_tree
        source: Source = _Text("")
        tree = NamedTree(species_tree.parent.tolist(), list(species_tree.names))
    else:
        source = _source_of(species_tree)
        tree = _only_tree(source)
    renamed = {} if species_names is None else names_in_tree(species_names, species)
    kept = _vertices_of({name: renamed.get(name, name) for name in species}, tree, source)
    if outgroup is not None:
        tree, kept = _rooted_on(outgroup, tree, kept, source)
    elif not isinstance(species_tree, SpeciesTree) and (tree.top_width > 2 or "[&U]" in source.head.upper()):
        source.notes.remark(
            "The species tree looks unrooted, and is taken to have its root where its text starts. A wrong root gives "
            "false duplications and losses: root it with ",
            Option("outgroup"),
            ".",
        )
    source.notes.count("Species of the tree that the run lacks, left out", len(set(tree.leaves) - kept.keys()))
    with placed(source.shown):
        found = SpeciesTree.of(tree.parent, tree.names, kept)
    found.notes = source.notes.take()
    return found


class _Text(Source):
    """A species tree that is given as text."""

    def __init__(self, text: str) -> None:
        super().__init__(Path("species_tree"), ReadOptions(encoding="utf-8"))
        self._bytes = text.encode(errors="replace")

    @contextmanager
    def open(self) -> Iterator[BinaryIO]:
        yield io.BytesIO(self._bytes)


def _species_of(m: SymmetricMap) -> tuple[str, ...]:
    names, of_element = m.species_codes
    if not names:
        raise MapError(Message("the map does not say which species its genes are from. ", _HOW_TO_GIVE_SPECIES))
    if lacking := int((of_element < 0).sum()):
        gene = m.element_table[int(of_element.argmin())]
        raise MapError(Message(f"genes with no species: {lacking:,}, such as {gene!r}. ", _HOW_TO_GIVE_SPECIES))
    return names


def _source_of(given: Any) -> Source:
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"a species tree is Newick text or the path of a file, not {described(given)}")
    if isinstance(given, str) and not os.path.exists(given) and re.search(r"^\s*(\(|$)|;\s*$|[\n\0]", given):
        return _Text(given)
    source = Source(Path(given), ReadOptions())
    if os.path.exists(given) and not os.path.isfile(given) and not os.path.isdir(given):  # a pipe gives its text once
        return _Text(Path(given).read_text("utf-8", "replace"))
    return source


def _only_tree(source: Source) -> NamedTree:
    with placed(source.shown):
        found = list(islice((tree for tree in trees(source) if tree.leaves), 2))
    source.notes.take()  # those on titles and brackets say nothing about the tree
    if not found:
        raise source.error("it holds no tree. A species tree is Newick, as in ((human,mouse),fly); or NEXUS")
    if len(found) > 1:
        raise source.error("a second tree starts here. Give a file with the one species tree", found[1].line)
    return _named(found[0])


def _named(tree: Tree) -> NamedTree:
    named = NamedTree(tree.family.parent, [""] * len(tree.family.parent))
    inner = {node.vertex for node in tree.inner}
    for vertex, leaf in zip((v for v in range(len(named.parent)) if v not in inner), tree.leaves, strict=True):
        named.names[vertex] = leaf.name.strip()
    for node in tree.inner:
        name = node.name.strip()
        named.names[node.vertex or 0] = node.tags.get("S", "") if not name or _SUPPORT.fullmatch(name) else name
    return named


def _vertices_of(wanted: dict[str, str], tree: NamedTree, source: Source) -> dict[int, str]:
    """Return the leaf of each species, given its name in the tree. One that is an ancestor there gets a new leaf."""
    names = list(dict.fromkeys(wanted.values()))
    leaves = {leaf: tree.names[leaf] for leaf in tree.leaves}
    found = matched(names, leaves, source.notes)
    inner = {name: vertex for vertex, name in enumerate(tree.names) if name and vertex not in leaves}
    for name in names:
        if name not in found and (above := inner.get(name, inner.get(name.replace(" ", "_")))) is not None:
            found[name] = len(tree.parent)
            tree.parent.append(above)
            tree.names.append(name)
    if missing := [name for name in names if name not in found]:
        taken = set(found.values())
        free = [name for leaf, name in leaves.items() if leaf not in taken]
        if repeated := next((name for name in missing if free.count(name) > 1), None):
            raise source.error(f"{quoted(repeated)} is more than one leaf. A species tree has each species once")
        raise source.error(missing_message(missing, free))
    kept: dict[int, str] = {}
    for species, name in wanted.items():
        if kept.setdefault(found[name], species) != species:
            raise source.error(f"the species {kept[found[name]]!r} and {species!r} are both {quoted(name)} of the tree")
    return kept


def _rooted_on(
    outgroup: Any, tree: NamedTree, kept: dict[int, str], source: Source
) -> tuple[NamedTree, dict[int, str]]:
    """Species of the outgroup go by their names in the run or in the tree."""
    leaves = {leaf: tree.names[leaf] for leaf in tree.leaves}
    if isinstance(outgroup, str):
        given = [outgroup] if outgroup in (*leaves.values(), *kept.values()) else outgroup.split(",")
    else:
        given = list(one_or_many(outgroup))
    names = list(dict.fromkeys(text_of(name).strip() for name in given))
    found = matched(names, leaves, Notes()) | matched(names, kept, Notes())
    if (unknown := next((name for name in names or [""] if name not in found), None)) is not None:
        lack = NotFoundError.among(f"the outgroup {unknown!r} is no species of the tree", unknown, leaves.values())
        raise source.error(lack.text)
    if (result := rooted(tree, set(found.values()))) is None:
        raise source.error(
            Message("no root has just these species on one side. Give ", Option("outgroup"), " one whole clade")
        )
    return result[0], {result[1][vertex]: name for vertex, name in kept.items()}

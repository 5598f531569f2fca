"""The species of a leaf, as the option `species_overlap` gives it: by tags, by a pattern, or by a file."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from ...core.errors import InputError, PvrError
from ...core.messages import Message, Option
from ..assembly.genes import Gene
from ..read_options import ReadOptions
from ..text.source import Source, placed, quoted
from .newick_syntax import trees
from .nexus_trees import is_nexus

TAGS, ORTHOFINDER = "tags", "orthofinder"

_WAYS = f"{TAGS}, {ORTHOFINDER}, a pattern such as species_gene or gene_species, or a file that lists the species"
_IN_RESULTS = ("Species_Tree/SpeciesTree_rooted.txt", "WorkingDirectory/SpeciesIDs.txt")
_PATTERN = re.compile(r"(?P<before>(?:species[\W_]+)+)gene|gene(?P<after>(?:[\W_]+species)+)", re.I)
_MARK = re.compile(r"[\W_]")
_FASTA = re.compile(r"\.(fa|faa|fas|fasta|fna|pep)(\.gz)?$", re.I)
_WORD = re.compile("[A-Za-z]+")
_BINOMIAL = re.compile("[A-Z][a-z]+_[a-z]{2,}")
_UNIPROT = re.compile("[A-Z9][A-Z][A-Z0-9]{1,3}")


class Rule(NamedTuple):
    find: Callable[[Gene], Gene | None]  # from the species that the file gives and the leaf's name
    lack: str  # what is wrong with a leaf for which it finds nothing

    def gene(self, leaf: Gene, source: Source, line: int | None) -> Gene:
        if gene := self.find(leaf):
            return gene
        raise source.error(
            Message(f"the leaf {quoted(leaf[1])} {self.lack}. ", Option("species_overlap"), f" takes {_WAYS}"), line
        )


def rule_of(source: Source) -> Rule | None:
    """Return the rule that the user asked for, if any."""
    asked = source.options.species_overlap
    return None if asked is None else _rule(os.fsdecode(asked), source)


def advice(source: Source, leaves: Sequence[Gene]) -> Message:
    """Say how to ask for species overlap: with a value, if one gives all these leaves a plausible species."""
    start = "Or, if it is a rooted gene tree, find its events by species overlap with "
    for way in (TAGS, ORTHOFINDER, *_likely_pattern([name for _, name in leaves])):
        with suppress(PvrError):
            rule = _rule(way, source)
            species = [rule.gene(leaf, source, None)[0] for leaf in leaves]
            if len(set(species)) == len(leaves) and not any(re.search(r"\d", name) for _, name in leaves):
                break  # it looks like a species tree
            example = f", which takes {quoted(leaves[0][1])} for a gene of {quoted(species[0])}"
            return Message(start, Option("species_overlap", way), example)
    return Message(start, Option("species_overlap"), f", which takes {_WAYS}")


def _rule(way: str, source: Source) -> Rule:
    if way.lower() == TAGS:
        return Rule(lambda leaf: leaf if leaf[0] else None, "has no tag that names its species")
    if way.lower() == ORTHOFINDER:
        results = Path(os.path.abspath(source.path)).parent.parent
        for path in (results / name for name in _IN_RESULTS):
            if path.is_file():
                return Rule(_listed(path, path.name).without_prefix, f"starts with no species of {path.name}")
        raise source.error(f"it is not within OrthoFinder's results, whose {_IN_RESULTS[0]} names the species")
    if pattern := _pattern(way):
        return Rule(partial(_matched, pattern), f"does not fit the pattern {quoted(way)}")
    if not os.path.isfile(path := Path(os.path.expanduser(way))):
        raise source.error(Message(Option("species_overlap"), f" takes {_WAYS}; there is no file {quoted(way)}"))
    return Rule(_listed(path, way).gene, f"is not in {way}, and neither starts nor ends with a species of it")


def _pattern(way: str) -> re.Pattern[str] | None:
    """Each word `species` stands for a piece with no separator in it, and `gene` for all the rest.

    >>> _pattern("species_species_gene").fullmatch("Mus_musculus_XP_1")[1]
    'Mus_musculus'
    """
    parts = _PATTERN.fullmatch(way)
    if not parts:
        return None
    marks = [re.escape(mark) for mark in re.split("species", parts["before"] or parts["after"], flags=re.I) if mark]
    piece = f"(?:(?!{'|'.join(marks)}).)++"
    if parts["before"]:
        return re.compile(f"({piece}{''.join(mark + piece for mark in marks[:-1])}){marks[-1]}.+", re.S)
    return re.compile(f".+{marks[0]}({piece}{''.join(mark + piece for mark in marks[1:])})", re.S)


def _matched(pattern: re.Pattern[str], leaf: Gene) -> Gene | None:
    match = pattern.fullmatch(leaf[1])
    return (match[1], leaf[1]) if match else None


def _likely_pattern(names: Sequence[str]) -> list[str]:
    """Return the one pattern that finds the most species-like pieces in all names, or none if two are as good."""
    kinds = (
        (_BINOMIAL, ["species_species_gene", "gene_species_species"]),
        (_WORD, ["species|gene", "gene|species", "gene@species", "species@gene"]),
        (_WORD, ["species_gene", "gene_species"]),
        (_UNIPROT, ["gene_species"]),
    )
    for kind, ways in kinds:
        if len(fitting := [way for way in ways if _finds_species(way, kind, names)]) == 1:
            return fitting
    return []


def _finds_species(way: str, kind: re.Pattern[str], names: Sequence[str]) -> bool:
    pattern, species = _pattern(way), set()
    for name in names:
        if not (pattern and (match := pattern.fullmatch(name)) and kind.fullmatch(match[1])):
            return False
        species.add(match[1])
    return len(species) > 1 or kind is _BINOMIAL


class _Listed:
    """A species tree, a species on each line, or a gene and its species on each line."""

    def __init__(self, source: Source) -> None:
        self._of_gene: dict[str, str] = {}
        self._species: dict[str, str] = {}
        for line, cells in _rows(source):
            species = _FASTA.sub("", cells[-1])
            if len(cells) > 2:
                raise source.error("expected a species, or a gene and its species", line)
            if len(cells) == 2 and self._of_gene.setdefault(cells[0], species) != species:
                raise source.error(f"the gene {quoted(cells[0])} has two species", line)
            self._species.setdefault(_folded(species), species)
            if len(cells) == 1 and " " in species:  # two words may also be a gene and its species
                self._of_gene.setdefault(*species.split(maxsplit=1))

    def gene(self, leaf: Gene) -> Gene | None:
        name = leaf[1]
        species = self._of_gene.get(name)
        if species is None:
            ends = (name[mark.end() :] for mark in _MARK.finditer(name))
            species = next(filter(None, (self._species.get(_folded(part)) for part in (*_starts(name), *ends))), None)
        return (species, name) if species else None

    def without_prefix(self, leaf: Gene) -> Gene | None:
        """OrthoFinder puts the species before each id. Without it, genes are named as in its other files."""
        for start in _starts(leaf[1])[1:]:
            if species := self._species.get(_folded(start)):
                return species, leaf[1][len(start) + 1 :] or leaf[1]
        return None


def _listed(path: Path, shown: str) -> _Listed:
    """Read the file once for a whole folder of trees."""
    try:
        return _cached(path.resolve(), shown, path.stat().st_mtime_ns, path.stat().st_size)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", shown) from None


@lru_cache(1)
def _cached(path: Path, shown: str, *_version: int) -> _Listed:
    with placed(shown):
        return _Listed(Source(path, ReadOptions(), shown))


def _rows(source: Source) -> Iterator[tuple[int, list[str]]]:
    if source.head.startswith(("(", "[")) or is_nexus(source):
        yield from ((tree.line, [leaf.name]) for tree in trees(source) for leaf in tree.leaves)
        return
    for line, text in source.lines():
        text = re.sub(r"^\d+: ", "", text.strip())  # as in OrthoFinder's SpeciesIDs.txt
        cells = [cell.strip().strip('"') for cell in re.split("\t" if "\t" in text else "[,;]", text)]
        if any(cells) and not text.startswith("#"):
            yield line, list(filter(None, cells))


def _starts(name: str) -> list[str]:
    """Return the name, and each start of it that ends before a separator, the longest first."""
    return [name, *reversed([name[: mark.start()] for mark in _MARK.finditer(name)])]


def _folded(name: str) -> str:
    return _MARK.sub("_", name).casefold()

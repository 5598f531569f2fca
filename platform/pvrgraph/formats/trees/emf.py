"""Ensembl's EMF dumps of gene trees: a `SEQ` line for each gene, then its tree, up to a line `//`."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..text.source import Source
from .gene_tree import GeneTree
from .newick import with_events
from .newick_syntax import trees_in

Lines = list[tuple[int, str]]


def recognize(source: Source) -> bool:
    return bool(re.match(r"(?:(?:#|ID ).*\n\s*)*+SEQ(?:\s+\S+){3}(?:\s+\d+){2}\s+[+-]?1\b", source.head))


def gene_trees(source: Source) -> Iterator[GeneTree]:
    for species, lines in _records(source):
        for parsed in trees_in(source, iter(lines)):
            tree = with_events(parsed, source)
            tree.genes = [(species.get(name, tagged), name) for tagged, name in tree.genes]
            yield tree


def _records(source: Source) -> Iterator[tuple[dict[str, str], Lines]]:
    """Yield the species of each id, and the lines of the tree. A file of alignments has it twice, in `TREE` lines."""
    species: dict[str, str] = {}
    tree: Lines = []
    in_data = in_tree = False
    for line, text in source.lines():
        words = text.split(maxsplit=8)
        if words == ["//"]:
            yield species, tree
            species, tree, in_data, in_tree = {}, [], False, False
        elif in_data:
            in_tree = in_tree or text.lstrip().startswith("(")
            if in_tree:
                tree.append((line, text))
        elif words[:1] == ["SEQ"] and len(words) > 2:
            species |= dict.fromkeys((words[2], *words[7:8]), words[1])  # the protein and its gene
        elif words[:1] == ["TREE"] and "(" in text and (not tree or "[&&NHX" in text):
            tree = [(line, text[text.index("(") :])]
        else:
            in_data = words == ["DATA"]
    if species and not tree:
        raise source.error("it ends before the tree of its last genes; is it cut short?")
    yield species, tree

"""The syntax of Newick and NHX, read without recursion. What the tags mean is in `newick`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...core import limits
from ..assembly.label_spelling import is_number
from ..text.source import Source, quoted
from .gene_tree import LOST_LEAVES, Family
from .nexus_trees import is_nexus, statements

_TOKEN = re.compile(r"""[(),:;]|\[[^\]]*+\]|'(?:[^']++|'')*+'|"[^"]*+"|['"\[\]]|[^\s(),:;\[\]]++""")
_CLOSERS = {"[": "]", "'": "'", '"': '"'}
_STARTS_TREE = re.compile(r"""\s*(?:[(\[']|[^\s(),:;\[]+(?::[\d.eE+-]+)?(?:\[.*\])?;\s*$)""")
_NAMED_TREE = re.compile(r"\s*([^\s(:]+):?\s+(?=\(.*;\s*$)")  # as in "OG0000001: (a,b);"
_IN_TAGS = re.compile(r"(?<![^:,=\s&])([^:,=\s&]++)=([^:,]*)")
_IN_PRIME_TAGS = re.compile(r"\b(\w++)=(\S*)")  # PrIME parts its tags by blanks
_EVENT_TAGS = ("EV", "EVOLTYPE", "EVENT", "VERTEXTYPE")
_LOSSES = ("L", "LOSS", "LOST", "UNSAMPLEDLEAF")


@dataclass(slots=True)
class Node:
    vertex: int | None = None  # in the family; None for a leaf
    name: str = ""
    tags: dict[str, str] = field(default_factory=dict)  # with keys in upper case
    parent: int = -1

    @property
    def event(self) -> str:
        """The word for its event, under any of the tags that programs use for it."""
        return next((self.tags[tag].upper() for tag in _EVENT_TAGS if self.tags.get(tag)), "")


@dataclass
class Tree:
    line: int
    key: str | None = None
    family: Family = field(default_factory=Family)
    leaves: list[Node] = field(default_factory=list)
    inner: list[Node] = field(default_factory=list)


def trees(source: Source) -> Iterator[Tree]:
    """Yield the trees of a Newick, NHX or NEXUS file."""
    if not is_nexus(source):
        yield from trees_in(source, source.lines())
        return
    for statement in statements(source):
        for tree in trees_in(source, iter([(statement.line, statement.newick)])):
            tree.key = statement.key
            for leaf in tree.leaves:
                leaf.name = statement.names.get(leaf.name) or leaf.name
            yield tree


def trees_in(source: Source, lines: Iterator[tuple[int, str]]) -> Iterator[Tree]:
    """Yield the trees in some lines of a file."""
    parser = _Parser(source)
    for line, text in lines:
        start = 0
        if parser.tree is None and not _STARTS_TREE.match(text):
            if not (named := _NAMED_TREE.match(text)):
                source.notes.count("Lines between trees skipped", text.strip() not in ("", "//"), line)
                continue
            parser.tree, start = Tree(line, named[1]), named.end()
        for token in _tokens(source, text[start:], line, lines):
            if token == ";":
                yield from parser.end(line)
            else:
                parser.take(token, line)
    yield from parser.end(None)


def _tokens(source: Source, text: str, line: int, lines: Iterator[tuple[int, str]]) -> Iterator[str]:
    """Yield the tokens of a line, and of more lines if a comment or a quoted name runs over its end."""
    place = 0
    while match := _TOKEN.search(text, place):
        place = match.end()
        if match[0] not in _CLOSERS:
            yield match[0]
            continue
        parts, closer = [text[match.start() :]], _CLOSERS[match[0]]
        while len(parts) == 1 or closer not in parts[-1].replace("''", ""):
            parts.append(next(lines, (0, ""))[1])
            if not parts[-1] or len(parts) > limits.MAX_NESTING:
                raise source.error(f"{match[0]} is never closed", line)
        text, place = "".join(parts), 0


class _Parser:
    """Holds the tree so far, and the node whose name, length and tags are being read."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.tree: Tree | None = None
        self.node = Node()
        self.in_length = self.surplus = False

    def take(self, token: str, line: int) -> None:
        if token[0] == "[":
            if token[1] == "&" and self.tree:
                tags = (_IN_PRIME_TAGS if token.startswith("[&&PRIME") else _IN_TAGS).findall(token[1:-1])
                self.node.tags.update((key.upper(), value.strip().strip('"')) for key, value in tags)
            return
        if self.tree is None and token == "//":
            return
        tree = self.tree = self.tree or Tree(line)
        if token == ")" and not tree.family.open and self.node.vertex is not None and not self.surplus:
            self.surplus = True  # harmless right before the ";", where some programs write it
            self.source.notes.count("Surplus ')' at the end of a tree, ignored", line=line)
        elif self.surplus:
            raise self.source.error("a ')' closes nothing", line)
        elif token == "(" and self.node.vertex is None and not self.node.name:
            tree.family.enter()
        elif token in ",)" and tree.family.open:
            self._finish_node(tree, line)
            self.node.vertex = tree.family.leave() if token == ")" else None
        elif token in ("(", ")", ",", "]"):
            raise self.source.error(
                f"unexpected {token!r}; do the brackets match, and does each tree end in ';'?", line
            )
        elif token == ":":
            self.in_length = True
        elif not self.in_length:
            name = token[1:-1].replace("''", "'") if token[0] == "'" else token.strip('"')
            self.node.name = f"{self.node.name} {name}" if self.node.name else name
            limits.require_within(len(self.node.name), limits.MAX_NAME_BYTES, f"characters of a name in line {line}")
        elif not is_number(token) and token.lower().lstrip("+-") not in ("nan", "inf"):
            raise self.source.error(f"{quoted(token)} is not a branch length; quote a name that holds ':'", line)

    def end(self, line: int | None) -> Iterator[Tree]:
        """Yield the tree that ends here, if one has begun."""
        tree, self.tree, self.surplus = self.tree, None, False
        if tree and tree.family.open:
            raise self.source.error("the tree ends before its brackets are closed", line or tree.line)
        if tree:
            self._finish_node(tree, line or tree.line)
            yield tree

    def _finish_node(self, tree: Tree, line: int) -> None:
        node, self.node, self.in_length = self.node, Node(), False
        node.parent = tree.family.open[-1] if tree.family.open else -1
        if node.vertex is not None:
            tree.inner.append(node)
        elif node.name.endswith("*LOST") or (node.tags and node.event in _LOSSES):  # Notung's; ETE's and PrIME's
            self.source.notes.count(LOST_LEAVES, line=line)
        elif not node.name:
            raise self.source.error("a leaf has no name", line)
        else:
            tree.family.add_leaf()
            tree.leaves.append(node)

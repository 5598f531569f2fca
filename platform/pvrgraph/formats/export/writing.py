"""Choose what to write and how from a file's name, and write it whole or not at all."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

from ...core.checks import described, require_path, require_text
from ...core.errors import InputError, MapError
from ...core.maps.symmetric_map import SymmetricMap, not_a_map
from ...core.mdt.tree import DecompositionTree, Module
from ...core.median.pvr_graph import PvrGraph
from ...core.messages import Message, Option, Phrase
from ...phylogeny.reconciliation import REPAIR, Reconciliation
from ...repairs.result import Repair
from ..text.files import COMPRESSIONS, atomic_output, unpacked_name
from .edit_table import edit_lines
from .gene_tree_files import gene_newick_lines, recphyloxml_lines, species_tree_lines
from .graph_files import dot_lines, graph_json_lines, graphml_lines
from .hog_files import event_table_lines, hog_table_lines, orthoxml_lines
from .map_tables import matrix_lines, pair_lines
from .tree_files import newick_lines, tree_json_lines

Result: TypeAlias = SymmetricMap | DecompositionTree | PvrGraph | Repair | Reconciliation
Level: TypeAlias = str | Iterable[str] | None

OF_MAP = ("pairs", "matrix", "tree", "graph")
OF_REPAIR = (*OF_MAP, "edits")
OF_RECONCILIATION = ("hogs", "gene-trees", "events", "species-tree")


def _tables(what: str, lines: Callable[..., Iterable[str]]) -> dict[tuple[str, str], Callable[..., Iterable[str]]]:
    return {(what, "csv"): partial(lines, separator=","), (what, "tsv"): partial(lines, separator="\t")}


WRITERS: dict[tuple[str, str], Callable[..., Iterable[str]]] = {  # by what and form; the first form is the default
    **_tables("pairs", pair_lines),
    **_tables("matrix", matrix_lines),
    ("tree", "nhx"): partial(newick_lines, tags=True),
    ("tree", "newick"): partial(newick_lines, tags=False),
    ("tree", "json"): tree_json_lines,
    ("graph", "graphml"): graphml_lines,
    ("graph", "dot"): dot_lines,
    ("graph", "json"): graph_json_lines,
    **_tables("edits", edit_lines),
    ("hogs", "orthoxml"): orthoxml_lines,
    **_tables("hogs", hog_table_lines),
    ("gene-trees", "nhx"): partial(gene_newick_lines, tags=True),
    ("gene-trees", "newick"): partial(gene_newick_lines, tags=False),
    ("gene-trees", "recphyloxml"): recphyloxml_lines,
    **_tables("events", event_table_lines),
    ("species-tree", "newick"): species_tree_lines,
}
_SUFFIX_FORMS = {
    **dict.fromkeys(("txt", "tab"), "tsv"),
    **dict.fromkeys(("nwk", "nw", "tre", "tree"), "newick"),
    "gv": "dot",
    "xml": "orthoxml",
    "recphylo": "recphyloxml",
}
_IN_STEMS = {  # how the stem of a file's name ends if it holds this
    "matrix": r"\.matrix",
    "edits": "edits",
    "events": "events",
    "species-tree": r"species[\W_]?(tree)?",
}


def choose(
    path: str | os.PathLike[str], what: str | None, to: str | None, kinds: Sequence[str] = OF_MAP
) -> tuple[str, str]:
    """Return what to write and in which form, filling in from the file's name whatever is not given.

    Of the `kinds` of content that have that form, the first is taken.
    """
    name, form = unpacked_name(Path(path)), _form_of(path, to)
    named = (kind for kind, ending in _IN_STEMS.items() if re.search(f"{ending}$", name.stem, re.IGNORECASE))
    what = what or next((kind for kind in named if kind in kinds and (kind, form) in WRITERS), None)
    fitting = [key for kind in kinds for key in WRITERS if key[0] == kind and what in (None, kind)]
    for key in fitting:
        if key[1] == form or (what and not form):
            return key
    if not fitting:
        raise InputError(f"{', '.join(kinds[:-1])} or {kinds[-1]} can be exported, not {what!r}")
    forms = ", ".join(dict.fromkeys(form for _, form in fitting))
    subject = f"the {what}" if what else "it"
    raise InputError(
        Message(f"to write {subject}, the suffix or ", Option("to"), f" must be one of {forms}"), str(path)
    )


def export(
    result: Result, path: str | os.PathLike[str], what: str | None = None, to: str | None = None, *, level: Level = None
) -> None:
    """Write a map, its tree, its pvr graph, a repair or a reconciliation to `path`; "-" is standard output.

    `what` is "pairs", "matrix", "tree" or "graph"; for a repair also "edits", which is its table; and for a
    reconciliation "hogs", "gene-trees", "events" or "species-tree". `to` is "csv", "tsv", "nhx", "newick", "json",
    "graphml", "dot", "orthoxml" or "recphyloxml". Both follow from the suffix if not given. A further suffix .gz, .bz2
    or .xz packs the file. A table of HOGs is that of the ancestor `level`: by default the one that the file is named
    for, or the root.

    >>> m = SymmetricMap.from_pairs([("a", "b", "edge"), ("b", "c", "edge")], default="non-edge")
    >>> export(m, "path.nwk")
    >>> Path("path.nwk").read_text()
    '((a,c)non-edge,b)edge;\\n'
    """
    _check_result(result, path)
    require_path(path)
    what, form = _chosen(result, path, require_text(what, "what"), require_text(to, "to"))
    settings = {}
    if isinstance(result, Reconciliation) and is_hog_table(what, form):
        settings["level"] = table_level(result, path, level)
    elif level is not None:
        raise InputError(Message(Option("level"), " goes with a table of HOGs, as .tsv or .csv"), str(path))
    _write(WRITERS[what, form](_converted(result, what), **settings), path)


def needs_reconciliation(path: str | os.PathLike[str], what: str | None, to: str | None) -> bool:
    return what in OF_RECONCILIATION or (what is None and _form_of(path, to) in ("orthoxml", "recphyloxml"))


def is_hog_table(what: str, form: str) -> bool:
    return what == "hogs" and form != "orthoxml"


def table_level(h: Reconciliation, path: str | os.PathLike[str], level: Level) -> int:
    """Return the ancestor whose HOGs go into a table: as OrthoFinder has it, N3.tsv holds those of N3."""
    stem, tree = unpacked_name(Path(path)).stem, h.species_tree
    if level is None and (stem in tree.ancestors or (stem[:1] == "N" and stem[1:].isdecimal())):
        level = stem
    return 0 if level is None else tree.vertex(level)


def _form_of(path: str | os.PathLike[str], to: str | None) -> str:
    name = unpacked_name(Path(path))
    form = (to or name.suffix).lower().lstrip(".")
    return "recphyloxml" if form == "xml" and "recphylo" in name.stem.lower() else _SUFFIX_FORMS.get(form, form)


def _check_result(result: object, path: object) -> None:
    if isinstance(result, Result):
        return
    if isinstance(path, Result):
        raise MapError("export takes first what to write and then the path, as in export(m, 'run.csv')")
    if isinstance(result, Module):
        raise MapError("a module is no map; export m.restrict(module.elements), or module.quotient")
    if isinstance(getattr(result, "map", None), SymmetricMap):
        raise MapError(f"{described(result)} cannot be exported, but its .map can")
    raise not_a_map(result)


def _chosen(result: Result, path: str | os.PathLike[str], what: str | None, to: str | None) -> tuple[str, str]:
    if isinstance(result, Reconciliation):
        return choose(path, what, to, OF_RECONCILIATION)
    if needs_reconciliation(path, what, to):
        how = Phrase(python="export what pvrgraph.reconcile returns", cli="see pvr reconcile")
        raise InputError(Message("gene trees and HOGs need a species tree: ", how), str(path))
    if isinstance(result, Repair):
        return choose(path, what, to, ("edits", *OF_MAP))
    return choose(path, what, to, ("graph", *OF_MAP[:-1]) if isinstance(result, PvrGraph) else OF_MAP)


def _converted(result: Result, what: str) -> object:
    if isinstance(result, Reconciliation):
        if not len(result.roots) and what in ("hogs", "gene-trees"):
            raise MapError(Message("there is no gene tree to write, as each family is a conflict: see ", REPAIR))
        return result
    if what == "edits":
        return result
    m = result if isinstance(result, SymmetricMap) else result.map
    if what in ("pairs", "matrix"):
        return m
    from ...core.mdt.decomposition import decompose
    from ...core.median.constructions import pvr_graph

    if what == "tree":
        return result if isinstance(result, DecompositionTree) else decompose(m)
    return result if isinstance(result, PvrGraph) else pvr_graph(m if isinstance(result, Repair) else result)


def _write(pieces: Iterable[str], path: str | os.PathLike[str]) -> None:
    if str(path) == "-" and not hasattr(sys.stdout, "buffer"):  # as in a notebook
        sys.stdout.writelines(pieces)
        return
    with ExitStack() as stack:
        file: Any = sys.stdout.buffer if str(path) == "-" else stack.enter_context(atomic_output(path))
        if compression := COMPRESSIONS.get(Path(path).suffix.lower()):
            file = stack.enter_context(compression.open(file, "wb"))
        text = io.TextIOWrapper(file, "utf-8", newline="")
        stack.callback(text.detach)
        try:
            text.writelines(pieces)
        except UnicodeEncodeError as error:
            raise InputError(f"{error.object[:60]!r} is not valid text", str(path)) from None
